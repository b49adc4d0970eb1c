import type { Validator } from '@stipule/core';
import type { FastifyRequest } from 'fastify';
import type { TextPart } from '../contract/contract.js';
import { baseNameOf } from '../fields/brackets.js';
import { assignCookies, readCookies } from '../fields/cookies.js';
import { decodeFields } from '../fields/decode-fields.js';
import { fieldsOf, type FieldPlan } from '../fields/fields.js';
import { assignHeaders, readHeaders } from '../fields/headers.js';
import { Refusal } from '../fields/refusal.js';
import { TEXT_MODES, type PartValidator, type Step } from '../fields/step.js';

/** Where a part is found on a request, and where its output goes. */
interface Access {
  read(request: FastifyRequest, fields: FieldPlan): unknown;
  assign(request: FastifyRequest, output: unknown, fields: FieldPlan): void;
}

const ACCESS: Record<TextPart, Access> = {
  params: {
    read: (request) => request.params,
    assign: (request, output) => (request.params = output),
  },
  querystring: {
    read: (request, fields) => findBadEscapes(request.url, fields) ?? request.query,
    assign: (request, output) => (request.query = output),
  },
  headers: { read: readHeaders, assign: assignHeaders },
  cookies: { read: readCookies, assign: assignCookies },
};

/** The step for the params, query, headers or cookies of a route. */
export function createTextStep(part: TextPart, schema: Validator, maxDepth: number): Step {
  const access = ACCESS[part];
  const fields = fieldsOf(schema, part);
  const check: PartValidator = {
    schema,
    text: TEXT_MODES[part],
    read(request) {
      const flat = access.read(request, fields);
      return flat instanceof Refusal ? flat : decodeFields(flat, fields, maxDepth);
    },
  };
  return {
    part,
    checkFor: () => check,
    assign: (request, output) => access.assign(request, output, fields),
  };
}

function unescapeOrFail(text: string): string | undefined {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    return undefined;
  }
}

/** Fastify's query parser passes on what it cannot decode, escapes and all. */
function findBadEscapes(url: string, fields: FieldPlan): Refusal | undefined {
  if (!url.includes('%') || !url.includes('?')) return undefined;
  const query = url.slice(url.indexOf('?') + 1);
  if (unescapeOrFail(query) !== undefined) return undefined;

  const refusal = new Refusal();
  for (const pair of query.split('&')) {
    if (unescapeOrFail(pair) !== undefined) continue;
    const key = unescapeOrFail(pair.split('=', 1)[0] ?? '');
    const path = key === undefined ? [] : [baseNameOf(key, fields)];
    if (path.every((name) => isRead(name, fields))) {
      refusal.add(path, 'encoding', 'must be percent-encoded UTF-8 (write % as %25)');
    }
  }
  return refusal.issues.length > 0 ? refusal : undefined;
}

function isRead(name: string, { named, unnamed }: FieldPlan): boolean {
  if (named.has(name) || unnamed !== undefined) return true;
  return [...named.values()].some(({ spreads }) => spreads === 'any' || spreads?.includes(name));
}

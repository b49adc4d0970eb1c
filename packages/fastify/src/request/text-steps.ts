import type { Validator } from '@stipule/core';
import type { FastifyRequest } from 'fastify';
import type { TextPart } from '../contract/contract.js';
import { assignCookies, cookieSourceOf, readCookies } from '../fields/cookies.js';
import { decodeFields, needsDecoding } from '../fields/decode-fields.js';
import type { DecodeSettings } from '../fields/decoding.js';
import { fieldsOf, type FieldPlan } from '../fields/fields.js';
import { assignHeaders, readHeaders } from '../fields/headers.js';
import { hasMixedCommas, paramsSourceOf, splittingLists } from '../fields/params.js';
import { querySourceOf, readQuery } from '../fields/query.js';
import { readOnlyRemoverOf } from '../fields/read-only.js';
import { Refusal } from '../fields/refusal.js';
import { UNESCAPED, type FieldSource } from '../fields/source.js';
import { DecodedFields, TEXT_MODES, type PartValidator, type Step } from '../fields/step.js';
import { planForTags } from '../fields/tagged-plan.js';

/** Where a part is found on a request, and where its output goes. */
interface Access {
  read(request: FastifyRequest, plan: FieldPlan): unknown;
  sourceOf(request: FastifyRequest): FieldSource;
  assign(request: FastifyRequest, output: unknown, plan: FieldPlan): void;
}

const ACCESS: Record<TextPart, Access> = {
  params: {
    read: (request) => request.params,
    sourceOf: paramsSourceOf,
    assign: (request, output) => (request.params = output),
  },
  querystring: {
    read: readQuery,
    sourceOf: querySourceOf,
    assign: (request, output) => (request.query = output),
  },
  headers: { read: readHeaders, sourceOf: () => UNESCAPED, assign: assignHeaders },
  cookies: { read: readCookies, sourceOf: cookieSourceOf, assign: assignCookies },
};

/** The step for the params, query, headers or cookies of a route. */
export function createTextStep(part: TextPart, schema: Validator, settings: DecodeSettings): Step {
  const access = ACCESS[part];
  const plan = fieldsOf(schema, part);

  function read(request: FastifyRequest): unknown {
    const flat = access.read(request, plan);
    if (flat instanceof Refusal || !needsDecoding(flat, plan)) return flat;
    const source = access.sourceOf(request);
    const picked = planForTags(flat, plan);
    if (part !== 'params' || !hasMixedCommas(request)) {
      return decodeFields(flat, picked, source, settings);
    }
    const decoded = decodeFields(flat, splittingLists(picked), source, settings);
    if (decoded instanceof Refusal) return decoded;
    return new DecodedFields(decoded.values, decoded.json, 'fields');
  }

  const validator: PartValidator = {
    schema,
    text: TEXT_MODES[part],
    read,
    removeReadOnly: settings.strict ? readOnlyRemoverOf(schema) : undefined,
  };
  return {
    part,
    validatorFor: () => validator,
    assign: (request, output) => access.assign(request, output, plan),
  };
}

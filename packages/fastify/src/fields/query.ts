import type { FastifyRequest } from 'fastify';
import { parseName } from './brackets.js';
import { fieldFor, type FieldPlan } from './fields.js';
import { Refusal } from './refusal.js';
import { lazySource, percentDecode, toPair, type FieldSource, type Pair } from './source.js';

function unescape(text: string): string | undefined {
  return percentDecode(text.replaceAll('+', ' '));
}

function queryOf(url: string): string {
  const start = url.indexOf('?');
  return start === -1 ? '' : url.slice(start + 1);
}

/** What Fastify has parsed, or a `Refusal`. */
export function readQuery(request: FastifyRequest, plan: FieldPlan): unknown {
  const { url } = request;
  return (url.includes('%') ? findBadEscapes(queryOf(url), plan) : undefined) ?? request.query;
}

/** The query as it was sent. */
export function querySourceOf({ url }: FastifyRequest): FieldSource {
  const readPairs = (): Pair[] =>
    queryOf(url)
      .split('&')
      .map(toPair)
      .map(([name, value]) => [unescape(name) ?? name, value]);
  return lazySource(readPairs, unescape);
}

/** Fastify's query parser passes on what it cannot decode, escapes and all. */
function findBadEscapes(query: string, plan: FieldPlan): Refusal | undefined {
  if (percentDecode(query) !== undefined) return undefined;
  const refusal = new Refusal(plan.shape);
  for (const pair of query.split('&')) {
    if (percentDecode(pair) !== undefined) continue;
    const name = unescape(toPair(pair)[0]);
    const path = name === undefined ? [] : [parseName(name, plan).base];
    if (path.every((base) => fieldFor(base, plan) !== undefined)) {
      refusal.add(path, 'encoding', 'must be percent-encoded UTF-8 (write % as %25)');
    }
  }
  return refusal.issues.length > 0 ? refusal : undefined;
}

import type { FastifyRequest } from 'fastify';
import type { Field, FieldPlan } from './fields.js';
import { lazySource, percentDecode, type FieldSource, type Pair } from './source.js';
import { isValues } from './values.js';

const ESCAPED_COMMA = /%2c/i;
/** One character, as itself or as the escapes of its UTF-8 bytes. */
const CHARACTER = /%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f])+|[^]/giu;

function pathOf({ url }: FastifyRequest): string {
  return url.split('?', 1)[0] ?? '';
}

/** Whether some comma in the path may be a delimiter, and another data. */
export function hasMixedCommas(request: FastifyRequest): boolean {
  const path = pathOf(request);
  return path.includes(',') && ESCAPED_COMMA.test(path);
}

/** The plan with which lists are split here, as they were sent, and not by core once decoded. */
export function splittingLists(plan: FieldPlan): FieldPlan {
  const split = (field: Field): Field =>
    field.shape.isList && !field.shape.traits.takesAnyText ? { ...field, delimiter: ',' } : field;
  const named = new Map([...plan.named].map(([name, field]) => [name, split(field)]));
  return { ...plan, named, unnamed: plan.unnamed && split(plan.unnamed) };
}

/** The parameters as they were sent. The router tells only their decoded values. */
export function paramsSourceOf(request: FastifyRequest): FieldSource {
  return lazySource(() => findEscaped(request), percentDecode);
}

/** Looks for each value in the decoded path, from the right, where the parameters are. */
function findEscaped(request: FastifyRequest): Pair[] {
  const path = pathOf(request);
  if (!path.includes('%') || !isValues(request.params)) return [];
  let decoded = '';
  const offsets: number[] = [];
  for (const { 0: escaped, index } of path.matchAll(CHARACTER)) {
    decoded += percentDecode(escaped) ?? escaped;
    while (offsets.length < decoded.length) offsets.push(index);
  }
  const pairs: Pair[] = [];
  for (const [name, value] of Object.entries(request.params).reverse()) {
    const start = typeof value === 'string' ? decoded.lastIndexOf(value) : -1;
    if (start === -1) continue;
    pairs.push([name, path.slice(offsets[start], offsets[start + String(value).length])]);
    decoded = decoded.slice(0, start);
  }
  return pairs;
}

import type { Registry } from './registry.js';
import { anyOf, asSchema, attach, both, rule } from './combine.js';
import { isObject, omitKeywords, parked, RULES, subschemas } from './keywords.js';
import { BEYOND_OPENAPI_30 } from './openapi-30.js';
import type { JsonSchema, Target } from './types.js';

/** Whether a schema, as the target will spell it, accepts no more than the server does. */
function isExact(schema: JsonSchema, registry: Registry, target: Target): boolean {
  const inexact = target === 'openapi-3.0' ? [RULES, ...BEYOND_OPENAPI_30] : [RULES];
  const reached = new Set([schema]);
  for (const node of reached) {
    if (inexact.some((keyword) => keyword in node)) return false;
    for (const child of subschemas(node)) reached.add(child);
    if (node.$ref !== undefined) reached.add(registry.get(node.$ref).read());
  }
  return true;
}

/** Replaces some keywords by a looser schema, and keeps them as extensions. */
function park(schema: JsonSchema, keywords: readonly string[], looser: JsonSchema): JsonSchema {
  const kept = keywords
    .filter((key) => key in schema)
    .map((key) => [parked(key), schema[key]] as const);
  return both({ ...omitKeywords(schema, keywords), ...Object.fromEntries(kept) }, looser);
}

/**
 * A schema with unsaid rules accepts too much, so its negation would refuse what the server takes.
 * Such a `not`, `if` or `oneOf` gives way to what is certain.
 */
export function settleNegations(
  schema: JsonSchema,
  registry: Registry,
  target: Target,
): JsonSchema {
  let node = schema;
  if (node.not && !isExact(node.not, registry, target)) {
    node = park(node, ['not'], rule(`Must not satisfy ${parked('not')}.`));
  }
  if (isObject(node.if) && !isExact(node.if, registry, target)) {
    const either = anyOf([both(node.if, asSchema(node.then)), asSchema(node.else)]);
    const sentence = `Whether it satisfies ${parked('if')} decides which branch applies.`;
    node = park(node, ['if', 'then', 'else'], attach(rule(sentence), either));
  }
  const { oneOf } = node;
  // The tags of a discriminated union keep its members apart, whatever else they leave unsaid.
  if (oneOf && !node.discriminator && !isExact({ oneOf }, registry, target)) {
    const either = both({ anyOf: oneOf }, rule('Must satisfy only one member of anyOf.'));
    node = both(omitKeywords(node, ['oneOf']), either);
  }
  return node;
}

import type { Registry } from './registry.js';
import { anyOf, asSchema, attach, both, rule } from './combine.js';
import { isObject, omitKeywords, extensionFor, RULES, subschemas } from './keywords.js';
import { BEYOND_OPENAPI_30 } from './openapi-30.js';
import type { JsonSchema, Target } from './types.js';

/** Whether a schema, as the target will have it, accepts no more than the server does. */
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
function replaceWithLooser(
  schema: JsonSchema,
  keywords: readonly string[],
  looser: JsonSchema,
): JsonSchema {
  const kept = keywords
    .filter((key) => key in schema)
    .map((key) => [extensionFor(key), schema[key]] as const);
  return both({ ...omitKeywords(schema, keywords), ...Object.fromEntries(kept) }, looser);
}

/**
 * A schema with `x-stipule-rules` accepts more than the server does, so its negation would refuse
 * valid values. A `not`, `if` or `oneOf` over such a schema is replaced by a looser keyword.
 */
export function loosenNegations(
  schema: JsonSchema,
  registry: Registry,
  target: Target,
): JsonSchema {
  let node = schema;
  if (node.not && !isExact(node.not, registry, target)) {
    node = replaceWithLooser(node, ['not'], rule(`Must not satisfy ${extensionFor('not')}.`));
  }
  if (isObject(node.if) && !isExact(node.if, registry, target)) {
    const either = anyOf([both(node.if, asSchema(node.then)), asSchema(node.else)]);
    const sentence = `Whether it satisfies ${extensionFor('if')} decides which branch applies.`;
    node = replaceWithLooser(node, ['if', 'then', 'else'], attach(rule(sentence), either));
  }
  const { oneOf } = node;
  // The tags of a discriminated union keep its members apart, even where these are not exact.
  if (oneOf && !node.discriminator && !isExact({ oneOf }, registry, target)) {
    const either = both({ anyOf: oneOf }, rule('Must satisfy only one member of anyOf.'));
    node = both(omitKeywords(node, ['oneOf']), either);
  }
  return node;
}

import { isObject } from '../json-schema/keywords.js';
import type { Registry } from '../json-schema/registry.js';
import type { JsonSchema } from '../json-schema/types.js';
import { facetsOf, hasType } from './fields.js';
import { type ResolvedStyle, resolveStyle, type StyleLocation } from './resolve-style.js';

/** The schemas of the items and properties that a schema has directly. */
export function childrenOf(facet: JsonSchema): JsonSchema[] {
  const children = [
    facet.items,
    facet.prefixItems,
    facet.additionalProperties,
    Object.values(facet.properties ?? {}),
    Object.values(facet.patternProperties ?? {}),
  ];
  return children.flat().filter((child): child is JsonSchema => isObject(child));
}

/** Asks `resolveStyle` about a value that is described by JSON Schema. */
export function styleOf(
  schema: JsonSchema,
  location: StyleLocation,
  registry: Registry,
): ResolvedStyle {
  const facets = facetsOf(schema, registry);
  const isObjectValue = hasType(facets, 'object');
  const isList = hasType(facets, 'array');
  const isContainer = (child: JsonSchema): boolean => {
    const inner = facetsOf(child, registry);
    return hasType(inner, 'object') || hasType(inner, 'array');
  };
  return resolveStyle(location, {
    declared: facets.map(({ style, explode }) => ({ style, explode })),
    isObject: isObjectValue,
    isList,
    isNested: (isObjectValue || isList) && facets.flatMap(childrenOf).some(isContainer),
  });
}

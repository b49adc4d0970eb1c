import { asSchema } from './combine.js';
import { HIDDEN, isObject, omitKeywords } from './keywords.js';
import type { Registry } from './registry.js';
import type { JsonSchema } from './types.js';

/** Leaves out the properties with `OpenAPI({ hide: true })`. */
export function withoutHidden(schema: JsonSchema, hidden: readonly unknown[]): JsonSchema {
  const shown = Object.entries(schema.properties ?? {}).filter(([key]) => !hidden.includes(key));
  const required = schema.required?.filter((key) => !hidden.includes(key)) ?? [];
  // The hidden keys are still sent, so the object cannot be closed against them.
  const open = omitKeywords(schema, ['required', 'additionalProperties']);
  return {
    ...open,
    properties: Object.fromEntries(shown),
    ...(required.length > 0 && { required }),
  };
}

/** A schema and the members of its unions and intersections, which all speak of one value. */
function withMembers(schemas: readonly unknown[], registry: Registry): JsonSchema[] {
  const found = new Set(schemas.map(asSchema));
  return Array.from(found, (schema) => {
    const resolved = registry.resolve(schema);
    const members = [resolved.allOf, resolved.anyOf, resolved.oneOf, resolved.then, resolved.else];
    for (const member of members.flat()) if (member) found.add(asSchema(member));
    return resolved;
  });
}

/** A JSON value without the fields that any of its schemas hides, at any depth. */
export function shownPart(value: unknown, given: readonly unknown[], registry: Registry): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const schemas = withMembers(given, registry);
  if (Array.isArray(value)) {
    return value.map((item, index) => {
      const inner = schemas.map(({ prefixItems, items }): unknown =>
        Array.isArray(prefixItems) ? (prefixItems[index] ?? items) : items,
      );
      return shownPart(item, inner.filter(isObject), registry);
    });
  }
  const hidden = schemas.flatMap((schema) => schema[HIDDEN] ?? []);
  const shown = Object.entries(value).filter(([key]) => !hidden.includes(key));
  return Object.fromEntries(
    shown.map(([key, field]) => {
      const inner = schemas.map(
        (schema) => schema.properties?.[key] ?? schema.additionalProperties,
      );
      return [key, shownPart(field, inner.filter(isObject), registry)];
    }),
  );
}

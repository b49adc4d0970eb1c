// Every data set is described once, in JSON Schema; schemas/ turns that into each library's own.

export const text = { type: 'string' };
export const integer = { type: 'integer' };
export const number = { type: 'number' };
export const boolean = { type: 'boolean' };

/** An object schema with every property required. */
export function object(properties) {
  return { type: 'object', properties, required: Object.keys(properties) };
}

export function array(items) {
  return { type: 'array', items };
}

export function nullable(schema) {
  return { ...schema, nullable: true };
}

/** What is left of a value once the keys that its schema does not declare are dropped. */
export function declaredPart(schema, value) {
  if (value === null) return null;
  if (schema.items) return value.map((item) => declaredPart(schema.items, item));
  if (!schema.properties) return value;
  const fields = Object.entries(schema.properties);
  return Object.fromEntries(fields.map(([key, field]) => [key, declaredPart(field, value[key])]));
}

import { diffDocuments } from '@stipule/openapi/diff';

const info = { title: 'Notes', version: '1' };

export const json = (schema) => ({ content: { 'application/json': { schema } } });
export const object = (properties, required = [], more = {}) => ({
  type: 'object',
  properties,
  required,
  ...more,
});
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

/** A document with one operation, POST /notes. */
export function withOperation(operation, more = {}) {
  const post = { responses: { 204: { description: 'Done' } }, ...operation };
  return { openapi: '3.1.0', info, paths: { '/notes': { post } }, ...more };
}

export function asBody(schema, schemas = {}, more = {}) {
  return withOperation({ requestBody: json(schema) }, { components: { schemas }, ...more });
}

export function asResponse(schema, schemas = {}, more = {}) {
  const responses = { 200: { description: 'A note', ...json(schema) } };
  return withOperation({ responses }, { components: { schemas }, ...more });
}

/** Each change in a line, without its operation and its example. */
export function lines(old, current) {
  return diffDocuments(old, current).changes.map(
    ({ verdict, location, message }) => `${verdict} ${location}: ${message}`,
  );
}

import { createDocument } from '@stipule/openapi';

/** A document that takes a schema as a body and gives it as a response, with what it says of each. */
export function documented(schema, version = '3.1', mediaType = 'application/json', options = {}) {
  const body = { content: { [mediaType]: schema } };
  const responses = { 200: { content: { 'application/json': schema } } };
  const document = createDocument({
    info: { title: 'Test', version: '1' },
    version,
    operations: [{ method: 'post', path: '/', body, responses }],
    ...options,
  });
  const operation = document.paths['/'].post;
  return {
    document,
    schemas: document.components?.schemas ?? {},
    input: operation.requestBody.content[mediaType].schema,
    output: operation.responses[200].content['application/json'].schema,
  };
}

/** The values of a keyword, wherever it stands in some JSON. */
export function everyValueOf(keyword, json) {
  const found = [];
  JSON.stringify(json, (key, value) => {
    if (key === keyword) found.push(value);
    return value;
  });
  return found;
}

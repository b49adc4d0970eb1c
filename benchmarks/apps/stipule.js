import * as Schema from 'stipule/core';
import stipule from 'stipule/fastify';

export { build } from '../schemas/stipule.js';

export function setUp(app, info, options) {
  return app.register(stipule, { openapi: info && { info }, ...options });
}

export function documentOf(app) {
  return app.openapi();
}

export function routeSchema(ownKey) {
  const fields = () => ({
    [ownKey]: Schema.string({ minLength: 1, maxLength: 100 }),
    email: Schema.email(),
    quantity: Schema.integer({ min: 1 }),
    status: Schema.oneOf(['open', 'closed']),
    tags: Schema.list(Schema.string()),
    address: Schema.nested({ street: Schema.string(), city: Schema.string() }),
  });
  return {
    params: Schema.nested({ id: Schema.uuid() }),
    body: Schema.nested(fields()),
    response: { 200: Schema.nested({ id: Schema.uuid(), ...fields() }) },
  };
}

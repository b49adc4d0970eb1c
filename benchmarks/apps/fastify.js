import { object } from '../data/json-schema.js';

export const build = (model) => model;

export async function setUp(app, info) {
  if (info) await app.register(import('@fastify/swagger'), { openapi: { openapi: '3.1.0', info } });
}

export function documentOf(app) {
  return app.swagger();
}

export function routeSchema(ownKey) {
  const fields = () => ({
    [ownKey]: { type: 'string', minLength: 1, maxLength: 100 },
    email: { type: 'string', format: 'email' },
    quantity: { type: 'integer', minimum: 1 },
    status: { type: 'string', enum: ['open', 'closed'] },
    tags: { type: 'array', items: { type: 'string' } },
    address: object({ street: { type: 'string' }, city: { type: 'string' } }),
  });
  return {
    params: object({ id: { type: 'string', format: 'uuid' } }),
    body: object(fields()),
    response: { 200: object({ id: { type: 'string', format: 'uuid' }, ...fields() }) },
  };
}

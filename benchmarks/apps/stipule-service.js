import * as Schema from 'stipule/core';
import { defineError, jsonLines } from 'stipule/fastify';
import { auth } from 'stipule/fastify/auth';
import { setUp as setUpPlugin } from './stipule.js';

export { build } from './stipule.js';

/** An app whose other routes use errors, authentication and streams, to show what the rest pay. */
export async function setUp(app, info) {
  await setUpPlugin(app, info);
  const schema = {
    auth: auth.bearer('token', { verify: (token) => token === 'secret' }),
    errors: [defineError('Gone', { status: 410, title: 'Gone' })],
    response: { 200: jsonLines(Schema.integer()) },
  };
  app.get('/numbers', { schema }, async () => [1, 2, 3]);
}

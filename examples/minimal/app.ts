import * as Schema from 'stipule/core';
import stipule, { type StipuleTypeProvider } from 'stipule/fastify';
import Fastify from 'fastify';

const app = Fastify().withTypeProvider<StipuleTypeProvider>();
await app.register(stipule, {
  openapi: { info: { title: 'Greetings', version: '1.0.0' } },
});

app.get(
  '/hello/:name',
  {
    schema: {
      summary: 'Greet someone',
      params: Schema.nested({ name: Schema.string({ maxLength: 40 }) }),
      querystring: Schema.nested({ times: Schema.integer({ min: 1, max: 3, default: 1 }) }),
      response: { 200: Schema.nested({ greeting: Schema.string() }) },
    },
  },
  async ({ params, query }) => ({ greeting: `${'Hello, '.repeat(query.times)}${params.name}!` }),
);

export default app;

// A program of its own, because it declares members that the other type tests get from Stipule.
import { integer, nested } from '@stipule/core';
import stipule, { type StipuleTypeProvider } from '@stipule/fastify';
import Fastify from 'fastify';

declare module 'fastify' {
  interface FastifyRequest {
    principal?: { readonly account: string };
  }
}

const app = Fastify().withTypeProvider<StipuleTypeProvider>();
await app.register(stipule);

const body = nested({ n: integer() });
app.post('/', { schema: { body } }, (request) => {
  const account: string | undefined = request.principal?.account;
  return [account, request.body.n + 1];
});
app.routeDefaults({ tags: ['a'] }).get('/', (request) => request.principal?.account);

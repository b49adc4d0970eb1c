// A program of its own, because it declares members that the other type tests get from Stipule.
import { integer, nested } from '@stipule/core';
import stipule, { type StipuleTypeProvider } from '@stipule/fastify';
import Fastify from 'fastify';

declare module 'fastify' {
  interface FastifyRequest {
    principal?: { readonly account: string };
  }

  interface FastifySchema {
    auth?: 'admin' | 'member';
    errors?: readonly number[];
  }
}

const app = Fastify().withTypeProvider<StipuleTypeProvider>();
await app.register(stipule);

const body = nested({ n: integer() });
app.post('/', { schema: { auth: 'admin', errors: [404], body } }, (request) => {
  const account: string | undefined = request.principal?.account;
  return [account, request.body.n + 1];
});
app.routeDefaults({ tags: ['a'] }).get('/', (request) => request.principal?.account);
// @ts-expect-error: the app's own type still applies
app.get('/', { schema: { auth: 'guest' } }, () => 1);

import { integer, nested, string } from '@stipule/core';
import { binary, type StipulePlugin, type StipuleTypeProvider } from '@stipule/fastify';
import { auth } from '@stipule/fastify/auth';
import Fastify, {
  type FastifyInstance,
  type FastifyPluginCallback,
  type FastifyRequest,
} from 'fastify';
import { expectType } from './expect-type.js';

interface User {
  id: number;
}
interface Org {
  slug: string;
}
declare const sessions: Map<string, User>;
declare function findOrg(slug: string, user: User): Promise<Org>;

const Member = auth.bearer('member', { verify: (token) => sessions.get(token) });
const Id = nested({ id: integer() });

export function inOrg(app: FastifyInstance) {
  return app.routeDefaults({
    auth: Member,
    params: nested({ org: string() }),
    querystring: nested({ lang: string({ default: 'en' }) }),
    headers: nested({ 'X-Tries': integer() }),
    resolve: async ({ params, principal, query, headers }) => {
      expectType<{ lang: string }>()(query);
      expectType<number>()(headers['x-tries']);
      return { org: await findOrg(params.org, principal) };
    },
  });
}
const api = inOrg(Fastify());

api.get('/', ({ params, query, resolved, principal }) => {
  expectType<{ org: string }>()(params);
  expectType<{ lang: string }>()(query);
  expectType<{ org: Org }>()(resolved);
  expectType<User>()(principal);
});
api
  .post(
    '/:id',
    {
      schema: { params: Id, querystring: Id, headers: Id, body: Id, cookies: Id },
      preHandler: async ({ params, resolved }) => [params.org, params.id, resolved.org],
    },
    ({ params, query, headers, body, cookies }) => {
      expectType<{ org: string; id: number }>()(params);
      expectType<{ lang: string; id: number }>()(query);
      expectType<number>()(headers['x-tries'] + headers.id);
      expectType<{ id: number }>()(body);
      expectType<{ id: number }>()(cookies);
    },
  )
  .put('/:id', {
    schema: { params: Id },
    handler: ({ params }) => expectType<{ org: string; id: number }>()(params),
  })
  .route({
    method: 'GET',
    url: '/:id',
    schema: { params: Id, auth: false },
    handler({ params, principal }) {
      expectType<{ org: string; id: number }>()(params);
      expectType<undefined>()(principal);
    },
  });
api.get<{ Params: { id: string } }>('/:id', ({ params }) => params.id + params.org);
api.get('/', { schema: { response: { 200: binary('text/csv') } } }, async function* ({ resolved }) {
  yield resolved.org.slug;
});

// A child has its parent's types, and adds to them.
await api.register(
  async (child) => {
    const project = child.routeDefaults({
      params: nested({ project: integer() }),
      resolve: ({ params, resolved }) => ({ key: `${resolved.org.slug}-${params.project}` }),
    });
    project.get('/:id', { schema: { params: Id } }, ({ params, resolved, principal }) => {
      expectType<{ org: string; project: number; id: number }>()(params);
      expectType<{ org: Org; key: string }>()(resolved);
      expectType<User>()(principal);
    });
    child.get('/', ({ resolved }) => expectType<{ org: Org }>()(resolved));
  },
  { prefix: '/projects/:project' },
);

// A plugin in a file of its own names the instance's type.
async function issues(child: ReturnType<typeof inOrg>, { limit }: { limit: number }) {
  child.get('/', ({ resolved }) => resolved.org.slug.slice(limit));
}
api.register(issues, { limit: 1, prefix: '/issues' });
// @ts-expect-error: its options are checked
api.register(issues, { limit: 'one' });

// A resolve may only check, and needs no shared part.
const app = Fastify().withTypeProvider<StipuleTypeProvider>();
app
  .routeDefaults({ resolve: async () => {} })
  .get('/', ({ resolved }) => expectType<unknown>()(resolved));
api
  .routeDefaults({ resolve() {} })
  .get('/', ({ resolved }) => expectType<{ org: Org }>()(resolved));
app
  .routeDefaults({ resolve: ({ id }) => ({ id }) })
  .get('/', ({ resolved }) => expectType<string>()(resolved.id));
app.get('/', ({ resolved }) => expectType<unknown>()(resolved));

// The result is still a Fastify instance.
declare const plain: FastifyPluginCallback<{ size: number }>;
declare const routes: StipulePlugin;
declare function takeInstance(instance: FastifyInstance): void;
declare function takeRequest(request: FastifyRequest): void;
takeInstance(api);
api.register(plain, { size: 1 }).register(routes);
api.register((_child, _options, done) => done());
api.get('/', takeRequest);
api.addHook('preHandler', async ({ resolved }) => expectType<{ org: Org }>()(resolved));

// @ts-expect-error: responses are still checked
api.get('/', { schema: { response: { 200: integer() } } }, async () => 'text');
// @ts-expect-error: and so is what is sent
api.get('/', { schema: { response: { 200: Id } } }, (_request, reply) => reply.send({ id: 'a' }));
// @ts-expect-error: not a parameter
api.get('/', ({ params }) => params.id);
// @ts-expect-error: not resolved
api.get('/', ({ resolved }) => resolved.project);
// @ts-expect-error: a check refuses by throwing
app.routeDefaults({ resolve: () => false });
// @ts-expect-error: it may find nothing
app.routeDefaults({ resolve: () => sessions.get('a') }).get('/', ({ resolved }) => resolved.id);

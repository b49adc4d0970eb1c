// A frontend that calls every route of an API, with the same routes in each contender's server.
import Fastify from 'fastify';
import * as S from 'stipule/core';
import stipule from 'stipule/fastify';
import { generateClient } from 'stipule/openapi/client';

/** Hono's types are too deep for one long chain, so its manual groups routes in sub-apps. */
const ROUTES_IN_GROUP = 10;

const fieldsOf = (key) => ({
  [key]: S.string({ minLength: 1 }),
  email: S.email(),
  quantity: S.integer({ min: 1 }),
  status: S.oneOf(['open', key]),
  note: S.string({ nullable: true }),
  tags: S.list(S.string()),
  address: S.nested({ city: S.string(), [key]: S.number({ optional: true }) }),
});

const zodFields = (key) => `${key}: z.string().min(1), email: z.email(), quantity: z.int().min(1),
  status: z.enum(['open', '${key}']), note: z.string().nullable(), tags: z.array(z.string()),
  address: z.object({ city: z.string(), ${key}: z.number().optional() })`;

const zodParams = 'z.object({ id: z.uuid() })';
const zodQuery = 'z.object({ search: z.string().optional() })';

/** A body that the route of this key takes. */
export const bodyOf = (key) => ({
  [key]: 'a',
  email: 'ada@example.com',
  quantity: 1,
  status: 'open',
  note: null,
  tags: ['a'],
  address: { city: 'Oslo' },
});

/** The source of Stipule's client for some routes. Each answers with its body, an id and a date. */
export async function stipuleClient(keys) {
  const app = Fastify();
  await app.register(stipule, { openapi: { info: { title: 'Calls', version: '1' } }, docs: false });
  for (const key of keys) {
    const schema = {
      operationId: key,
      params: S.nested({ id: S.uuid() }),
      querystring: S.nested({ search: S.string({ optional: true }) }),
      body: S.nested(fieldsOf(key)),
      response: { 200: S.nested({ id: S.uuid(), at: S.date(), ...fieldsOf(key) }) },
    };
    app.post(`/${key}/:id`, { schema }, async () => {});
  }
  await app.ready();
  return generateClient(app.openapi()).source;
}

function honoServer(keys) {
  const route = (key) => `.post('/${key}/:id', zValidator('param', ${zodParams}),
    zValidator('query', ${zodQuery}), zValidator('json', z.object({ ${zodFields(key)} })),
    (c) => c.json({ ...c.req.valid('json'), id: c.req.valid('param').id, at: new Date() }, 200))`;
  const groups = keys.flatMap((_, at) =>
    at % ROUTES_IN_GROUP === 0 ? [keys.slice(at, at + ROUTES_IN_GROUP)] : [],
  );
  return `import { zValidator } from '@hono/zod-validator';
    import { Hono } from 'hono';
    import * as z from 'zod';
    ${groups.map((group, at) => `const group${at} = new Hono()${group.map(route).join('')};`).join('\n')}
    export const app = new Hono()${groups.map((_, at) => `.route('/', group${at})`).join('')};`;
}

function orpcServer(keys) {
  const procedure = (key) => `${key}: os
    .input(z.object({ params: ${zodParams}, query: ${zodQuery}, body: z.object({ ${zodFields(key)} }) }))
    .output(z.object({ id: z.uuid(), at: z.date(), ${zodFields(key)} }))
    .handler(({ input }) => ({ ...input.body, id: input.params.id, at: new Date() }))`;
  return `import { os } from '@orpc/server';
    import * as z from 'zod';
    export const router = { ${keys.map(procedure).join(',\n')} };`;
}

const dialects = {
  stipule: {
    files: async (keys) => ({ 'api.ts': await stipuleClient(keys) }),
    setUp: `import { createClient } from './api.js';
      const api = createClient({ baseUrl: '/' });`,
    call: (
      key,
      body,
    ) => `const result = await api.${key}({ params: { id }, query: { search: 'a' }, body: ${body} });
      if (!result.ok) return;
      const { data } = result;`,
  },
  hono: {
    files: (keys) => ({ 'server.ts': honoServer(keys) }),
    setUp: `import { hc } from 'hono/client';
      import type { app } from './server.js';
      const api = hc<typeof app>('/');`,
    call: (
      key,
      body,
    ) => `const result = await api.${key}[':id'].$post({ param: { id }, query: { search: 'a' }, json: ${body} });
      if (!result.ok) return;
      const data = await result.json();`,
  },
  orpc: {
    files: (keys) => ({ 'server.ts': orpcServer(keys) }),
    setUp: `import { createORPCClient } from '@orpc/client';
      import { RPCLink } from '@orpc/client/fetch';
      import type { RouterClient } from '@orpc/server';
      import type { router } from './server.js';
      const api: RouterClient<typeof router> = createORPCClient(new RPCLink({ url: '/' }));`,
    call: (key, body) =>
      `const data = await api.${key}({ params: { id }, query: { search: 'a' }, body: ${body} });`,
  },
};

/** The files of a contender's project, by name. The calls are in `calls.ts`. */
export async function typedCalls(name, count) {
  const { files, setUp, call } = dialects[name];
  const keys = Array.from({ length: count }, (_, index) => `name${index}`);
  const calls = keys.map(
    (key) => `export async function ${key}(id: string) {
      ${call(key, JSON.stringify(bodyOf(key)))}
      return data.${key}.length + data.quantity;
    }`,
  );
  // This compiles only if bodies and results are really typed, so `any` cannot win.
  const proof = `export async function proof(id: string) {
    // @ts-expect-error
    ${call(keys[0], '{}').split('\n')[0]}
  }
  // @ts-expect-error
  ${keys[0]}('').then((sum) => sum?.toUpperCase());`;
  return { ...(await files(keys)), 'calls.ts': [setUp, ...calls, proof].join('\n') };
}

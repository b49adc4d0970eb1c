import * as Schema from '@stipule/core';
import {
  defineError,
  event,
  events,
  form,
  jsonLines,
  multipart,
  response,
  type StipuleTypeProvider,
} from '@stipule/fastify';
import { fromJsonSchema, fromStandardSchema } from '@stipule/openapi';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import Fastify from 'fastify';
import * as v from 'valibot';
import { z } from 'zod';

type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;

/** Compiles only if the value has exactly this type. */
declare function expectType<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;

const app = Fastify().withTypeProvider<StipuleTypeProvider>();
const User = z.object({ id: z.bigint(), role: z.enum(['admin', 'member']).default('member') });
const user = { id: 1n, role: 'admin' } as const;

app.post(
  '/:id',
  {
    schema: {
      params: type({ id: 'number' }),
      querystring: z.object({ words: z.string().transform((text) => text.split(' ')) }),
      headers: toStandardJsonSchema(v.object({ 'x-dry': v.boolean() })),
      cookies: z.object({ visits: z.number().default(0) }),
      body: Schema.nested({ user: fromStandardSchema(User), n: fromJsonSchema<number>({}) }),
      response: { 200: User },
    },
  },
  async ({ params, query, headers, cookies, body }) => {
    expectType<{ id: number }>()(params);
    expectType<{ words: string[] }>()(query);
    expectType<boolean>()(headers['x-dry']);
    expectType<{ visits: number }>()(cookies);
    expectType<number>()(body.n);
    return body.user;
  },
);

// @ts-expect-error -- the id is a bigint
app.get('/', { schema: { response: { 200: User } } }, async () => ({ ...user, id: 1 }));
// @ts-expect-error -- also inside response()
app.get('/', { schema: { response: { 200: response(User) } } }, async () => ({ ...user, id: 1 }));

app.post('/', { schema: { body: form(User) } }, ({ body }) => expectType<bigint>()(body.id));
app.post(
  '/',
  { schema: { body: multipart(z.object({ photo: z.instanceof(File) })) } },
  ({ body }) => expectType<File>()(body.photo),
);

const Taken = defineError('Taken', {
  status: 409,
  title: 'Taken',
  fields: { by: User, note: z.string().optional() },
});
new Taken({ by: user });
// @ts-expect-error -- the field is a user
new Taken({ by: 'Ada' });

app
  .routeDefaults({ querystring: z.object({ page: z.number() }) })
  .get('/', { schema: { querystring: type({ size: 'number' }) } }, ({ query }) =>
    expectType<{ page: number; size: number }>()(query),
  );

app.post(
  '/',
  { schema: { body: jsonLines(User), response: { 200: jsonLines(User) } } },
  async function* ({ body }) {
    for await (const line of body) {
      expectType<bigint>()(line.id);
      yield line;
    }
  },
);
app.get('/', { schema: { response: { 200: events(User) } } }, async function* () {
  yield { data: user };
});
// @ts-expect-error -- the event's data is a user
app.get('/', { schema: { response: { 200: events({ joined: User }) } } }, async function* () {
  yield event('joined', 'Ada');
});

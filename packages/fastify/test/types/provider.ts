import { Readable } from 'node:stream';
import * as Schema from '@stipule/core';
import stipule, {
  binary,
  empty,
  form,
  isValidationError,
  multipart,
  Problem,
  response,
  upload,
  type StipulePlugin,
  type StipuleTypeProvider,
} from '@stipule/fastify';
import Fastify from 'fastify';
import { expectType } from './expect-type.js';

const { date, integer, list, nested, string } = Schema;
const User = nested({ name: string(), role: string({ default: 'member' }), joined: date() });
const Note = nested({ text: string() });
const user = { name: 'Ada', joined: new Date() };

const app = Fastify().withTypeProvider<StipuleTypeProvider>();
await app.register(stipule, { logging: { level: 'info' }, limits: { files: 2 } });
// @ts-expect-error: not a mode
await app.register(stipule, { responses: 'warn' });

app.post(
  '/:id',
  {
    schema: {
      params: nested({ id: integer() }),
      querystring: nested({ tags: list(string(), { optional: true }) }),
      headers: nested({ 'X-Count': integer({ default: 1 }) }),
      cookies: nested({ visits: integer() }),
      body: User,
    },
  },
  (request) => {
    expectType<{ id: number }>()(request.params);
    expectType<string[] | undefined>()(request.query.tags);
    expectType<number>()(request.headers['x-count']);
    expectType<string | undefined>()(request.headers.authorization);
    expectType<{ visits: number }>()(request.cookies);
    expectType<{ name: string; role: string; joined: Date }>()(request.body);
  },
);

app.post('/form', { schema: { body: form(Note) } }, ({ body }) => {
  expectType<{ text: string }>()(body);
});

const Photos = nested({ all: list(upload()), cover: upload({ optional: true }) });
app.post('/photos', { schema: { body: multipart(Photos) } }, ({ body }) => {
  expectType<File[]>()(body.all);
  expectType<File | undefined>()(body.cover);
});

app.post('/bytes', { schema: { body: binary('image/png') } }, ({ body }) => {
  expectType<Buffer>()(body);
});

const either = {
  content: { 'application/json': { schema: Note }, 'text/plain': { schema: string() } },
};
app.post('/map', { schema: { body: either, response: { 200: either } } }, ({ body }, reply) => {
  expectType<{ text: string } | string>()(body);
  reply.code(200).send(body);
  // @ts-expect-error: neither type takes a number
  reply.code(200).send(1);
});

app.post('/plain', { schema: { body: { type: 'object' } } }, ({ body }) => {
  expectType<unknown>()(body);
});

const responses = {
  200: response(User, { description: 'The user' }),
  201: response(either),
  204: empty(),
  206: binary('text/csv'),
  404: Problem,
};
app.get('/send', { schema: { response: responses } }, (_request, reply) => {
  reply.code(200).send(user);
  reply.code(201).send('text');
  reply.code(204).send();
  reply.code(206).send(Readable.from([]));
  reply.code(404).send({ title: 'Not Found', status: 404 });
  // @ts-expect-error: a key is missing
  reply.code(200).send({ name: 'Ada' });
  // @ts-expect-error: the body of another status
  reply.code(404).send(user);
  // @ts-expect-error: empty() takes no body
  reply.code(204).send(user);
  // @ts-expect-error: binary() takes no object
  reply.code(206).send(user);
  // @ts-expect-error: an undeclared status
  reply.code(418);
});

app.get('/return', { schema: { response: { 200: User } } }, () => Promise.resolve(user));
// @ts-expect-error: the handler returns another type
app.get('/wrong', { schema: { response: { 200: User } } }, () => Promise.resolve({ name: 1 }));

const notes: StipulePlugin<{ limit: number }> = (child, options) => {
  child.post('/', { schema: { body: Note } }, ({ body }) => body.text.slice(0, options.limit));
  return Promise.resolve();
};
await app.register(notes, { limit: 1 });
await Fastify().register(notes, { limit: 1 });

app.setErrorHandler((error) => {
  if (isValidationError(error)) {
    expectType<(string | number)[] | undefined>()(error.issues[0]?.path);
  }
});

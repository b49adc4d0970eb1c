// A small app that reaches each part of Stipule which a bundler could break.
import * as Schema from 'stipule/core';
import stipule, { defineError, jsonLines, multipart, upload } from 'stipule/fastify';
import { auth } from 'stipule/fastify/auth';
import { OpenAPI } from 'stipule/openapi';
import Fastify from 'fastify';

const Note = Schema.plugin(
  Schema.nested({ text: Schema.string({ match: /^[a-z]+$/i }) }),
  OpenAPI({ name: 'Note' }),
);
const Taken = defineError('Taken', { status: 409, title: 'The text is taken' });
const Writer = auth.bearer('writer', { verify: (token) => token === 'good' });

export async function createServer() {
  const app = Fastify();
  const openapi = { info: { title: 'Bundled', version: '1.0.0' }, exclude: '/internal/**' };
  await app.register(stipule, { openapi });

  const schema = { auth: Writer, body: Note, response: { 200: Note, 400: Note }, errors: [Taken] };
  app.post('/notes', { schema }, async ({ body }) => {
    if (body.text === 'Taken') throw new Taken();
    return { ...body, hash: 'secret' };
  });
  const cookies = Schema.nested({ theme: Schema.oneOf(['light', 'dark']) });
  app.get('/theme', { schema: { cookies } }, (request) => request.cookies.theme);
  app.get('/lines', { schema: { response: { 200: jsonLines(Note) } } }, () => [{ text: 'Tea' }]);
  const body = multipart(Schema.nested({ file: upload() }));
  app.post('/files', { schema: { body } }, (request) => ({ size: request.body.file.size }));
  app.get('/internal/health', () => 'ok');
  return app;
}

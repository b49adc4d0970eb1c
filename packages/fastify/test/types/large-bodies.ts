import type { Readable } from 'node:stream';
import * as Schema from '@stipule/core';
import { binary, multipart, upload, type StipuleTypeProvider } from '@stipule/fastify';
import Fastify from 'fastify';

const app = Fastify().withTypeProvider<StipuleTypeProvider>();

const video = binary('video/*', { stream: true, maxSize: 1000 });
app.post('/stream', { schema: { body: video } }, ({ body }) => {
  body satisfies Readable;
  // @ts-expect-error A stream is no Buffer.
  body satisfies Buffer;
});

app.post('/buffer', { schema: { body: binary('video/*') } }, ({ body }) => {
  body satisfies Buffer;
});

const Upload = Schema.nested({ video: upload({ storage: 'disk' }) });
app.post('/disk', { schema: { body: multipart(Upload) } }, ({ body }) => {
  body.video satisfies File;
});

// @ts-expect-error A stream needs a maxSize.
binary('video/*', { stream: true });
// @ts-expect-error There is no such storage.
upload({ storage: 'cloud' });

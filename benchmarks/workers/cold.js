// This file imports nothing that an app would load, so that the app pays for all of it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { ID, requestFor } from '../data/boot-routes.js';

async function send(port, { method, url, payload }) {
  const body = JSON.stringify(payload);
  const socket = connect(port, '127.0.0.1');
  socket.write(
    `${method} ${url} HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\n` +
      `content-length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
  );
  const [answer] = await once(socket, 'data');
  socket.destroy();
  return JSON.parse(answer.toString().split('\r\n\r\n')[1]);
}

/** The milliseconds from an app's first import to its first answer, in a new process. */
export async function coldStart(name, routeCount, withDocument) {
  const start = performance.now();
  const { loadIntegration } = await import('../apps/index.js');
  const { createApp, routeSchema } = await loadIntegration(name);
  const app = await createApp(withDocument);
  const handler = async ({ params, body }) => ({ id: params.id, ...body });
  for (let route = 0; route < routeCount; route++) {
    app.post(`/things${route}/:id`, { schema: routeSchema(`name${route}`) }, handler);
  }
  await app.listen({ host: '127.0.0.1', port: 0 });
  const request = requestFor(0);
  const answer = await send(app.server.address().port, request);
  const milliseconds = performance.now() - start;

  assert.deepEqual(answer, { id: ID, ...request.payload });
  return milliseconds;
}

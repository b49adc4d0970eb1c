import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** Resolves once the condition holds. The test's own timeout ends a wait in vain. */
export async function until(condition) {
  while (!(await condition())) await sleep(5);
}

/** Starts a POST with no length and sends some of its body. The result drops the connection. */
export async function startBody(origin, { path, type, text, http2 = false }) {
  const socket = connect(Number(new URL(origin).port), '127.0.0.1').on('error', () => {});
  await once(socket, 'connect');
  if (http2) {
    const session = connectHttp2(origin, { createConnection: () => socket }).on('error', () => {});
    const stream = session.request({ ':method': 'POST', ':path': path, 'content-type': type });
    await new Promise((resolve) => stream.on('error', () => {}).write(text, resolve));
  } else {
    socket.write(`POST ${path} HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${type}\r\n`);
    socket.write(`Transfer-Encoding: chunked\r\n\r\n${Buffer.byteLength(text).toString(16)}\r\n`);
    await new Promise((resolve) => socket.write(`${text}\r\n`, resolve));
  }
  return () => socket.destroy();
}

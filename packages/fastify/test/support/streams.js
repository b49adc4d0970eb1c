import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import { createParser } from 'eventsource-parser';
import { createApp, listen } from './app.js';

/** An app that does not force connections closed, so that a hanging `close()` would show. */
export function createStreamApp(t, protocol, options) {
  return createApp(t, options, { http2: protocol === 'HTTP/2', forceCloseConnections: false });
}

/** Starts the app, and gives a function that opens a response on one kept-alive client. */
export async function connect(t, app, protocol) {
  const origin = await listen(app);
  if (protocol === 'HTTP/1.1') {
    const agent = new http.Agent({ keepAlive: true });
    t.teardown(() => agent.destroy());
    return async (path, { method, ...headers } = {}) => {
      const [body] = await once(
        http.request(origin + path, { agent, method, headers }).end(),
        'response',
      );
      return watch(body, body.statusCode, body.headers, () => body.complete);
    };
  }
  const session = http2.connect(origin).on('error', () => undefined);
  t.teardown(() => session.destroy());
  return async (path, { method = 'GET', ...headers } = {}) => {
    const body = session.request({ ':path': path, ':method': method, ...headers }).end();
    const [received] = await once(body, 'response');
    return watch(body, received[':status'], received, () => body.rstCode === 0);
  };
}

/** A response whose body is read only when asked for. */
function watch(body, status, headers, isWhole) {
  const closed = new Promise((resolve) => body.on('error', () => undefined).once('close', resolve));
  const response = { status, headers, text: '', events: [], comments: [] };
  const parser = createParser({
    onEvent: ({ event, id, data }) => response.events.push({ event, id, data: JSON.parse(data) }),
    onComment: (comment) => response.comments.push(comment),
    onRetry: (retry) => (response.retry = retry),
  });
  body.setEncoding('utf8').pause();
  body.on('data', (text) => {
    response.text += text;
    if (headers['content-type'] === 'text/event-stream') parser.feed(text);
  });

  return Object.assign(response, {
    leave: () => body.destroy(),
    async readUntil(isEnough) {
      body.resume();
      while (!isEnough()) await once(body, 'data');
    },
    /** Reads to the end, and tells whether it was a clean one. */
    async end() {
      body.resume();
      await closed;
      return isWhole() ? 'whole' : 'broken';
    },
  });
}

/** An iterable that gives these items and then waits for ever. It records what is done to it. */
export function idleAfter(...items) {
  let onReturn;
  const source = {
    pulls: 0,
    returned: new Promise((resolve) => (onReturn = resolve)),
    [Symbol.asyncIterator]: () => source,
    next: () =>
      source.pulls++ < items.length
        ? Promise.resolve({ value: items[source.pulls - 1] })
        : new Promise(() => {}),
    // It never settles either, so nothing may wait for it.
    return: () => new Promise(() => onReturn()),
  };
  return source;
}

import { PassThrough } from 'node:stream';
import { nested, string } from '@stipule/core';
import stipule, { empty, event, events } from '@stipule/fastify';
import Fastify from 'fastify';
import t from 'tap';
import { launchChromium } from '../examples/shop/test/support/chromium.js';

const Feed = events({ joined: nested({ name: string() }), message: string() }, { heartbeat: 5 });

/** Runs in the page: everything that an EventSource hears until it gives up. */
function listenToTheEnd() {
  const heard = [];
  const source = new globalThis.EventSource('/feed');
  const hear = ({ type, lastEventId, data }) => heard.push([type, lastEventId, JSON.parse(data)]);
  source.addEventListener('joined', hear);
  source.addEventListener('message', hear);
  source.addEventListener('joined', () => fetch('/heard'), { once: true });
  return new Promise((resolve) => {
    source.onerror = () => source.readyState === source.CLOSED && resolve(heard);
  });
}

t.test(
  'an EventSource gets each event at once, resumes after a breach, and stops at a 204',
  async (t) => {
    const app = Fastify({ forceCloseConnections: true });
    t.teardown(() => app.close());
    await app.register(stipule);
    const first = new PassThrough({ objectMode: true });
    first.write(event('joined', { name: 'Ada', hash: 'secret' }, { id: '1', retry: 10 }));
    const resumedAt = [];

    app.get('/', (_request, reply) => reply.type('text/html').send('<title>Feed</title>'));
    // The stream goes on only once the page has heard its first event.
    app.get('/heard', async () => first.write(event('joined', { hash: 'secret' }, { id: '2' })));
    app.get('/feed', { schema: { response: { 200: Feed, 204: empty() } } }, (request, reply) => {
      const id = request.headers['last-event-id'];
      resumedAt.push(id);
      if (id === undefined) return first;
      if (id === '1') return [{ data: 'Zażółć\r\nevent: forged\u2028', id: '3' }];
      return reply.code(204).send();
    });

    const browser = await launchChromium();
    t.teardown(() => browser.close());
    const page = await browser.newPage();
    await page.goto(await app.listen({ port: 0, host: '127.0.0.1' }));
    t.strictSame(await page.evaluate(listenToTheEnd), [
      ['joined', '1', { name: 'Ada' }],
      ['message', '3', 'Zażółć\r\nevent: forged\u2028'],
    ]);
    t.strictSame(resumedAt, [undefined, '1', '3']);
  },
);

import { injectFetch } from '@stipule/fastify';
import t from 'tap';
import { createBareApp, listen } from '../support/app.js';

function serve(t) {
  const app = createBareApp(t);
  app.addContentTypeParser('*', { parseAs: 'string' }, (_, text, done) => done(null, text));
  app.all('/echo', async ({ method, url, body, headers }) => ({
    method,
    url,
    body,
    type: headers['content-type'],
  }));
  app.all('/redirect/:status', (request, reply) =>
    reply.redirect('/echo', Number(request.params.status)),
  );
  app.get('/circle', (_, reply) => reply.redirect('/circle'));
  app.get('/cookies', (_, reply) => reply.code(204).header('set-cookie', ['a=1', 'b=2']).send());
  app.get('/never', () => new Promise(() => {}));
  app.get('/away', (_, reply) => reply.redirect('https://example.com/echo'));
  return app;
}

async function summarize(response) {
  const { status, statusText, headers } = response;
  return [
    status,
    statusText,
    headers.get('content-type'),
    headers.getSetCookie(),
    await response.text(),
  ];
}

t.test('it answers as fetch does over a socket', async (t) => {
  const app = serve(t);
  const origin = await listen(app);
  const post = { method: 'POST', body: 'é' };
  for (const [path, init] of [
    ['/echo?a=%2C b'],
    ['/echo', { method: 'HEAD' }],
    ['/echo', { method: 'PUT', body: new URLSearchParams({ a: '1' }) }],
    ['/echo', { method: 'POST', body: new Blob(['a'], { type: 'image/png' }) }],
    ['/echo', { method: 'POST' }],
    ['/cookies'],
    ['/absent'],
    ...[302, 303, 307].map((status) => [`/redirect/${status}`, post]),
    ['/redirect/302', { redirect: 'manual' }],
  ]) {
    const expected = await summarize(await fetch(origin + path, init));
    t.strictSame(await summarize(await injectFetch(app)(path, init)), expected, path);
    t.strictSame(
      await summarize(await injectFetch(app)(new Request(origin + path, init))),
      expected,
    );
  }
});

t.test('it rejects as fetch does', async (t) => {
  const fetch = injectFetch(serve(t));
  await t.rejects(fetch('/circle'), { name: 'TypeError', message: 'fetch failed' });
  await t.rejects(fetch('/redirect/302', { redirect: 'error' }), { message: 'fetch failed' });
  await t.rejects(fetch('/echo', { signal: AbortSignal.abort() }), { name: 'AbortError' });
  const controller = new AbortController();
  const waiting = fetch('/never', { signal: controller.signal });
  setImmediate(() => controller.abort(new Error('Enough')));
  await t.rejects(waiting, { message: 'Enough' });
});

t.test('a redirect that leaves the app is returned', async (t) => {
  t.equal((await injectFetch(serve(t))('/away')).status, 302);
});

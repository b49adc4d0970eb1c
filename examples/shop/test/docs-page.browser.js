import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import helmet from '@fastify/helmet';
import * as Schema from 'stipule/core';
import stipule from 'stipule/fastify';
import Fastify from 'fastify';
import t from 'tap';
import { buildApp } from '../../dist/shop/app.js';
import { launchChromium } from './support/chromium.js';

// This file runs outside `npm test`, and so sets its own time limit.
t.setTimeout(300_000);

const browser = await launchChromium();
t.teardown(() => browser.close());

async function listen(t, app) {
  t.teardown(() => app.close());
  return app.listen({ host: '127.0.0.1', port: 0 });
}

/** A proxy that serves `target` under `prefix` and tells it nothing of that. */
async function startProxy(t, target, prefix) {
  const proxy = createServer((request, response) => {
    if (!request.url.startsWith(`${prefix}/`)) return response.writeHead(404).end();
    const { method, headers } = request;
    const url = target + request.url.slice(prefix.length);
    const relay = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    request.pipe(forward(url, { method, headers }, relay));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => proxy.close().closeAllConnections());
  return `http://127.0.0.1:${proxy.address().port}${prefix}`;
}

/** Opens a page and collects its errors. A request to another origin is one, and is not sent. */
async function open(t, url) {
  const page = await browser.newPage();
  const faults = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  await page.route(
    ({ origin }) => origin !== new URL(url).origin,
    (route) => {
      faults.push(`a request to ${route.request().url()}`);
      return route.abort();
    },
  );
  const headers = (await page.goto(url)).headers();
  t.teardown(() => page.close());
  return { page, faults, headers };
}

/** Runs "Try it out" on an operation, and gives the answer as the page shows it. */
async function tryItOut(page, operationId, fillIn = () => {}) {
  const operation = page.locator(`.opblock[id$="-${operationId}"]`);
  await operation.locator('.opblock-summary-control').click();
  await operation.getByRole('button', { name: 'Try it out' }).click();
  await fillIn(operation);
  await operation.getByRole('button', { name: 'Execute' }).click();
  return operation.locator('.live-responses-table tbody').innerText();
}

async function assertShopWorks(t, base, pagePath) {
  const { page, faults, headers } = await open(t, base + pagePath);
  t.match(await tryItOut(page, 'placeOrder'), /^201\b.*"total": 1780/s);

  const photo = { name: 'photo.png', mimeType: 'image/png', buffer: Buffer.from('pixels') };
  const uploaded = await tryItOut(page, 'setPhoto', async (operation) => {
    await operation.getByPlaceholder('id').fill('1');
    await operation.locator('input[type=file]').setInputFiles(photo);
  });
  t.match(uploaded, /^204\b/);
  t.equal(await (await fetch(`${base}/products/1/photo`)).text(), 'pixels');
  t.same(faults, []);
  return headers;
}

t.test('"Try it out" sends JSON and uploads a file', async (t) => {
  await assertShopWorks(t, await listen(t, await buildApp()), '/docs');
});

t.test('the page lists each operation', async (t) => {
  const { page } = await open(t, `${await listen(t, await buildApp())}/docs`);
  await page.setViewportSize({ width: 960, height: 720 });
  await page.locator('.opblock').first().waitFor();
  const api = await (await fetch(new URL('openapi.json', page.url()))).json();
  const operations = Object.values(api.paths).flatMap(Object.values);
  t.same(
    (await page.locator('.opblock-summary-description').allInnerTexts()).sort(),
    operations.map(({ summary }) => summary).sort(),
  );
  // SCREENSHOT=docs/images/docs-page.png renews the picture in the manual.
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
});

for (const pagePath of ['/docs', '/docs/']) {
  t.test(`${pagePath} works under helmet, behind a proxy's prefix`, async (t) => {
    const app = await buildApp();
    await app.register(helmet);
    const base = await startProxy(t, await listen(t, app), '/eu/shop');
    const headers = await assertShopWorks(t, base, pagePath);
    t.match(headers['content-security-policy'], "script-src 'self'");
  });
}

for (const version of ['3.0', '3.1', '3.2']) {
  t.test(`markup stays text in a ${version} document`, async (t) => {
    const markup = '<u class="markup">u</u><img src="/absent.png"></title>';
    const description = `${markup} **strong** \`List<T>\``;
    const app = Fastify();
    const info = { title: markup, version: '1', description };
    await app.register(stipule, { openapi: { info, version }, docs: { path: '/"<u>' } });
    const querystring = Schema.nested({ q: Schema.string({ default: 'a', detail: description }) });
    const schema = { operationId: 'find', summary: markup, description, querystring };
    app.get('/find', { schema }, ({ query }) => query);

    const { page, faults } = await open(t, `${await listen(t, app)}/"<u>`);
    t.match(await tryItOut(page, 'find'), /^200\b/);
    t.equal(await page.title(), markup);
    for (const place of ['.info .description', '.opblock-description', '.parameters tbody']) {
      t.match(await page.locator(place).first().innerText(), `${markup} strong List<T>`, place);
    }
    t.equal(await page.locator('u, img[src*=absent]').count(), 0);
    t.same(faults, []);
  });
}

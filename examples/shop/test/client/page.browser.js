import t from 'tap';
import { injectFetch } from 'stipule/fastify';
import { buildApp } from '../../../dist/shop/app.js';
import { pageRoutes } from '../../../dist/shop/page.js';
import { createClient, unwrap } from '../../../dist/shop/web/api.js';
import { launchChromium } from '../support/chromium.js';
import { STAFF_TOKEN } from '../support/shop.js';

t.setTimeout(300_000);

const browser = await launchChromium();
t.teardown(() => browser.close());

const app = await buildApp({ forceCloseConnections: true }, STAFF_TOKEN);
await app.register(pageRoutes);
t.teardown(() => app.close());
const url = await app.listen({ host: '127.0.0.1', port: 0 });
const staff = createClient({ baseUrl: '', fetch: injectFetch(app), auth: { token: STAFF_TOKEN } });

const page = await browser.newPage();
page.setDefaultTimeout(120_000);
const crashes = [];
page.on('pageerror', (error) => crashes.push(error.message));
await page.goto(url);

/** Presses a button, and gives the message that it leads to. */
async function press(name) {
  await page.getByRole('status').evaluate((status) => status.replaceChildren());
  await page.getByRole('button', { name }).click();
  return page.getByRole('status').filter({ hasText: /./ }).textContent();
}

t.test('a customer signs up and in', async (t) => {
  await page.getByLabel('Product').selectOption('Cast-iron teapot');
  t.equal(await press('Place the order'), 'Sign in first.');
  await page.getByLabel('Email').fill('ada@example.com');
  await page.getByLabel('Password').fill('a long pass phrase');
  t.equal(await press('Sign in'), 'The email address or the password is wrong');
  t.match(await press('Sign up'), /customer since \d{4}\./);
  t.match(await press('Sign in'), /^Welcome/);
});

t.test('a declared error and a wrong value are shown', async (t) => {
  await page.getByLabel('Quantity').fill('4');
  t.equal(await press('Place the order'), 'Cast-iron teapot: only 3 left.');
  await page.getByLabel('Quantity').fill('0');
  t.match(await press('Place the order'), 'must be at least 1');
});

t.test("an order's events are shown as they happen", async (t) => {
  await page.getByLabel('Quantity').fill('2');
  const [id] = /[\da-f-]{36}/.exec(await press('Place the order'));
  const steps = page.getByRole('listitem');
  t.match(await steps.nth(0).textContent(), /^placed at \d/);
  await unwrap(staff.advanceOrder({ params: { id } }));
  t.match(await steps.nth(1).textContent(), /^packed at \d/);
  await unwrap(staff.advanceOrder({ params: { id } }));
  t.match(await steps.nth(2).textContent(), /^sent at \d.*tracking number \S+/);
});

t.test('a photo goes up as a file, and comes down as a blob', async (t) => {
  const buffer = await page.screenshot({ clip: { x: 0, y: 0, width: 30, height: 20 } });
  await page.getByLabel('Photo').setInputFiles({ name: 'pot.png', mimeType: 'image/png', buffer });
  await page.getByRole('button', { name: 'Upload' }).click();
  const picture = page.getByRole('img', { name: 'The product' });
  t.equal(await picture.evaluate((image) => image.decode().then(() => image.naturalWidth)), 30);
  const stored = await unwrap(staff.getPhoto({ params: { id: 4 } }));
  t.strictSame(Buffer.from(await stored.arrayBuffer()), buffer);
});

t.test('a cookie, which a page cannot set, is refused and not lost', async (t) => {
  const outcome = await page.evaluate(async () => {
    const client = (await import('/web/api.js')).createClient({
      baseUrl: '',
      auth: { cookie: 'a' },
    });
    return client.getAccount().catch(String);
  });
  t.match(outcome, '"session" would not arrive');
  t.strictSame(crashes, []);
});

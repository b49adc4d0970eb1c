import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { startShop } from './support/shop.js';

const account = { name: 'Test', email: 'test@example.com', password: 'a long pass phrase' };

function send(url, method, body) {
  const headers = { 'content-type': 'application/json' };
  return fetch(url, { method, headers, body: JSON.stringify(body) });
}

function runServer(t, port) {
  const script = fileURLToPath(new URL('../../dist/shop/server.js', import.meta.url));
  const server = spawn(process.execPath, [script], { env: { PORT: port } });
  t.teardown(() => server.kill());
  return server;
}

t.test('products are filtered, sorted and paged', async (t) => {
  const { app } = await startShop(t);
  const names = async (query) =>
    (await app.inject(`/products?${query}`)).json().items.map(({ name }) => name);

  t.same(await names('category=tea&sort=price'), ['Assam', 'Sencha']);
  t.same(await names('category=tea&category=coffee&minPrice=800'), ['Espresso beans', 'Sencha']);
  t.same(await names('inStock=no&maxPrice='), ['Hand grinder']);
  t.same(await names('search=+TEAPOT'), ['Cast-iron teapot']);
  t.same(await names('pageSize=2&page=3'), ['Sencha']);
  t.match((await app.inject('/products?minPrice=9&maxPrice=1')).json(), {
    status: 400,
    errors: [{ in: 'querystring', pointer: '/maxPrice' }],
  });
});

t.test('a change of price leaves the stock alone', async (t) => {
  const { url } = await startShop(t);
  const answer = await send(`${url}/products/1`, 'PATCH', { price: 900, id: 7 });
  t.match(await answer.json(), { id: 1, price: 900, stock: 400 });
});

t.test('a good order gets 201, and can be read back', async (t) => {
  const { url } = await startShop(t);
  const lines = [{ productId: 1, quantity: 2 }, { productId: 4 }];
  const answer = await send(`${url}/orders`, 'POST', { email: account.email, lines });
  const order = await answer.json();
  t.equal(answer.status, 201);
  t.equal(order.total, 2 * 890 + 4900);
  t.same(await (await fetch(url + answer.headers.get('location'))).json(), order);
});

t.test('an order for more than the stock takes nothing', async (t) => {
  const { app, url } = await startShop(t);
  const lines = Array(2).fill({ productId: 4, quantity: 2 });
  t.equal((await send(`${url}/orders`, 'POST', { email: account.email, lines })).status, 409);
  t.equal((await app.inject('/products/4')).json().stock, 3);
});

t.test('a bad order gets one 400 that lists each wrong field, and one log line', async (t) => {
  const log = [];
  const logger = { level: 'warn', stream: { write: (line) => log.push(line) } };
  const { url } = await startShop(t, { logger });
  const answer = await send(`${url}/orders`, 'POST', {
    email: 'not-an-address',
    lines: [{ productId: 1, quantity: 0 }, { productId: 99 }],
  });
  t.equal(answer.status, 400);
  t.match(answer.headers.get('content-type'), /^application\/problem\+json/);
  t.match((await answer.json()).errors, {
    length: 3,
    0: { pointer: '/email', code: 'format' },
    1: { pointer: '/lines/0/quantity', code: 'min' },
    2: { pointer: '/lines/1/productId', message: 'productId must be the id of a product' },
  });
  t.equal(log.length, 1);
  t.match(log[0], '/lines/0/quantity');
  t.notMatch(log[0], 'not-an-address');
});

t.test('malformed JSON gets 400, and the server lives on', async (t) => {
  const { url } = await startShop(t);
  const headers = { 'content-type': 'application/json' };
  t.equal((await fetch(`${url}/orders`, { method: 'POST', headers, body: '{"a":' })).status, 400);
  t.equal((await fetch(`${url}/products`)).status, 200);
});

t.test('a customer signs in with a form, and the password hash never leaves', async (t) => {
  const { url } = await startShop(t);
  const signIn = (password) =>
    fetch(`${url}/sessions`, {
      method: 'POST',
      body: new URLSearchParams({ ...account, password }),
    });

  const created = await send(`${url}/customers`, 'POST', account);
  const session = await signIn(account.password);
  const [cookie] = session.headers.get('set-cookie').split(';');
  const me = await fetch(`${url}/customers/me`, { headers: { cookie } });
  for (const answer of [created, session, me]) {
    t.same(Object.keys(await answer.json()), ['id', 'name', 'email', 'joinedAt']);
  }
  t.equal((await signIn('wrong')).status, 401);
  t.equal((await fetch(`${url}/customers/me`)).status, 401);
  t.equal((await send(`${url}/customers`, 'POST', account)).status, 409);
});

t.test('a photo comes back as it was uploaded, within limits', async (t) => {
  const { url } = await startShop(t);
  const upload = async (bytes, type) => {
    const body = new FormData();
    body.set('photo', new File([bytes], 'photo', { type }));
    return (await fetch(`${url}/products/1/photo`, { method: 'PUT', body })).status;
  };
  const bytes = Uint8Array.of(0x89, 0x50, 0, 0xff);

  t.equal(await upload(bytes, 'image/png'), 204);
  t.equal(await upload(bytes, 'text/html'), 400);
  t.equal(await upload(new Uint8Array(2 * 1024 * 1024 + 1), 'image/png'), 413);
  const answer = await fetch(`${url}/products/1/photo`);
  t.equal(answer.headers.get('content-type'), 'image/png');
  t.same(new Uint8Array(await answer.arrayBuffer()), bytes);
});

t.test('the server prints URLs that work, and stops cleanly', async (t) => {
  const server = runServer(t, '0');
  const [greeting] = await once(server.stdout, 'data');
  const urls = String(greeting).match(/http:\/\/127\.0\.0\.1:[^\s']+/g);
  t.match(urls, [/\/docs$/, /\/products\?/, /\/$/]);
  for (const url of urls) t.equal((await fetch(url, { method: 'HEAD' })).status, 200);
  server.kill('SIGINT');
  t.same(await once(server, 'exit'), [0, null]);
});

t.test('a port that is in use, or no port at all, gets a plain message', async (t) => {
  const { port } = new URL((await startShop(t)).url);
  for (const [value, message] of [
    [port, new RegExp(`^Port ${port} is in use\\.[^\\n]*\\n$`)],
    ['eighty', /^PORT must be [^\n]*\n$/],
  ]) {
    const server = runServer(t, value);
    const [stderr, [status]] = await Promise.all([text(server.stderr), once(server, 'exit')]);
    t.match(stderr, message);
    t.equal(status, 1);
  }
});

import t from 'tap';
import { STAFF_TOKEN, startShop } from './support/shop.js';

const account = { name: 'Test', email: 'test@example.com', password: 'a long pass phrase' };
const asStaff = { authorization: `Bearer ${STAFF_TOKEN}` };

async function placeOrder(app, lines = [{ productId: 1 }]) {
  const payload = { email: account.email, lines };
  return (await app.inject({ method: 'POST', url: '/orders', payload })).json();
}

t.test('a token shows who is signed in, and only staff reach the back office', async (t) => {
  const { app } = await startShop(t);
  await app.inject({ method: 'POST', url: '/customers', payload: account });
  const created = await app.inject({ method: 'POST', url: '/tokens', payload: account });
  const headers = { authorization: `Bearer ${created.json().token}` };
  t.notMatch(created.body, 'passwordHash');
  t.match((await app.inject({ url: '/customers/me', headers })).json(), { name: 'Test' });

  const statusOf = async (headers) =>
    (await app.inject({ url: '/staff/orders', headers })).statusCode;
  t.equal(await statusOf({}), 401);
  t.equal(await statusOf(headers), 403);
  t.equal(await statusOf(asStaff), 200);
  t.equal(await statusOf({ cookie: `session=${STAFF_TOKEN}` }), 200);
});

t.test('an error has its code and its fields', async (t) => {
  const { app } = await startShop(t);
  t.strictSame(await placeOrder(app, [{ productId: 1 }, { productId: 5 }]), {
    type: '/problems/OutOfStock',
    title: 'Too little is in stock',
    status: 409,
    code: 'OutOfStock',
    productId: 5,
  });
});

t.test('a client that asks for German gets its issues in German', async (t) => {
  const { app } = await startShop(t);
  const headers = { 'accept-language': 'de-AT' };
  const { errors } = (await app.inject({ url: '/products?page=0', headers })).json();
  t.equal(errors[0].message, 'Der Wert muss mindestens 1 sein.');
});

t.test("an order's steps arrive as they happen, without the name of the clerk", async (t) => {
  const { app, url } = await startShop(t);
  const { id } = await placeOrder(app);
  const { body } = await fetch(`${url}/orders/${id}/progress`);
  let received = '';
  for await (const chunk of body.pipeThrough(new TextDecoderStream())) {
    received += chunk;
    await app.inject({ method: 'POST', url: `/staff/orders/${id}/advance`, headers: asStaff });
  }
  t.same(received.match(/(?<=^event: ?)\w+/gm), ['placed', 'packed', 'sent']);
  t.match(received, '"tracking"');
  t.notMatch(received, 'Clerk');
});

t.test('the export has a line for each order', async (t) => {
  const { app } = await startShop(t);
  const orders = [await placeOrder(app), await placeOrder(app)];
  const { body } = await app.inject({ url: '/staff/orders', headers: asStaff });
  t.equal(body, orders.map((order) => `${JSON.stringify(order)}\n`).join(''));
});

t.test('a delivery is booked whole, or not at all', async (t) => {
  const { app, url } = await startShop(t);
  const headers = { ...asStaff, 'content-type': 'text/csv' };
  const deliver = async (body) =>
    (await fetch(`${url}/staff/deliveries`, { method: 'POST', headers, body })).json();
  t.same(await deliver('5,2\r\n5,3\r\n'), { lines: 2 });
  t.match(await deliver('5,1\n99,1\n'), { code: 'BadDelivery', line: 2 });
  t.equal((await app.inject('/products/5')).json().stock, 5);
});

// document.test.js generates ./api.js from the shop's document, then compiles and runs this file.
import createClient, { type Middleware } from 'openapi-fetch';
import type { components, paths } from './api.js';

type Schemas = components['schemas'];

function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error('The shop refused a request that its types allow.');
  return value;
}

/** Calls every operation, for a success and for a failure. */
export async function tour(
  baseUrl: string,
  observer: Middleware,
  staffToken: string,
): Promise<void> {
  const shop = createClient<paths>({ baseUrl });
  shop.use(observer);

  const added = await shop.POST('/products', {
    body: { name: 'Oolong', category: 'tea', price: 1100, stock: 5 },
  });
  const product: Schemas['Product'] = required(added.data);
  const params = { path: { id: product.id } };
  const unknown = { path: { id: 999 } };

  await shop.GET('/products', {
    params: { query: { category: ['tea', 'coffee'], inStock: true } },
  });
  await shop.GET('/products/{id}', { params });
  await shop.GET('/products/{id}', { params: unknown });
  await shop.PATCH('/products/{id}', { params, body: { price: 1000 } });
  // @ts-expect-error The document lists the categories.
  await shop.GET('/products', { params: { query: { category: ['cake'] } } });

  const photo = new FormData();
  photo.set('photo', new File(['bytes'], 'oolong.png', { type: 'image/png' }));
  await shop.PUT('/products/{id}/photo', {
    params,
    body: { photo: 'bytes' },
    bodySerializer: () => photo,
  });
  await shop.PUT('/products/{id}/photo', { params, body: { photo: 'sent as JSON' } });
  await shop.GET('/products/{id}/photo', { params, parseAs: 'blob' });

  const email = 'buyer@example.com';
  const placed = await shop.POST('/orders', {
    body: { email, lines: [{ productId: product.id, quantity: 5 }] },
  });
  await shop.GET('/orders/{id}', { params: { path: { id: required(placed.data).id } } });
  await shop.POST('/orders', { body: { email, lines: [{ productId: product.id, quantity: 1 }] } });
  // @ts-expect-error An order needs lines.
  await shop.POST('/orders', { body: { email } });

  const password = 'a long pass phrase';
  const created = await shop.POST('/customers', { body: { name: 'Test', email, password } });
  // @ts-expect-error The hash is no part of the answer.
  void required(created.data).passwordHash;
  const session = await shop.POST('/sessions', {
    body: { email, password },
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
  });
  const cookie = session.response.headers.get('set-cookie')?.split(';')[0];
  await shop.GET('/customers/me', { headers: { cookie } });
  await shop.GET('/customers/me');

  const { token } = required((await shop.POST('/tokens', { body: { email, password } })).data);
  await shop.GET('/staff/orders', { headers: { authorization: `Bearer ${token}` } });

  const headers = { authorization: `Bearer ${staffToken}` };
  const order = { path: { id: required(placed.data).id } };
  await shop.POST('/staff/orders/{id}/advance', { headers, params: order });
  await shop.POST('/staff/orders/{id}/advance', { headers, params: order });
  const { error } = await shop.POST('/staff/orders/{id}/advance', { headers, params: order });
  if (!error || !('code' in error) || error.code !== 'AlreadySent') throw new Error('Sent twice.');
  await shop.GET('/orders/{id}/progress', { params: order, parseAs: 'text' });
  await shop.GET('/staff/orders', { headers, parseAs: 'text' });
  await shop.POST('/staff/deliveries', {
    headers: { ...headers, 'content-type': 'text/csv' },
    body: '1,5\n',
    bodySerializer: (lines) => lines,
  });
}

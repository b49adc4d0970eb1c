import * as Schema from 'stipule/core';
import { type StipulePlugin } from 'stipule/fastify';
import { oneProduct } from './lookups.js';
import { Category, Cents, Product } from './schemas.js';
import type { ShopOptions } from './sign-in.js';

const ProductQuery = Schema.nested({
  search: Schema.string({ trim: true, maxLength: 100, default: '', detail: 'Part of the name.' }),
  category: Schema.list(Category, { optional: true }),
  minPrice: Cents.with({ optional: true }),
  maxPrice: Cents.with({ optional: true, min: Schema.ref('minPrice') }),
  inStock: Schema.boolean({ optional: true }),
  sort: Schema.oneOf(['name', 'price'], { default: 'name' }),
  page: Schema.integer({ min: 1, default: 1 }),
  pageSize: Schema.integer({ min: 1, max: 100, default: 20 }),
});
type ProductQuery = Schema.InferSchema<typeof ProductQuery>;

const ProductPage = Schema.nested({
  items: Schema.list(Product),
  page: Schema.integer({ min: 1 }),
  total: Schema.integer({ min: 0, detail: 'How many products match, on all pages.' }),
});

const ORDERINGS: Record<ProductQuery['sort'], (first: Product, second: Product) => number> = {
  name: (first, second) => first.name.localeCompare(second.name),
  price: (first, second) => first.price - second.price,
};

function matches(product: Product, query: ProductQuery): boolean {
  const { search, category, minPrice = 0, maxPrice = Infinity, inStock } = query;
  return (
    product.name.toLowerCase().includes(search.toLowerCase()) &&
    (category === undefined || category.includes(product.category)) &&
    product.price >= minPrice &&
    product.price <= maxPrice &&
    (inStock === undefined || inStock === product.stock > 0)
  );
}

/** The catalogue: a typed query with defaults, and one schema for bodies and responses. */
export const productRoutes: StipulePlugin<ShopOptions> = async (app, { store }) => {
  // Anybody may change the catalogue, so that the docs page can be tried without signing in.
  app.routeDefaults({ auth: false, tags: ['products'] });

  app.get(
    '/products',
    {
      schema: {
        operationId: 'listProducts',
        summary: 'List products',
        querystring: ProductQuery,
        response: { 200: ProductPage },
      },
    },
    ({ query }) => {
      const { sort, page, pageSize } = query;
      const found = [...store.products.values()]
        .filter((product) => matches(product, query))
        .sort(ORDERINGS[sort]);
      const items = found.slice((page - 1) * pageSize, page * pageSize);
      return { items, page, total: found.length };
    },
  );

  app.post(
    '/products',
    {
      schema: {
        operationId: 'addProduct',
        summary: 'Add a product',
        body: Product,
        response: { 201: Product },
      },
    },
    async (request, reply) => {
      const product = { id: store.products.size + 1, ...request.body };
      store.products.set(product.id, product);
      return reply.code(201).send(product);
    },
  );

  await app.register(oneProductRoutes, { prefix: '/products/:id', store });
};

const oneProductRoutes: StipulePlugin<Pick<ShopOptions, 'store'>> = async (app, { store }) => {
  const api = app.routeDefaults(oneProduct(store));

  api.get(
    '',
    {
      schema: {
        operationId: 'getProduct',
        summary: 'Get a product',
        response: { 200: Product },
      },
    },
    async ({ resolved }) => resolved.product,
  );

  api.patch(
    '',
    {
      schema: {
        operationId: 'changeProduct',
        summary: 'Change a product',
        // `partial` drops defaults, so a change of price leaves the stock alone.
        body: Schema.partial(Product),
        response: { 200: Product },
      },
    },
    async ({ resolved, body }) => Object.assign(resolved.product, body),
  );
};

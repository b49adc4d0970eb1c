import { Catalog, catalogFaults, createCatalog } from './catalog.js';
import { createFlat, Flat, flatFaults } from './flat.js';
import { createOrder, Order, orderFaults } from './order.js';
import { createPosts, postFaults, Posts } from './posts.js';
import { rowsOfWidth, shortColumns } from './rows.js';
import { createShapes, shapeFaults, Shapes } from './shapes.js';
import { createUsers, userFaults, Users } from './users.js';

const rows = [15, 60, 120, 300].map((width) => [
  `rows${width}`,
  { noun: `rows of ${width} fields`, ...rowsOfWidth(width) },
]);

const shortRows = [60, 120].map((width) => [
  `short${width}`,
  { noun: `rows of ${width} short fields`, ...rowsOfWidth(width, shortColumns) },
]);

/** Each has a `model` in JSON Schema, a way to `create` a value, and the `faults` to refuse. */
export const dataSets = {
  flat: { noun: 'a flat object', model: Flat, create: createFlat, faults: flatFaults, pool: 256 },
  order: {
    noun: 'an order',
    model: Order,
    create: createOrder,
    faults: orderFaults,
    pool: 256,
    hasUndeclaredKeys: false,
  },
  users: { noun: '100 users', model: Users, create: createUsers, faults: userFaults },
  posts: { noun: 'posts in Japanese', model: Posts, create: createPosts, faults: postFaults },
  catalog: {
    noun: 'lists of integers',
    model: Catalog,
    create: createCatalog,
    faults: catalogFaults,
  },
  shapes: { noun: 'coordinates', model: Shapes, create: createShapes, faults: shapeFaults },
  ...Object.fromEntries([...rows, ...shortRows]),
};

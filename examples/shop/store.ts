import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { OutOfStock } from './errors.js';
import type { Order, Product } from './schemas.js';

/** The shop's data, in memory. A real service puts its database here. */
export interface Store {
  products: Map<number, Product>;
  photos: Map<number, { type: string; bytes: Buffer }>;
  orders: Map<string, OrderRecord>;
  /** Emits an order's id when the order takes a step. */
  changes: EventEmitter;
  /** By email address, in lower case. */
  customers: Map<string, CustomerRecord>;
  /** By the bearer token, or the token in the session cookie. */
  sessions: Map<string, CustomerRecord>;
  hasProduct(id: number): Promise<boolean>;
  /** Takes all the lines and gives them their prices, or takes nothing and throws `OutOfStock`. */
  takeFromStock(lines: readonly WantedLine[]): Order['lines'];
}

interface WantedLine {
  productId: number;
  quantity: number;
}

export interface CustomerRecord {
  id: string;
  name: string;
  email: string;
  joinedAt: Date;
  passwordHash: string;
  roles: readonly string[];
}

interface Step {
  at: Date;
  /** The name of the member of staff. */
  by: string;
}

export interface OrderRecord extends Order {
  packed?: Step;
  sent?: Step & { tracking: string };
}

const CATALOGUE: readonly Product[] = [
  { id: 1, name: 'Sencha', category: 'tea', price: 890, stock: 400 },
  { id: 2, name: 'Assam', category: 'tea', price: 650, stock: 250 },
  { id: 3, name: 'Espresso beans', category: 'coffee', price: 1290, stock: 120 },
  { id: 4, name: 'Cast-iron teapot', category: 'equipment', price: 4900, stock: 3 },
  { id: 5, name: 'Hand grinder', category: 'equipment', price: 3500, stock: 0 },
];

function createClerk(): CustomerRecord {
  const profile = { id: randomUUID(), name: 'Clerk', email: 'clerk@example.com' };
  return { ...profile, joinedAt: new Date(), passwordHash: '', roles: ['staff'] };
}

/** A store that holds a few products, and a clerk who is signed in with `staffToken`. */
export function createStore(staffToken: string): Store {
  const products = new Map(CATALOGUE.map((product) => [product.id, { ...product }]));
  return {
    products,
    photos: new Map(),
    orders: new Map(),
    customers: new Map(),
    changes: new EventEmitter().setMaxListeners(0),
    sessions: new Map([[staffToken, createClerk()]]),
    hasProduct: (id) => Promise.resolve(products.has(id)),
    takeFromStock: (lines) => takeFromStock(products, lines),
  };
}

function takeFromStock(
  products: Map<number, Product>,
  lines: readonly WantedLine[],
): Order['lines'] {
  const remaining = new Map<Product, number>();
  const priced: Order['lines'] = [];
  for (const line of lines) {
    const product = products.get(line.productId);
    const stock = product ? (remaining.get(product) ?? product.stock) - line.quantity : -1;
    if (!product || stock < 0) throw new OutOfStock({ productId: line.productId });
    remaining.set(product, stock);
    priced.push({ ...line, price: product.price });
  }
  for (const [product, stock] of remaining) product.stock = stock;
  return priced;
}

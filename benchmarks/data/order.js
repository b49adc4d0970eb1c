import { object } from './json-schema.js';
import { withFaults } from './random.js';

const ORDER_STATUSES = ['pending', 'paid', 'shipped', 'cancelled'];
const SKU = /^[A-Z]{3}-\d{4}$/;

export const Order = object({
  id: { type: 'string', format: 'uuid' },
  placedAt: { type: 'string', format: 'date-time' },
  status: { type: 'string', enum: ORDER_STATUSES },
  email: { type: 'string', format: 'email' },
  payment: {
    type: 'object',
    oneOf: [
      object({
        method: { type: 'string', const: 'card' },
        last4: { type: 'string', minLength: 4, maxLength: 4 },
        expiryYear: { type: 'integer', minimum: 2000 },
      }),
      object({
        method: { type: 'string', const: 'transfer' },
        iban: { type: 'string', minLength: 15, maxLength: 34 },
      }),
    ],
  },
  lines: {
    type: 'array',
    minItems: 1,
    items: object({
      sku: { type: 'string', pattern: SKU.source },
      quantity: { type: 'integer', minimum: 1, maximum: 100 },
      price: { type: 'number', minimum: 0 },
    }),
  },
});

function createPayment(random) {
  return random.boolean()
    ? { method: 'card', last4: random.digits(4), expiryYear: random.integer(2030, 2040) }
    : { method: 'transfer', iban: `DE${random.digits(20)}` };
}

/** An order with formats, an enum, a tagged union, and lines with a pattern and bounds. */
export function createOrder(random, lineCount = 20) {
  return {
    id: random.uuid(),
    placedAt: random.timestamp(),
    status: random.pick(ORDER_STATUSES),
    email: random.email(),
    payment: createPayment(random),
    lines: Array.from({ length: lineCount }, () => ({
      sku: `${random.letters(3).toUpperCase()}-${random.digits(4)}`,
      quantity: random.integer(1, 100),
      price: random.integer(1, 99999) / 100,
    })),
  };
}

/** An order with three faults, two of them in lines that vary. */
export function createBadOrder(random) {
  return withFaults(createOrder(random), [
    ['email', random.letters(12)],
    [`lines/${random.integer(0, 9)}/quantity`, 0],
    [`lines/${random.integer(10, 19)}/sku`, random.letters(8)],
  ]);
}

/** The paths of the three faults of a bad order. */
export function faultPaths({ lines }) {
  return [
    'email',
    `lines/${lines.findIndex(({ quantity }) => quantity === 0)}/quantity`,
    `lines/${lines.findIndex(({ sku }) => !SKU.test(sku))}/sku`,
  ];
}

/** Changes that every parser must refuse: one for each check of the schema. */
export const orderFaults = [
  ['id', 'not-a-uuid'],
  ['placedAt', '2024-01-01 at noon'],
  ['status', 'lost'],
  ['email', 'nobody'],
  ['payment', { method: 'cash' }],
  ['payment', { method: 'card', last4: '123', expiryYear: 2030 }],
  ['payment', { method: 'card', last4: '1234', expiryYear: 1999 }],
  ['payment', { method: 'transfer', iban: 'short' }],
  ['payment', { method: 'transfer', iban: '0'.repeat(35) }],
  ['lines', []],
  ['lines/19/sku', 'abc-1234'],
  ['lines/19/quantity', 0],
  ['lines/19/quantity', 101],
  ['lines/19/quantity', 1.5],
  ['lines/19/price', -1],
  ['lines/19/price', undefined],
];

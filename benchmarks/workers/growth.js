import assert from 'node:assert/strict';
import * as Schema from 'stipule/core';
import { createOrder, Order } from '../data/order.js';
import { createPool } from '../data/random.js';
import { createUsers, publicJson, Users } from '../data/users.js';
import { retainedMemory } from '../lib/memory.js';
import { interleave, median } from '../lib/rounds.js';
import { measureRate } from '../lib/timing.js';
import { build } from '../schemas/stipule.js';

const orderSchema = build(Order);
const writeUsers = Schema.serializer(build(Users));

const payloads = {
  order: {
    create: createOrder,
    operation: (order) => orderSchema.validate(order),
    expect: (order) => order,
  },
  users: {
    create: createUsers,
    operation: writeUsers,
    expect: (users) => Buffer.from(publicJson(users)),
  },
};

/** How many times more a payload of ten times `size` items costs. */
export async function payloadGrowth(name, size, rounds, milliseconds) {
  const { create, operation, expect } = payloads[name];
  const pools = [size, size * 10].map((count) => createPool(4, (random) => create(random, count)));
  for (const input of pools.flat()) assert.deepEqual(operation(input), expect(input));

  const sample = (pool) => measureRate(operation, pool, milliseconds);
  await interleave(pools, 1, sample);
  const [small, large] = await interleave(pools, rounds, sample);
  return median(small) / median(large);
}

/** The MiB still held after one response of so many pages of 100 users. */
export async function heldAfterHugeResponse(pages) {
  const [page] = createPool(1, createUsers);
  const write = (count) => writeUsers(Array(count).fill(page).flat()).length;
  const pageSize = write(1);
  const before = await retainedMemory();
  assert.equal(write(pages), (pageSize - 1) * pages + 1);
  const after = await retainedMemory();
  return after.heap + after.buffers - before.heap - before.buffers;
}

function keyed(count, create) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`field${index}`, create()]),
  );
}

const boundedText = () => Schema.string({ minLength: 1, maxLength: 100 });

const largeSchemas = {
  wide: () => [Schema.nested(keyed(1000, boundedText)), keyed(1000, () => 'text')],
  shared() {
    const Shared = Schema.nested(keyed(20, boundedText));
    return [Schema.nested(keyed(1000, () => Shared)), keyed(1000, () => keyed(20, () => 'text'))];
  },
};

/** The KiB of source generated to check and to write one of the large schemas. */
export function generatedCodeSize(name) {
  const [schema, value] = largeSchemas[name]();
  let characters = 0;
  globalThis.Function = new Proxy(Function, {
    construct(target, args) {
      characters += args.join('').length;
      return new target(...args);
    },
  });
  assert.deepEqual(schema.check(value), { ok: true, value });
  assert.equal(Schema.serializer(schema)(value).toString(), JSON.stringify(value));
  assert.ok(characters > 0, 'No generated code was seen.');
  return characters / 1024;
}

import assert from 'node:assert/strict';
import { declaredPart } from './json-schema.js';
import { createBadOrder, faultPaths } from './order.js';
import { dataSets } from './sets.js';

const operations = {
  parse: ({ model }) => ({
    verify: (result, input) => assert.deepEqual(result, declaredPart(model, input)),
  }),
  write: ({ model }) => ({
    verify: (bytes, input) =>
      assert.equal(bytes.toString(), JSON.stringify(declaredPart(model, input))),
  }),
  refuse: () => ({
    create: createBadOrder,
    faults: [],
    verify(issues, input, { pathOf, stopsAtFirstIssue }) {
      const expected = faultPaths(input).slice(0, stopsAtFirstIssue ? 1 : undefined);
      assert.deepEqual(issues.map(pathOf).sort(), expected.sort());
    },
  }),
};

/** An operation on a data set: the set, and how to `verify` a library's result for an input. */
export function taskOf(operation, setName) {
  const set = dataSets[setName];
  return { pool: 16, hasUndeclaredKeys: true, ...set, ...operations[operation](set) };
}

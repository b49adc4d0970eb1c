import { object } from './json-schema.js';

export const Flat = object({
  id: { type: 'number' },
  score: { type: 'number' },
  offset: { type: 'number' },
  name: { type: 'string' },
  summary: { type: 'string' },
  active: { type: 'boolean' },
  owner: object({
    name: { type: 'string' },
    level: { type: 'number' },
    verified: { type: 'boolean' },
  }),
});

/** Six scalars and a small object, each level with one key that no schema declares. */
export function createFlat(random) {
  return {
    id: random.integer(1, 1e6),
    score: random.integer(1, 1e4) / 8,
    offset: -random.integer(1, 500),
    name: random.words(2),
    summary: random.words(20),
    active: random.boolean(),
    owner: {
      name: random.words(1),
      level: random.integer(1, 9),
      verified: random.boolean(),
      undeclared: 1,
    },
    undeclared: random.words(1),
  };
}

/** Changes that every parser must refuse. */
export const flatFaults = [
  ['id', '1'],
  ['score', null],
  ['offset', undefined],
  ['name', 1],
  ['summary', []],
  ['active', 'true'],
  ['owner', 'nobody'],
  ['owner/name', false],
  ['owner/level', '2'],
  ['owner/verified', 0],
];

import { array, integer, nullable, object, text } from './json-schema.js';

const Area = object({ id: integer, rows: array(integer) });
const Category = object({ id: integer, areas: array(Area) });
const Price = object({ amount: integer, audience: integer, category: integer });

export const Catalog = object({
  shows: array(
    object({
      id: integer,
      name: nullable(text),
      prices: array(Price),
      categories: array(Category),
      venue: text,
    }),
  ),
});

function createCategory(random) {
  return {
    id: random.integer(1, 9999),
    areas: random.list(2, 10, () => ({
      id: random.integer(1, 99999),
      rows: random.list(0, 6, () => random.integer(1, 120)),
    })),
  };
}

/** A ticket catalogue: deep lists of small integers. Shows have an undeclared key. */
export function createCatalog(random) {
  return {
    shows: random.list(25, 25, () => ({
      id: random.integer(1, 1e6),
      name: random.orNull(0.8, () => random.words(2)),
      prices: random.list(1, 5, () => ({
        amount: random.integer(10, 900) * 50,
        audience: random.integer(1, 9),
        category: random.integer(1, 9999),
      })),
      categories: random.list(1, 5, () => createCategory(random)),
      venue: random.letters(10),
      margin: random.integer(1, 40),
    })),
  };
}

/** Changes that every parser, and every writer that checks, must refuse. */
export const catalogFaults = [
  ['shows/24/prices/0/amount', '1'],
  ['shows/24/categories/0/areas/1/rows', [1, 2.5]],
  ['shows/24/venue', null],
];

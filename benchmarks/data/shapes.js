import { array, number, object, text } from './json-schema.js';

export const Shapes = object({
  features: array(
    object({
      properties: object({ name: text }),
      geometry: object({ type: text, coordinates: array(array(array(number))) }),
    }),
  ),
});

/** Polygons as GeoJSON has them. Half have six decimals, as surveyed; half are computed doubles. */
export function createShapes(random) {
  const createRing = (round) =>
    random.list(20, 100, () => [
      round(random.fraction() * 90 - 140),
      round(random.fraction() * 40 + 42),
    ]);
  const roundings = [(value) => Number(value.toFixed(6)), (value) => value];
  return {
    features: [...roundings, ...roundings].map((round) => ({
      properties: { name: random.words(2), source: random.letters(6) },
      geometry: { type: 'Polygon', coordinates: random.list(3, 5, () => createRing(round)) },
    })),
  };
}

/** Changes that every parser, and every writer that checks, must refuse. */
export const shapeFaults = [
  ['features/3/geometry/coordinates/2/19/1', '1'],
  ['features/3/geometry/coordinates/2/19', null],
];

import { array, boolean, integer, nullable, number, object, text } from './json-schema.js';

const CELLS = 3000;

const mixedColumns = [
  [integer, (random) => random.integer(1, 1e6)],
  [text, (random) => random.words(2)],
  [number, (random) => random.integer(1, 99999) / 100],
  [text, (random) => random.timestamp()],
  [boolean, (random) => random.boolean()],
];

/** Short values, as codes, counts and flags are: the keys make up most of the JSON. */
export const shortColumns = [
  [text, (random) => random.letters(random.integer(2, 10))],
  [integer, (random) => random.integer(0, 9999)],
  [boolean, (random) => random.boolean()],
];

/** Database rows of so many nullable columns, and one more that is undeclared: 3,000 cells in all. */
export function rowsOfWidth(width, columnTypes = mixedColumns) {
  const columns = Array.from({ length: width }, (_, index) => {
    const [schema, create] = columnTypes[index % columnTypes.length];
    return { name: `column_${index}`, schema, create };
  });
  const byName = (valueOf) =>
    Object.fromEntries(columns.map((column) => [column.name, valueOf(column)]));
  const createRow = (random) => ({
    ...byName(({ create }) => random.orNull(0.25, () => create(random))),
    tenant_key: random.letters(12),
  });
  const count = CELLS / width;
  return {
    model: array(object(byName(({ schema }) => nullable(schema)))),
    create: (random) => random.list(count, count, () => createRow(random)),
    faults: [
      [`${count - 1}/column_0`, 1.5],
      [`${count - 1}/column_${width - 1}`, 'yes'],
    ],
  };
}

// A wide object's fields are split over several generated functions, in every mode.
import { boolean, date, integer, list, nested, string, test } from '@stipule/core';
import t from 'tap';
import { accepts, refuses } from '../support/modes.js';

const WIDTHS = [41, 64, 65, 127, 128, 300];
const COLUMNS = [
  [integer, (index) => index],
  [string, (index) => `text ${index} 東京`],
  [boolean, (index) => index % 2 === 0],
  [date, (index) => new Date(index)],
];

const recordOf = (width, entryAt) =>
  Object.fromEntries(Array.from({ length: width }, (_, index) => [`f${index}`, entryAt(index)]));
const shapeOf = (width, options) => recordOf(width, (index) => COLUMNS[index % 4][0](options));
const rowOf = (width) => recordOf(width, (index) => COLUMNS[index % 4][1](index));

for (const width of WIDTHS) {
  const row = rowOf(width);
  const last = `f${width - 1}`;

  t.test(`${width} required fields are checked and filtered`, async (t) => {
    const Rows = list(nested(shapeOf(width, {})));
    await accepts(t, Rows, [{ hash: 'secret', ...row }], { output: [row] });
    const wrong = [row, { ...row, f0: 'text', [last]: undefined }];
    await refuses(t, Rows, wrong, ['1/f0: type', `1/${last}: required`], { written: true });
  });

  t.test(`${width} optional fields may each be absent or null`, async (t) => {
    const Row = nested(shapeOf(width, { optional: true, nullable: true }));
    const sparse = Object.fromEntries(Object.entries(row).filter((_, index) => index % 7 === 3));
    for (const value of [row, {}, { f0: null }, { [last]: row[last] }, sparse]) {
      await accepts(t, Row, value);
    }
    await refuses(t, Row, { [last]: [] }, `${last}: type`, { written: true });
  });

  t.test(`${width} fields leave other keys to unknownKeys`, async (t) => {
    const shape = shapeOf(width, { optional: true });
    await accepts(t, nested(shape, { unknownKeys: 'keep' }), { ...row, more: 1 });
    await refuses(t, nested(shape, { unknownKeys: 'reject' }), { more: 1 }, 'more: unknownKeys');
  });
}

t.test(
  'a late field of a wide object can have a default, an async test or an odd name',
  async (t) => {
    const isFree = test('free', async (name) => name !== 'taken', { async: true });
    const Row = nested({
      ...shapeOf(200, { optional: true }),
      size: integer({ default: 3 }),
      name: string({ tests: [isFree] }),
      constructor: string({ optional: true }),
    });
    await accepts(t, Row, { name: 'new' }, { output: { size: 3, name: 'new' } });
    await refuses(t, Row, { f0: 'text', name: 'taken' }, ['f0: type', 'name: free']);
  },
);

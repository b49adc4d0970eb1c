import { preview } from '../reports/preview.js';
import { isReference, ref } from '../schema/ref.js';
import { isRegExp } from '../values/builtins.js';
import { type Dictionary, isArray, isPlainObject } from '../values/objects.js';
import type { Place } from './place.js';
import type { Reading } from './reader.js';
import type { RefDepth } from './slots.js';
import { OBJECT_TAG, TAGS, isRegExpLiteral, markerOf, toRegExp } from './tags.js';

const AS_DATA = `If it is data, write { "${OBJECT_TAG}": { … } } around it.`;

/** The value that a place spells, with its tags and refs read. Instances and functions stay. */
export function readValue(place: Place, refs: RefDepth, reading: Reading): unknown {
  const { value } = place;
  if (isReference(value)) reading.places.set(value, place);
  if (isArray(value)) {
    return place.items('an array')?.map((item) => {
      if (refs !== 'whole' || !spellsRef(item.value)) {
        return readValue(item, refs === 'entries' ? 'whole' : 'none', reading);
      }
      return item.report(
        'invalid',
        `A ref can stand for this whole list, not an entry. ${AS_DATA}`,
      );
    });
  }
  if (!isPlainObject(value)) return value;
  const marker = markerOf(value);
  if (marker === undefined || (marker === 'ref' && refs === 'none')) {
    return readProperties(place, reading);
  }
  const content = place.fields('an object')?.get(marker);
  if (content === undefined) return undefined;
  if (marker === 'ref') return readRef(content, reading);
  return marker === OBJECT_TAG ? readProperties(content, reading) : readTag(marker, content);
}

/** A pattern, a ref to one, or an array of them. Text is the source of a regular expression. */
export function readPatterns(place: Place, refs: RefDepth, reading: Reading): unknown {
  const readOne = (one: Place, depth: RefDepth): unknown =>
    typeof one.value === 'string' ? readSource(one, one.value) : readValue(one, depth, reading);
  if (!isArray(place.value)) return readOne(place, refs);
  return place
    .items('an array')
    ?.map((item) => readOne(item, refs === 'entries' ? 'whole' : 'none'));
}

/** One regular expression. */
export function readRegExp(place: Place, reading: Reading): RegExp | undefined {
  const [pattern = /^/] = place.flawless(() => readPatterns(place, 'none', reading) ?? null);
  return isRegExp(pattern) ? pattern : place.expect('a regular expression');
}

function spellsRef(value: unknown): boolean {
  return isReference(value) || (isPlainObject(value) && markerOf(value) === 'ref');
}

function readProperties(place: Place, reading: Reading): Dictionary {
  const fields = [...(place.fields('an object') ?? [])];
  return Object.fromEntries(fields.map(([key, item]) => [key, readValue(item, 'none', reading)]));
}

/** The ref for the path or the function at a place. */
export function readRef(place: Place, reading: Reading): unknown {
  const { value } = place;
  if (typeof value !== 'string' && typeof value !== 'function') {
    return place.report('invalid', `A ref is a path, such as "a.b". ${AS_DATA}`);
  }
  // Cast: `ref` takes a function too, and checks its argument.
  const found = place.attempt(() => ref(value as string));
  reading.places.set(found, place);
  return found;
}

function readTag(name: string, content: Place): unknown {
  const tag = TAGS.get(name);
  if (tag === undefined) {
    const known = [...TAGS.keys(), OBJECT_TAG];
    content.reportUnknown('unknownTag', `There is no tag ${preview(name)}.`, name, known, AS_DATA);
    return undefined;
  }
  const values = tag.read(content.value);
  return values.length > 0 ? values[0] : content.expect(tag.expected);
}

function readSource(place: Place, source: string): RegExp | undefined {
  if (!isRegExpLiteral(source)) {
    return toRegExp(source) ?? place.expect('a valid regular expression');
  }
  return place.report(
    'invalid',
    `Text here is a pattern's source, so these slashes would have to match. Write ` +
      `{ "$regexp": ${preview(source)} }, or escape the first slash.`,
  );
}

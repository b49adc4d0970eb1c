import { preview } from '../reports/preview.js';
import { isReference, ref } from '../schema/ref.js';
import { isRegExp } from '../values/builtins.js';
import { type Dictionary, isArray, isPlainObject } from '../values/objects.js';
import type { ReadCursor } from './read-cursor.js';
import type { ReadState } from './reader.js';
import type { RefDepth } from './slots.js';
import { OBJECT_TAG, TAGS, isRegExpLiteral, markerOf, toRegExp } from './tags.js';

const AS_DATA = `If it is data, write { "${OBJECT_TAG}": { … } } around it.`;

/** The value at a cursor, with its tags and refs decoded. Instances and functions are kept. */
export function readValue(cursor: ReadCursor, refs: RefDepth, state: ReadState): unknown {
  const { value } = cursor;
  if (isReference(value)) state.cursors.set(value, cursor);
  if (isArray(value)) {
    return cursor.items('an array')?.map((item) => {
      if (refs !== 'whole' || !isWrittenRef(item.value)) {
        return readValue(item, refs === 'entries' ? 'whole' : 'none', state);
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
    return readProperties(cursor, state);
  }
  const content = cursor.fields('an object')?.get(marker);
  if (content === undefined) return undefined;
  if (marker === 'ref') return readRef(content, state);
  return marker === OBJECT_TAG ? readProperties(content, state) : readTag(marker, content);
}

/** A pattern, a ref to one, or an array of them. Text is the source of a regular expression. */
export function readPatterns(cursor: ReadCursor, refs: RefDepth, state: ReadState): unknown {
  const readOne = (one: ReadCursor, depth: RefDepth): unknown =>
    typeof one.value === 'string' ? readSource(one, one.value) : readValue(one, depth, state);
  if (!isArray(cursor.value)) return readOne(cursor, refs);
  return cursor
    .items('an array')
    ?.map((item) => readOne(item, refs === 'entries' ? 'whole' : 'none'));
}

/** One regular expression. */
export function readRegExp(cursor: ReadCursor, state: ReadState): RegExp | undefined {
  const [pattern = /^/] = cursor.ifValid(() => readPatterns(cursor, 'none', state) ?? null);
  return isRegExp(pattern) ? pattern : cursor.expect('a regular expression');
}

function isWrittenRef(value: unknown): boolean {
  return isReference(value) || (isPlainObject(value) && markerOf(value) === 'ref');
}

function readProperties(cursor: ReadCursor, state: ReadState): Dictionary {
  const fields = [...(cursor.fields('an object') ?? [])];
  return Object.fromEntries(fields.map(([key, item]) => [key, readValue(item, 'none', state)]));
}

/** The ref for the path or the function at a cursor. */
export function readRef(cursor: ReadCursor, state: ReadState): unknown {
  const { value } = cursor;
  if (typeof value !== 'string' && typeof value !== 'function') {
    return cursor.report('invalid', `A ref is a path, such as "a.b". ${AS_DATA}`);
  }
  // Cast: `ref` takes a function too, and checks its argument.
  const found = cursor.attempt(() => ref(value as string));
  state.cursors.set(found, cursor);
  return found;
}

function readTag(name: string, content: ReadCursor): unknown {
  const tag = TAGS.get(name);
  if (tag === undefined) {
    const known = [...TAGS.keys(), OBJECT_TAG];
    content.reportUnknown('unknownTag', `There is no tag ${preview(name)}.`, name, known, AS_DATA);
    return undefined;
  }
  const values = tag.read(content.value);
  return values.length > 0 ? values[0] : content.expect(tag.expected);
}

function readSource(cursor: ReadCursor, source: string): RegExp | undefined {
  if (!isRegExpLiteral(source)) {
    return toRegExp(source) ?? cursor.expect('a valid regular expression');
  }
  return cursor.report(
    'invalid',
    `Text here is a pattern's source, so these slashes would have to match. Write ` +
      `{ "$regexp": ${preview(source)} }, or escape the first slash.`,
  );
}

// Settings as JSON, both ways. What JSON has no type for is written as `{ [tag]: text }`.
import { decodeBase64, encodeBase64, isBase64 } from '../formats/base64.js';
import { preview } from '../reports/preview.js';
import { isReference, ref } from '../schema/ref.js';
import { isBytes, isDate, isRegExp } from '../values/builtins.js';
import { isArray, isPlainObject } from '../values/objects.js';
import { toBigInt } from '../values/text.js';
import { toTime } from '../values/time.js';
import type { Cursor } from './cursor.js';

/** Where `{ ref }` is a ref: also in an array, only as the whole value, or nowhere. */
type RefDepth = 'entries' | 'whole' | 'none';

/** Each function returns `undefined` for what is not this tag's. */
interface Tag {
  readonly expected: string;
  write(value: unknown): string | undefined;
  read(text: string): unknown;
}

const REGEXP_LITERAL = /^\/(.+)\/([dgimsuvy]*)$/s;
const SPECIAL_NUMBERS = ['NaN', 'Infinity', '-Infinity', '-0'];
const AS_DATA = 'If it is data, write { "$object": { … } } around it.';

/** Stored definitions depend on each: add to these, and never change one. */
const TAGS: Readonly<Record<string, Tag>> = {
  $regexp: {
    expected: 'a valid regular expression between slashes, such as "/^[a-z]+$/i"',
    write: (value) => (isRegExp(value) ? String(value) : undefined),
    read(text) {
      const [, source, flags] = REGEXP_LITERAL.exec(text) ?? [];
      return source && toRegExp(source, flags);
    },
  },
  $date: {
    expected: 'RFC 3339 text, such as "2026-01-31T09:30:00Z"',
    write: (value) => (isDate(value) ? String(value.toJSON()) : undefined),
    read: (text) => (Number.isNaN(toTime(text)) ? undefined : new Date(toTime(text))),
  },
  $bigint: {
    expected: 'decimal text, such as "12"',
    write: (value) => (typeof value === 'bigint' ? String(value) : undefined),
    read: (text) => [toBigInt(text, false)].find((value) => typeof value === 'bigint'),
  },
  $bytes: {
    expected: 'padded base64 text',
    write: (value) => (isBytes(value) ? encodeBase64(value) : undefined),
    read: (text) => (isBase64(text) ? decodeBase64(text) : undefined),
  },
  $number: {
    expected: '"NaN", "Infinity", "-Infinity" or "-0"',
    write: (value) => SPECIAL_NUMBERS.find((text) => Object.is(Number(text), value)),
    read: (text) => (SPECIAL_NUMBERS.includes(text) ? Number(text) : undefined),
  },
};

function toRegExp(source: string, flags?: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** The one key of an object that stands for a ref or a tag. Every lone `$` key is reserved. */
function markerOf(value: unknown): string | undefined {
  const [key, other] = isPlainObject(value) ? Object.keys(value) : [];
  return other === undefined && (key === 'ref' || key?.startsWith('$')) ? key : undefined;
}

/** The JSON for the value at a cursor. */
export function writeValue(cursor: Cursor, refs: RefDepth): unknown {
  const { value } = cursor;
  if (value === undefined) return { $undefined: true };
  for (const [name, tag] of Object.entries(TAGS)) {
    const text = tag.write(value);
    if (text === undefined) continue;
    if (tag.read(text) !== undefined) return { [name]: text };
    throw cursor.report('code', `This is out of ${name}'s range.`);
  }
  if (value === null || ['string', 'number', 'boolean'].includes(typeof value)) return value;
  if (isReference(value)) {
    if (value.path === undefined) throw cursor.report('code', 'A computed ref is code.');
    if (refs === 'none') throw cursor.report('code', 'A ref cannot stand here.');
    return { ref: value.path };
  }
  if (isArray(value)) {
    return cursor.mapItems((item) => writeValue(item, refs === 'entries' ? 'whole' : 'none'));
  }
  if (!isPlainObject(value)) throw cursor.report('code', `This is ${preview(value)}, not data.`);
  const writeObject = (at: Cursor): unknown => at.mapFields((field) => writeValue(field, 'none'));
  if (markerOf(value) === undefined) return writeObject(cursor);
  return { $object: writeObject(cursor.at('$object', { ...value })) };
}

/** The value at a cursor, with its tags and refs decoded. Instances and functions are kept. */
export function readValue(cursor: Cursor, refs: RefDepth, readItem = readValue): unknown {
  const { value } = cursor;
  if (isReference(value)) cursor.walk.origins.set(value, cursor);
  if (isArray(value)) {
    const readEntry = (item: Cursor): unknown => {
      if (refs === 'whole' && (isReference(item.value) || markerOf(item.value) === 'ref')) {
        throw item.report('invalid', `A ref can stand for a whole list, not an entry. ${AS_DATA}`);
      }
      return readItem(item, refs === 'entries' ? 'whole' : 'none');
    };
    return cursor.whole(() => cursor.mapItems(readEntry));
  }
  if (!isPlainObject(value)) return value;
  const marker = markerOf(value);
  if (marker === undefined || (marker === 'ref' && refs === 'none')) return readObject(cursor);
  const content = cursor.at(marker, value[marker]);
  return marker === 'ref' ? readRef(content) : readTag(marker, content);
}

function readObject(cursor: Cursor): unknown {
  return cursor.whole(() => cursor.mapFields((field) => readValue(field, 'none')));
}

function readTag(name: string, content: Cursor): unknown {
  if (name === '$object') return readObject(content);
  if (name === '$undefined') {
    if (content.value === true) return undefined;
    throw content.expect('true');
  }
  const tag = TAGS[name];
  if (tag === undefined) {
    const known = [...Object.keys(TAGS), '$undefined', '$object'];
    throw content.reportUnknown('unknownTag', 'There is no tag', name, known);
  }
  const value = typeof content.value === 'string' ? tag.read(content.value) : undefined;
  if (value === undefined) throw content.expect(tag.expected);
  return value;
}

/** The ref for the path or the function at a cursor. */
export function readRef(cursor: Cursor): unknown {
  // Cast: `ref` takes a function too, and checks its argument.
  const [found] = cursor.whole(() => cursor.attempt(() => ref(cursor.value as string)));
  cursor.walk.origins.set(found, cursor);
  return found;
}

/** Like `readValue`, where text is the source of a regular expression. */
export function readPatterns(cursor: Cursor, refs: RefDepth): unknown {
  const { value } = cursor;
  if (typeof value !== 'string') return readValue(cursor, refs, readPatterns);
  if (REGEXP_LITERAL.test(value)) {
    throw cursor.report(
      'invalid',
      `Text here is a pattern's source, so these slashes would have to match. Write ` +
        `{ "$regexp": ${preview(value)} }, or escape the first slash.`,
    );
  }
  const pattern = toRegExp(value);
  if (pattern === undefined) throw cursor.expect('a valid regular expression');
  return pattern;
}

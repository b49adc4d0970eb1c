import { decodeBase64, encodeBase64, isBase64 } from '../formats/base64.js';
import { isBytes, isDate, isRegExp } from '../values/builtins.js';
import type { Dictionary } from '../values/objects.js';
import { toBigInt } from '../values/text.js';
import { toTime } from '../values/time.js';

/** How a value that JSON has no type for is written: as `{ [tag]: content }`. */
interface Tag {
  /** What the content must be. */
  readonly expected: string;
  /** The content for a value, or `undefined` if the value is not this tag's. */
  write(value: unknown): string | true | undefined;
  /** Returns `[value]`, or `[]` if the content is not valid. */
  read(content: unknown): unknown[];
}

/** The tag around an object that would otherwise be read as a tag or a ref. */
export const OBJECT_TAG = '$object';

const REGEXP_LITERAL = /^\/(.+)\/([dgimsuvy]*)$/s;

const SPECIAL_NUMBERS = new Map([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['-0', -0],
]);

function textTag(expected: string, write: Tag['write'], parse: (text: string) => unknown): Tag {
  const read = (content: unknown): unknown[] => {
    const value = typeof content === 'string' ? parse(content) : undefined;
    return value === undefined ? [] : [value];
  };
  return { expected, write, read };
}

/** The regular expression for a source, or `undefined` if there is none. */
export function toRegExp(source: string, flags?: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** Whether a text looks like a regular expression between slashes. */
export function isRegExpLiteral(text: string): boolean {
  return REGEXP_LITERAL.test(text);
}

function parseRegExp(text: string): RegExp | undefined {
  const [, source, flags] = REGEXP_LITERAL.exec(text) ?? [];
  return source === undefined ? undefined : toRegExp(source, flags);
}

/** The tags, by name. Stored definitions depend on each: add to these, and never change one. */
export const TAGS: ReadonlyMap<string, Tag> = new Map(
  Object.entries({
    $regexp: textTag(
      'a valid regular expression between slashes, such as "/^[a-z]+$/i"',
      (value) => (isRegExp(value) ? String(value) : undefined),
      parseRegExp,
    ),
    $date: textTag(
      'RFC 3339 text, such as "2026-01-31T09:30:00Z"',
      (value) => (isDate(value) ? (value.toJSON() ?? undefined) : undefined),
      (text) => (Number.isNaN(toTime(text)) ? undefined : new Date(toTime(text))),
    ),
    $bigint: textTag(
      'decimal text, such as "12"',
      (value) => (typeof value === 'bigint' ? String(value) : undefined),
      (text) => [toBigInt(text, false)].find((value) => typeof value === 'bigint'),
    ),
    $bytes: textTag(
      'padded base64 text',
      (value) => (isBytes(value) ? encodeBase64(value) : undefined),
      (text) => (isBase64(text) ? decodeBase64(text) : undefined),
    ),
    $number: textTag(
      '"NaN", "Infinity", "-Infinity" or "-0"',
      (value) => [...SPECIAL_NUMBERS].find(([, number]) => Object.is(number, value))?.[0],
      (text) => SPECIAL_NUMBERS.get(text),
    ),
    $undefined: {
      expected: 'true',
      write: (value: unknown) => (value === undefined ? true : undefined),
      read: (content: unknown) => (content === true ? [undefined] : []),
    },
  }),
);

/** The one key of an object that stands for a ref or a tag. Every lone `$` key is reserved. */
export function markerOf(object: Dictionary): string | undefined {
  const [key, other] = Object.keys(object);
  return other === undefined && (key === 'ref' || key?.startsWith('$')) ? key : undefined;
}

import type { Decoding } from './decoding.js';
import type { Field } from './fields.js';
import { mayBeJson } from './json-text.js';
import { toPair } from './source.js';
import { addValue, createValues, type Values } from './values.js';

/** One text of a field whose style joins items. */
interface Joined {
  readonly name: string;
  readonly field: Field;
  readonly text: string;
  /** The text as it was sent, if that is known. */
  readonly escaped: string | undefined;
}

/** Reads `1,2` as a list, or `w,1,h,2` as an object. Empty text is left to the schema. */
export function splitDelimited(joined: Joined, delimiter: string, decoding: Decoding): unknown {
  const { name, field, text } = joined;
  if (text === '') return field.shape.traits.takesSingle || keepsEmpty(field) ? undefined : text;
  if (mayBeJson(text, name, field.shape, decoding)) return text;
  const escapedItems = escapedItemsOf(joined, delimiter, decoding);
  const unescape = (item: string): string =>
    escapedItems === undefined ? item : (decoding.source.unescape(item) ?? item);
  const items = escapedItems ?? text.split(delimiter);
  // A lone text stays one: the schema may be a union of a list and a scalar.
  if (!field.shape.isObject) return items.length === 1 ? text : items.map(unescape);

  // Some generated clients ignore `explode`, and send keys and values in turn.
  const pairs =
    field.hasAssignments && text.includes('=')
      ? items.map((item) => splitAssignment(item, unescape))
      : inTwos(items.map(unescape));
  if (pairs.every(([, value]) => value !== undefined)) return toObject(pairs);
  // A word such as `null` may mean something to the schema by itself.
  if (items.length === 1 && (text === 'null' || field.shape.traits.takesSingle)) return text;
  const example = field.hasAssignments ? 'key=value' : `key${delimiter}value`;
  const expectation = `must be written as ${example}${delimiter}${example}`;
  decoding.refusal.add([name], 'style', expectation, { reason: 'pairs', delimiter });
  return text;
}

/** Whether the schema would take empty text for a list of one empty string. */
function keepsEmpty({ shape }: Field): boolean {
  return shape.items.some((item) => item.traits.takesAnyText);
}

/**
 * The items as they were sent, in which an escaped delimiter is data. Undefined if no delimiter is
 * bare, since `URLSearchParams` escapes them all, or if a hook has replaced the text.
 */
function escapedItemsOf(
  { text, escaped }: Joined,
  delimiter: string,
  { source }: Decoding,
): string[] | undefined {
  if (escaped === undefined || escaped === text || !escaped.includes(delimiter)) return undefined;
  const items = escaped.split(delimiter);
  return items.map((item) => source.unescape(item)).join(delimiter) === text ? items : undefined;
}

type Entry = readonly [key: string, value: string | undefined];

function splitAssignment(item: string, unescape: (text: string) => string): Entry {
  const [key, value] = toPair(item);
  return value === undefined ? toPair(unescape(item)) : [unescape(key), unescape(value)];
}

function inTwos(items: readonly string[]): Entry[] {
  return items.flatMap((key, index): Entry[] => (index % 2 === 0 ? [[key, items[index + 1]]] : []));
}

function toObject(entries: readonly Entry[]): Values {
  const object = createValues();
  for (const [key, value] of entries) addValue(object, key.trim(), value);
  return object;
}

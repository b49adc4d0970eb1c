import { isReference } from '../schema/ref.js';
import { show } from '../schema/wording.js';
import { isBytes, isDate, isRegExp } from '../values/builtins.js';
import { isArray, isObject, isPlainObject, prototypeOf } from '../values/objects.js';
import { printable, textStart } from '../errors/printable.js';

const LONGEST_STRING = 80;
const MOST_ENTRIES = 8;
const DEEPEST = 3;
const LONGEST_PREVIEW = 400;
/** Writing a bigint as text takes more than linear time. */
const BIGINT_LIMIT = 10n ** BigInt(LONGEST_STRING);

/** The start of any value, on one line. It runs no getter and no `toJSON`. */
export function preview(value: unknown): string {
  return printable(sketch(value, []), LONGEST_PREVIEW);
}

function sketch(value: unknown, ancestors: readonly object[]): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'bigint' && (value >= BIGINT_LIMIT || value <= -BIGINT_LIMIT)) {
    return `a bigint of more than ${LONGEST_STRING} digits`;
  }
  if (!isObject(value) || isDate(value) || isRegExp(value) || isReference(value)) {
    return show(value);
  }
  if (isBytes(value)) return show(value);
  if (ancestors.includes(value)) return '[circular]';
  if (isArray(value)) {
    const indexes = Array.from({ length: Math.min(value.length, MOST_ENTRIES) }, (_, at) => at);
    return `[${sketchEntries(value, indexes, value.length, ancestors)}]`;
  }
  // An instance may hold anything, such as a connection's credentials, so it stays closed.
  if (!isPlainObject(value)) return `an instance of ${className(value)}`;
  const keys = Object.keys(value);
  return `{${sketchEntries(value, keys.slice(0, MOST_ENTRIES), keys.length, ancestors)}}`;
}

function sketchEntries(
  container: object,
  keys: readonly (string | number)[],
  total: number,
  ancestors: readonly object[],
): string {
  if (total > 0 && ancestors.length >= DEEPEST) return '…';
  const shown = keys.map((key) => {
    const property = Object.getOwnPropertyDescriptor(container, key);
    const item = property?.get ? 'a getter' : sketch(property?.value, [...ancestors, container]);
    return typeof key === 'string' ? `${quoted(key)}: ${item}` : item;
  });
  if (total > keys.length) shown.push(`… ${total - keys.length} more`);
  return shown.join(', ');
}

function quoted(text: string): string {
  if (text.length <= LONGEST_STRING) return JSON.stringify(text);
  const start = textStart(text, LONGEST_STRING);
  return `${JSON.stringify(start)}… ${text.length - start.length} more`;
}

function className(instance: object): string {
  const maker: unknown = prototypeOf(instance)?.constructor;
  return (typeof maker === 'function' && maker.name) || 'a class';
}

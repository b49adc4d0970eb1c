import { isBytes, isDate, isRegExp } from '../values/builtins.js';
import { isArray, isObject } from '../values/objects.js';
import { identifyForeign } from './foreign.js';
import { isReference } from './ref.js';

/** What a value must be like. The message follows the label: "must be at least 1". */
export interface Expectation {
  readonly code: string;
  readonly message: string;
  readonly params?: Readonly<Record<string, unknown>>;
}

const ENTRIES_IN_MESSAGE = 20;

/** The words for each bound on a quantity, and on a time. */
export const BOUND_WORDS = {
  quantity: {
    min: 'at least',
    max: 'at most',
    exclusiveMin: 'more than',
    exclusiveMax: 'less than',
  },
  time: { min: 'on or after', max: 'on or before', exclusiveMin: 'after', exclusiveMax: 'before' },
} as const;

/** A part of a schema as a message shows it. A ref shows its path. */
export function show(value: unknown): string {
  if (isReference(value)) return value.path ?? 'the computed value';
  if (isDate(value)) return value.toJSON() ?? 'an invalid date';
  if (isBytes(value)) return counted(value.length, 'byte');
  const foreign = identifyForeign(value);
  if (foreign) return foreign.description;
  if (typeof value === 'function') return 'a function';
  if (isRegExp(value)) return String(value);
  if (typeof value === 'bigint' || typeof value === 'symbol') return value.toString();
  if (typeof value === 'number' || value === undefined) return String(value);
  return isAnySchema(value) ? 'a schema' : showData(value);
}

function showData(data: unknown): string {
  const schemas: unknown[] = [];
  try {
    const text = JSON.stringify(data, (_, item: unknown) => {
      if (isAnySchema(item)) return schemas.push(item);
      return typeof item === 'bigint' ? item.toString() : item;
    });
    if (schemas.length === 0) return text;
    const container = isArray(data) ? 'an array' : 'a plain object';
    return `${container} that holds ${counted(schemas.length, 'schema')}`;
  } catch {
    return 'an object';
  }
}

function isAnySchema(value: unknown): boolean {
  return isObject(value) && '~standard' in value;
}

/** A list of values, or a ref to one, as a message shows it. */
export function showList(values: unknown, showOne = show, separator = ', '): string {
  if (!isArray(values)) return `the values of ${show(values)}`;
  const shown = values.slice(0, ENTRIES_IN_MESSAGE).map(showOne).join(separator);
  const more = values.length - ENTRIES_IN_MESSAGE;
  return more > 0 ? `${shown} and ${more} more` : shown;
}

/** "a, b or c". */
export function alternatives(phrases: readonly string[]): string {
  const distinct = [...new Set(phrases)];
  const last = distinct.pop() ?? 'nothing';
  return distinct.length === 0 ? last : `${distinct.join(', ')} or ${last}`;
}

/** "1 item", "3 items", or "as many items as size" for a ref. */
export function counted(count: unknown, noun: string): string {
  if (isReference(count)) return `as many ${noun}s as ${show(count)}`;
  return `${show(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** The sentences whose conditions hold. */
export function sentencesIf(...pairs: readonly (readonly [unknown, string])[]): string[] {
  return pairs.filter(([condition]) => condition).map(([, sentence]) => sentence);
}

/** Returns a function that describes `allow` and `deny`, with a verb such as "be one of". */
export function listRemarks(verb: string): (allowed?: string, denied?: string) => string[] {
  return (allowed, denied) =>
    sentencesIf(
      [allowed, `It must ${verb} ${allowed}.`],
      [denied, `It must not ${verb} ${denied}.`],
    );
}

/** A part of a schema as an issue's `params` hold it: fit for JSON, with a ref as `{ ref }`. */
export function asParam(value: unknown): unknown {
  if (isReference(value)) return Object.freeze({ ref: value.path ?? null });
  if (isArray(value)) return Object.freeze(value.map(asParam));
  const isText = typeof value === 'bigint' || isRegExp(value) || isDate(value);
  return isText ? show(value) : value;
}

/** The expectation for an option: its name is the code, and its setting is in `params`. */
export function expectation(code: string, setting: unknown, message: string): Expectation {
  return { code, message, params: { [code]: asParam(setting) } };
}

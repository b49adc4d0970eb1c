import { toJson } from '../json-schema/json-value.js';
import type { Json } from './scope.js';

/** Copies of the named properties that are set, in the order named. */
export function pickDefined<Source extends object>(
  source: Source,
  keys: readonly (keyof Source & string)[],
): Json {
  const picked: Json = {};
  for (const key of keys) if (source[key] !== undefined) picked[key] = toJson(source[key]);
  return picked;
}

/** Copies of the `x-` properties. */
export function pickExtensions(source: object): Json {
  // Cast: any object can be read by a key.
  return pickDefined(
    source as Json,
    Object.keys(source).filter((key) => key.startsWith('x-')),
  );
}

/** One property, or none if its value is absent or has no entries. */
export function unlessEmpty(key: string, value: object | undefined): Json {
  return value === undefined || Object.keys(value).length === 0 ? {} : { [key]: value };
}

// These add to an object in place. Spreading small objects was a third of the cost of an operation.
import { toJson } from '../json-schema/json-value.js';
import type { Json } from './operation-context.js';

/** Adds copies of the named properties that are set, in the order named. */
export function copyDefined<Source extends object>(
  target: Json,
  source: Source,
  keys: readonly (keyof Source & string)[],
): Json {
  for (const key of keys) if (source[key] !== undefined) target[key] = toJson(source[key]);
  return target;
}

/** Adds copies of the `x-` properties. */
export function copyExtensions(target: Json, source: object): Json {
  for (const key in source) {
    // Cast: any object can be read by a key.
    if (key.startsWith('x-') && Object.hasOwn(source, key)) {
      copyDefined(target, source as Json, [key]);
    }
  }
  return target;
}

/** Sets a property, unless its value is absent or has no entries. */
export function setUnlessEmpty(target: Json, key: string, value: object | undefined): Json {
  if (value !== undefined && Object.keys(value).length > 0) target[key] = value;
  return target;
}

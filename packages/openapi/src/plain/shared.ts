// An app repeats the same strings, ids and objects in all its schemas. Where a library's JSON Schema
// is the same, it becomes one object, which is then read, built and documented only once.
import { holdsSchemas, mapSchemas } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';

/**
 * References, addresses and the marks of `written.ts` have a meaning only in their own document.
 * With `readOnly` and `writeOnly` left out too, the searches for them can skip whatever is shared.
 */
const LOCAL = /"(?:\$(?:ref|id|anchor|defs)|stipule[A-Z]\w+|readOnly|writeOnly)":/;

const MAX_SHARED = 2000;

const byText = new Map<string, JsonSchema>();
const keyLists = new Set<string>();
let shared = new WeakSet<object>();

/** Undefined for a schema that is no JSON, such as one of Valibot's with a bigint as its default. */
function textOf(schema: JsonSchema): string | undefined {
  try {
    return JSON.stringify(schema);
  } catch {
    return undefined;
  }
}

/** A copy of a schema in which each part that was seen before is that earlier object. */
export function share(schema: JsonSchema): JsonSchema {
  if (shared.has(schema)) return schema;
  const text = textOf(schema);
  const known = text && byText.get(text);
  if (known) return known;
  const copy = { ...schema };
  for (const keyword of Object.keys(copy)) {
    // Two definitions stay apart even if they are equal, since each has a name.
    if (!holdsSchemas(keyword) || keyword === '$defs' || keyword === 'definitions') continue;
    copy[keyword] = mapSchemas(keyword, copy[keyword], share);
  }
  if (text === undefined || LOCAL.test(text)) return copy;
  if (byText.size === MAX_SHARED) byText.clear();
  byText.set(text, copy);
  shared.add(copy);
  return copy;
}

/** Most whole objects are one of a kind, so one is shared only once its keys come again. */
export function shareRoot(schema: JsonSchema): JsonSchema {
  const { properties } = schema;
  if (!properties || !Object.values(properties).every(isShared)) return share(schema);
  const keys = Object.keys(properties).join();
  if (keyLists.has(keys)) return share(schema);
  if (keyLists.size === MAX_SHARED) keyLists.clear();
  keyLists.add(keys);
  return schema;
}

/** Whether a schema came from `share`, and so means the same in every document. */
export function isShared(schema: unknown): schema is JsonSchema {
  return typeof schema === 'object' && schema !== null && shared.has(schema);
}

/** What was made of a shared schema earlier, or else what `make` returns. */
export function once<Made>(made: WeakMap<object, Made>, schema: unknown, make: () => Made): Made {
  if (!isShared(schema)) return make();
  let result = made.get(schema);
  if (result === undefined) made.set(schema, (result = make()));
  return result;
}

/** Starts afresh after a failed import, since a shared part has the pointer of its first place. */
export function forgetShared(): void {
  byText.clear();
  shared = new WeakSet();
}

// An app repeats the same strings, ids and objects in all its schemas. Where a library's JSON Schema
// is the same, it becomes one object, which is then read, built and documented only once.
import { isPlainObject } from '@stipule/core/internal';
import { Trie } from '../json-schema/trie.js';
import type { JsonSchema } from '../json-schema/types.js';

/**
 * References and addresses have a meaning only in their own document. With `readOnly` and
 * `writeOnly` left out too, the searches for them can skip whatever is shared.
 */
const LOCAL = new Set(['$ref', '$id', '$anchor', '$defs', 'readOnly', 'writeOnly']);

const MAX_SHARED = 5000;

export type SchemaTrie = Trie<JsonSchema>;

let trie: SchemaTrie = new Trie();
let count = 0;
const shared = new WeakSet<object>();

/** The node that only equal values lead to; undefined for a value that cannot be shared. */
function follow(start: SchemaTrie, value: unknown): SchemaTrie | undefined {
  if (typeof value === 'function') return undefined;
  if (typeof value !== 'object' || value === null || shared.has(value)) return start.step(value);
  if (!Array.isArray(value)) return isPlainObject(value) ? followKeys(start, value) : undefined;
  let node: SchemaTrie | undefined = start.step(Array).step(value.length);
  for (const item of value) node &&= follow(node, item);
  return node;
}

function followKeys(start: SchemaTrie, holder: JsonSchema): SchemaTrie | undefined {
  let node: SchemaTrie | undefined = start.step(Object);
  for (const key in holder) {
    node = LOCAL.has(key) ? undefined : follow(node.step(key), holder[key]);
    if (node === undefined) return undefined;
  }
  return node.step(Object);
}

/** An equal schema that was seen before, or else this one. Its subschemas are shared first. */
export function share<Schema extends JsonSchema>(schema: Schema): Schema {
  const node = followKeys(trie, schema);
  // Cast: it has the same keywords.
  if (node?.value) return node.value as Schema;
  if (node) shared.add((node.value = schema));
  if (++count % MAX_SHARED === 0) forgetShared();
  return schema;
}

/** A trie in which a converter keeps shared schemas by what it made them from. */
export function sourcesOfShared(): SchemaTrie {
  return trie.step(sourcesOfShared);
}

/** Whether a schema came from `share`, and so means the same in every document. */
export function isShared(schema: unknown): boolean {
  return typeof schema === 'object' && schema !== null && shared.has(schema);
}

/** Starts afresh, as after a failed import: a shared part has the pointer of its first place. */
export function forgetShared(): void {
  trie = new Trie();
}

import { isObject, subschemas } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { type Located, marksOf } from './written.js';

/** Stands in for the address of the document, so that a bare `$id` resolves like any URI. */
const DOCUMENT = 'schema://document/';

const indexes = new WeakMap<JsonSchema, Map<string, Located>>();

/** An address with its fragment split off. */
function resolve(reference: string, base: string): [address: string, fragment: string] {
  const [path = '', fragment = ''] = reference.split('#');
  if (path === '') return [base, fragment];
  return [URL.canParse(path, base) ? new URL(path, base).href : path, fragment];
}

/** The base address that holds inside a schema. */
export function baseWithin(schema: unknown, base: string): string {
  return isObject(schema) && typeof schema.$id === 'string' ? resolve(schema.$id, base)[0] : base;
}

/** A schema that stands on its own. */
export function locateRoot(root: JsonSchema): Located {
  return { schema: root, root, base: baseWithin(root, DOCUMENT) };
}

/** Every schema inside a root that has an address or an anchor. */
function indexOf(root: JsonSchema): Map<string, Located> {
  let index = indexes.get(root);
  if (index !== undefined) return index;
  const start = locateRoot(root);
  index = new Map([[`${start.base}#`, start]]);
  const bases = new Map([[root, start.base]]);
  for (const [schema, base] of bases) {
    const { $id, $anchor } = schema;
    if (typeof $id === 'string') {
      index.set(`${base}#${resolve($id, base)[1]}`, { schema, root, base });
    }
    if (typeof $anchor === 'string') index.set(`${base}#${$anchor}`, { schema, root, base });
    for (const child of subschemas(schema)) bases.set(child, baseWithin(child, base));
  }
  indexes.set(root, index);
  return index;
}

function decode(segment: string): string {
  const text = segment.replace(
    /(?:%[\da-f]{2})+/gi,
    (escapes) => new URLSearchParams(`=${escapes}`).get('') ?? '',
  );
  return text.replaceAll('~1', '/').replaceAll('~0', '~');
}

/** The keys of a reference's JSON pointer. */
export function pointerOf(reference: string): string[] {
  const fragment = resolve(reference, DOCUMENT)[1];
  return fragment.startsWith('/') ? fragment.split('/').slice(1).map(decode) : [];
}

function follow(start: Located, pointer: readonly string[]): Located | undefined {
  let { schema, base } = start;
  for (const key of pointer) {
    if (typeof schema !== 'object' || schema === null || !Object.hasOwn(schema, key)) {
      return undefined;
    }
    schema = Reflect.get(schema, key);
    base = baseWithin(schema, base);
  }
  return isObject(schema) || typeof schema === 'boolean'
    ? { schema, root: start.root, base }
    : undefined;
}

/** Finds what a `$ref` names, in the schema that holds it or else among the shared ones. */
export function findReference(
  reference: string,
  from: Located,
  shared: readonly Readonly<Record<string, unknown>>[],
): Located | undefined {
  const { target } = marksOf(from.schema);
  if (target) return { schema: target.schema, root: from.root, base: from.base };
  const [address, fragment] = resolve(reference, from.base);
  const key = `${address}#${fragment.startsWith('/') ? '' : fragment}`;
  const findIn = (root: unknown): Located | undefined =>
    isObject(root) ? indexOf(root).get(key) : undefined;
  let found = findIn(from.root);
  for (const schemas of shared) {
    // Most references name a schema by its `$id`, and so need no scan.
    found ??= findIn(schemas[reference.split('#')[0] ?? '']);
    found ??= findIn(Object.values(schemas).find(findIn));
  }
  return found && follow(found, pointerOf(reference));
}

import { StipuleError, type Validator } from '@stipule/core';
import { invalidOptions } from '../invalid-options.js';
import { allOf, asSchema, ofTypes, TYPE_BLIND } from '../json-schema/combine.js';
import { toJson } from '../json-schema/json-value.js';
import {
  ANNOTATIONS,
  holdsSchemas,
  isObject,
  mapSchemas,
  mapValues,
  omitKeywords,
  typesOf,
} from '../json-schema/keywords.js';
import type { Registry } from '../json-schema/registry.js';
import type { Io, JsonSchema, Target } from '../json-schema/types.js';
import { baseWithin, findReference, locateRoot, pointerOf } from './references.js';
import { isShared } from './shared.js';
import { type Located, MARKS, marksOf, type Written } from './written.js';

/** Keywords that are dropped: they only locate a schema in its file, or are read with another. */
const DROPPED = new Set([
  ...['$id', '$anchor', '$schema', '$async', '$defs', 'definitions'],
  ...['nullable', 'additionalItems', 'dependencies', 'example', '__proto__'],
]);

const BOUNDS = [
  ['exclusiveMinimum', 'minimum'],
  ['exclusiveMaximum', 'maximum'],
] as const;

function splitDependencies(dependencies: JsonSchema): JsonSchema {
  const entries = Object.entries(dependencies);
  const keys = entries.filter(([, needed]) => Array.isArray(needed));
  const schemas = entries.filter(([, needed]) => !Array.isArray(needed));
  return {
    ...(keys.length > 0 && { dependentRequired: Object.fromEntries(keys) }),
    ...(schemas.length > 0 && { dependentSchemas: Object.fromEntries(schemas) }),
  };
}

function isAnnotation(keyword: string): boolean {
  return ANNOTATIONS.has(keyword) || keyword === 'example' || keyword.startsWith('x-');
}

/** Applies what a dialect says of `$ref`, and lets `nullable` mean what real documents mean by it. */
function inDialect(schema: JsonSchema, dialect: Target): JsonSchema {
  const ignoresSiblings = schema.$ref !== undefined && dialect !== 'draft-2020-12';
  if (!ignoresSiblings && schema.nullable !== true) return schema;
  const checks = Object.keys(schema).filter((name) => !isAnnotation(name));
  const ignored = ignoresSiblings ? checks.filter((name) => name !== '$ref') : [];
  const node = omitKeywords(schema, ignored);
  if (schema.nullable !== true) return node;
  if ('const' in node || TYPE_BLIND.some((keyword) => keyword in node)) {
    const outer = omitKeywords(node, [...checks, 'discriminator']);
    const inner = omitKeywords(node, [...Object.keys(outer), 'nullable', '$id']);
    return { ...outer, anyOf: [inner, { type: 'null' }] };
  }
  const lacksNull = Array.isArray(node.enum) && !node.enum.includes(null);
  return lacksNull ? { ...node, enum: [...(node.enum ?? []), null] } : node;
}

/**
 * Rewrites one node of draft-07, or of OpenAPI 3.0, in 2020-12. Without a dialect, the node is read
 * as Fastify's Ajv reads it.
 */
export function upgrade(given: JsonSchema, dialect?: Target): JsonSchema {
  const schema = dialect ? inDialect(given, dialect) : given;
  const node: JsonSchema = {};
  for (const name of Object.keys(schema)) {
    if (schema[name] !== undefined && !DROPPED.has(name)) node[name] = schema[name];
  }
  const types = schema.nullable === true && typesOf(schema);
  if (types) Object.assign(node, ofTypes([...types, 'null']));
  if (Array.isArray(schema.items)) {
    if (schema.items.length > 0) node.prefixItems = schema.items;
    if (schema.additionalItems === undefined) delete node.items;
    else node.items = schema.additionalItems;
  }
  for (const [exclusive, inclusive] of BOUNDS) {
    if (typeof schema[exclusive] !== 'boolean') continue;
    delete node[exclusive];
    if (!schema[exclusive] || schema[inclusive] === undefined) continue;
    node[exclusive] = schema[inclusive];
    delete node[inclusive];
  }
  if (isObject(schema.dependencies)) Object.assign(node, splitDependencies(schema.dependencies));
  if (schema.example !== undefined) node.examples ??= [schema.example];
  // OpenAPI 3.0 refuses an empty list here, and it means nothing anywhere.
  if (node.required?.length === 0) delete node.required;
  return node;
}

/** What the references of a plain schema can reach. */
export interface ImportContext {
  readonly registry: Registry;
  /** Shared schemas by `$id`, the nearest first. */
  readonly shared: readonly Readonly<Record<string, unknown>>[];
  /** A reference to one of the document's own components, if it has one of that name. */
  readonly component?: (name: string) => JsonSchema | undefined;
  /** Set for the JSON Schema that a Stipule schema was imported from. */
  readonly imported?: Omit<Written, 'originals'> & { convert(native: Validator): JsonSchema };
}

const MAX_DEPTH = 256;

/** Keywords whose `false` every dialect understands, and readers know. */
const KEEP_BOOLEAN = ['additionalProperties', 'items', 'unevaluatedProperties', 'unevaluatedItems'];

/** The name that the author most likely thinks of: a definition's key, or the `$id`'s last part. */
function suggestName(reference: string, { base }: Located): string {
  const pointer = pointerOf(reference);
  const anchor = /#([^/]+)$/.exec(reference)?.[1];
  const file = base
    .split(/[/:]/)
    .at(-1)
    ?.replace(/(?:\.schema)?\.json$/, '');
  const isDefinition = ['definitions', '$defs', 'schemas'].includes(pointer.at(-2) ?? '');
  // Libraries number the schemas of a cycle.
  if (isDefinition && /^(?:__schema)?\d+$/.test(pointer.at(-1) ?? '')) return 'Recursive';
  const parts = isDefinition ? [pointer.at(-1)] : [file, anchor ?? pointer.at(-1)];
  return (
    parts
      .filter(Boolean)
      .join('_')
      .replace(/(?:%[\dA-F]{2}|[^\w.-])+/g, '_') || 'Schema'
  );
}

function referTo(reference: string, target: Located, context: ImportContext): JsonSchema {
  if (!isObject(target.schema)) return asSchema(target.schema);
  const family = context.registry.family(target.schema, suggestName(reference, target), false);
  return context.registry.refer(family, context.imported?.io ?? 'output', () =>
    importNode(target, context, [reference]),
  );
}

function importReference(
  reference: string,
  from: Located,
  context: ImportContext,
  path: string[],
): JsonSchema {
  const target = findReference(reference, from, context.shared);
  if (target !== undefined) return referTo(reference, target, context);
  const component = context.component?.(reference.replace(/^#\/components\/schemas\//, ''));
  if (component !== undefined) return component;
  throw new StipuleError(
    'STIPULE_OPENAPI_UNKNOWN_REF',
    `The $ref "${reference}" at ${path.join('/')} names no schema. ` +
      'Add a shared schema with that $id, or correct the reference.',
  );
}

/** Boolean schemas become objects, which every dialect and every tool understands. */
function booleansToObjects(keyword: string, value: unknown): unknown {
  const toObject = (item: unknown): unknown => (typeof item === 'boolean' ? asSchema(item) : item);
  if (KEEP_BOOLEAN.includes(keyword)) return value;
  if (isObject(value) && Object.values(value).every(isObject)) return value;
  if (Array.isArray(value)) return value.map(toObject);
  return /^(?:properties|patternProperties|dependentSchemas)$/.test(keyword) && isObject(value)
    ? mapValues(value, toObject)
    : toObject(value);
}

/** A field is one-way if its own schema is, or a member of that, or its items. */
function hasFlag(flag: string, field: Located, seen = new Set<unknown>()): boolean {
  const { schema } = field;
  if (isShared(field.schema) || !isObject(schema) || seen.has(schema)) return false;
  seen.add(schema);
  const { $ref, allOf, anyOf, oneOf, prefixItems, items } = schema;
  const target = $ref === undefined ? undefined : findReference($ref, field, [])?.schema;
  const inner = [target, allOf, anyOf, oneOf, prefixItems, items].flat();
  return (
    schema[flag] === true || inner.some((each) => hasFlag(flag, { ...field, schema: each }, seen))
  );
}

/** A library's object as it travels: without what is never sent, and with what is ignored marked. */
function withOneWayFields(node: JsonSchema, located: Located, io: Io): JsonSchema {
  const flag = io === 'input' ? 'readOnly' : 'writeOnly';
  const { properties: all = {}, required = [] } = node;
  const keys = Object.keys(all).filter((key) => hasFlag(flag, { ...located, schema: all[key] }));
  if (keys.length === 0) return node;
  const fields = Object.entries(all).flatMap(([key, field]) => {
    if (!keys.includes(key)) return [[key, field] as const];
    return io === 'input' ? [[key, { ...field, readOnly: true }] as const] : [];
  });
  const sent = required.filter((key) => !keys.includes(key));
  return upgrade({ ...node, properties: Object.fromEntries(fields), required: sent });
}

const importedShared = new WeakMap<object, JsonSchema>();

function importNode(located: Located, context: ImportContext, path: string[]): JsonSchema {
  const { schema, root, base } = located;
  if (!isObject(schema)) return asSchema(schema);
  const known = importedShared.get(schema);
  if (known) return known;
  if (path.length > MAX_DEPTH) {
    throw new StipuleError(
      'STIPULE_OPENAPI_TOO_DEEP',
      `The JSON Schema at ${path.slice(0, 8).join('/')}/… holds itself, or nests too deeply. ` +
        'Use $ref for recursion.',
    );
  }
  const { dialect, io } = context.imported ?? {};
  let node = upgrade(schema, dialect);
  if (io && node.properties && !isShared(schema)) node = withOneWayFields(node, located, io);
  const { native, tag } = marksOf(node);
  const imported = native ? { ...context.imported?.convert(native) } : {};
  for (const keyword of Object.keys(node)) {
    if (keyword === '$ref' || keyword === MARKS || (native && keyword === 'type')) continue;
    imported[keyword] = holdsSchemas(keyword)
      ? mapSchemas(keyword, booleansToObjects(keyword, node[keyword]), (inner, key) => {
          const shared = importedShared.get(inner);
          if (shared) return shared;
          const child = { schema: inner, root, base: baseWithin(inner, base) };
          return importNode(child, context, path.concat(keyword, key?.toString() ?? []));
        })
      : toJson(node[keyword]);
  }
  const { discriminator } = imported;
  if (isObject(discriminator) && isObject(discriminator.mapping)) {
    const link = (target: unknown): unknown => {
      // In an OpenAPI document, a mapping may have the bare name of a component.
      const isName = context.imported !== undefined && !String(target).includes('#');
      const reference = `${isName ? '#/components/schemas/' : ''}${String(target)}`;
      return importReference(reference, located, context, path).$ref;
    };
    imported.discriminator = { ...discriminator, mapping: mapValues(discriminator.mapping, link) };
  }
  // Only an OpenAPI document has components, and only there is this a keyword.
  if (tag && imported.oneOf && context.component) {
    const mapping = mapValues(tag.indexes, (index) => imported.oneOf?.[index]?.$ref);
    imported.discriminator = { propertyName: tag.key, mapping };
  }
  if (isShared(schema)) importedShared.set(schema, imported);
  if (node.$ref === undefined) return imported;
  return Object.assign(imported, importReference(node.$ref, located, context, path));
}

/** Converts hand-written JSON Schema. Whatever a `$ref` names becomes a component. */
export function importPlain(schema: unknown, context: ImportContext): JsonSchema {
  if (typeof schema === 'boolean') return asSchema(schema);
  if (!isObject(schema)) {
    const given = schema === null ? 'null' : typeof schema;
    throw invalidOptions(
      `A schema must be a Stipule schema or a JSON Schema object, not ${given}.`,
    );
  }
  const located = locateRoot(schema);
  const isListed = context.shared.some((schemas) => schemas[String(schema.$id)] === schema);
  return isListed ? referTo('#', located, context) : importNode(located, context, ['#']);
}

/** Converts hand-written JSON Schema in place, for a caller that makes it a component itself. */
export function importInline(schema: JsonSchema, context: ImportContext): JsonSchema {
  return importNode(locateRoot(schema), context, ['#']);
}

/** Converts the JSON Schema that a Stipule schema was imported from. */
export function importWritten(
  { originals, ...source }: Written,
  context: ImportContext,
  convert: (native: Validator) => JsonSchema,
): JsonSchema {
  const within = { ...context, shared: [], imported: { ...source, convert } };
  return allOf(
    originals.map((original) =>
      original.reference === undefined
        ? importNode(original, within, ['#'])
        : referTo(original.reference, original, within),
    ),
  );
}

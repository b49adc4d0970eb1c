import { reflection } from '@stipule/core';
import { Converter } from '../convert/converter.js';
import { adoptFor } from '../import/from-standard-schema.js';
import { isLibrarySchema } from '../import/standard-schema.js';
import { isAnything } from '../json-schema/combine.js';
import { toJson } from '../json-schema/json-value.js';
import { isObject } from '../json-schema/keywords.js';
import { NamePool } from '../json-schema/names.js';
import { Registry } from '../json-schema/registry.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { SchemaWriter } from '../json-schema/writer.js';
import { getOpenAPI } from '../metadata.js';
import { type ImportContext, importInline, importPlain } from '../plain/import.js';
import { exampleWriter } from '../values/examples.js';
import type { SecuritySchemes } from './check-document.js';
import type { DocumentSettings, OpenAPIVersion, SchemaSource } from './types.js';

/** A JSON object of the document. */
export type Json = Record<string, unknown>;

/** What every part of one operation is written with. */
export interface OperationContext {
  readonly version: OpenAPIVersion;
  readonly converter: Converter;
  readonly writer: SchemaWriter;
  readonly registry: Registry;
  readonly plain: ImportContext;
  /** The `operationId`s that are taken. */
  readonly ids: NamePool;
  /** The document's security schemes, by name. */
  readonly schemes: SecuritySchemes;
  /** The responses that would be written alike wherever they are used again. */
  readonly reusable: Map<object, Json>;
  /** The places of their later uses, which get copies once the document is complete. */
  readonly repeats: { readonly holder: Json; readonly key: string; readonly original: Json }[];
  /** `input`, or `output` in callbacks and webhooks, where the API itself sends the request. */
  readonly request: Io;
}

/** Converts a schema of either kind. `isText` says that its values arrive as text to decode. */
export function readSchema(
  source: SchemaSource,
  context: OperationContext,
  io: Io,
  isText = false,
): JsonSchema {
  const isOwn = reflection.isSchema(source);
  if (!isOwn && !isLibrarySchema(source)) return importPlain(source, context.plain);
  const schema = isOwn ? source : adoptFor(source, io);
  return context.converter.convert(schema, { io, coerce: isText ? 'decoded' : false });
}

/** Whether a converted schema has `OpenAPI({ hide: true })`. */
export function isHidden(schema: JsonSchema, context: OperationContext): boolean {
  return context.registry.resolve(schema).hide === true;
}

/** Whether a schema refuses an absent value. Plain JSON Schema always does. */
export function isRequired(source: SchemaSource | 'binary'): boolean {
  return !reflection.isSchema(source) || !reflection.acceptsAbsent(source);
}

/** A reference to a schema that `components.schemas` lists under a name. */
function referToListed(
  name: string,
  source: SchemaSource,
  names: ReadonlyMap<unknown, string>,
  context: OperationContext,
): JsonSchema {
  const { registry } = context;
  if (reflection.isSchema(source) && (getOpenAPI(source).name ?? names.get(source)) === name) {
    return readSchema(source, context, 'output');
  }
  const isPlainObject =
    isObject(source) && !reflection.isSchema(source) && !isLibrarySchema(source);
  const family = registry.family(isPlainObject ? source : Symbol(name), name, true);
  return registry.refer(family, 'output', () =>
    isPlainObject ? importInline(source, context.plain) : readSchema(source, context, 'output'),
  );
}

/** The context of a document, and references to the schemas that it lists by hand. */
export function createContext(
  settings: DocumentSettings,
  ids: Iterable<string>,
  schemes: SecuritySchemes,
): { context: OperationContext; listed: JsonSchema[] } {
  const { version = '3.1', integerFormats } = settings;
  const registry = new Registry();
  const sources = Object.entries(settings.components?.schemas ?? {});
  const names = new Map(sources.map(([name, source]) => [source, name]));
  const listed = new Map<string, JsonSchema>();
  const plain: ImportContext = {
    registry,
    shared: settings.schemas ? [settings.schemas] : [],
    component: (name) => listed.get(name),
  };
  const context: OperationContext = {
    version,
    converter: new Converter(plain, { document: true, integerFormats, names }),
    writer: new SchemaWriter(registry, version === '3.0' ? 'openapi-3.0' : 'draft-2020-12', {
      document: { addExample: exampleWriter(registry) },
    }),
    registry,
    plain,
    ids: new NamePool(),
    schemes,
    reusable: new Map(),
    repeats: [],
    request: 'input',
  };
  for (const id of ids) context.ids.claim(id);
  for (const [name, source] of sources) {
    listed.set(name, referToListed(name, source, names, context));
  }
  return { context, listed: [...listed.values()] };
}

// The helpers below add to an object in place, because spreading many small objects is slow.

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
  if (value !== undefined && !isAnything(value)) target[key] = value;
  return target;
}

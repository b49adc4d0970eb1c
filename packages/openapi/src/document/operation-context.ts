import { reflection } from '@stipule/core';
import { Registry } from '../json-schema/registry.js';
import { Converter } from '../convert/converter.js';
import { fromStandardSchema, isLibrarySchema, toWriter } from '../import/from-standard-schema.js';
import { isObject } from '../json-schema/keywords.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { SchemaWriter } from '../json-schema/writer.js';
import { exampleWriter } from '../values/examples.js';
import { importInline, importPlain, type ImportContext } from '../plain/import.js';
import type { OperationIds } from './list-operations.js';
import type { DocumentSettings, OpenAPIVersion, SchemaSource, SharedSchemas } from './types.js';

/** A JSON object of the document. */
export type Json = Record<string, unknown>;

/** What every part of one operation is written with. */
export interface OperationContext {
  readonly version: OpenAPIVersion;
  readonly converter: Converter;
  readonly writer: SchemaWriter;
  readonly plain: ImportContext;
  readonly ids: OperationIds;
  /** The document's security schemes, by name. */
  readonly schemes: Readonly<Record<string, object>>;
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
  if (isLibrarySchema(source)) {
    const adopted = io === 'output' ? toWriter(source) : fromStandardSchema(source);
    return readSchema(adopted, context, io, isText);
  }
  if (!reflection.isSchema(source)) return importPlain(source, context.plain);
  return context.converter.convert(source, { io, coerce: isText ? 'decoded' : false });
}

/** Whether a converted schema has `OpenAPI({ hide: true })`. */
export function isHidden(schema: JsonSchema, context: OperationContext): boolean {
  return context.plain.registry.resolve(schema).hide === true;
}

/** Whether a schema refuses an absent value. Plain JSON Schema always does. */
export function isRequired(source: SchemaSource): boolean {
  return !reflection.isSchema(source) || !reflection.acceptsAbsent(source);
}

/** The context of an operation that has shared schemas of its own. */
export function withShared(
  context: OperationContext,
  shared: SharedSchemas | undefined,
): OperationContext {
  if (shared === undefined) return context;
  return { ...context, plain: { ...context.plain, shared: [shared, ...context.plain.shared] } };
}

/** The context of the requests that go the other way: callbacks and webhooks. */
export function reversed(context: OperationContext): OperationContext {
  return { ...context, request: context.request === 'input' ? 'output' : 'input' };
}

/** A reference to a schema that `components.schemas` lists under a name. */
function referToListed(name: string, source: SchemaSource, context: OperationContext): JsonSchema {
  const { registry } = context.plain;
  if (reflection.isSchema(source) && context.converter.nameOf(source) === name) {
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
  version: OpenAPIVersion,
  { ids, schemes }: Pick<OperationContext, 'ids' | 'schemes'>,
): { context: OperationContext; listed: JsonSchema[] } {
  const registry = new Registry();
  const sources = Object.entries(settings.components?.schemas ?? {});
  const listed = new Map<string, JsonSchema>();
  const plain: ImportContext = {
    registry,
    shared: settings.schemas ? [settings.schemas] : [],
    component: (name) => listed.get(name),
  };
  const context: OperationContext = {
    version,
    converter: new Converter(plain, {
      discriminators: true,
      document: true,
      integerFormats: settings.integerFormats,
      names: sources,
    }),
    writer: new SchemaWriter(registry, version === '3.0' ? 'openapi-3.0' : 'draft-2020-12', {
      addExample: exampleWriter(registry),
    }),
    plain,
    ids,
    schemes,
    request: 'input',
  };
  for (const [name, source] of sources) listed.set(name, referToListed(name, source, context));
  return { context, listed: [...listed.values()] };
}

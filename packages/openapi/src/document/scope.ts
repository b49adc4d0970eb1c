import { reflection } from '@stipule/core';
import { Registry } from '../json-schema/registry.js';
import { Converter } from '../convert/converter.js';
import { isObject } from '../json-schema/keywords.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { SchemaWriter } from '../json-schema/writer.js';
import { importInline, importPlain, type PlainScope } from '../plain/import.js';
import type { OperationIds } from './operation-ids.js';
import type { DocumentSettings, OpenAPIVersion, SchemaSource, SharedSchemas } from './types.js';

/** A JSON object of the document. */
export type Json = Record<string, unknown>;

/** What every part of one operation is written with. */
export interface Scope {
  readonly version: OpenAPIVersion;
  readonly converter: Converter;
  readonly writer: SchemaWriter;
  readonly plain: PlainScope;
  readonly ids: OperationIds;
  /** The document's security schemes, by name. */
  readonly schemes: Readonly<Record<string, object>>;
  /** `input`, or `output` in callbacks and webhooks, where the API itself sends the request. */
  readonly request: Io;
}

/** Converts a schema of either kind. `isText` says that its values arrive as text to decode. */
export function readSchema(source: SchemaSource, scope: Scope, io: Io, isText = false): JsonSchema {
  if (!reflection.isSchema(source)) return importPlain(source, scope.plain);
  return scope.converter.convert(source, { io, coerce: isText ? 'decoded' : false });
}

/** Whether a converted schema has `OpenAPI({ hide: true })`. */
export function isHidden(schema: JsonSchema, scope: Scope): boolean {
  return scope.plain.registry.resolve(schema).hide === true;
}

/** Whether a schema refuses an absent value. Plain JSON Schema always does. */
export function isRequired(source: SchemaSource): boolean {
  return !reflection.isSchema(source) || !reflection.acceptsAbsent(source);
}

/** The scope of an operation that has shared schemas of its own. */
export function withShared(scope: Scope, shared: SharedSchemas | undefined): Scope {
  if (shared === undefined) return scope;
  return { ...scope, plain: { ...scope.plain, shared: [shared, ...scope.plain.shared] } };
}

/** The scope of the requests that go the other way: callbacks and webhooks. */
export function reversed(scope: Scope): Scope {
  return { ...scope, request: scope.request === 'input' ? 'output' : 'input' };
}

/** A reference to a schema that `components.schemas` lists under a name. */
function referToListed(name: string, source: SchemaSource, scope: Scope): JsonSchema {
  const { registry } = scope.plain;
  if (reflection.isSchema(source) && scope.converter.nameOf(source) === name) {
    return readSchema(source, scope, 'output');
  }
  const isPlainObject = isObject(source) && !reflection.isSchema(source);
  const family = registry.family(isPlainObject ? source : Symbol(name), name, true);
  return registry.refer(family, 'output', () =>
    isPlainObject ? importInline(source, scope.plain) : readSchema(source, scope, 'output'),
  );
}

/** The scope of a document, and references to the schemas that it lists by hand. */
export function createScope(
  settings: DocumentSettings,
  version: OpenAPIVersion,
  { ids, schemes }: Pick<Scope, 'ids' | 'schemes'>,
): { scope: Scope; listed: JsonSchema[] } {
  const registry = new Registry();
  const sources = Object.entries(settings.components?.schemas ?? {});
  const listed = new Map<string, JsonSchema>();
  const plain: PlainScope = {
    registry,
    shared: settings.schemas ? [settings.schemas] : [],
    component: (name) => listed.get(name),
  };
  const scope: Scope = {
    version,
    converter: new Converter(plain, {
      discriminators: true,
      document: true,
      integerFormats: settings.integerFormats,
      names: sources,
    }),
    writer: new SchemaWriter(registry, version === '3.0' ? 'openapi-3.0' : 'draft-2020-12'),
    plain,
    ids,
    schemes,
    request: 'input',
  };
  for (const [name, source] of sources) listed.set(name, referToListed(name, source, scope));
  return { scope, listed: [...listed.values()] };
}

import { StipuleError } from '@stipule/core';
import { invalidOptions } from '../invalid-options.js';
import { isObject, mapValues, RULES } from '../json-schema/keywords.js';
import { describeRules } from '../json-schema/writer.js';
import { opposite } from '../json-schema/types.js';
import { COMPONENT_NAME } from '../metadata.js';
import { writeBody, writeResponses } from './bodies.js';
import { labelOf, surveyOperations } from './check-document.js';
import {
  copyDefined,
  copyExtensions,
  createContext,
  type Json,
  type OperationContext,
  setUnlessEmpty,
} from './context.js';
import { describeRoles, downgrade, METHODS } from './downgrade.js';
import { JOINT_SCHEMAS, type PathParameter, writeParameters } from './parameters.js';
import type {
  DocumentOptions,
  OpenAPIDocument,
  OpenAPIVersion,
  Operation,
  Webhook,
  Webhooks,
} from './types.js';

/**
 * Builds an OpenAPI document: plain JSON, and the same for the same options.
 *
 * @example
 * const document = createDocument({
 *   info: { title: 'Notes', version: '1.0.0' },
 *   operations: [
 *     { method: 'get', path: '/notes', responses: { 200: { content: { 'application/json': Notes } } } },
 *   ],
 * });
 */
export function createDocument<Version extends OpenAPIVersion = '3.1'>(
  options: DocumentOptions<Version>,
): OpenAPIDocument<Version> {
  checkOptions(options);
  const version: OpenAPIVersion = options.version ?? '3.1';
  const { context, listed } = createContext(options, version, surveyOperations(options));
  const paths = writePaths(options.operations, context);
  const webhooks = writeWebhooks(options.webhooks, context);
  for (const reference of listed) context.writer.write(reference);
  const schemas = context.writer.finish((name) => `#/components/schemas/${name}`);

  const toTag = (tag: unknown): unknown => (typeof tag === 'string' ? { name: tag } : tag);
  const tags = Array.isArray(options.tags) ? options.tags.map(toTag) : options.tags;
  const document = copyDefined({ openapi: RELEASES[version] }, { ...options, tags }, HEAD_FIELDS);
  document.paths = paths;
  setUnlessEmpty(document, 'webhooks', webhooks);
  // All components but the schemas go into the document as they were given.
  const given: Json = { ...options.components, schemas: undefined };
  setUnlessEmpty(given, 'securitySchemes', context.schemes);
  const components = setUnlessEmpty({}, 'schemas', schemas);
  setUnlessEmpty(document, 'components', copyDefined(components, given, Object.keys(given)));
  copyExtensions(document, options);
  if (version !== '3.2') downgrade(document, context);
  // Cast: the types of `openapi-types` lack many keywords that the specification allows.
  return applyTransform(document, options) as OpenAPIDocument<Version>;
}

function applyTransform(document: object, { transform }: DocumentOptions): object {
  const result: unknown = transform?.(document as OpenAPIDocument);
  if (result === undefined) return document;
  if (isObject(result) && typeof result.openapi === 'string') return result;
  // Nobody awaits a promise here, so its rejection would end the process.
  if (result instanceof Promise) result.catch(() => undefined);
  throw invalidOptions(
    'transform must return the document, or change it and return nothing. It cannot be async.',
  );
}

const HEAD_FIELDS = ['info', 'externalDocs', 'servers', 'tags', 'security'] as const;

/** The release of each version that a document names. */
const RELEASES: Readonly<Record<OpenAPIVersion, string>> = {
  '3.0': '3.0.3',
  '3.1': '3.1.0',
  '3.2': '3.2.0',
};

function refuse(message: string): never {
  throw invalidOptions(message);
}

/** Refuses options that could only give an invalid document. */
function checkOptions(options: DocumentOptions): void {
  const { info, version = '3.1', operations, components = {} } = options;
  if (typeof version !== 'string' || !Object.hasOwn(RELEASES, version)) {
    refuse(
      `The OpenAPI version must be the text '3.0', '3.1' or '3.2', not ${JSON.stringify(version)}.`,
    );
  }
  if (!isObject(info) || typeof info.title !== 'string' || typeof info.version !== 'string') {
    refuse('info needs a title and a version, both as text.');
  }
  if (options.transform !== undefined && typeof options.transform !== 'function') {
    refuse('transform must be a function that takes the document.');
  }
  if (!Array.isArray(operations)) refuse('operations must be an array.');
  const lacking = options.operations.findIndex(
    (operation) => typeof operation?.method !== 'string' || typeof operation.path !== 'string',
  );
  if (lacking >= 0) refuse(`operations[${lacking}] needs a method and a path, both as text.`);
  const misnamed = Object.keys(components.schemas ?? {}).find((name) => !COMPONENT_NAME.test(name));
  if (misnamed !== undefined) {
    refuse(`The component name "${misnamed}" may hold only letters, digits, ".", "-" and "_".`);
  }
  for (const [name, scheme] of Object.entries(components.securitySchemes ?? {})) {
    if (version === '3.0' && scheme.type === 'mutualTLS') {
      refuse(`The security scheme "${name}" is mutualTLS, which needs OpenAPI 3.1 or later.`);
    }
  }
}

function writeOperation(
  operation: Webhook,
  path: string,
  placeholders: readonly PathParameter[],
  context: OperationContext,
): Json {
  const { list, notes, rules, joint } = writeParameters(operation, placeholders, context);
  if (context.version === '3.0') rules.push(...describeRoles(operation.security, context.schemes));
  const paragraphs = [operation.description ?? [], notes].flat();
  const description = describeRules(paragraphs.join('\n\n'), rules);
  const written = copyDefined({}, operation, ['tags', 'summary']);
  if (description) written.description = description;
  written.operationId = context.ids.idOf(operation, path);
  copyDefined(written, operation, ['deprecated', 'externalDocs', 'security', 'servers']);
  setUnlessEmpty(written, 'parameters', list);
  if (operation.body) written.requestBody = writeBody(operation.body, context);
  written.responses = writeResponses(operation.responses ?? {}, context);
  if (operation.callbacks) {
    const write = (callback: Webhooks, name: string): Json =>
      writeWebhooks(callback, context, name);
    setUnlessEmpty(written, 'callbacks', mapValues(operation.callbacks, write));
  }
  copyExtensions(written, operation);
  if (rules.length > 0 || RULES in written) written[RULES] = [written[RULES] ?? [], rules].flat();
  return setUnlessEmpty(written, JOINT_SCHEMAS, joint);
}

/** Writes an operation into its Path Item Object. An error on the way names the operation. */
function addOperation(
  item: Json,
  operation: Webhook,
  path: string,
  placeholders: readonly PathParameter[],
  context: OperationContext,
): void {
  const field = operation.method.toLowerCase();
  // A method that has no field of its own is an additional operation. Cast: only this line sets it.
  const holder = METHODS.includes(field) ? item : ((item.additionalOperations ??= {}) as Json);
  const key = holder === item ? field : field.toUpperCase();
  const { plain } = context;
  const shared = operation.schemas && [operation.schemas, ...plain.shared];
  const own = shared ? { ...context, plain: { ...plain, shared } } : context;
  try {
    if (key in holder) {
      throw new StipuleError(
        'STIPULE_OPENAPI_DUPLICATE_OPERATION',
        'OpenAPI holds one operation for a method and a path, whatever its placeholders are ' +
          'named. Leave one out, or give each its own document.',
      );
    }
    holder[key] = writeOperation(operation, path, placeholders, own);
  } catch (cause) {
    if (!(cause instanceof StipuleError)) throw cause;
    throw new StipuleError(cause.code, `${labelOf(operation, path)}: ${cause.message}`, { cause });
  }
}

/** Webhooks, or the expressions of one named callback, as path items. */
function writeWebhooks(
  webhooks: Webhooks = {},
  context: OperationContext,
  callback?: string,
): Json {
  const reversed = { ...context, request: opposite(context.request) };
  return mapValues(webhooks, (entry, key) => {
    const item: Json = {};
    for (const each of [entry].flat()) addOperation(item, each, callback ?? key, [], reversed);
    return item;
  });
}

const PLACEHOLDER = /\{[^{}]+\}/g;

function namesIn(operation: Operation): string[] {
  const { path } = operation;
  const names = path.match(PLACEHOLDER)?.map((placeholder) => placeholder.slice(1, -1)) ?? [];
  const hasStrayBrace = /[{}]/.test(path.replace(PLACEHOLDER, ''));
  if (path.startsWith('/') && !hasStrayBrace && new Set(names).size === names.length) return names;
  throw invalidOptions(
    `${labelOf(operation, path)}: a path starts with "/", ` +
      'and each {placeholder} in it has a name of its own.',
  );
}

/** The Paths Object. Templates that differ only in their placeholders' names take the first one's. */
function writePaths(operations: readonly Operation[], context: OperationContext): Json {
  const paths = new Map<string, { template: string; names: string[]; item: Json }>();
  // Without a prototype, V8 makes no hidden class for each path.
  const written = Object.create(null) as Json;
  for (const operation of operations) {
    const { path: template, placeholders = {} } = operation;
    const names = namesIn(operation);
    const shape = template.replace(PLACEHOLDER, '{}');
    const path = paths.get(shape) ?? { template, names, item: {} };
    paths.set(shape, path);
    written[path.template] = path.item;
    const parameters = names.map((own, index) => {
      const given = Object.hasOwn(placeholders, own) ? placeholders[own] : undefined;
      return { ...given, key: given?.key ?? own, name: path.names[index] ?? own };
    });
    addOperation(path.item, operation, template, parameters, context);
  }
  return Object.setPrototypeOf(written, Object.prototype) as Json;
}

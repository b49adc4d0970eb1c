import { StipuleError } from '@stipule/core';
import { capitalize, entryIn, withErrorContext } from '@stipule/core/internal';
import { invalidOptions } from '../invalid-options.js';
import { copyJson } from '../json-schema/json-value.js';
import { isObject, mapValues, RULES } from '../json-schema/keywords.js';
import { describeRules } from '../json-schema/writer.js';
import { opposite } from '../json-schema/types.js';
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
  const { ids, schemes } = surveyOperations(options);
  const { context, listed } = createContext(options, ids, schemes);
  const { version } = context;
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
  setUnlessEmpty(given, 'securitySchemes', schemes);
  const components = setUnlessEmpty({}, 'schemas', schemas);
  setUnlessEmpty(document, 'components', copyDefined(components, given, Object.keys(given)));
  copyExtensions(document, options);
  if (version !== '3.2') downgrade(document, context);
  for (const { holder, key, original } of context.repeats) holder[key] = copyJson(original);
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
const RELEASES = { '3.0': '3.0.3', '3.1': '3.1.0', '3.2': '3.2.0' } as const;

const WORD = /[\p{L}\p{N}]+/gu;

/** An id like `getUsersById` for `GET /users/{id}`. */
function deriveId(method: string, path: string): string {
  const words = path.replaceAll('{', ' by ').match(WORD) ?? ['root'];
  return method.toLowerCase() + words.map(capitalize).join('');
}

function writeOperation(
  operation: Webhook,
  path: string,
  placeholders: readonly PathParameter[],
  context: OperationContext,
): Json {
  const { list, notes, rules, joint } = writeParameters(operation, placeholders, context);
  if (context.version === '3.0') rules.push(...describeRoles(operation.security, context.schemes));
  if (operation.description) notes.unshift(operation.description);
  const description = describeRules(notes.join('\n\n'), rules);
  const written = copyDefined({}, operation, ['tags', 'summary']);
  if (description) written.description = description;
  written.operationId =
    operation.operationId ?? context.ids.derive(deriveId(operation.method, path));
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
  withErrorContext(labelOf(operation, path), () => {
    if (key in holder) {
      throw new StipuleError(
        'STIPULE_OPENAPI_DUPLICATE_OPERATION',
        'OpenAPI holds one operation for a method and a path, whatever its placeholders are ' +
          'named. Leave one out, or give each its own document.',
      );
    }
    holder[key] = writeOperation(operation, path, placeholders, own);
  });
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

const PLACEHOLDER = /\{([^{}]+)\}/g;

/** The Paths Object. Templates that differ only in their placeholders' names take the first one's. */
function writePaths(operations: readonly Operation[], context: OperationContext): Json {
  const paths = new Map<string, { template: string; names: string[]; item: Json }>();
  // Without a prototype, V8 makes no hidden class for each path.
  const written = Object.create(null) as Json;
  for (const operation of operations) {
    const { path: template, placeholders = {} } = operation;
    const names: string[] = [];
    const shape = template.replace(PLACEHOLDER, (_, name: string) => `\0${names.push(name)}`);
    if (!/^\/[^{}]*$/.test(shape) || new Set(names).size < names.length) {
      throw invalidOptions(
        `${labelOf(operation, template)}: a path starts with "/", ` +
          'and each {placeholder} in it has a name of its own.',
      );
    }
    const path = entryIn(paths, shape, () => ({ template, names, item: {} }));
    written[path.template] = path.item;
    const parameters = names.map((own, index) => {
      const given = Object.hasOwn(placeholders, own) ? placeholders[own] : undefined;
      const { key = own, pattern, description } = given ?? {};
      return { name: path.names[index] ?? own, key, pattern, description };
    });
    addOperation(path.item, operation, template, parameters, context);
  }
  return Object.setPrototypeOf(written, Object.prototype) as Json;
}

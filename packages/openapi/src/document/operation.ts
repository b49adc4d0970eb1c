import { StipuleError } from '@stipule/core';
import { invalidOptions } from '../invalid-options.js';
import { mapValues, RULES } from '../json-schema/keywords.js';
import { describeRules } from '../json-schema/writer.js';
import { writeBody } from './content.js';
import { copyDefined, copyExtensions, setUnlessEmpty } from './copy.js';
import { METHODS } from './downgrade.js';
import { labelOf, listWebhooks } from './list-operations.js';
import { JOINT_SCHEMAS, type PathParameter, writeParameters } from './parameters.js';
import { writeResponses } from './responses.js';
import { type Json, reversed, type OperationContext, withShared } from './operation-context.js';
import { describeRoles } from './security.js';
import type { Operation, Webhook, Webhooks } from './types.js';

/** The operations of one path or webhook, by upper-case method. */
type PathOperations = Map<string, Json>;

function writeOperation(
  operation: Webhook,
  path: string,
  placeholders: readonly PathParameter[],
  context: OperationContext,
): Json {
  const { list, notes, rules, joint } = writeParameters(
    operation.parameters ?? {},
    placeholders,
    context,
  );
  if (context.version === '3.0') rules.push(...describeRoles(operation.security, context.schemes));
  const described =
    notes.length === 0
      ? operation.description
      : [operation.description ?? [], notes].flat().join('\n\n');
  const description = describeRules(described, rules);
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

/** Writes an operation beside the others of its path. An error on the way names the operation. */
function addOperation(
  siblings: PathOperations,
  operation: Webhook,
  { path, placeholders = [] }: { path: string; placeholders?: readonly PathParameter[] },
  context: OperationContext,
): void {
  const method = operation.method.toUpperCase();
  try {
    if (siblings.has(method)) {
      throw new StipuleError(
        'STIPULE_OPENAPI_DUPLICATE_OPERATION',
        'OpenAPI holds one operation for a method and a path, whatever its placeholders are ' +
          'named. Leave one out, or give each its own document.',
      );
    }
    siblings.set(
      method,
      writeOperation(operation, path, placeholders, withShared(context, operation.schemas)),
    );
  } catch (cause) {
    if (!(cause instanceof StipuleError)) throw cause;
    throw new StipuleError(cause.code, `${labelOf(operation, path)}: ${cause.message}`, { cause });
  }
}

/** The Path Item Object. A method that has no field of its own is an additional operation. */
function writePathItem(operations: PathOperations): Json {
  const item: Json = {};
  const others: Json = {};
  for (const [method, operation] of operations) {
    const field = method.toLowerCase();
    if (METHODS.includes(field)) item[field] = operation;
    else others[method] = operation;
  }
  return setUnlessEmpty(item, 'additionalOperations', others);
}

/** Webhooks, or the expressions of one named callback, as path items. */
export function writeWebhooks(
  webhooks: Webhooks | undefined,
  context: OperationContext,
  callback?: string,
): Json {
  const items = listWebhooks(webhooks).map(([key, operations]) => {
    const siblings: PathOperations = new Map();
    for (const operation of operations) {
      addOperation(siblings, operation, { path: callback ?? key }, reversed(context));
    }
    return [key, writePathItem(siblings)] as const;
  });
  return Object.fromEntries(items);
}

const PLACEHOLDER = /\{[^{}]+\}/g;

interface Path {
  readonly template: string;
  readonly names: readonly string[];
  readonly operations: PathOperations;
}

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

function toParameters(
  operation: Operation,
  ownNames: readonly string[],
  path: Path,
): PathParameter[] {
  const { placeholders = {} } = operation;
  return ownNames.map((own, index) => {
    const given = Object.hasOwn(placeholders, own) ? placeholders[own] : undefined;
    const { key = own, pattern, description } = given ?? {};
    return { key, pattern, description, name: path.names[index] ?? own };
  });
}

/**
 * The Paths Object. Templates that differ only in their placeholders' names take the first one's.
 */
export function writePaths(operations: readonly Operation[], context: OperationContext): Json {
  const paths = new Map<string, Path>();
  for (const operation of operations) {
    const names = namesIn(operation);
    const shape = operation.path.replace(PLACEHOLDER, '{}');
    const path: Path = paths.get(shape) ?? {
      template: operation.path,
      names,
      operations: new Map(),
    };
    paths.set(shape, path);
    const placeholders = toParameters(operation, names, path);
    addOperation(path.operations, operation, { path: operation.path, placeholders }, context);
  }
  return Object.fromEntries(
    [...paths.values()].map((path) => [path.template, writePathItem(path.operations)]),
  );
}

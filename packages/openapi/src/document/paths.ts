import { invalidOptions } from '../invalid-options.js';
import { labelOf } from './list-operations.js';
import { addOperation, type PathOperations, writePathItem } from './operation.js';
import type { PathParameter } from './parameters.js';
import type { Json, OperationContext } from './operation-context.js';
import type { Operation } from './types.js';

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

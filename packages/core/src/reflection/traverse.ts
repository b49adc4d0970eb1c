import {
  allSchemas,
  anywhere,
  assertFinite,
  attachedSchemas,
  childSchemas,
} from '../analysis/graph.js';
import { type SchemaNode, isNode } from '../schema/node.js';
import { branchesOf, isInternalCopy, toNode } from '../schema/variants.js';
import type { AnySchema, Validator } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { getBuiltInId } from './schema.js';

type Key = string | number;

/** A walk that has entered this many schemas checks that no `lazy` makes new ones without end. */
const SUSPICIOUS_SIZE = 10_000;

/**
 * Visits a schema and each one inside it once, parents first: children, and those in patterns,
 * conditions and rules. `path` has the children's keys. Return `false` to skip what is inside.
 *
 * @example
 * reflection.walk(User, (schema, path) => console.log(path, reflection.getValidatorId(schema)));
 */
export function walk(
  validator: AnySchema,
  visit: (validator: Validator, path: readonly (string | number)[]) => unknown,
): void {
  const root = toNode(validator, 'walk');
  assertFinite(root);
  const seen = new Set<SchemaNode>();
  const path: Key[] = [];
  const waiting: { node: SchemaNode; depth: number; key?: Key }[] = [{ node: root, depth: 0 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node } = next;
    if (seen.has(node)) continue;
    seen.add(node);
    path.length = next.depth;
    if (next.key !== undefined) path.push(next.key);
    if (!isInternalCopy(node) && visit(toValidator(node), [...path]) === false) continue;
    const depth = path.length;
    const keyless = [...(node.kind.optionSchemas?.(node) ?? []), ...attachedSchemas(node)];
    for (const other of keyless.reverse()) waiting.push({ node: other, depth });
    for (const { key, value } of [...(node.kind.children?.(node) ?? [])].reverse()) {
      if (isNode(value)) waiting.push({ node: value, depth, key });
    }
  }
}

/**
 * Whether a test holds for a schema or any inside it, in patterns, conditions and rules too.
 * Share one `seen` between calls, and a large model is searched once and not for each use.
 */
export function someSchema(
  validator: AnySchema,
  matches: (schema: Validator) => boolean,
  seen?: Set<Validator>,
): boolean {
  let isFound = false;
  allSchemas(toNode(validator, 'someSchema'), (node) => {
    if (isFound || seen?.has(toValidator(node))) return false;
    if (node.kind.children) seen?.add(toValidator(node));
    isFound = matches(toValidator(node));
    return !isFound;
  });
  return isFound;
}

/**
 * Makes a memoized `someSchema` for one test, which is cheap to ask of every schema in a large
 * model. Make it once, at the top of a module: its answers are kept as long as the schemas are.
 */
export function createSearch(
  matches: (schema: Validator) => boolean,
): (validator: AnySchema) => boolean {
  const search = anywhere((node) => matches(toValidator(node)));
  return (validator) => search(toNode(validator, 'createSearch'));
}

/** The schemas that describe a node's value or a part of it, but for its named fields. */
function unnamedParts(node: SchemaNode): readonly SchemaNode[] {
  const { kind } = node;
  if (kind.members) return kind.members(node);
  if (kind.fields) return kind.optionSchemas?.(node) ?? [];
  return getBuiltInId(toValidator(node)) === 'logic.noneOf' ? [] : childSchemas(node);
}

/**
 * Visits each schema that describes the value or a part of it, parents first. It leaves out
 * forbidden schemas, and those that a value is only tested against: an `if`, the members of
 * `noneOf`, the schemas in rules. `name` is the dotted path of the field, and empty for the root.
 * A schema that holds others is visited wherever it is used, but entered only once; share one
 * `entered` between calls to extend that to all of them.
 */
export function walkValue(
  validator: AnySchema,
  visit: (schema: Validator, name: string) => void,
  entered: Pick<WeakSet<Validator>, 'has' | 'add'> = new Set(),
): void {
  const root = toNode(validator, 'walkValue');
  const waiting: [SchemaNode, string][] = [[root, '']];
  let count = 0;
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [node, name] = next;
    const { kind, options } = node;
    const schema = toValidator(node);
    if (options.forbidden === true) {
      // A condition may allow the value after all.
      if (options.conditions) for (const branch of branchesOf(node)) waiting.push([branch, name]);
      continue;
    }
    visit(schema, name);
    if ((!kind.children && !options.conditions) || entered.has(schema)) continue;
    entered.add(schema);
    if (++count === SUSPICIOUS_SIZE) assertFinite(root);
    const inside: [SchemaNode, string][] = [];
    const prefix = name === '' ? '' : `${name}.`;
    kind.fields?.(node).forEach((field, key) => inside.push([field, prefix + key]));
    for (const part of unnamedParts(node)) inside.push([part, name]);
    if (options.conditions) for (const branch of branchesOf(node)) inside.push([branch, name]);
    for (const entry of inside.reverse()) waiting.push(entry);
  }
}

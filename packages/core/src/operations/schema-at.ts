import { fieldNamesOf, leavesOf } from '../analysis/graph.js';
import { partsAt } from '../analysis/outline.js';
import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import { ASTChildKind, ASTChildType, type SchemaNode } from '../schema/node.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema, Validator } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';

function childAt(node: SchemaNode, key: string): SchemaNode | undefined {
  if (node.kind.recurs) return node.kind.members?.(node).map((target) => childAt(target, key))[0];
  const children = (node.kind.children?.(node) ?? []).filter(
    (child) => child.type === ASTChildType.VALIDATOR,
  );
  if (node.kind.name === 'record' && node.kind.module === 'complex') return children[1]?.value;
  const child =
    children.find((candidate) => String(candidate.key) === key) ??
    children.find((candidate) => candidate.kind === ASTChildKind.INFINITY && /^\d+$/.test(key));
  const own = child?.value ?? partsAt(node, key)[0];
  const leaves = leavesOf(node).filter((leaf) => leaf !== node);
  return own ?? leaves.map((leaf) => childAt(leaf, key)).find(Boolean);
}

/**
 * The schema of the value at a path, such as `'address/lines/0'`.
 *
 * @example
 * schemaAt(User, 'address/city').validate('Graz');
 */
export function schemaAt(
  schema: AnySchema,
  path: string | readonly (string | number)[],
): Validator {
  const keys = typeof path === 'string' ? path.split('/').filter(Boolean) : path.map(String);
  let node = toNode(schema, 'schemaAt');
  for (const [index, key] of keys.entries()) {
    // "keys/name" is another spelling of "name".
    const child = childAt(node, key) ?? (key === 'keys' && index < keys.length - 1 && node);
    if (!child) {
      const names = fieldNamesOf(leavesOf(node));
      const hint = names.length > 0 ? ` ${suggestName(key, names)}` : '';
      const message = `There is no schema at "${keys.slice(0, index + 1).join('/')}".${hint}`;
      throw new StipuleError('STIPULE_UNKNOWN_KEY', message);
    }
    node = child;
  }
  return toValidator(node);
}

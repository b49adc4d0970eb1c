// `readOnly` and `writeOnly`: fields that travel in one direction only.
import type { SchemaNode } from '../schema/node.js';
import { invalidOption } from '../schema/option-specs.js';
import { Type } from '../values/type-mask.js';
import { allSchemas, anywhere, childSchemas, layersOf } from './graph.js';
import { returnsInput } from './traits.js';

/** Validation leaves out `readOnly` values, and the serializer `writeOnly` ones. */
export type OneWay = 'readOnly' | 'writeOnly';

/** Whether the schema, or any schema inside it, has the option. */
export const holdsOneWay: Record<OneWay, (node: SchemaNode) => boolean> = {
  readOnly: anywhere(({ options }) => options.readOnly === true),
  writeOnly: anywhere(({ options }) => options.writeOnly === true),
};

/** Whether the option is on the schema, or on one that takes the same value, such as a member. */
export function isOneWay(node: SchemaNode, option: OneWay): boolean {
  if (node.options[option]) return true;
  if (!(node.kind.members ?? node.options.conditions) || !holdsOneWay[option](node)) return false;
  return layersOf(node).some(({ options }) => options[option]);
}

/** Throws where the option is inside the schema, and the value still could not be left out. */
export function verifyOneWay(root: SchemaNode, option: OneWay): void {
  if (!holdsOneWay[option](root)) return;
  for (const node of allSchemas(root)) {
    const { kind, options } = node;
    const children = childSchemas(node);
    // An item has a position to fill, and a record's key has a value.
    const isArray = kind.accepts?.(node, false) === Type.array;
    const unnamed = isArray ? children : kind.readsKeys && !kind.fields ? children.slice(0, 1) : [];
    if (unnamed.some((child) => isOneWay(child, option))) {
      const reason = `cannot be set on ${isArray ? 'an item' : 'a key'}`;
      throw invalidOption(kind.name, option, `${reason}. Set it on the ${kind.name} itself`);
    }
    if (option === 'writeOnly' || !returnsInput(node) || isOneWay(node, option)) continue;
    if (children.some(holdsOneWay.readOnly)) {
      const reason = 'returns the input as it came, with its readOnly fields. Remove the option';
      throw invalidOption(kind.name, options.raw ? 'raw' : 'base', reason);
    }
  }
}

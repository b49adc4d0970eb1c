// Small facts about a schema: what it holds, which types it takes, and how it changes a value.
import type { NodeOptions, ObjectNode, SchemaNode } from '../schema/node.js';
import { branchesOf } from '../schema/variants.js';
import { alternatives } from '../schema/wording.js';
import { Type, unite } from '../values/type-mask.js';
import { allRules, anywhere, layersOf, leavesOf } from './graph.js';

/** Whether validation has a step that only the async calls can run. */
export const isAsync = anywhere(
  (node) =>
    node.kind.isAsync?.(node) === true ||
    allRules(node.options.tests).some((rule) => rule.options.async === true),
);

/** Whether an async call can meet a promise: any custom test may return one. */
export const mayAwait = anywhere(
  (node) =>
    node.kind.isAsync?.(node) === true ||
    allRules(node.options.tests).some((rule) => rule.type === 'custom'),
);

/** Whether the value, or a part of it, is sensitive. */
export const holdsSensitive = anywhere((node) => node.options.sensitive === true);

/** Whether the node is a `lazy`, or leads to one. */
export const holdsLazy = anywhere((node) => node.kind.recurs === true);

/** Whether this very node may pass a value on without describing its parts. */
export function isUntyped(node: SchemaNode): boolean {
  return node.kind.isUntyped?.(node) === true;
}

/** Whether the value, or a part of it, may be untyped: accepted by `unknown`, `mixed` or `keep`. */
export const holdsUntyped = anywhere(
  (node: ObjectNode) => isUntyped(node) || node.options.unknownKeys === 'keep',
);

/** Whether this node's own steps can give another value than they were given. */
export function changesValue(node: SchemaNode): boolean {
  return node.options.transforms !== undefined || node.kind.changesValue?.(node) === true;
}

/** Whether any step, default or emptied value can make the output differ from the input. */
export const changesAnyValue = anywhere((node) => {
  const { options } = node;
  const fills = options.default !== undefined || Boolean(options.stripEmpty);
  return fills || options.coerce === true || changesValue(node);
});

/** Whether this node's own options can make its output the input as it came. */
export function returnsInput({ options }: SchemaNode): boolean {
  return options.base !== undefined || Boolean(options.raw);
}

/** Whether the output, or a part of it, can be the input as it came. */
export const mayReturnInput = anywhere(returnsInput);

/** Whether the output can lack keys that the input has. */
export const filtersKeys = anywhere((node) => node.kind.fields !== undefined);

/** Whether something other than the node's kind decides which values it takes. */
export function isRedirected({ base, conditions, stripEmpty }: NodeOptions): boolean {
  return base !== undefined || conditions !== undefined || Boolean(stripEmpty);
}

/** The `Type` bits of the present values that a node may accept. */
export function acceptedTypes(node: SchemaNode, coerce: boolean): number {
  if (isRedirected(node.options)) return Type.present;
  const decodes = node.options.coerce ?? coerce;
  // Empty text is absence where text is decoded, and any node may accept that.
  const text = decodes ? Type.string : Type.none;
  return text | (node.kind.accepts?.(node, decodes) ?? acceptedByMembers(node, decodes));
}

/** Walks with a list and not by recursion, since unions may form a long chain or a cycle. */
function acceptedByMembers(root: SchemaNode, coerce: boolean): number {
  let types: number = Type.none;
  const waiting = new Map([[root, coerce]]);
  for (const [node, decodes] of waiting) {
    for (const member of node.kind.members?.(node) ?? []) {
      const { kind, options } = member;
      if (kind.accepts || isRedirected(options)) types |= acceptedTypes(member, decodes);
      else if (!waiting.has(member)) waiting.set(member, options.coerce ?? decodes);
    }
    if (decodes) types |= Type.string;
  }
  return types;
}

/** The `Type` bits of the values that a node's tests and transforms can see. */
export function producedTypes(node: SchemaNode, seen: SchemaNode[] = []): number {
  if (seen.includes(node)) return Type.none;
  const own = node.kind.produces?.(node) ?? node.kind.accepts?.(node, false);
  if (own !== undefined) return own;
  const members = (node.kind.members?.(node) ?? []).flatMap((member) =>
    member.options.conditions ? branchesOf(member) : [member],
  );
  return unite(members.map((member) => producedTypes(member, [...seen, node])));
}

/** Whether empty text is a value for this node where text is decoded, and not absence. */
export function keepsEmptyText(node: SchemaNode): boolean {
  return leavesOf(node).some((leaf) => leaf.kind.keepsEmptyText?.(leaf) === true);
}

/** Whether the node takes objects by their keys, and nothing else. */
export function isObjectSchema(node: SchemaNode): boolean {
  // A codec may accept an object, but its output is another type and cannot be merged.
  if (layersOf(node).some(({ kind }) => kind.opaque && kind.module !== 'imported')) return false;
  const leaves = leavesOf(node);
  return leaves.length > 0 && leaves.every(readsKeys) && producedTypes(node) !== Type.none;
}

/** Whether this very node reads an object by its keys. */
export function readsKeys({ kind, options }: SchemaNode): boolean {
  return kind.readsKeys === true && options.base === undefined;
}

/** Validation leaves out `readOnly` values, and the serializer `writeOnly` ones. */
export type OneWay = 'readOnly' | 'writeOnly';

/** Which way a value travels. A schema's tags differ between validation and serializing. */
export interface Direction {
  /** The value is a schema's output, so no transform or codec runs before it is checked. */
  readonly isOutput: boolean;
  /** The option of the fields that are ignored. */
  readonly leftOut: OneWay;
}

/** Validation of input. */
export const INPUT: Direction = { isOutput: false, leftOut: 'readOnly' };
/** Serializing. */
export const OUTPUT: Direction = { isOutput: true, leftOut: 'writeOnly' };

/** In a path: any item of a list. */
export const ANY_ITEM = Symbol('any item');
/** In a path: any value of a record. */
export const ANY_VALUE = Symbol('any value');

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

/** Whether the node is sensitive, or a schema that takes the same value is. */
export function isSensitive(node: SchemaNode): boolean {
  return layersOf(node).some(({ options }) => options.sensitive);
}

/** A node's type in words, for a message. Where the value is secret, no constant is spelled out. */
export function expectedType(node: SchemaNode, isSecret: boolean): string {
  const leaves = leavesOf(node);
  const hides = isSecret || isSensitive(node);
  if (!hides || leaves.every((leaf) => !leaf.kind.constants)) return node.kind.expected(node);
  return alternatives(
    leaves.map((leaf) => (leaf.kind.constants ? 'an allowed value' : leaf.kind.expected(leaf))),
  );
}

/** The types of the nodes that finally take a node's value, in words. */
export function expectedOfLeaves(node: SchemaNode): string {
  return alternatives(leavesOf(node).map((leaf) => leaf.kind.expected(leaf)));
}

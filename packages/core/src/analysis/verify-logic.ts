// Mistakes in `allOf`, `conditional` and one-way fields that would let a value out unfiltered.
import { StipuleError } from '../errors/stipule-error.js';
import { type SchemaNode, byName } from '../schema/node.js';
import { invalidOption } from '../schema/option-specs.js';
import { isStoredSetting } from '../schema/stored.js';
import { isEqual } from '../values/equality.js';
import { isObject } from '../values/objects.js';
import { Type } from '../values/type-mask.js';
import {
  allSchemas,
  anywhere,
  childSchemas,
  delegatesOf,
  fieldNamesOf,
  flatten,
  leavesOf,
  question,
} from './graph.js';
import { type Outline, outlineOf } from './outline.js';
import {
  type OneWay,
  changesValue,
  holdsOneWay,
  isObjectSchema,
  isOneWay,
  isUntyped,
  producedTypes,
  returnsInput,
} from './traits.js';

/** The options of text that only check it. */
const CHECKS = ['minLength', 'maxLength', 'length', 'match', 'notMatch', 'allow', 'deny'];

/** How a schema changes text or a list, as data that can be compared. `undefined` if it does not. */
function cleaningOf(leaf: SchemaNode): unknown {
  const { kind, options } = leaf;
  const isText = producedTypes(leaf) === Type.string;
  if (!changesValue(leaf) || kind.readsKeys || !(isText || options.transforms)) return undefined;
  const names = isText ? Object.keys(kind.options ?? {}) : [];
  const settings = names
    .filter((name) => !CHECKS.includes(name) && byName(options)[name] !== undefined)
    .map((name) => `${name} ${String(byName(options)[name])}`);
  const transforms = options.transforms?.map((one) => one.name ?? one.apply);
  return [settings, transforms, options.transforms?.map((one) => one.arguments.map(String))];
}

/** Whether text that passed a schema may fail it once another has cleaned it. */
function mayFailOnceCleaned(leaf: SchemaNode): boolean {
  const checks = [...CHECKS, 'tests'].filter((name) => name !== 'maxLength');
  return checks.some((name) => byName(leaf.options)[name] !== undefined);
}

/** The path to a place that one schema cleans, and the other checks as it came or cleans otherwise. */
function findClash(first: Outline, second: Outline): string[] | undefined {
  const seen = new Map<Outline, Set<Outline>>();
  const waiting = [{ left: first, right: second, path: [] as string[] }];
  for (const { left, right, path } of waiting) {
    const partners = seen.get(left) ?? new Set();
    if (partners.has(right) || left.isOpaque || right.isOpaque) continue;
    seen.set(left, partners.add(right));
    const [ours = [], theirs = []] = [left, right].map(({ leaves }) =>
      leaves.map(cleaningOf).filter((cleaning) => cleaning !== undefined),
    );
    const checksUncleaned = (ours.length > 0 ? right : left).leaves.some(mayFailOnceCleaned);
    const bothClean = ours.length > 0 && theirs.length > 0;
    if ((bothClean || checksUncleaned) && !isEqual(ours, theirs)) return path;
    // The empty key stands for a record's values, and the index for a list's items.
    for (const key of new Set([...fieldNamesOf([...left.leaves, ...right.leaves]), '', 0])) {
      const [ourPart, theirPart] = [left.partAt(key), right.partAt(key)];
      if (!ourPart?.isDeclared || !theirPart?.isDeclared) continue;
      const inner = [...path, typeof key === 'string' && key !== '' ? key : '*'];
      waiting.push({ left: ourPart.outline, right: theirPart.outline, path: inner });
    }
  }
  return undefined;
}

const cleansAnywhere = anywhere((node) => cleaningOf(node) !== undefined);

const checkEachAllOf = anywhere((node) => {
  const { kind, structure } = node;
  if (!kind.mergesMembers || (isObject(structure) && isStoredSetting(structure))) return false;
  if (!cleansAnywhere(node)) return false;
  const objects = (kind.members?.(node) ?? []).filter(isObjectSchema);
  const outlines = objects.map((member) => outlineOf([member]));
  outlines.forEach((outline, index) => {
    const [path] = outlines
      .slice(0, index)
      .flatMap((other) => findClash(other, outline)?.join('.') ?? []);
    if (path === undefined) return;
    throw new StipuleError(
      'STIPULE_INVALID_ARGUMENT',
      `Two members of an allOf() change "${path}" in different ways, so one would not check the ` +
        "value that is kept. Put the field's sanitizers, transforms and checks in one member.",
    );
  });
  return false;
});

/** Throws for an `allOf` whose objects would check different texts for one field. */
export function verifyCleaning(root: SchemaNode): void {
  checkEachAllOf(root);
}

function lacksBranch(node: SchemaNode): boolean {
  return node.kind.members !== undefined && isUntyped(node);
}

/** Whether the node is an `allOf` with a member that filters the value for the others. */
function hasFilter(node: SchemaNode): boolean {
  const members = node.kind.mergesMembers ? delegatesOf(node) : undefined;
  return members?.some((member) => !outlineOf([member]).mayBeUntyped) === true;
}

const holdsOpenConditional = anywhere(lacksBranch);

const sendsWhole = question<boolean>(false, (node, ask) => {
  if (!holdsOpenConditional(node) || isOneWay(node, 'writeOnly')) return false;
  const unfiltered = new Set<SchemaNode>();
  flatten([node], (layer) => (hasFilter(layer) ? undefined : delegatesOf(layer)), unfiltered);
  // The children of `noneOf` only test the value.
  const parts = leavesOf(node).flatMap((leaf) => (isUntyped(leaf) ? [] : childSchemas(leaf)));
  return [...unfiltered].some(lacksBranch) || parts.some(ask);
});

/** Throws where the serializer would send a value whole because a `conditional` lacks a branch. */
export function verifyBranches(root: SchemaNode): void {
  if (!sendsWhole(root)) return;
  throw new StipuleError(
    'STIPULE_INVALID_ARGUMENT',
    'A conditional() without both "then" and "else" cannot be serialized: the missing branch ' +
      'would send the whole value. Add the branch. Write unknown() there to send anything.',
  );
}

/** Throws where the option is inside the schema, and the value still could not be left out. */
export function verifyOneWay(root: SchemaNode, option: OneWay): void {
  if (!holdsOneWay[option](root)) return;
  for (const node of allSchemas(root, holdsOneWay[option])) {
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

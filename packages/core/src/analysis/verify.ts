// The mistakes that only show in a whole schema: refs that cannot work, and uses of `allOf`,
// `conditional` and one-way fields that would let a value out unchecked or unfiltered.
import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import { type SchemaNode, byName } from '../schema/node.js';
import { invalidOption } from '../schema/option-specs.js';
import { type Need, isReference } from '../schema/ref.js';
import { isStoredSetting } from '../schema/stored.js';
import { toNode } from '../schema/variants.js';
import { alternatives, show } from '../schema/wording.js';
import { isEqual } from '../values/equality.js';
import { isArray, isObject } from '../values/objects.js';
import { Type, typeOf } from '../values/type-mask.js';
import {
  allSchemas,
  anywhere,
  attachedSchemas,
  childSchemas,
  delegatesOf,
  fieldNamesOf,
  flatten,
  leavesOf,
  question,
} from './graph.js';
import { type Outline, outlineOf } from './outline.js';
import {
  type FieldUse,
  findOutwardUses,
  holdsRef,
  needIn,
  outwardUses,
  ownRefs,
  refersToFields,
  typesJudgedBy,
} from './refs.js';
import {
  type OneWay,
  changesValue,
  expectedType,
  holdsOneWay,
  isObjectSchema,
  isOneWay,
  isRedirected,
  isUntyped,
  producedTypes,
  returnsInput,
} from './traits.js';

/** Throws for the first mistake that concerns a call which leaves out such values. */
export function refuseMistakes(root: SchemaNode, leftOut: OneWay): void {
  const mistakes = findRefMistakes(root);
  if (holdsOneWay[leftOut](root)) mistakes.push(...findRefMistakes(root, leftOut));
  const first = mistakes.find(
    ({ use, isMistyped }) => !isMistyped || !isStoredSetting(use.test ?? use.ref),
  );
  if (first) throw first.error;
  verifyOneWay(root, leftOut);
  if (leftOut === 'readOnly') verifyCleaning(root);
  else verifyBranches(root);
}

/** A ref that cannot work, with the error that says why. */
interface RefMistake {
  readonly use: FieldUse;
  readonly error: StipuleError;
  /** Set where the field exists, but its type does not suit the option. */
  readonly isMistyped?: boolean;
}

/** A schema whose refs are still to be checked. */
interface Visit {
  readonly node: SchemaNode;
  /** Whether no object encloses it. */
  readonly isOutermost: boolean;
  /** The objects that describe the same value, as the members of an `allOf` do. */
  readonly peers: readonly SchemaNode[];
}

/** Options that decide what a value is, so that a circle of them has no answer. */
const SHAPING_OPTIONS = new Set(['default', 'stripEmpty', 'raw', 'when']);

const LEADS_OUT: Fault = { reason: 'It leads out of the outermost object.' };

/** The refs that cannot work. With `leftOut`, those of a call that leaves such fields out. */
export function findRefMistakes(root: SchemaNode, leftOut?: OneWay): RefMistake[] {
  const mistakes: RefMistake[] = [];
  if (!refersToFields(root)) return mistakes;
  const seen = new Set<SchemaNode>();
  const stack: Visit[] = [{ node: root, isOutermost: true, peers: [] }];
  for (let visit = stack.pop(); visit; visit = stack.pop()) {
    const { node } = visit;
    if (seen.has(node) || !refersToFields(node)) continue;
    if (leftOut && isOneWay(node, leftOut)) continue;
    seen.add(node);
    if (node.kind.fields) mistakes.push(...mistakesIn(visit, leftOut));
    for (const next of visitsAfter(visit).reverse()) stack.push(next);
  }
  const strays = outwardUses(root)
    .filter(({ target, from }) => target.up < Infinity || from.length === 0)
    .map((use) => ({ use, error: refError(use.ref.path, use.from, LEADS_OUT) }));
  return [...mistakes, ...strays];
}

function visitsAfter({ node, isOutermost, peers }: Visit): Visit[] {
  const { kind } = node;
  const memberPeers = kind.mergesMembers ? [...peers, ...leavesOf(node)] : peers;
  const inner = {
    isOutermost: isOutermost && !kind.fields,
    peers: kind.members ? memberPeers : [],
  };
  return [
    ...attachedSchemas(node).map((attached) => ({ node: attached, isOutermost, peers })),
    ...childSchemas(node).map((child) => ({ node: child, ...inner })),
  ];
}

function mistakesIn({ node, peers, isOutermost }: Visit, leftOut?: OneWay): RefMistake[] {
  const patterned = (node.kind.optionSchemas?.(node) ?? []).map((field) => ['*', field] as const);
  const uses = [...(node.kind.fields?.(node) ?? []), ...patterned].flatMap(([key, field]) =>
    findOutwardUses(field, isOutermost)
      .filter(({ target }) => target.up === 0 || (isOutermost && target.up === Infinity))
      .map((use) => ({ ...use, from: [key, ...use.from] })),
  );
  return [
    ...uses.flatMap((use) => mistakeInPath(use, [node, ...peers], leftOut) ?? []),
    ...circlesOf(uses.filter(({ name, isRule }) => !isRule && SHAPING_OPTIONS.has(name))),
  ];
}

function mistakeInPath(
  use: FieldUse,
  objects: readonly SchemaNode[],
  leftOut: OneWay | undefined,
): RefMistake | undefined {
  const { ref, from, holder, name, isRule, target, test } = use;
  const need = needIn(holder, name, isRule);
  // Validation has already made the checks that the serializer skips, but a condition picks a schema.
  const matters = test !== undefined || (need !== undefined && leftOut === 'readOnly');
  if (leftOut && (!matters || isOneWay(holder, leftOut))) return undefined;
  if (leftOut && faultInPath(objects, from, { leftOut })?.isLeftOut) return undefined;
  const fault = faultInPath(objects, target.keys, { need, test, leftOut });
  return fault && { use, error: refError(ref.path, from, fault), isMistyped: fault.isMistyped };
}

/** Why a path cannot be used. */
interface Fault {
  readonly reason: string;
  readonly isMistyped?: boolean;
  readonly isLeftOut?: boolean;
}

/** What the field at the end of a path is for. */
interface Purpose {
  readonly need?: Need | undefined;
  readonly test?: SchemaNode | undefined;
  readonly leftOut?: OneWay | undefined;
  /** Whether the path may start in a record or a list. */
  readonly mayStartOpen?: boolean;
}

/** Follows keys through declared fields, as far as there are any. */
function faultInPath(
  objects: readonly SchemaNode[],
  keys: readonly string[],
  { need, test, leftOut, mayStartOpen = false }: Purpose,
): Fault | undefined {
  let holders = objects;
  for (const key of keys) {
    const leaves = holders.flatMap((holder) => leavesOf(holder));
    const mayBeOpen = mayStartOpen || holders !== objects;
    if (mayBeOpen && leaves.some((leaf) => hasOpenKeys(leaf, key))) return undefined;
    const fields = leaves.flatMap((leaf) => [...(leaf.kind.fields?.(leaf) ?? [])]);
    holders = fields.filter(([name]) => name === key).map(([, field]) => field);
    if (holders.length === 0) {
      const names = fields.map(([name]) => name);
      return { reason: `There is no field "${key}". ${suggestName(key, names)}` };
    }
    if (leftOut && holders.every((field) => isOneWay(field, leftOut))) {
      const reason = `"${key}" is ${leftOut}. Pass its value in the context, or use another schema.`;
      return { reason, isLeftOut: true };
    }
  }
  if (holders.some(({ options }) => isRedirected(options) || options.raw)) return undefined;
  const mistyped = (demand: string): Fault => {
    const given = alternatives(holders.map((field) => expectedType(field, false)));
    return { reason: `${demand}, and is ${given}.`, isMistyped: true };
  };
  const mayBe = (types: number): boolean => holders.some((one) => producedTypes(one) & types);
  if (need && !mayBe(need.types)) return mistyped(`It must be ${need.words}`);
  if (test === undefined) return undefined;
  if (mayBe(Type.present) && !mayBe(typesJudgedBy(test))) {
    return mistyped('It must have a type that the bounds and patterns of the test apply to');
  }
  const stray = comparedBy(test).find((value) => !holders.some((one) => mayEqual(one, value)));
  return stray === undefined ? undefined : mistyped(`It is compared with ${show(stray)}`);
}

/** The present values that a condition's test compares its target with. */
function comparedBy(test: SchemaNode): unknown[] {
  const { allow, deny, coerce, sensitive } = test.options;
  const constants = test.kind.constants?.(test);
  if (changesValue(test) || coerce || sensitive) return [];
  const lists = constants ? [constants] : test.kind.name === 'mixed' ? [allow, deny] : [];
  return lists
    .flatMap((list) => (isArray(list) ? list : []))
    .filter((value) => value !== null && value !== undefined && !isReference(value));
}

function mayEqual(field: SchemaNode, value: unknown): boolean {
  const constants = field.kind.constants?.(field) ?? [];
  // The members of a union may share a condition on their tag, so a lone constant rules nothing out.
  if (constants.length > 1 && !changesValue(field)) return constants.includes(value);
  return (producedTypes(field) & typeOf(value)) !== 0;
}

/** A ref to the run's context, for a caller that knows what the context will hold. */
export interface ContextRef {
  readonly path: string;
  readonly keys: readonly string[];
  /** Whether validation throws if the ref leads to nothing. In a condition's test, it does not. */
  readonly isRequired: boolean;
  /** Throws unless `keys` name a field of a suitable type in the output of `schema`. */
  verifyAgainst(schema: unknown, keys: readonly string[]): void;
}

/** Every ref to the context in a schema, at any depth. */
export function findContextRefs(root: SchemaNode): ContextRef[] {
  return allSchemas(root, holdsRef).flatMap((node) =>
    ownRefs(node).flatMap(({ ref: { path = '', target }, name, isRule, test }) => {
      if (target.source !== 'context') return [];
      const need = needIn(node, name, isRule);
      const purpose: Purpose = { need, test, leftOut: 'readOnly', mayStartOpen: true };
      const verifyAgainst = (holder: unknown, keys: readonly string[]): void => {
        const fault = faultInPath([toNode(holder, 'verifyAgainst')], keys, purpose);
        if (fault) throw refError(path, [], fault);
      };
      return { path, keys: target.keys, isRequired: need !== undefined, verifyAgainst };
    }),
  );
}

/** Lists, records and untyped values have parts that no shape declares. */
function hasOpenKeys(node: SchemaNode, key: string): boolean {
  if (node.kind.fields) return false;
  const types = producedTypes(node);
  return (types & (Type.array | Type.object)) !== 0 || (key === 'length' && types === Type.string);
}

function circlesOf(uses: readonly FieldUse[]): RefMistake[] {
  const circles: RefMistake[] = [];
  const cleared = new Set<FieldUse>();
  const visit = (use: FieldUse, trail: readonly FieldUse[]): void => {
    if (cleared.has(use)) return;
    if (trail.includes(use)) {
      const names = [...trail.slice(trail.indexOf(use)), use].map(({ from }) => from.join('.'));
      const message =
        `Defaults or conditions depend on each other in a circle: ${names.join(' -> ')}. ` +
        'Make one of these fields independent, or move the check to a test on the object.';
      circles.push({ use, error: new StipuleError('STIPULE_CIRCULAR_REF', message) });
      return;
    }
    for (const next of uses) {
      if (overlap(use.target.keys, next.from)) visit(next, [...trail, use]);
    }
    cleared.add(use);
  };
  for (const use of uses) visit(use, []);
  return circles;
}

function overlap(left: readonly string[], right: readonly string[]): boolean {
  return left.every((key, index) => index >= right.length || key === right[index]);
}

function refError(path: string | undefined, from: readonly string[], fault: Fault): StipuleError {
  const location = from.length > 0 ? ` in "${from.join('.')}"` : '';
  let problem = fault.isMistyped ? 'names a field of the wrong type' : 'names no declared field';
  if (fault.isLeftOut) problem = 'names a field that is left out, and so is always absent';
  const message = `ref("${path}")${location} ${problem}. ${fault.reason}`;
  return new StipuleError('STIPULE_UNKNOWN_REF', message);
}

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

/** Throws for an `allOf` whose objects would check different texts for one field. */
const verifyCleaning = anywhere((node) => {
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
function verifyBranches(root: SchemaNode): void {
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

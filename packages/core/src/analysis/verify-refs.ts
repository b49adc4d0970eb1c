import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { SchemaNode } from '../schema/node.js';
import type { Need } from '../schema/ref.js';
import { isStoredSetting, runDeferredRefusals } from '../schema/stored.js';
import { toNode } from '../schema/variants.js';
import { alternatives } from '../schema/wording.js';
import { Type } from '../values/type-mask.js';
import { expectedType } from './expected.js';
import { anywhere, attachedSchemas, childSchemas, leavesOf } from './graph.js';
import {
  type FieldUse,
  contextUses,
  nearbyUses,
  needIn,
  outwardUses,
  refersToFields,
  shapesValue,
} from './refs.js';
import { holdsLazy, isRedirected, producedTypes } from './traits.js';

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

const runRefusals = anywhere(({ options }) => {
  runDeferredRefusals([options.tests, options.transforms, options.allow, options.deny]);
  return false;
});

/** Throws for a ref that names no declared field, and for defaults or conditions in a circle. */
export function verifyRefs(root: SchemaNode): void {
  if (holdsLazy(root)) runRefusals(root);
  const first = findRefMistakes(root).find(
    ({ use, isMistyped }) => !isMistyped || !isStoredSetting(use.ref),
  );
  if (first) throw first.error;
}

const LEADS_OUT: Fault = { reason: 'It leads out of the outermost object.' };

/** Every ref that `verifyRefs` would throw for. */
export function findRefMistakes(root: SchemaNode): RefMistake[] {
  const mistakes: RefMistake[] = [];
  if (!refersToFields(root)) return mistakes;
  const seen = new Set<SchemaNode>();
  const stack: Visit[] = [{ node: root, isOutermost: true, peers: [] }];
  for (let visit = stack.pop(); visit; visit = stack.pop()) {
    const { node, isOutermost, peers } = visit;
    if (seen.has(node) || !refersToFields(node)) continue;
    seen.add(node);
    if (node.kind.fields) mistakes.push(...mistakesIn(node, [node, ...peers], isOutermost));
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

function mistakesIn(node: SchemaNode, objects: SchemaNode[], isOutermost: boolean): RefMistake[] {
  const patterned = (node.kind.optionSchemas?.(node) ?? []).map((field) => ['*', field] as const);
  const uses = [...(node.kind.fields?.(node) ?? []), ...patterned].flatMap(([key, field]) =>
    (isOutermost ? outwardUses(field) : nearbyUses(field))
      .filter(({ target }) => target.up === 0 || (isOutermost && target.up === Infinity))
      .map((use) => ({ ...use, from: [key, ...use.from] })),
  );
  return [
    ...uses.flatMap((use) => mistakeInPath(use, objects) ?? []),
    ...circlesOf(uses.filter(shapesValue)),
  ];
}

function mistakeInPath(use: FieldUse, objects: readonly SchemaNode[]): RefMistake | undefined {
  const { ref, from, holder, name, isRule, target } = use;
  const fault = faultInPath(objects, target.keys, needIn(holder, name, isRule), false);
  return fault && { use, error: refError(ref.path, from, fault), isMistyped: fault.isMistyped };
}

/** Why a path cannot be used. */
interface Fault {
  readonly reason: string;
  readonly isMistyped?: boolean;
}

/** Follows keys through declared fields, as far as there are any. */
function faultInPath(
  objects: readonly SchemaNode[],
  keys: readonly string[],
  need: Need | undefined,
  mayStartOpen: boolean,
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
  }
  const mayFit = (field: SchemaNode): boolean =>
    isRedirected(field.options) ||
    Boolean(field.options.raw) ||
    (producedTypes(field) & (need?.types ?? Type.present)) !== 0;
  if (need === undefined || holders.some(mayFit)) return undefined;
  const given = alternatives(holders.map((field) => expectedType(field, false)));
  return { reason: `It must be ${need.words}, and is ${given}.`, isMistyped: true };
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
export function contextRefsOf(schema: unknown): ContextRef[] {
  return contextUses(toNode(schema, 'contextRefsOf')).map(({ ref, keys, need }) => ({
    path: ref.path ?? '',
    keys,
    isRequired: need !== undefined,
    verifyAgainst(holder, inner): void {
      const fault = faultInPath([toNode(holder, 'verifyAgainst')], inner, need, true);
      if (fault) throw refError(ref.path, [], fault);
    },
  }));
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
      circles.push({ use, error: circle([...trail.slice(trail.indexOf(use)), use]) });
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
  const problem = fault.isMistyped ? 'names a field of the wrong type' : 'names no declared field';
  const message = `ref("${path}")${location} ${problem}. ${fault.reason}`;
  return new StipuleError('STIPULE_UNKNOWN_REF', message);
}

function circle(uses: readonly FieldUse[]): StipuleError {
  return new StipuleError(
    'STIPULE_CIRCULAR_REF',
    'Defaults or conditions depend on each other in a circle: ' +
      `${uses.map((use) => use.from.join('.')).join(' -> ')}. ` +
      'Make one of these fields independent, or move the check to a test on the object.',
  );
}

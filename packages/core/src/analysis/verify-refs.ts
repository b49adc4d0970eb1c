import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { SchemaNode } from '../schema/node.js';
import { runDeferredRefusals } from '../schema/stored.js';
import { Type } from '../values/type-mask.js';
import { anywhere, attachedSchemas, childSchemas, leavesOf } from './graph.js';
import { type FieldUse, nearbyUses, outwardUses, refersToFields } from './refs.js';
import { holdsLazy, producedTypes } from './traits.js';

/** A ref that cannot work, with the error that says why. */
interface RefMistake {
  readonly use: FieldUse;
  readonly error: StipuleError;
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
  const [first] = findRefMistakes(root);
  if (first) throw first.error;
}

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
    .map((use) => unknownField(use, 'It leads out of the outermost object.'));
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
    ...circlesOf(uses.filter((use) => use.shapesValue)),
  ];
}

function mistakeInPath(use: FieldUse, objects: readonly SchemaNode[]): RefMistake | undefined {
  let holders = objects;
  for (const key of use.target.keys) {
    const leaves = holders.flatMap((holder) => leavesOf(holder));
    if (holders !== objects && leaves.some((leaf) => hasOpenKeys(leaf, key))) break;
    const fields = leaves.flatMap((leaf) => [...(leaf.kind.fields?.(leaf) ?? [])]);
    holders = fields.filter(([name]) => name === key).map(([, field]) => field);
    if (holders.length === 0) {
      const names = fields.map(([name]) => name);
      return unknownField(use, `There is no field "${key}". ${suggestName(key, names)}`);
    }
  }
  return undefined;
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

function unknownField(use: FieldUse, reason: string): RefMistake {
  const { ref, from } = use;
  const location = from.length > 0 ? ` in "${from.join('.')}"` : '';
  const message = `ref("${ref.path}")${location} names no declared field. ${reason}`;
  return { use, error: new StipuleError('STIPULE_UNKNOWN_REF', message) };
}

function circle(uses: readonly FieldUse[]): StipuleError {
  return new StipuleError(
    'STIPULE_CIRCULAR_REF',
    'Defaults or conditions depend on each other in a circle: ' +
      `${uses.map((use) => use.from.join('.')).join(' -> ')}. ` +
      'Make one of these fields independent, or move the check to a test on the object.',
  );
}

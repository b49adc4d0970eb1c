/*
 * An object leaves out its own one-way fields and `stripKeys`. Where several schemas take one value,
 * as in a union or an `allOf`, another of them may keep those keys. A mask removes them afterwards.
 */
import { allRules, anywhere, delegatesOf, flatten } from '../analysis/graph.js';
import { memoizeByKey, partsAt } from '../analysis/outline.js';
import { type OneWay, holdsOneWay, isOneWay } from '../analysis/traits.js';
import type { Subtrees } from '../runtime/run.js';
import { type ObjectNode, type SchemaNode, entryIn, isNode, numberOf } from '../schema/node.js';
import { Encoded } from '../values/encoded.js';
import {
  type Dictionary,
  isArray,
  isObject,
  isPlainObject,
  writeProperty,
} from '../values/objects.js';

/** What the masks under one root share. A recursive schema has finitely many of them. */
interface Family {
  readonly option: OneWay;
  readonly countsStripKeys: boolean;
  readonly masks: Map<string, Mask>;
}

const REMOVE = Symbol('remove');

const holdsStripKeys = anywhere(({ options }: ObjectNode) => options.stripKeys !== undefined);

/** Whether the output, or a part of it, can have keys that no shape names. */
const keepsUnnamedKeys = anywhere(
  (node: ObjectNode) =>
    node.options.unknownKeys === 'keep' ||
    node.options.patterns !== undefined ||
    node.kind.isUntyped?.(node) === true ||
    (node.kind.readsKeys === true && !node.kind.fields),
);

/** The schemas that only judge a node's value: its `if`, and the choices of each `oneOfType`. */
function testedAgainst(node: SchemaNode): SchemaNode[][] {
  const { kind, options } = node;
  const test = kind.members && kind.children?.(node).find(({ key }) => key === 'if')?.value;
  const choices = allRules(options.tests).map((rule) => rule.arguments.flat().filter(isNode));
  return [[test].filter(isNode), ...choices].filter(({ length }) => length > 0);
}

/** The keys that some schemas of a value leave out, unless another has them as ordinary fields. */
class Mask {
  readonly #at: (key: string | number) => Mask | typeof REMOVE | undefined;

  /** Returns `undefined` if the schemas leave nothing out. */
  static of(schemas: readonly SchemaNode[], family: Family): Mask | undefined {
    const { option, countsStripKeys, masks } = family;
    const leavesOut = (node: SchemaNode): boolean =>
      holdsOneWay[option](node) || (countsStripKeys && holdsStripKeys(node));
    if (!schemas.some(leavesOut)) return undefined;
    const layers = new Set<SchemaNode>();
    const leaves = flatten(schemas, delegatesOf, layers);
    // This loop also visits the layers that it adds.
    for (const layer of layers) {
      leaves.push(...flatten(testedAgainst(layer).flat(), delegatesOf, layers));
    }
    return entryIn(masks, leaves.map(numberOf).sort().join(), () => new Mask(leaves, family));
  }

  private constructor(leaves: readonly ObjectNode[], family: Family) {
    const isLeftOut = (schema: SchemaNode): boolean => isOneWay(schema, family.option);
    this.#at = memoizeByKey(leaves, (key) => {
      const schemas = leaves.flatMap((leaf) => partsAt(leaf, key));
      if (typeof key === 'number') return Mask.of(schemas, family);
      const fields = leaves.flatMap((leaf) => leaf.kind.fields?.(leaf).get(key) ?? []);
      const isStripped =
        family.countsStripKeys && leaves.some(({ options }) => options.stripKeys?.includes(key));
      const isRemoved = (isStripped || schemas.some(isLeftOut)) && fields.every(isLeftOut);
      return isRemoved ? REMOVE : Mask.of(schemas, family);
    });
  }

  /** The output without the masked keys. It is copied where it changes: a part may be the input. */
  apply(output: unknown, subtrees?: Subtrees): unknown {
    if (!isObject(output)) return output;
    const masked = subtrees?.masked;
    if (masked?.get(this)?.has(output)) return output;
    const result = this.#applyToParts(output, subtrees);
    masked?.set(this, (masked.get(this) ?? new WeakSet()).add(result));
    return result;
  }

  #applyToParts(output: object, subtrees: Subtrees | undefined): object {
    if (output instanceof Encoded) {
      const wire = this.apply(output.wire, subtrees);
      return wire === output.wire ? output : new Encoded(output.value, wire);
    }
    let isChanged = false;
    const applyAt = (key: string | number, part: unknown): unknown => {
      const mask = this.#at(key);
      const result = mask === REMOVE ? REMOVE : mask ? mask.apply(part, subtrees) : part;
      isChanged ||= !Object.is(result, part);
      return result;
    };
    if (isArray(output)) {
      const items = output.map((item, index) => applyAt(index, item));
      return isChanged ? items : output;
    }
    if (!isPlainObject(output)) return output;
    const kept: Dictionary = {};
    for (const key of Object.keys(output)) {
      const part = applyAt(key, output[key]);
      if (part !== REMOVE) writeProperty(kept, key, part);
    }
    return isChanged ? kept : output;
  }
}

/** The masks that a node's output goes through. */
export function findMasks(node: ObjectNode, option: OneWay): Mask[] {
  const { kind, options } = node;
  const members = kind.members?.(node) ?? [];
  const maskOf = (schemas: readonly SchemaNode[], countsStripKeys: boolean): Mask | undefined =>
    Mask.of(schemas, { option, countsStripKeys, masks: new Map() });
  const tested = testedAgainst(node);
  // The one-way fields of each of these go, whatever the node's other schemas declare.
  const binding = [...(kind.mergesMembers ? members.map((member) => [member]) : []), ...tested];
  const overlaps = members.length > 1 || tested.length > 0 || (options.patterns?.length ?? 0) > 1;
  const masks = binding.map((schemas) => maskOf(schemas, false));
  if (overlaps && keepsUnnamedKeys(node)) masks.push(maskOf([node], true));
  return masks.filter((mask) => mask !== undefined);
}

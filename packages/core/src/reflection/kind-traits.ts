import { kindOf } from '../compiler/kind.js';
import type { KindInfo, SchemaNode } from '../schema/node.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { type BuiltInId, getBuiltInId } from './built-in.js';

/** What holds for every schema of a kind, whatever its options. */
export interface KindTraits {
  /** It is built in, and has no schema among its children. */
  readonly isLeaf: boolean;
  /** It looks up its member on first use, so it may lead back to itself. */
  readonly isLazy: boolean;
  /** A user's function makes its output: a `codec`, or a kind made with `defineKind`. */
  readonly isOpaque: boolean;
  /** Its output is decoded from the JSON, as a `Date` is from text, and is not that JSON. */
  readonly decodes: boolean;
  /** Its `allow` and `deny` hold globs or ranges, and not values. */
  readonly hasPatternLists: boolean;
  /** Its lists and rules take spellings that differ in letter case for the same value. */
  readonly ignoresCase: boolean;
  /** Its strings are dates or times, which bounds compare as such. */
  readonly holdsTimes: boolean;
}

const DECODING: readonly (BuiltInId | undefined)[] = [
  'primitive.bigint',
  'datetime.date',
  'format.bytes',
  'system.ip',
];

const known = new WeakMap<KindInfo, KindTraits>();

/** The traits of a node's kind. */
export function traitsOf(node: SchemaNode): KindTraits {
  const kind = kindOf(node);
  let traits = known.get(kind);
  if (traits === undefined) {
    const id = getBuiltInId(toValidator(node));
    const holdsValues = kind.constants !== undefined || id === 'complex.pattern';
    traits = Object.freeze({
      isLeaf: id !== undefined && (kind.children === undefined || holdsValues),
      isLazy: kind.recurs === true,
      isOpaque: kind.opaque === true,
      decodes: kind.opaque === true || DECODING.includes(id),
      hasPatternLists: kind.checkAllowDeny !== undefined,
      ignoresCase: kind.canonical !== undefined,
      holdsTimes: kind.timeOf !== undefined,
    });
    known.set(kind, traits);
  }
  return traits;
}

/** What holds for every schema of this one's kind. Each kind has one such object. */
export function getKindTraits(validator: AnySchema): KindTraits {
  return traitsOf(toNode(validator, 'getKindTraits'));
}

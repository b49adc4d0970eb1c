import type { Kind } from '../../compiler/kind.js';
import { identifyForeign } from '../../schema/foreign.js';
import {
  ASTChildKind,
  type Child,
  type SchemaNode,
  isNode,
  schemaChild,
} from '../../schema/node.js';
import {
  type OptionSpec,
  choiceSpec,
  invalidArgument,
  invalidOption,
  optionSpec,
} from '../../schema/option-specs.js';
import { toNode } from '../../schema/variants.js';
import { sentencesIf, show, showList } from '../../schema/wording.js';
import type { Apply, InputOf, OutputOf, WrittenOf } from '../../types/flags.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { Shape, ShapeInput, ShapeOutput, ShapeWritten } from '../../types/shape.js';
import type { AnySchema, Validating } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { isRegExp } from '../../values/builtins.js';
import { isArray, isPlainObject } from '../../values/objects.js';
import { Type } from '../../values/type-mask.js';
import {
  KEY_COUNT_OPTIONS,
  type KeyCountOptions,
  keyCountConstraints,
  readObject,
  verifyKeyCounts,
} from '../shared/objects.js';
import {
  type NestedNode,
  emitFields,
  keepsOtherKeys,
  needsScope,
  streamFields,
} from './nested-fields.js';

/** The options of `nested`. */
export interface NestedOptions<Value = Loose, Input = Value>
  extends RawOptions<Value, Input>, KeyCountOptions {
  /** What becomes of keys that neither the shape nor a pattern names. By default, `'strip'`. */
  readonly unknownKeys?: 'strip' | 'reject' | 'keep';
  /** Keys that neither `'keep'` nor a pattern lets through. `omit` and `pick` add to them. */
  readonly stripKeys?: readonly string[];
  /** Schemas for keys that the shape does not name. Every pattern that matches a key applies. */
  readonly patterns?: readonly (readonly [RegExp, AnySchema])[];
}

/** The schema of an object with these fields. `Flags` stands for its options. */
export interface NestedSchema<Fields extends Shape, Flags = never> extends Validating<{
  // The output and written types depend on the input type only through flags, so without flags it
  // is not computed.
  readonly output: [Flags] extends [never]
    ? ShapeOutput<Fields>
    : OutputOf<ShapeOutput<Fields>, ShapeInput<Fields>, Flags>;
  readonly input: InputOf<ShapeInput<Fields>, Flags>;
  readonly written: [Flags] extends [never]
    ? ShapeWritten<Fields>
    : WrittenOf<ShapeWritten<Fields>, ShapeInput<Fields>, Flags>;
}> {
  /** Carries the type. It has no value. */
  readonly '~flags'?: Flags;
  /** A copy with these options merged in. `undefined` removes a setting. */
  with<const List extends readonly NestedOptions[]>(
    ...options: Known<List, NestedOptions>
  ): NestedSchema<Fields, Apply<Flags, List>>;
}

const PATTERNS: OptionSpec = {
  expected: 'an array of [regular expression, schema] pairs',
  accepts: (setting) =>
    isArray(setting) &&
    setting.every((pair) => isArray(pair) && isRegExp(pair[0]) && isNode(pair[1])),
};

const OTHER_KEYS = {
  strip: 'Other keys are dropped.',
  reject: 'It must have no other keys.',
  keep: 'Other keys are kept.',
};

/** The kind of `nested`. */
const NESTED: Kind<NestedNode> = {
  module: 'complex',
  name: 'nested',
  readsKeys: true,
  options: {
    unknownKeys: choiceSpec('strip', 'reject', 'keep'),
    stripKeys: optionSpec(
      'an array of keys',
      (keys) => isArray(keys) && keys.every((key) => typeof key === 'string'),
    ),
    patterns: PATTERNS,
    ...KEY_COUNT_OPTIONS,
  },
  verify(node) {
    verifyKeyCounts(node);
    if (node.options.stripKeys && node.options.raw) {
      throw invalidOption('nested', 'raw', 'returns the input as it came, with the removed keys');
    }
  },
  expected: () => 'an object',
  accepts: () => Type.object,
  fields: (node) => node.structure,
  children({ structure }): Child[] {
    const children: Child[] = [];
    structure.forEach((field, key) =>
      children.push(schemaChild(key, field, ASTChildKind.PROPERTY)),
    );
    return children;
  },
  optionSchemas: ({ options }) => options.patterns?.map(([, schema]) => schema) ?? [],
  remarks: (node) => [
    OTHER_KEYS[node.options.unknownKeys ?? 'strip'],
    ...sentencesIf([
      keepsOtherKeys(node) && node.options.stripKeys,
      `It never keeps ${showList(node.options.stripKeys)}.`,
    ]),
  ],
  headings: ({ structure, options: { patterns = [] } }) => [
    ...structure,
    ...patterns.map(([key, schema]) => [`Other keys that match ${show(key)}`, schema] as const),
  ],
  branches: ({ options }) => (options.patterns?.length ?? 0) > 1,
  rejectsEmpty: true,
  read: readObject,
  constraints: (node) => keyCountConstraints(node),
  descend: (step) => (step.mode.task === 'write' ? streamFields(step) : emitFields(step)),
  streams: (node) =>
    !keepsOtherKeys(node) && !needsScope(node) && keyCountConstraints(node).length === 0,
};

/** The fields of a shape that a user passed to `owner`. */
export function toFields(shape: unknown, owner: string): NestedNode['structure'] {
  if (!isPlainObject(shape) || identifyForeign(shape)) {
    throw invalidArgument(owner, 'an object of schemas', shape);
  }
  const fields = new Map<string, SchemaNode>();
  for (const key of Object.keys(shape)) {
    const field = shape[key];
    fields.set(key, isNode(field) ? field : toNode(field, owner, `a schema for "${key}"`));
  }
  return fields;
}

/**
 * An object with these fields. Other keys are stripped, unless `unknownKeys` says otherwise.
 *
 * @example
 * const User = nested({ name: string(), age: integer({ optional: true }) });
 * User.validate({ name: 'Ada', admin: true }); // { name: 'Ada' }
 */
export function nested<Fields extends Shape, const List extends readonly NestedOptions[] = []>(
  shape: Fields,
  ...options: Known<List, NestedOptions>
): NestedSchema<Fields, Apply<never, List>> {
  return createValidator(NESTED, toFields(shape, 'nested'), options);
}

// Reflection on one schema: its kind, options, children, constraints and conditions.
import { type Discriminator, findDiscriminator } from '../analysis/selection.js';
import { INPUT } from '../analysis/traits.js';
import * as traits from '../analysis/traits.js';
import * as tests from '../compiler/emit-checks.js';
import { type Constraint, kindOf } from '../compiler/kind.js';
import { behaviourOf } from '../compiler/rule.js';
import {
  type ASTChildKind,
  type ASTChildType,
  type KindInfo,
  type Rule,
  type TextForm,
  byName,
  isNode,
  memoizeByNode,
} from '../schema/node.js';
import { type Ref, isReference } from '../schema/ref.js';
import { branchesOf, toNode, variantOf } from '../schema/variants.js';
import { show, showList } from '../schema/wording.js';
import type { RawOptions } from '../types/options.js';
import type { AnySchema, UnknownValidatorFunction, Validator } from '../types/validator.js';
import { compiledSchema, toValidator } from '../validator/validator.js';
import { isArray } from '../values/objects.js';
import { Type } from '../values/type-mask.js';

/** A child that is a schema. */
export interface ASTValidatorChild {
  readonly type: ASTChildType.VALIDATOR;
  readonly key: string | number;
  readonly value: UnknownValidatorFunction;
  readonly kind: ASTChildKind;
}

/** A child that is a plain value, such as a literal's. */
export interface ASTPrimitiveChild {
  readonly type: ASTChildType.PRIMITIVE;
  readonly key: string | number;
  readonly value: unknown;
  readonly kind: ASTChildKind;
}

/** A child of a schema. */
export type ASTChild = ASTValidatorChild | ASTPrimitiveChild;

/** Whether this is a Stipule schema. */
export function isSchema(value: unknown): value is Validator {
  return isNode(value);
}

/** Whether this is a ref. */
export function isRef(value: unknown): value is Ref {
  return isReference(value);
}

/** Whether a schema is of a kind, given as `'module.name'` or as module and name. */
export function isValidator(validator: AnySchema, id: string): boolean;
export function isValidator(validator: AnySchema, module: string, name: string): boolean;
export function isValidator(validator: AnySchema, ...id: string[]): boolean {
  if (!isNode(validator)) return false;
  const { module, name } = validator.kind;
  return id.length === 2 ? id[1] === name && id[0] === module : getValidatorId(validator) === id[0];
}

/** The module of a schema's kind: `'primitive'`. */
export function getValidatorModule(validator: AnySchema): string {
  return toNode(validator, 'getValidatorModule').kind.module;
}

/** The name of a schema's kind: `'string'`. */
export function getValidatorName(validator: AnySchema): string {
  return toNode(validator, 'getValidatorName').kind.name;
}

const idOf = memoizeByNode(({ module, name }: KindInfo) => `${module}.${name}`);

/** The id of a schema's kind: `'primitive.string'`. */
export function getValidatorId(validator: AnySchema): string {
  return idOf(toNode(validator, 'getValidatorId').kind);
}

/** A schema's options, frozen and under their canonical names. */
export function getOptions<Options extends object = RawOptions & Record<string, unknown>>(
  validator: AnySchema,
): Options {
  // Cast: the caller knows the kind, and so its options.
  return toNode(validator, 'getOptions').options as Options;
}

/** A schema's children, in order. */
export function* getChildren(validator: AnySchema): Generator<ASTChild, void> {
  const node = toNode(validator, 'getChildren');
  // Cast: every node is a validator.
  yield* (node.kind.children?.(node) ?? []) as readonly ASTChild[];
}

/** The schema that `with`, `without` or `plugin` copied to make this one. */
export function getOrigin(validator: AnySchema): Validator | undefined {
  const { origin } = compiledSchema(toNode(validator, 'getOrigin'));
  return origin && toValidator(origin);
}

/** The id of every kind that core ships. A table keyed by this type cannot miss one. */
export type BuiltInId =
  | `primitive.${'any' | 'bigint' | 'boolean' | 'integer' | 'mixed' | 'never' | 'nil'}`
  | `primitive.${'number' | 'string' | 'unknown'}`
  | `complex.${'codec' | 'instanceOf' | 'lazy' | 'list' | 'literal' | 'nested' | 'oneOf'}`
  | `complex.${'pattern' | 'record' | 'tuple' | 'union'}`
  | `logic.${'allOf' | 'conditional' | 'noneOf'}`
  | `format.${'bytes' | 'email' | 'hostname' | 'url' | 'uuid'}`
  | `datetime.${'date' | 'dateISO' | 'datetimeISO' | 'timeISO'}`
  | `system.${'file' | 'ip'}`;

/** The id of a built-in kind. A kind made with `defineKind` has none, whatever it calls itself. */
export function getBuiltInId(validator: AnySchema): BuiltInId | undefined {
  const { kind } = toNode(validator, 'getBuiltInId');
  if (kind.userDefined || kind.module === 'imported') return undefined;
  // Cast: a test compares `BuiltInId` with the kinds that core exports.
  return getValidatorId(validator) as BuiltInId;
}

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

/** What holds for every schema of this one's kind. Each kind has one such object. */
export function getKindTraits(validator: AnySchema): KindTraits {
  const kind = kindOf(toNode(validator, 'getKindTraits'));
  const found = known.get(kind);
  if (found) return found;
  const id = getBuiltInId(validator);
  const holdsValues = kind.constants !== undefined || id === 'complex.pattern';
  const made = Object.freeze({
    isLeaf: id !== undefined && (kind.children === undefined || holdsValues),
    isLazy: kind.recurs === true,
    isOpaque: kind.opaque === true,
    decodes: kind.opaque === true || DECODING.includes(id),
    hasPatternLists: kind.checkAllowDeny !== undefined,
    ignoresCase: kind.canonical !== undefined,
    holdsTimes: kind.timeOf !== undefined,
  });
  known.set(kind, made);
  return made;
}

/** Something that a kind's options demand of a value of the right type. */
export interface ConstraintInfo {
  /** The code of its issue. That is the option's name, or `'format'` or `'pattern'`. */
  readonly code: string;
  /** The option's setting: a number, a `Date`, a ref, or one expression of `match`. */
  readonly setting: unknown;
  /** What follows "must": "have at most 5 items". */
  readonly phrase: string;
  /** A JSON Schema pattern that the text must match, or with `refuses` must not. */
  readonly pattern: Constraint['pattern'];
}

/** A setting in words, for a reader who has no value at hand: a ref is `the value of "size"`. */
export function describeSetting(setting: unknown): string {
  if (!isReference(setting)) return show(setting);
  return setting.path === undefined ? 'a computed value' : `the value of "${setting.path}"`;
}

/** A list of settings in words, or a ref to one. A long list is cut short. */
export function describeSettings(settings: unknown, separator = ', '): string {
  if (!isArray(settings)) return describeSetting(settings);
  return showList(settings, describeSetting, separator);
}

/** An issue's message ends in a ref's bare path, which a description introduces. */
function describingRef(phrase: string, setting: unknown): string {
  const path = isReference(setting) ? show(setting) : undefined;
  if (path === undefined || !phrase.endsWith(path)) return phrase;
  return phrase.slice(0, -path.length) + describeSetting(setting);
}

/**
 * What the options of this schema's own kind demand, in the order of their checks.
 *
 * @example
 * reflection.getConstraints(string({ maxLength: 5 }));
 * // [{ code: 'maxLength', setting: 5, phrase: 'have at most 5 characters' }]
 */
export function getConstraints(validator: AnySchema): ConstraintInfo[] {
  const node = toNode(validator, 'getConstraints');
  const constraints = kindOf(node).constraints?.(node) ?? [];
  return constraints.map(({ code, message, params, pattern }, index) => {
    let setting = code === 'pattern' ? node.structure : byName(node.options)[code];
    // Each expression of a list is a constraint of its own.
    if (isArray(setting) && (code === 'match' || code === 'notMatch')) {
      setting = setting[index - constraints.findIndex((other) => other.code === code)];
    }
    setting ??= params?.[code];
    return {
      code,
      setting,
      phrase: describingRef(message.replace(/^must /, ''), setting),
      pattern,
    };
  });
}

/** What follows "must" for a rule, with a bound worded as on a number: "be at least 3". */
export function describeRule(rule: Rule, isSecret = false): string {
  const [argument] = rule.arguments;
  if (isSecret && rule.type === 'includes') return 'include a certain value';
  const behaviour = behaviourOf(rule);
  const type = behaviour.types === Type.date ? Type.date : Type.number;
  return describingRef(behaviour.phrase(type, isSecret), argument);
}

/** The grammars of the strings that this schema itself reads, with or without `coerce`. */
export function getTextForms(validator: AnySchema, coerce = false): readonly TextForm[] {
  const node = toNode(validator, 'getTextForms');
  return node.kind.textForms?.(node, coerce) ?? [];
}

/** The sentences that a kind adds to `describe`, such as the `remarks` given to `defineKind`. */
export function getRemarks(validator: AnySchema): readonly string[] {
  const node = toNode(validator, 'getRemarks');
  return kindOf(node).remarks?.(node) ?? [];
}

/** Whether a schema has a step that only the async calls can run. */
export function isAsync(validator: AnySchema): boolean {
  return traits.isAsync(toNode(validator, 'isAsync'));
}

/** Whether this node itself has sanitizers, transforms or decoding. */
export function changesValue(validator: AnySchema): boolean {
  return traits.changesValue(toNode(validator, 'changesValue'));
}

/** Whether a rule applies to any value of a schema. One that does not is skipped. */
export function appliesTo(rule: Rule, validator: AnySchema): boolean {
  return tests.appliesTo(rule, toNode(validator, 'appliesTo'));
}

/** The key that tells all members of a union apart, if there is one that every value has. */
export function getDiscriminator(validator: AnySchema): Discriminator | undefined {
  const node = toNode(validator, 'getDiscriminator');
  if (!isValidator(validator, 'complex.union')) return undefined;
  return findDiscriminator(node.kind.members?.(node) ?? [], INPUT);
}

/** The schema that this one is when its conditions have these outcomes, in their order. */
export function getVariant(validator: AnySchema, outcomes: readonly boolean[]): Validator {
  return toValidator(variantOf(toNode(validator, 'getVariant'), outcomes));
}

/** The schema with each single branch of its conditions applied, and with none if none may be. */
export function getBranches(validator: AnySchema): Validator[] {
  return branchesOf(toNode(validator, 'getBranches')).map(toValidator);
}

/** Whether the value, or a part of it, is `sensitive`. */
export function holdsSensitive(validator: AnySchema): boolean {
  return traits.holdsSensitive(toNode(validator, 'holdsSensitive'));
}

/** The `jsonSchema` that `defineKind` was given, for this schema's options. */
export function getJsonSchema(
  validator: AnySchema,
  io: 'input' | 'output',
): Readonly<Record<string, unknown>> | undefined {
  const node = toNode(validator, 'getJsonSchema');
  return node.kind.jsonSchema?.(node, io);
}

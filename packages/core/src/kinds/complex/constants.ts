import { js } from '../../compiler/code.js';
import { emitEmptyExit, isAmong } from '../../compiler/emit-checks.js';
import type { Kind } from '../../compiler/kind.js';
import { holdsOutput, isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import type { IssueTemplate } from '../../runtime/run.js';
import { type SchemaNode, primitiveChildren } from '../../schema/node.js';
import { invalidArgument } from '../../schema/option-specs.js';
import { expectation, show, showList } from '../../schema/wording.js';
import type { Known, RawOptions } from '../../types/options.js';
import type { Apply, SchemaOf } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { constantFromDatabase } from '../../values/database.js';
import { encodeUntyped } from '../../values/encoded.js';
import { type Dictionary, isArray, isPlainObject } from '../../values/objects.js';
import { booleanFromText, numberFromText, toBigInt } from '../../values/text.js';
import { Type, typeOf, unite } from '../../values/type-mask.js';

/** A value that `literal` and `oneOf` can stand for. */
export type Constant = string | number | boolean | bigint | null | undefined;

type ConstantsNode = SchemaNode<readonly Constant[]>;

function isConstant(value: unknown): value is Constant {
  if (typeof value === 'number') return Number.isFinite(value);
  return !(typeOf(value) & (Type.array | Type.date | Type.object | Type.other));
}

/** Finds the constant that a value stands for: "12" for `12n`, and with coercion for `12` too. */
function decodeConstant(value: unknown, constants: readonly unknown[], coerces: boolean): unknown {
  if (constants.includes(value)) return value;
  const readings = [toBigInt(value, coerces)];
  if (coerces && typeof value === 'string') {
    readings.push(numberFromText(value), booleanFromText(value));
  }
  return constants.find((constant) => readings.includes(constant)) ?? value;
}

/**
 * The values of a TypeScript enum, or of an object of constants. A numeric enum also maps each
 * value back to its name, and those entries are left out.
 */
function valuesOfEnum(members: Dictionary): unknown[] {
  const isReverseEntry = (key: string, name: unknown): boolean =>
    typeof name === 'string' && typeof members[name] === 'number' && String(members[name]) === key;
  return Object.entries(members)
    .filter(([key, value]) => !isReverseEntry(key, value))
    .map(([, value]) => value);
}

function typesOf({ structure }: ConstantsNode): number {
  return unite(structure.map(typeOf)) & Type.present;
}

function hasBigInt(node: ConstantsNode): boolean {
  return (typesOf(node) & Type.bigint) !== 0;
}

function issueOf({ node, options, site }: Step<ConstantsNode>): IssueTemplate {
  const { name } = node.kind;
  const wording = options.typeError;
  if (site.secret) return { code: name, message: 'must be an allowed value', wording };
  const setting = name === 'literal' ? node.structure[0] : node.structure;
  return { ...expectation(name, setting, `must be ${node.kind.expected(node)}`), wording };
}

function readConstant(step: Step<ConstantsNode>): void {
  const { node, value, mode } = step;
  const readsBigInt = hasBigInt(node) && !holdsOutput(mode);
  if (readsBigInt || (step.coerces && typesOf(node) !== Type.string)) {
    step.set(js`${decodeConstant}(${value}, ${node.structure}, ${step.coerces})`);
  }
  const issue = mode.fastPath ? undefined : issueOf(step);
  step.reportAndDiscardIf(js`!${isAmong(value, node.structure)}`, issue);
  if (node.structure.includes(null) || node.structure.includes(undefined)) {
    emitEmptyExit(step);
  }
}

function constantsKind(name: string): Kind<ConstantsNode> {
  return {
    module: 'complex',
    name,
    expected: ({ structure }) =>
      structure.length === 1 ? show(structure[0]) : `one of ${showList(structure)}`,
    accepts: (node) => typesOf(node) | (hasBigInt(node) ? Type.string | Type.number : Type.none),
    produces: typesOf,
    children: (node) => primitiveChildren(node.structure),
    acceptsEmpty: (node, empty) => node.structure.includes(empty),
    constants: (node) => node.structure,
    keepsEmptyText: (node) => node.structure.includes(''),
    changesValue: hasBigInt,
    fromDatabase: (value, node) => constantFromDatabase(value, node.structure),
    read: readConstant,
    format(step): void {
      if (isWriting(step.mode) && hasBigInt(step.node)) {
        step.set(js`${encodeUntyped}(${step.value})`);
      }
    },
  };
}

const LITERAL = constantsKind('literal');
const ONE_OF = constantsKind('oneOf');

/**
 * Exactly this value.
 *
 * @example
 * nested({ type: literal('paid'), at: date() });
 */
export function literal<
  const Value extends Constant,
  const List extends readonly RawOptions<Value>[] = [],
>(
  value: Value,
  ...options: Known<List, RawOptions<Value>, keyof RawOptions>
): SchemaOf<Value, Value, Value, RawOptions<Value>, Apply<never, List>> {
  if (!isConstant(value)) {
    const expected = 'a string, a finite number, a boolean, a bigint or null';
    throw invalidArgument('literal', expected, value);
  }
  return createValidator(LITERAL, Object.freeze([value]), options);
}

/**
 * One of these values, given as an array or as a TypeScript enum.
 *
 * @example
 * oneOf(['draft', 'published']);
 * oneOf(Role); // enum Role { Admin, Editor }
 */
export function oneOf<
  const Value extends Constant,
  const List extends readonly RawOptions<NoInfer<Value>>[] = [],
>(
  values: readonly Value[],
  ...options: Known<List, RawOptions<NoInfer<Value>>, keyof RawOptions>
): SchemaOf<Value, Value, Value, RawOptions<Value>, Apply<never, List>>;
export function oneOf<
  const Enum extends Readonly<Record<string, Constant>>,
  const List extends readonly RawOptions<NoInfer<Enum[keyof Enum]>>[] = [],
>(
  values: Enum,
  ...options: Known<List, RawOptions<NoInfer<Enum[keyof Enum]>>, keyof RawOptions>
): SchemaOf<
  Enum[keyof Enum],
  Enum[keyof Enum],
  Enum[keyof Enum],
  RawOptions<Enum[keyof Enum]>,
  Apply<never, List>
>;
export function oneOf(given: unknown, ...options: readonly unknown[]): never {
  const values = isPlainObject(given) ? valuesOfEnum(given) : given;
  if (!isArray(values) || values.length === 0 || !values.every(isConstant)) {
    const expected = 'an array of one or more plain values (for schemas, use union), or an enum';
    throw invalidArgument('oneOf', expected, given);
  }
  return createValidator(ONE_OF, Object.freeze([...new Set(values)]), options);
}

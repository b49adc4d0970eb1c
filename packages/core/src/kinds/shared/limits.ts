// The options that limit a value: bounds on what has an order, and sizes of what can be counted.
import { type Code, js } from '../../compiler/code.js';
import type { Constraint, Kind } from '../../compiler/kind.js';
import type { Step } from '../../compiler/step.js';
import { type SchemaNode, byName } from '../../schema/node.js';
import { type OptionSpec, COUNT, invalidOption, orRef } from '../../schema/option-specs.js';
import { type Ref, isReference } from '../../schema/ref.js';
import { BOUND_WORDS, asParam, counted, expectation, show } from '../../schema/wording.js';
import { countCodePoints } from '../../values/text.js';
import { abridged } from '../../values/time.js';

/** The options of a kind whose values have an order. A ref to an absent field sets no bound. */
export interface BoundOptions<Bound> {
  readonly min?: Bound | Ref;
  readonly max?: Bound | Ref;
  readonly exclusiveMin?: Bound | Ref;
  readonly exclusiveMax?: Bound | Ref;
}

/** A length or a count, or a ref to one. */
export type Size = number | Ref;

/** Limits on a length. Each kind says what it counts. */
export interface LengthOptions {
  readonly minLength?: Size;
  readonly maxLength?: Size;
  readonly length?: Size;
}

/** Limits on the number of keys in the output. */
export interface KeyCountOptions {
  readonly minKeys?: Size;
  readonly maxKeys?: Size;
}

/** The part of a kind that holds some of these options, and checks them. */
type Limits = Required<Pick<Kind, 'options' | 'verify' | 'constraints'>>;

/** An option that limits a value from below, from above, or both. */
interface Limit {
  readonly name: string;
  readonly side: 'low' | 'high' | 'both';
  readonly isExclusive?: boolean;
}

/** Returns a limit as something that `<` compares, or else NaN, which every value passes. */
type ToLimit = (setting: unknown) => number | bigint;

const toQuantity: ToLimit = (setting) =>
  typeof setting === 'number' || typeof setting === 'bigint' ? setting : NaN;

/** The options for some limits, which also take a ref, and must leave room for a value. */
function limitOptions<Each extends Limit>(
  limits: readonly Each[],
  spec: OptionSpec,
  toLimit: ToLimit,
  constraintOf: (limit: Each, setting: unknown, node: SchemaNode) => Constraint,
): Limits {
  const limitsOf = ({ options }: SchemaNode): Each[] =>
    limits.filter(({ name }) => byName(options)[name] !== undefined);
  return {
    options: Object.fromEntries(limits.map(({ name }) => [name, orRef(spec)])),
    verify(node): void {
      // Every schema passes here, and few have the two options that a contradiction takes.
      if (Object.keys(node.options).length < 2) return;
      const given = limitsOf(node);
      for (const low of given) for (const high of given) verifyOrder(node, low, high, toLimit);
    },
    constraints: (node) =>
      limitsOf(node).map((limit) => constraintOf(limit, byName(node.options)[limit.name], node)),
  };
}

function verifyOrder(node: SchemaNode, low: Limit, high: Limit, toLimit: ToLimit): void {
  if (low.side === 'high' || high.side === 'low') return;
  const { [low.name]: from, [high.name]: to } = byName(node.options);
  const mayMeet = !low.isExclusive && !high.isExclusive;
  if (mayMeet ? toLimit(from) > toLimit(to) : toLimit(from) >= toLimit(to)) {
    const relation = mayMeet ? 'must not be above' : 'must be below';
    const reason = `(${show(from)}) ${relation} "${high.name}" (${show(to)})`;
    throw invalidOption(node.kind.name, low.name, reason);
  }
}

const BOUNDS = [
  { name: 'min', side: 'low', fails: js`<` },
  { name: 'max', side: 'high', fails: js`>` },
  { name: 'exclusiveMin', side: 'low', isExclusive: true, fails: js`<=` },
  { name: 'exclusiveMax', side: 'high', isExclusive: true, fails: js`>=` },
] as const;

/** How the values of a kind for times, and their bounds, become milliseconds. */
interface TimeScale {
  readonly measure: (value: Code) => Code;
  readonly toLimit: ToLimit;
}

/** `BoundOptions`, whose settings must pass `spec`. Without `time`, the values are quantities. */
export function bounds(spec: OptionSpec, time?: TimeScale): Limits {
  const toLimit = time?.toLimit ?? toQuantity;
  const words = BOUND_WORDS[time ? 'time' : 'quantity'];
  return limitOptions(BOUNDS, spec, toLimit, ({ name, fails }, bound) => ({
    ...expectation(name, bound, `must be ${words[name]} ${show(bound)}`),
    violated(step): Code {
      const limit = isReference(bound)
        ? js`${toLimit}(${abridged}(${step.setting(bound)}))`
        : toLimit(bound);
      return js`${time?.measure(step.value) ?? step.value} ${fails} ${limit}`;
    },
  }));
}

/** How a kind's values are counted. */
interface Measure {
  /** What is counted, in the singular. */
  readonly noun: string;
  /** For an issue's `params`, where the code alone would suggest the characters of a string. */
  readonly unit?: string;
  /** Whether the output must be counted, since the node may drop parts of the input. */
  afterChildren?(node: SchemaNode): boolean;
  /** The condition under which the value has fewer than `size`. */
  fewer(value: Code, size: Code): Code;
  /** The condition under which the value has more than `size`. */
  more(value: Code, size: Code): Code;
}

const SIZE_WORDS = { low: 'at least', high: 'at most', both: 'exactly' };

function sizes(limits: readonly Limit[], measure: Measure): Limits {
  const { noun, unit } = measure;
  return limitOptions(limits, COUNT, toQuantity, ({ name, side }, size, node) => {
    const isOutside = (value: Code, limit: Code): Code => {
      const [fewer, more] = [measure.fewer(value, limit), measure.more(value, limit)];
      return { low: fewer, high: more, both: js`(${fewer} || ${more})` }[side];
    };
    const violated = (step: Step): Code => {
      if (!isReference(size)) return isOutside(step.value, js`${size}`);
      const found = step.variable(step.setting(size));
      return js`typeof ${found} === 'number' && ${isOutside(step.value, found)}`;
    };
    const message = `must have ${SIZE_WORDS[side]} ${counted(size, noun)}`;
    const params = { [name]: asParam(size), ...(unit && { unit }) };
    const afterChildren = measure.afterChildren?.(node);
    return { code: name, message, params, isSize: true, afterChildren, violated };
  });
}

const LENGTHS: readonly Limit[] = [
  { name: 'minLength', side: 'low' },
  { name: 'maxLength', side: 'high' },
  { name: 'length', side: 'both' },
];

/** `LengthOptions`, for values whose `length` counts this noun. */
export function lengthsIn(noun: string): Limits {
  return sizes(LENGTHS, {
    noun,
    unit: `${noun}s`,
    fewer: (value, size) => js`${value}.length < ${size}`,
    more: (value, size) => js`${value}.length > ${size}`,
  });
}

/** `LengthOptions` in code points. Each is one or two UTF-16 units, so `length` often decides. */
export const TEXT_LENGTHS: Limits = sizes(LENGTHS, {
  noun: 'character',
  fewer: (text, size) =>
    js`(${text}.length < 2 * ${size} - 1 && ${countCodePoints}(${text}) < ${size})`,
  more: (text, size) => js`(${text}.length > ${size} && ${countCodePoints}(${text}) > ${size})`,
});

const KEY_COUNTS: readonly Limit[] = [
  { name: 'minKeys', side: 'low' },
  { name: 'maxKeys', side: 'high' },
];

function countKeys(object: object): number {
  return Object.values(object).filter((value) => value !== undefined).length;
}

/** `KeyCountOptions`. The input is counted in place of the output, unless keys may be dropped. */
export function keyCounts(mayDropKeys: (node: SchemaNode) => boolean): Limits {
  return sizes(KEY_COUNTS, {
    noun: 'key',
    afterChildren: mayDropKeys,
    fewer: (object, size) => js`${countKeys}(${object}) < ${size}`,
    more: (object, size) => js`${countKeys}(${object}) > ${size}`,
  });
}

// The options that limit a value: bounds on what has an order, and sizes of what can be counted.
import { type Code, js } from '../../compiler/code.js';
import type { Constraint } from '../../compiler/kind.js';
import type { Step } from '../../compiler/step.js';
import { type SchemaNode, byName } from '../../schema/node.js';
import {
  type OptionSpec,
  type OptionSpecs,
  COUNT,
  invalidOption,
  orRef,
} from '../../schema/option-specs.js';
import { type Ref, isReference } from '../../schema/ref.js';
import { asParam, counted, expectation, show } from '../../schema/wording.js';
import { abridged } from '../../values/time.js';

/** The options of a kind whose values have an order. A ref to an absent field sets no bound. */
export interface BoundOptions<Bound> {
  readonly min?: Bound | Ref;
  readonly max?: Bound | Ref;
  readonly exclusiveMin?: Bound | Ref;
  readonly exclusiveMax?: Bound | Ref;
}

type BoundName = keyof BoundOptions<unknown>;

/** How a kind's values are compared with their bounds. */
export interface Scale {
  readonly words: Readonly<Record<BoundName, string>>;
  /** The value as something that `<` compares. */
  measure(value: Code): Code;
  /**
   * A bound as something that `<` compares. One of the wrong type is `NaN`, which every value
   * passes.
   */
  readonly toLimit: (bound: unknown) => number | bigint;
}

const VIOLATIONS: Readonly<Record<BoundName, Code>> = {
  min: js`<`,
  max: js`>`,
  exclusiveMin: js`<=`,
  exclusiveMax: js`>=`,
};

/** The names of the four options. */
export const BOUND_NAMES: readonly BoundName[] = ['min', 'max', 'exclusiveMin', 'exclusiveMax'];

/** The scale of numbers and bigints. */
export const QUANTITIES: Scale = {
  words: { min: 'at least', max: 'at most', exclusiveMin: 'more than', exclusiveMax: 'less than' },
  measure: (value) => value,
  toLimit: (bound) => (typeof bound === 'number' || typeof bound === 'bigint' ? bound : NaN),
};

/** The words for bounds on a date or a time. */
export const TIME_WORDS: Scale['words'] = {
  min: 'on or after',
  max: 'on or before',
  exclusiveMin: 'after',
  exclusiveMax: 'before',
};

/** The four options, each taking what `spec` says, or a ref. */
export function boundSpecs(spec: OptionSpec): OptionSpecs {
  return Object.fromEntries(BOUND_NAMES.map((name) => [name, orRef(spec)]));
}

/** The constraints that a node's bounds set. */
export function boundConstraints(options: BoundOptions<unknown>, scale: Scale): Constraint[] {
  return BOUND_NAMES.filter((name) => options[name] !== undefined).map((name) => {
    const bound = options[name];
    const limit = (step: Step): Code =>
      isReference(bound)
        ? js`${scale.toLimit}(${abridged}(${step.setting(bound)}))`
        : js`${scale.toLimit(bound)}`;
    return {
      ...expectation(name, bound, `must be ${scale.words[name]} ${show(bound)}`),
      violated: (step) => js`${scale.measure(step.value)} ${VIOLATIONS[name]} ${limit(step)}`,
    };
  });
}

/** Throws if no value lies within a node's bounds. */
export function verifyBounds(node: SchemaNode<unknown, BoundOptions<unknown>>, scale: Scale): void {
  const { options } = node;
  if ((options.max ?? options.exclusiveMax) === undefined) return;
  for (const low of ['min', 'exclusiveMin'] as const) {
    for (const high of ['max', 'exclusiveMax'] as const) {
      const [from, to] = [scale.toLimit(options[low]), scale.toLimit(options[high])];
      const mayMeet = low === 'min' && high === 'max';
      if (mayMeet ? from > to : from >= to) {
        const relation = mayMeet ? 'must not be above' : 'must be below';
        const reason = `(${show(options[low])}) ${relation} "${high}" (${show(options[high])})`;
        throw invalidOption(node.kind.name, low, reason);
      }
    }
  }
}

/** A length or a count, or a ref to one. */
export type Size = number | Ref;

/** The option for a `Size`. */
export const SIZE: OptionSpec = orRef(COUNT);

/** Limits on a length. Each kind says what it counts. */
export interface LengthOptions {
  readonly minLength?: Size;
  readonly maxLength?: Size;
  readonly length?: Size;
}

/** What `LengthOptions` take. */
export const LENGTH_OPTIONS: OptionSpecs = { minLength: SIZE, maxLength: SIZE, length: SIZE };

/** How a kind's values are measured. */
export interface Measure {
  /** What is counted, in the singular. */
  readonly noun: string;
  /** For an issue's `params`, where the code alone would suggest the characters of a string. */
  readonly unit?: string;
  readonly afterChildren?: boolean;
  /** The condition under which the value has fewer than `size`. */
  fewer(value: Code, size: Code): Code;
  /** The condition under which the value has more than `size`. */
  more(value: Code, size: Code): Code;
}

/** The measure of values that have a `length`. */
export function lengthIn(noun: string): Measure {
  return {
    noun,
    unit: `${noun}s`,
    fewer: (value, size) => js`${value}.length < ${size}`,
    more: (value, size) => js`${value}.length > ${size}`,
  };
}

/** Every option for a size. A kind has either those for a length or those for keys. */
const SIZE_WORDS = {
  minLength: 'at least',
  maxLength: 'at most',
  length: 'exactly',
  minKeys: 'at least',
  maxKeys: 'at most',
};

/** The constraints that a node's options set on its size. */
export function sizeConstraints(node: SchemaNode, measure: Measure): Constraint[] {
  const { noun, unit, afterChildren } = measure;
  const constraints: Constraint[] = [];
  for (const [code, words] of Object.entries(SIZE_WORDS)) {
    const size = byName(node.options)[code];
    if (size === undefined) continue;
    const isOutside = (value: Code, limit: Code): Code => {
      const [fewer, more] = [measure.fewer(value, limit), measure.more(value, limit)];
      if (words === 'exactly') return js`(${fewer} || ${more})`;
      return words === 'at least' ? fewer : more;
    };
    const violated = (step: Step): Code => {
      if (!isReference(size)) return isOutside(step.value, js`${size}`);
      const found = step.variable(step.setting(size));
      return js`typeof ${found} === 'number' && ${isOutside(step.value, found)}`;
    };
    const message = `must have ${words} ${counted(size, noun)}`;
    const params = { [code]: asParam(size), ...(unit && { unit }) };
    constraints.push({ code, message, params, isSize: true, afterChildren, violated });
  }
  return constraints;
}

/** Throws if no size can satisfy a node's options. */
export function verifySizes(node: SchemaNode): void {
  verifyOrder(node, 'minLength', 'maxLength');
  verifyOrder(node, 'minLength', 'length');
  verifyOrder(node, 'length', 'maxLength');
  verifyOrder(node, 'minKeys', 'maxKeys');
}

function verifyOrder(node: SchemaNode, low: string, high: string): void {
  const { [low]: from, [high]: to } = byName(node.options);
  if (typeof from !== 'number' || typeof to !== 'number' || from <= to) return;
  throw invalidOption(node.kind.name, low, `(${from}) must not be above "${high}" (${to})`);
}

import { type Code, js } from '../../compiler/code.js';
import type { Constraint } from '../../compiler/kind.js';
import type { Step } from '../../compiler/step.js';
import type { SchemaNode } from '../../schema/node.js';
import {
  type OptionSpec,
  type OptionSpecs,
  invalidOption,
  orRef,
} from '../../schema/option-specs.js';
import { type Ref, isReference } from '../../schema/ref.js';
import { expectation, show } from '../../schema/wording.js';

/** The options of a kind whose values have an order. A ref that leads nowhere is skipped. */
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
        ? js`${scale.toLimit}(${step.setting(bound)})`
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

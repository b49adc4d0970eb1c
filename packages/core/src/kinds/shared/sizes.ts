import { type Code, js } from '../../compiler/code.js';
import type { Constraint } from '../../compiler/kind.js';
import type { Step } from '../../compiler/step.js';
import { byName, type SchemaNode } from '../../schema/node.js';
import { COUNT, type OptionSpec, invalidOption, orRef } from '../../schema/option-specs.js';
import { type Ref, isReference } from '../../schema/ref.js';
import { asParam, counted, show } from '../../schema/wording.js';

/** A length or a count, or a ref to one. */
export type Size = number | Ref;

/** The option for a `Size`. */
export const SIZE: OptionSpec = orRef(COUNT);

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

/** The names of a kind's options for the least, the most and the exact size. */
export interface SizeNames {
  readonly least: string;
  readonly most: string;
  readonly exact?: string;
}

/** The options for the length of a string or a list. */
export const LENGTH_NAMES: SizeNames = { least: 'minLength', most: 'maxLength', exact: 'length' };

/** The constraints that a node's options set on its size. */
export function sizeConstraints(
  node: SchemaNode,
  names: SizeNames,
  measure: Measure,
): Constraint[] {
  const options = byName(node.options);
  const { least, most, exact = least } = names;
  if ((options[least] ?? options[most] ?? options[exact]) === undefined) return [];
  const sides: [string | undefined, string, (value: Code, size: Code) => Code][] = [
    [least, 'at least', (value, size) => measure.fewer(value, size)],
    [most, 'at most', (value, size) => measure.more(value, size)],
    [
      names.exact,
      'exactly',
      (value, size) => js`(${measure.fewer(value, size)} || ${measure.more(value, size)})`,
    ],
  ];
  return sides.flatMap(([name, words, test]) => {
    const size = name === undefined ? undefined : options[name];
    if (name === undefined || size === undefined) return [];
    const violated = (step: Step): Code => {
      if (!isReference(size)) return test(step.value, js`${size}`);
      const found = step.variable(step.setting(size));
      return js`typeof ${found} === 'number' && ${test(step.value, found)}`;
    };
    const message = `must have ${words} ${counted(size, measure.noun)}`;
    const params = { [name]: asParam(size), ...(measure.unit && { unit: measure.unit }) };
    return [
      { code: name, message, params, isSize: true, afterChildren: measure.afterChildren, violated },
    ];
  });
}

/** Throws if no size can satisfy a node's options. */
export function verifySizes(node: SchemaNode, { least, most, exact = least }: SizeNames): void {
  verifyOrder(node, least, most);
  verifyOrder(node, least, exact);
  verifyOrder(node, exact, most);
}

function verifyOrder(node: SchemaNode, low: string, high: string): void {
  const options = byName(node.options);
  const from = options[low];
  const to = options[high];
  if (typeof from === 'number' && typeof to === 'number' && from > to) {
    const reason = `(${show(from)}) must not be above "${high}" (${show(to)})`;
    throw invalidOption(node.kind.name, low, reason);
  }
}

import { StipuleError } from '../errors/stipule-error.js';
import { frozenCopy } from '../values/copy.js';
import { isArray } from '../values/objects.js';
import { findForeign } from './foreign.js';
import { isReference } from './ref.js';
import { alternatives, show } from './wording.js';

/** What an option may be set to. */
export interface OptionSpec {
  /** In words: "a whole number". */
  readonly expected: string;
  accepts(setting: unknown): boolean;
  /** What is wrong with a refused setting, where `expected` is too vague: "must be at least 1". */
  explain?(setting: unknown): string;
  /** The canonical form of an accepted setting. By default, a frozen copy. */
  normalize?(setting: unknown): unknown;
}

/** The options of a kind, by name. */
export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

/** An option that takes what `accepts` says. */
export function optionSpec(expected: string, accepts: (setting: unknown) => boolean): OptionSpec {
  return { expected, accepts };
}

/** An option that takes one of a few settings. */
export function choiceSpec(...choices: readonly unknown[]): OptionSpec {
  return optionSpec(alternatives(choices.map(show)), (setting) => choices.includes(setting));
}

/** The same spec, which also takes a ref. */
export function orRef(spec: OptionSpec): OptionSpec {
  return {
    expected: `${spec.expected}, or a ref`,
    accepts: (setting) => isReference(setting) || spec.accepts(setting),
    normalize: (setting) => (isReference(setting) ? setting : canonicalSetting(spec, setting)),
  };
}

/** An accepted setting as a node stores it. */
export function canonicalSetting(spec: OptionSpec, setting: unknown): unknown {
  if (spec.normalize) return spec.normalize(setting);
  return typeof setting === 'object' ? frozenCopy(setting) : setting;
}

/** `true` or `false`. */
export const FLAG: OptionSpec = choiceSpec(true, false);

/** Any text. */
const TEXT: OptionSpec = optionSpec('text', (setting) => typeof setting === 'string');

/** A length or a count. */
export const COUNT: OptionSpec = optionSpec(
  'a whole number that is not negative',
  (setting) => Number.isSafeInteger(setting) && Number(setting) >= 0,
);

/** Anything, kept as it is. */
export const ANYTHING: OptionSpec = {
  expected: 'anything',
  accepts: () => true,
  normalize: (setting) => setting,
};

const DATA = optionSpec('a value', () => true);
const LIST = optionSpec('an array', isArray);
const WORDING = optionSpec('text or a function', (setting) =>
  ['string', 'function'].includes(typeof setting),
);

/** The options that every kind takes. */
export const COMMON_OPTIONS: OptionSpecs = {
  optional: FLAG,
  required: orRef(FLAG),
  forbidden: orRef(FLAG),
  nullable: FLAG,
  default: DATA,
  stripEmpty: orRef(FLAG),
  raw: orRef(FLAG),
  base: DATA,
  coerce: FLAG,
  allow: orRef(LIST),
  deny: orRef(LIST),
  valid: LIST,
  invalid: LIST,
  tests: LIST,
  transforms: LIST,
  conditions: LIST,
  title: TEXT,
  detail: TEXT,
  label: WORDING,
  meta: ANYTHING,
  typeError: WORDING,
  sensitive: FLAG,
  fromDatabase: FLAG,
};

/** The error for an option that is set to something it cannot take. */
export function invalidOption(owner: string, option: string, reason: string): StipuleError {
  return new StipuleError('STIPULE_INVALID_OPTION', `${owner}(): "${option}" ${reason}.`);
}

/** The error for a structural argument that is not what the function takes. */
export function invalidArgument(
  owner: string,
  expected: string,
  given: unknown,
  remedy?: string,
): StipuleError {
  const foreign = findForeign(given);
  const advice = foreign?.remedy ?? remedy;
  const hint = advice === undefined ? '' : ` ${advice}`;
  return new StipuleError(
    'STIPULE_INVALID_ARGUMENT',
    `${owner}() takes ${expected}, but got ${foreign?.description ?? show(given)}.${hint}`,
  );
}

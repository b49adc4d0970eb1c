import { suggestName } from '../errors/nearest-name.js';
import { shorten } from '../errors/printable.js';
import { StipuleError } from '../errors/stipule-error.js';
import { frozenCopy } from '../values/copy.js';
import { type Dictionary, holdsProperties, isArray } from '../values/objects.js';
import { findForeign } from './foreign.js';
import { isReference } from './ref.js';
import { alternatives, show } from './wording.js';

/** What an option may be set to. */
export interface OptionSpec {
  /** In words: "a whole number". */
  readonly expected: string;
  /** Set if `checkOptions` must find a setting. */
  readonly isRequired?: boolean;
  accepts(setting: unknown): boolean;
  /** What is wrong with a refused setting, where `expected` is too vague: "must be at least 1". */
  explain?(setting: unknown): string;
  /** The canonical form of an accepted setting. By default, a frozen copy. */
  normalize?(setting: unknown): unknown;
}

/** The options of a kind, by name. */
export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

export function optionSpec(expected: string, accepts: (setting: unknown) => boolean): OptionSpec {
  return { expected, accepts };
}

/** An option that takes one of a few settings. */
export function choiceSpec(...choices: readonly unknown[]): OptionSpec {
  return optionSpec(alternatives(choices.map(show)), (setting) => choices.includes(setting));
}

/** The same spec, for an option that cannot be left out. */
export function requiredSpec(spec: OptionSpec): OptionSpec {
  return { ...spec, isRequired: true };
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

export const FLAG: OptionSpec = choiceSpec(true, false);

export const TEXT: OptionSpec = optionSpec('text', (setting) => typeof setting === 'string');

/** A length or a count. */
export const COUNT: OptionSpec = optionSpec(
  'a whole number that is not negative',
  (setting) => Number.isSafeInteger(setting) && Number(setting) >= 0,
);

export const FUNCTION: OptionSpec = optionSpec(
  'a function',
  (setting) => typeof setting === 'function',
);

export const OBJECT: OptionSpec = optionSpec('an object', holdsProperties);

export const LIST: OptionSpec = optionSpec('an array', isArray);

/** A message or a label: fixed text, or a function that returns it. */
export const MESSAGE: OptionSpec = optionSpec('text or a function', (setting) =>
  ['string', 'function'].includes(typeof setting),
);

/** Anything, kept as it is. */
export const ANYTHING: OptionSpec = {
  expected: 'anything',
  accepts: () => true,
  normalize: (setting) => setting,
};

const DATA = optionSpec('a value', () => true);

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
  label: MESSAGE,
  meta: ANYTHING,
  typeError: MESSAGE,
  sensitive: FLAG,
  readOnly: FLAG,
  writeOnly: FLAG,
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
  const message = `${owner}() takes ${expected}, but got ${showMistake(given, remedy)}`;
  return new StipuleError('STIPULE_INVALID_ARGUMENT', message);
}

const LONGEST_SHOWN_SETTING = 100;

/** Ends a message with a wrong value. One that this copy of core did not make has its own remedy. */
export function showMistake(given: unknown, remedy?: string): string {
  const foreign = findForeign(given);
  if (foreign) return `${foreign.description}. ${foreign.remedy}`;
  return `${shorten(show(given), LONGEST_SHOWN_SETTING)}.${remedy ? ` ${remedy}` : ''}`;
}

/** How `checkOptions` treats one function's options. */
interface CheckSettings {
  /** The code of every error, in place of the usual ones. */
  readonly code?: StipuleError['code'];
  /** Whether keys that start with "x-" pass too. */
  readonly extensions?: boolean;
}

/**
 * Throws unless `given` is an object with only these options, each set to what its spec accepts.
 * `owner` starts each message: "events()", or "The logging option".
 */
export function checkOptions(
  owner: string,
  given: unknown,
  specs: OptionSpecs,
  { code, extensions }: CheckSettings = {},
): asserts given is Dictionary {
  if (!holdsProperties(given) || '~standard' in given) {
    const message = `${owner} takes an object of options, but got ${showMistake(given)}`;
    throw new StipuleError(code ?? 'STIPULE_INVALID_ARGUMENT', message);
  }
  for (const name of Object.keys(given)) {
    if (Object.hasOwn(specs, name) || (extensions && name.startsWith('x-'))) continue;
    const message = `${owner} has no option "${name}". ${suggestName(name, Object.keys(specs))}`;
    throw new StipuleError(code ?? 'STIPULE_UNKNOWN_OPTION', message);
  }
  for (const [name, spec] of Object.entries(specs)) {
    const setting = given[name];
    if (setting === undefined ? !spec.isRequired : spec.accepts(setting)) continue;
    const found = setting === undefined ? 'is missing.' : `is ${showMistake(setting)}`;
    const message = `${owner}: "${name}" must be ${spec.expected}, but ${found}`;
    throw new StipuleError(code ?? 'STIPULE_INVALID_OPTION', message);
  }
}

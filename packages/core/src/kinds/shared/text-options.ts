import {
  FLAG,
  type OptionSpecs,
  choiceSpec,
  optionSpec,
  orRef,
} from '../../schema/option-specs.js';
import type { Ref } from '../../schema/ref.js';
import { isReplacement } from '../../rules/transforms.js';
import type { RawOptions } from '../../types/options.js';
import { isRegExp } from '../../values/builtins.js';
import { isArray } from '../../values/objects.js';
import { SIZE, type Size } from './sizes.js';

/** A pattern and what replaces it. Text is replaced everywhere, a RegExp as its flags say. */
export type Replacement = readonly [pattern: string | RegExp, replacement: string];

/** The options of `string`, and of every kind that is one. */
export interface StringOptions extends RawOptions<string> {
  /** Take a number, a boolean, a bigint or a date, as its text. */
  readonly makeString?: boolean;
  readonly trim?: boolean;
  readonly replace?: readonly Replacement[];
  readonly lowerCase?: boolean | 'first';
  readonly upperCase?: boolean | 'first';
  /** Only ASCII letters and digits. */
  readonly alphaNum?: boolean;
  /** Only hexadecimal digits. */
  readonly hex?: boolean;
  /** `false` refuses control characters, except for tab and line ends. */
  readonly allowControls?: boolean;
  readonly noHTML?: boolean;
  /** Remove what `alphaNum`, `hex`, `allowControls` and `noHTML` would refuse. */
  readonly stripDisallowed?: boolean;
  /** In code points. */
  readonly minLength?: Size;
  /** In code points. */
  readonly maxLength?: Size;
  /** The same as `minLength`. */
  readonly min?: Size;
  /** The same as `maxLength`. */
  readonly max?: Size;
  readonly length?: Size;
  /** The text matches every one of these. */
  readonly match?: RegExp | readonly RegExp[] | Ref;
  /** The text matches none of these. */
  readonly notMatch?: RegExp | readonly RegExp[] | Ref;
}

/** A node's string options, without the common ones. */
export type TextSettings = Omit<StringOptions, keyof RawOptions>;

const LETTER_CASE = choiceSpec(true, false, 'first');

const PATTERNS = orRef(
  optionSpec('a regular expression or an array of them', (setting) =>
    [setting].flat().every(isRegExp),
  ),
);

/** What the string options take. */
export const TEXT_OPTIONS: OptionSpecs = {
  makeString: FLAG,
  trim: FLAG,
  replace: optionSpec(
    'an array of [pattern, replacement] pairs',
    (setting) => isArray(setting) && setting.every(isReplacement),
  ),
  lowerCase: LETTER_CASE,
  upperCase: LETTER_CASE,
  alphaNum: FLAG,
  hex: FLAG,
  allowControls: FLAG,
  noHTML: FLAG,
  stripDisallowed: FLAG,
  minLength: SIZE,
  maxLength: SIZE,
  length: SIZE,
  match: PATTERNS,
  notMatch: PATTERNS,
};

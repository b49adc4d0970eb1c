// `string` and `pattern`, and what every other kind of string is built from.
import { type Code, js } from '../../compiler/code.js';
import type { Constraint, Kind } from '../../compiler/kind.js';
import { holdsOutput } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { containsHtml, stripHtml } from '../../formats/html.js';
import { compileMatcher, lazyRegExp } from '../../formats/pattern.js';
import { type TextForm, primitiveChildren } from '../../schema/node.js';
import {
  FLAG,
  choiceSpec,
  invalidArgument,
  invalidOption,
  optionSpec,
  orRef,
} from '../../schema/option-specs.js';
import type { Ref } from '../../schema/ref.js';
import { expectation, sentencesIf, show } from '../../schema/wording.js';
import type { Known, RawOptions } from '../../types/options.js';
import type { Apply, Constructor, SchemaOf } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isDate, isRegExp } from '../../values/builtins.js';
import { stringFromDatabase } from '../../values/database.js';
import { isArray } from '../../values/objects.js';
import { isReplacement, matchesFound, replaceText } from '../../values/text.js';
import { Type } from '../../values/type-mask.js';
import { type LengthOptions, type Size, TEXT_LENGTHS } from '../shared/limits.js';
import { type Mixin, type NodeOf, mix } from '../shared/mixins.js';
import { type NearMiss, explainedIssue, spoiledInTransit } from '../shared/near-miss.js';

/** A pattern and what replaces it. Text is replaced everywhere, a RegExp as its flags say. */
type Replacement = readonly [pattern: string | RegExp, replacement: string];

/** The options of `string`, and of every kind that is one. Lengths count code points. */
export interface StringOptions extends RawOptions<string>, LengthOptions {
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
  /** The same as `minLength`. */
  readonly min?: Size;
  /** The same as `maxLength`. */
  readonly max?: Size;
  /** The text matches every one of these. */
  readonly match?: RegExp | readonly RegExp[] | Ref;
  /** The text matches none of these. */
  readonly notMatch?: RegExp | readonly RegExp[] | Ref;
}

type TextNode<Structure = unknown> = NodeOf<StringOptions, Structure>;
type TextOptions = TextNode['options'];

const LETTER_CASE = choiceSpec(true, false, 'first');

const PATTERNS = orRef(
  optionSpec('a regular expression or an array of them', (setting) =>
    [setting].flat().every(isRegExp),
  ),
);

type Cleaner = (text: string) => string;

/** An option that limits the characters of a text. */
interface Restriction {
  readonly name: keyof TextOptions;
  /** The setting that turns it on. */
  readonly on: boolean;
  readonly message: string;
  readonly pattern: Constraint['pattern'];
  readonly isBroken: (text: string) => boolean;
  readonly strip: Cleaner;
}

/** The restriction to one class of characters, written without its brackets. */
function onlyOf(name: keyof TextOptions, on: boolean, allowed: string, words: string): Restriction {
  const others = lazyRegExp(
    allowed.startsWith('^') ? `[${allowed.slice(1)}]` : `[^${allowed}]`,
    'g',
  );
  return {
    name,
    on,
    message: `must ${words}`,
    pattern: { source: `^[${allowed}]*$` },
    isBroken: (text) => text.search(others()) >= 0,
    strip: (text) => text.replace(others(), ''),
  };
}

const NO_CONTROLS = String.raw`^\x00-\x08\x0B\x0C\x0E-\x1F\x7F-\x9F`;

/** Control characters are stripped before HTML, since removing one can form a tag. */
const RESTRICTIONS: readonly Restriction[] = [
  onlyOf('allowControls', false, NO_CONTROLS, 'not contain control characters'),
  {
    name: 'noHTML',
    on: true,
    message: 'must not contain HTML',
    pattern: { source: '<[a-zA-Z/!?]', refuses: true },
    isBroken: containsHtml,
    strip: stripHtml,
  },
  onlyOf('alphaNum', true, 'a-zA-Z0-9', 'contain only letters and digits'),
  onlyOf('hex', true, 'a-fA-F0-9', 'contain only hexadecimal digits'),
];

function restrictionsOf(options: TextOptions): Restriction[] {
  return RESTRICTIONS.filter(({ name, on }) => options[name] === on);
}

function cleanersOf(options: TextOptions): Cleaner[] {
  const { trim, replace = [], lowerCase, upperCase, stripDisallowed } = options;
  const trimming: Cleaner[] = trim ? [(text) => text.trim()] : [];
  const cleaners = [...trimming];
  for (const pair of replace) cleaners.push((text) => replaceText(text, ...pair));
  if (stripDisallowed) cleaners.push(...restrictionsOf(options).map(({ strip }) => strip));
  // Trim again, since replacing or stripping can leave white space at either end.
  if (cleaners.length > trimming.length) cleaners.push(...trimming);
  if (lowerCase === true) cleaners.push((text) => text.toLowerCase());
  if (upperCase === true) cleaners.push((text) => text.toUpperCase());
  if (lowerCase === 'first') cleaners.push((text) => text.replace(/^./su, (a) => a.toLowerCase()));
  if (upperCase === 'first') cleaners.push((text) => text.replace(/^./su, (a) => a.toUpperCase()));
  return cleaners;
}

function patternConstraints(name: 'match' | 'notMatch', options: TextOptions): Constraint[] {
  const isWanted = name === 'match';
  const patterns = options[name];
  if (patterns === undefined) return [];
  return [patterns].flat().map((pattern) => ({
    ...expectation(name, pattern, `must ${isWanted ? '' : 'not '}match ${show(pattern)}`),
    violated: (step): Code =>
      isRegExp(pattern)
        ? js`${compileMatcher(pattern)}(${step.value}) === ${!isWanted}`
        : js`${matchesFound}(${step.value}, ${step.setting(pattern)}) === ${!isWanted}`,
  }));
}

function textConstraints(node: TextNode): Constraint[] {
  if (!hasOptions(node)) return [];
  return [
    ...restrictionsOf(node.options).map(({ name, on, message, pattern, isBroken }) => ({
      ...expectation(name, on, message),
      pattern,
      violated: (step: Step): Code => js`${isBroken}(${step.value})`,
    })),
    ...TEXT_LENGTHS.constraints(node),
    ...patternConstraints('match', node.options),
    ...patternConstraints('notMatch', node.options),
  ];
}

/** Most strings have no options. Skipping their steps makes a route's first request faster. */
function hasOptions({ options }: TextNode): boolean {
  return Object.keys(options).length > 0;
}

function textOf(value: unknown): unknown {
  if (isDate(value)) return value.toJSON() ?? value;
  const isScalar =
    typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value);
  return isScalar ? String(value) : value;
}

function textRemarks({ options }: TextNode): string[] {
  const { replace = [], lowerCase, upperCase } = options;
  const cased = (setting: unknown): string => (setting === 'first' ? 'Its first letter' : 'It');
  return sentencesIf(
    [options.makeString, 'A number, a boolean or a date is taken as its text.'],
    [options.trim, 'White space around it is removed.'],
    ...replace.map(([from, to]) => [true, `${show(from)} is replaced with ${show(to)}.`] as const),
    [options.stripDisallowed, 'What it must not contain is removed.'],
    [lowerCase, `${cased(lowerCase)} is put in lower case.`],
    [upperCase, `${cased(upperCase)} is put in upper case.`],
  );
}

/** What all kinds of string share. */
const TEXT_KIND = {
  options: {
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
    ...TEXT_LENGTHS.options,
    match: PATTERNS,
    notMatch: PATTERNS,
  },
  aliases: { min: 'minLength', max: 'maxLength' },
  expected: (): string => 'a string',
  accepts: ({ options }): number => (options.makeString ? Type.present & ~Type.array : Type.string),
  produces: (): number => Type.string,
  changesValue: ({ options }): boolean =>
    options.makeString === true || cleanersOf(options).length > 0,
  verify(node): void {
    const { lowerCase, upperCase } = node.options;
    if (lowerCase && lowerCase === upperCase) {
      throw invalidOption(node.kind.name, 'lowerCase', 'contradicts "upperCase"');
    }
    TEXT_LENGTHS.verify(node);
  },
  normalize: (text, { options }): string =>
    cleanersOf({ ...options, replace: [] }).reduce((sofar, clean) => clean(sofar), text),
  remarks: textRemarks,
  rejectsEmpty: true,
  read(step): void {
    const { value, options, mode } = step;
    if (options.makeString && !holdsOutput(mode)) step.set(js`${textOf}(${value})`);
    step.reportAndDiscardIf(js`typeof ${value} !== 'string'`);
  },
  sanitize(step): void {
    if (!hasOptions(step.node)) return;
    for (const clean of cleanersOf(step.options)) step.set(js`${clean}(${step.value})`);
  },
  constraints: textConstraints,
} satisfies Omit<Kind<TextNode>, 'module' | 'name'>;

/** A grammar for strings, such as that of email addresses. */
export interface TextFormat {
  /** For the issue's `params`: JSON Schema's name for the format. */
  readonly name: string;
  /** In words: "an email address". */
  readonly expected: string;
  readonly test: (text: string) => boolean;
  /** The same grammar for JSON Schema. By default, the format of that name. */
  readonly forms?: readonly TextForm[];
  /** Names the cause, where a refused string almost passes. */
  readonly explain?: (text: string, step: Step) => NearMiss | undefined;
}

function formatConstraint({ name, expected, test, explain }: TextFormat): Constraint {
  const general = expectation('format', name, `must be ${expected}`);
  const causeOf = (value: unknown, step: Step): NearMiss | undefined => {
    const text = String(value);
    if (text.trim() !== text && test(text.trim())) return { cause: 'whiteSpace', option: 'trim' };
    return explain?.(text, step) ?? (step.coerces ? spoiledInTransit(text, test) : undefined);
  };
  return {
    ...general,
    violated: (step) => js`!${test}(${step.value})`,
    issue: (step) => explainedIssue(step, general, causeOf),
  };
}

/** A kind of string with a format, which its options may choose, and with the parts in `own`. */
export function formatKind<Node extends NodeOf<object>>(
  formatOf: (options: Node['options']) => TextFormat,
  own: Mixin<Node> & Pick<Kind, 'module' | 'name'>,
): Kind<Node> {
  const kind: Kind<Node> = {
    ...TEXT_KIND,
    module: own.module,
    name: own.name,
    expected: ({ options }) => formatOf(options).expected,
    textForms: ({ options }) => formatOf(options).forms ?? [{ format: formatOf(options).name }],
    refusesText: (text, { options }) => !formatOf(options).test(text),
    constraints: (node) => [formatConstraint(formatOf(node.options)), ...textConstraints(node)],
  };
  return mix(kind, own);
}

const STRING: Kind<TextNode> = {
  ...TEXT_KIND,
  module: 'primitive',
  name: 'string',
  keepsEmptyText: () => true,
  fromDatabase: stringFromDatabase,
};

/**
 * A string. Its lengths count code points.
 *
 * @example
 * string({ trim: true, minLength: 1, maxLength: 80 });
 */
export const string: Constructor<string, string, StringOptions> = (
  ...options: readonly unknown[]
) => createValidator(STRING, undefined, options);

const PATTERN: Kind<TextNode<RegExp>> = {
  ...TEXT_KIND,
  module: 'complex',
  name: 'pattern',
  fromDatabase: stringFromDatabase,
  children: (node) => primitiveChildren([node.structure]),
  refusesText: (text, node) => text.search(node.structure) < 0,
  constraints: (node) => [
    {
      ...expectation('pattern', node.structure, `must match ${show(node.structure)}`),
      violated: (step) => js`!${compileMatcher(node.structure)}(${step.value})`,
    },
    ...TEXT_KIND.constraints(node),
  ],
};

/**
 * A string that matches a regular expression.
 *
 * @example
 * pattern(/^[A-Z]{3}$/, { upperCase: true }).validate('eur'); // 'EUR'
 */
export function pattern<const List extends readonly StringOptions[] = []>(
  regexp: RegExp,
  ...options: Known<List, StringOptions>
): SchemaOf<string, string, string, StringOptions, Apply<never, List>> {
  if (!isRegExp(regexp)) throw invalidArgument('pattern', 'a regular expression', regexp);
  return createValidator(PATTERN, regexp, options);
}

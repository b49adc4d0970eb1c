import { isEmail } from '../formats/email.js';
import { compileMatcher } from '../formats/pattern.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { Rule, RuleOptions } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import { type Ref, type Reference, isReference } from '../schema/ref.js';
import { alternatives, show } from '../schema/wording.js';
import { isRegExp } from '../values/builtins.js';
import { isArray } from '../values/objects.js';
import { matchesFound } from '../values/text.js';
import { Type } from '../values/type-mask.js';
import { simpleRule } from './make-rule.js';

/** The options of `matches` and `email`. */
export interface TextRuleOptions extends RuleOptions {
  /** Whether empty text is checked too. By default it passes. */
  readonly validateEmpty?: boolean;
}

type Pattern = string | RegExp | Ref;

const ON_TEXT = { types: Type.string, flags: ['validateEmpty'] };

/** The string matches the pattern, or one of several. A string is a regular expression's source. */
export function matches(
  pattern: Pattern | readonly Pattern[],
  options: TextRuleOptions = {},
): Rule {
  const patterns = (isArray(pattern) ? pattern : [pattern]).map(toPattern);
  const matchers = patterns.map((entry) =>
    isReference(entry) ? undefined : compileMatcher(entry),
  );
  const argument = isArray(pattern) ? Object.freeze(patterns) : patterns[0];
  return simpleRule(
    {
      ...ON_TEXT,
      type: 'matches',
      options,
      arguments: [argument],
      params: { matches: argument },
      phrase: () => `match ${alternatives(patterns.map(show))}`,
    },
    (value, resolved) => {
      if (value === '' && !options.validateEmpty) return true;
      const entries = isArray(pattern) && isArray(resolved) ? resolved : [resolved];
      if (entries.every((entry) => entry === undefined)) return undefined;
      const text = String(value);
      return matchers.some(
        (matcher, index) => matcher?.(text) ?? matchesFound(text, entries[index]),
      );
    },
  );
}

function toPattern(pattern: unknown): RegExp | Reference {
  if (isRegExp(pattern) || isReference(pattern)) return pattern;
  if (typeof pattern !== 'string') throw invalidArgument('rules.matches', 'a pattern', pattern);
  try {
    return new RegExp(pattern);
  } catch (cause) {
    const message = `rules.matches(): ${show(pattern)} is not a regular expression.`;
    throw new StipuleError('STIPULE_INVALID_ARGUMENT', message, { cause });
  }
}

/** The string is an email address. */
export function email(options: TextRuleOptions = {}): Rule {
  return simpleRule(
    { ...ON_TEXT, type: 'email', options, phrase: () => 'be an email address' },
    (value) => (value === '' && !options.validateEmpty) || isEmail(String(value)),
  );
}

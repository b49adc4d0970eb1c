import { type Code, js } from '../../compiler/code.js';
import type { Step } from '../../compiler/step.js';
import type { IssueTemplate } from '../../runtime/run.js';

/** Why a value that almost passes was refused. */
export interface NearMiss {
  /** Takes the place of the general message. */
  readonly message: string;
  /** Added to the issue's `params`, for programs that word their own messages. */
  readonly params: {
    readonly cause: string;
    readonly option?: string;
    readonly character?: string;
  };
}

/** The causes that a message names, in words. */
const CAUSES = {
  commas: 'holds several, joined by commas',
  decimalComma: 'has a decimal comma',
  hasTime: 'has a time of day as well',
  international: 'has characters outside ASCII',
  internationalHost: 'has characters outside ASCII before its path; write a host in Punycode',
  noOffset: 'has no offset',
  noSeconds: 'has no seconds',
  noSuchDay: 'names a day that the calendar lacks',
  offsetSpelling: 'spells its offset another way',
  plusAsSpace: 'has a space where a "+" would pass; in a URL, send "+" as %2B',
  spaceForT: 'has a space in place of "T"',
  unencoded: 'has a character that must be percent-encoded',
  whiteSpace: 'has white space around it',
} as const;

/** The name of a cause. */
export type Cause = keyof typeof CAUSES;

/** What was expected, why the value is not that, and the schema's option that would take it. */
export function nearMiss(
  expected: string,
  cause: Cause,
  option?: string,
  words: string = CAUSES[cause],
): NearMiss {
  const remedy = option === undefined ? '' : ` (the schema's option "${option}" allows that)`;
  return {
    message: `must be ${expected}, but ${words}${remedy}`,
    params: { cause, ...(option !== undefined && { option }) },
  };
}

/** Recognizes valid text whose "+" became a space, or that was joined with others by commas. */
export function spoiledInTransit(
  expected: string,
  text: string,
  passes: (text: string) => boolean,
): NearMiss | undefined {
  if (text.includes(' ') && passes(text.replaceAll(' ', '+'))) {
    return nearMiss(expected, 'plusAsSpace');
  }
  const isList = text.includes(',') && text.split(',').every((item) => passes(item));
  return isList ? nearMiss(expected, 'commas') : undefined;
}

/**
 * Code for an issue that names the cause, where `explain` finds one. It runs only once the step's
 * value has failed, so a valid value pays nothing for it.
 */
export function explainedIssue(
  step: Step,
  general: IssueTemplate,
  explain: (value: unknown) => NearMiss | undefined,
): Code {
  Object.freeze(general.params);
  const issueFor = (value: unknown): IssueTemplate => {
    const miss = explain(value);
    if (miss === undefined) return general;
    return { ...general, message: miss.message, params: { ...general.params, ...miss.params } };
  };
  return js`${issueFor}(${step.value})`;
}

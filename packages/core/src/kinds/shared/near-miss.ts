// Tells a client why a value that almost passes was refused. This runs only once a value has failed.
import { type Code, js } from '../../compiler/code.js';
import type { Step } from '../../compiler/step.js';
import type { IssueTemplate } from '../../runtime/run.js';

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
  tooManyDigits:
    'has more digits than a number holds; round it in the query, or declare string() or bigint()',
  unencoded: 'has a character that must be percent-encoded',
  unsafeNumber: `is not in the range from ${Number.MIN_SAFE_INTEGER} to ${Number.MAX_SAFE_INTEGER}`,
  whiteSpace: 'has white space around it',
};

/** Why a value was refused. All but `words` is added to the issue's `params`. */
export interface NearMiss {
  readonly cause: keyof typeof CAUSES;
  /** The schema's option that would accept the value. */
  readonly option?: string;
  readonly character?: string;
  /** Takes the place of the cause's usual words. */
  readonly words?: string;
}

type Explain = (value: unknown, step: Step) => NearMiss | undefined;

/** Recognizes valid text whose "+" became a space, or that was joined with others by commas. */
export function spoiledInTransit(
  text: string,
  passes: (text: string) => boolean,
): NearMiss | undefined {
  if (text.includes(' ') && passes(text.replaceAll(' ', '+'))) return { cause: 'plusAsSpace' };
  const isList = text.includes(',') && text.split(',').every((item) => passes(item));
  return isList ? { cause: 'commas' } : undefined;
}

/** Code for an issue with the step's value, which names the cause if `explain` finds one. */
export function explainedIssue(step: Step, general: IssueTemplate, explain: Explain): Code {
  Object.freeze(general.params);
  const issueFor = (value: unknown): IssueTemplate => {
    const miss = explain(value, step);
    if (miss === undefined) return general;
    const { words = CAUSES[miss.cause], ...params } = miss;
    const remedy = miss.option ? ` (the schema's option "${miss.option}" allows that)` : '';
    const message = `${general.message}, but ${words}${remedy}`;
    return { ...general, message, params: { ...general.params, ...params } };
  };
  return js`${issueFor}(${step.value})`;
}

/** Rejects a value of the wrong type, and names the cause if `explain` finds one. */
export function rejectTypeIf(step: Step, isWrong: Code, explain: Explain, expected?: string): void {
  if (step.mode.fastPath) return step.exitFastPathIf(isWrong);
  step.reportAndDiscardIf(isWrong, explainedIssue(step, step.wrongType(expected), explain));
}

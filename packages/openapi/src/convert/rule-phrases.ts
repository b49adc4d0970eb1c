import { reflection, type Rule } from '@stipule/core';

/** What the wording of a rule depends on. */
export interface Subject {
  /** Its values are measured by their length. */
  readonly isSized: boolean;
  /** The values that it is compared with must not be shown. */
  readonly isSecret: boolean;
}

/** Turns "be x" into "not be x", and back. */
function opposite(phrase: string): string {
  return phrase.startsWith('not ') ? phrase.slice('not '.length) : `not ${phrase}`;
}

/** What follows "must" for a rule: core's wording, adapted to a reader who has no value at hand. */
export function phraseOf(rule: Rule, subject: Subject): string {
  const { type, rules, arguments: settings } = rule;
  const inner = rules.map((each) => phraseOf(each, subject));
  if (type === 'negate') {
    return rules[0]?.rules.length ? `not (${inner.join()})` : opposite(inner.join());
  }
  if (inner.length > 0) return inner.join(' and ');
  if (type === 'required') return 'not be empty';
  if (type === 'oneOf' || type === 'notOneOf') {
    return listPhrase(type === 'oneOf', settings[0], subject.isSecret);
  }
  const phrase = reflection.describeRule(rule, subject.isSecret);
  const isLength = subject.isSized && (type === 'min' || type === 'max');
  return isLength ? phrase.replace(/^be /, 'have a length of ') : phrase;
}

/** What follows "must" for a value that has to be in a list, or has to stay out of it. */
export function listPhrase(isWanted: boolean, values: unknown, isSecret: boolean): string {
  const listed = isSecret ? 'certain values' : reflection.describeSettings(values);
  return `${isWanted ? 'be' : 'not be'} one of ${listed}`;
}

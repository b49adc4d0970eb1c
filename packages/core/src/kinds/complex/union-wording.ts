import {
  MOST_CHOICES,
  choiceParams,
  distinctChoices,
  isEmptyChoice,
  wordChoices,
} from '../../analysis/choices.js';
import { limitPath } from '../../errors/issue-limits.js';
import type { LocatedFailure } from '../../runtime/failures.js';
import { labelText } from '../../runtime/messages.js';
import type { Failure, IssueTemplate } from '../../runtime/run.js';
import type { Expectation } from '../../schema/wording.js';

/** The issue codes for a value of the wrong type or format. */
const MISMATCH_CODES = new Set([
  'type',
  'format',
  'literal',
  'oneOf',
  'union',
  'nullable',
  'required',
]);

/** Whether a schema refused a value for its type or format, and not for a constraint. */
export function isMismatch({ template, site }: Failure): boolean {
  if (template.closest) return false;
  // For `pattern()`, the pattern is the format.
  const isPatternKind = template.code === 'pattern' && site.node.kind.name === 'pattern';
  return MISMATCH_CODES.has(template.code) || isPatternKind;
}

/** The choices that an issue names: those of the union that made it, or just itself. */
export function choicesIn({
  choices,
  code,
  message,
  params,
}: IssueTemplate): readonly Expectation[] {
  return choices ?? [{ code, message, params }];
}

/**
 * One issue that lists several choices. It keeps the code of `closest` if the value has that
 * member's type, or if the only other choice is null. Returns `undefined` if there is no other
 * choice.
 */
export function anyOfChoices(
  closest: Failure,
  all: readonly Expectation[],
): IssueTemplate | undefined {
  const choices = distinctChoices(all);
  const own = choicesIn(closest.template);
  if (choices.every(({ message }) => own.some((one) => one.message === message))) return undefined;
  const present = choices.filter((choice) => !isEmptyChoice(choice));
  const isOpen = isMismatch(closest) && present.length > 1;
  const { code, params } = isOpen ? { code: 'union', params: {} } : closest.template;
  return {
    code,
    message: wordChoices(choices),
    params: Object.freeze({ ...params, choices: choiceParams(choices) }),
    choices,
  };
}

/** One issue that lists, for each close member, the changes that would make the value pass. */
export function anyOfChanges(lists: readonly (readonly LocatedFailure[])[]): IssueTemplate {
  const shown = lists.slice(0, MOST_CHOICES);
  const alternatives = shown.map((list) =>
    list.map(({ path, failure: { template } }) => {
      // An inner union's alternatives are left out, or they would double with each level.
      const params = { ...template.params };
      delete params.alternatives;
      return { path: limitPath(path), code: template.code, params };
    }),
  );
  const more = lists.length > shown.length ? [`one of ${lists.length - shown.length} more`] : [];
  const lacksOnlyKeys = shown.flat().every((one) => one.path.length === 1 && isMissing(one));
  const separator = shown.some((list) => list.length > 1) || shown.length > 2 ? ', or ' : ' or ';
  const message = lacksOnlyKeys
    ? `must have ${[...shown.map((list) => joinAll(list, nameOf)), ...more].join(separator)}`
    : `must fit one of its forms: ${[...shown.map((list) => joinAll(list, sentenceOf)), ...more].join('; or ')}`;
  return { code: 'union', message, params: Object.freeze({ alternatives }) };
}

/** Whether the failure is that of an absent value. */
export function isMissing({ failure }: LocatedFailure): boolean {
  return failure.template.code === 'required';
}

function joinAll(list: readonly LocatedFailure[], word: (one: LocatedFailure) => string): string {
  return list.map(word).join(' and ');
}

function nameOf({ label, path }: LocatedFailure): string {
  return labelText(label, path, path.length === 0 ? 'it' : 'item ');
}

function sentenceOf(located: LocatedFailure): string {
  const { message, params } = located.failure.template;
  return `${nameOf(located)} ${params?.alternatives ? 'must fit one of its forms' : message}`;
}

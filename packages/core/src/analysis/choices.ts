import type { SchemaNode } from '../schema/node.js';
import { branchesOf } from '../schema/variants.js';
import { type Expectation, alternatives, expectation, showList } from '../schema/wording.js';
import { isArray } from '../values/objects.js';
import { expectedType } from './expected.js';

/** A message names at most this many choices, and counts the rest. */
export const MOST_CHOICES = 20;

const MUST = 'must ';
const MUST_BE = 'must be ';

/** The choice of null. */
const NULL_CHOICE = expectation('literal', null, 'must be null');

/** What a schema takes, as an expectation for each alternative. A secret one names no value. */
export function choicesOf(root: SchemaNode, isSecret: boolean): Expectation[] {
  const choices: Expectation[] = [];
  const seen = new Set<SchemaNode>();
  const stack = [{ node: root, hides: isSecret }];
  let isNullable = false;
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node } = next;
    if (seen.has(node)) continue;
    seen.add(node);
    const hides = next.hides || node.options.sensitive === true;
    isNullable ||= node.options.nullable === true;
    const members = alternativesIn(node);
    if (members === undefined) choices.push(choiceOf(node, hides));
    else for (const member of members.toReversed()) stack.push({ node: member, hides });
  }
  return isNullable ? [...choices, NULL_CHOICE] : choices;
}

function alternativesIn(node: SchemaNode): readonly SchemaNode[] | undefined {
  if (node.options.conditions) return branchesOf(node);
  return node.kind.delegatesWholly ? node.kind.members?.(node) : undefined;
}

function choiceOf(node: SchemaNode, isSecret: boolean): Expectation {
  const expected = expectedType(node, isSecret);
  const message = MUST_BE + expected;
  const constants = node.kind.constants?.(node);
  if (constants === undefined) {
    return { code: 'type', message, params: { expected, type: node.kind.name } };
  }
  const code = constants.length === 1 ? 'literal' : 'oneOf';
  if (isSecret) return { code, message };
  return expectation(code, code === 'literal' ? constants[0] : constants, message);
}

/** Whether a choice stands only for null or absence. */
export function isEmptyChoice({ message }: Expectation): boolean {
  return message === NULL_CHOICE.message || message === `${MUST_BE}undefined`;
}

/** Each choice once, with null last. Where there are too many, the constants become one choice. */
export function distinctChoices(choices: readonly Expectation[]): Expectation[] {
  const byMessage = new Map<string, Expectation>();
  for (const choice of choices) {
    if (!byMessage.has(choice.message)) byMessage.set(choice.message, choice);
  }
  const all = [...byMessage.values()];
  const distinct = [...all.filter((one) => !isEmptyChoice(one)), ...all.filter(isEmptyChoice)];
  if (distinct.length <= MOST_CHOICES) return distinct;
  const others = distinct.filter((choice) => constantsIn(choice).length === 0);
  const constants = distinct.flatMap(constantsIn);
  if (constants.length === 0) return others;
  return [...others, expectation('oneOf', constants, `${MUST_BE}one of ${showList(constants)}`)];
}

function constantsIn({ code, params = {} }: Expectation): readonly unknown[] {
  if (code === 'literal' && 'literal' in params) return [params.literal];
  return code === 'oneOf' && isArray(params.oneOf) ? params.oneOf : [];
}

/** Distinct choices as one message: "must be an integer or a UUID". */
export function wordChoices(choices: readonly Expectation[]): string {
  const shown = choices.slice(0, MOST_CHOICES);
  const more =
    choices.length > shown.length ? [`one of ${choices.length - shown.length} more`] : [];
  const allBegin = (start: string): boolean =>
    shown.every(({ message }) => message.startsWith(start));
  const after = (start: string): string[] => [
    ...shown.map(({ message }) => message.slice(start.length)),
    ...more,
  ];
  // A message that goes on to name a cause would swallow the next choice.
  const namesCause = shown.some(({ params }) => params?.cause !== undefined);
  if (allBegin(MUST_BE) && !namesCause) return MUST_BE + alternatives(after(MUST_BE));
  const start = allBegin(MUST) ? MUST : '';
  return start + after(start).join(namesCause ? '; or ' : ', or ');
}

/** Distinct choices from `choicesOf`, as a type in words: "an integer or a UUID". */
export function expectedAmong(choices: readonly Expectation[]): string {
  return wordChoices(choices).slice(MUST_BE.length);
}

/** Distinct choices as an issue's `params` hold them. */
export function choiceParams(choices: readonly Expectation[]): readonly object[] {
  return Object.freeze(
    choices.slice(0, MOST_CHOICES).map(({ code, params = {} }) => Object.freeze({ code, params })),
  );
}

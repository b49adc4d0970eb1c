// What a schema takes, in words: for type issues, and for the issue that names a union's choices.
import type { SchemaNode } from '../schema/node.js';
import { branchesOf } from '../schema/variants.js';
import { type Expectation, alternatives, expectation, showList } from '../schema/wording.js';
import { leavesOf } from './graph.js';

/** A message names at most this many choices, and counts the rest. */
const MOST_CHOICES = 20;

/** A node's type in words, for a message. Where the value is secret, no constant is spelled out. */
export function expectedType(node: SchemaNode, isSecret: boolean): string {
  const passed = new Set<SchemaNode>();
  const leaves = leavesOf(node, passed);
  const hides = isSecret || [...passed].some(({ options }) => options.sensitive);
  if (!hides || leaves.every((leaf) => !leaf.kind.constants)) return node.kind.expected(node);
  return alternatives(
    leaves.map((leaf) => (leaf.kind.constants ? 'an allowed value' : leaf.kind.expected(leaf))),
  );
}

/** The types of the nodes that finally take a node's value, in words. */
export function expectedOfLeaves(node: SchemaNode): string {
  return alternatives(leavesOf(node).map((leaf) => leaf.kind.expected(leaf)));
}

/** One thing that a union takes. */
export interface Choice extends Omit<Expectation, 'message'> {
  /** "an integer" */
  readonly words: string;
  /** `undefined` for null, and for many constants in one choice. */
  readonly node?: SchemaNode;
  /** Left out where they are secret. */
  readonly constants?: readonly unknown[];
}

const NULL_CHOICE: Choice = { code: 'literal', params: { literal: null }, words: 'null' };

/** What some schemas take, through inner unions, `lazy` and conditions. Null comes last. */
export function choicesOf(roots: readonly SchemaNode[], isSecret: boolean): Choice[] {
  const choices: Choice[] = [];
  const seen = new Set<SchemaNode>();
  const stack = roots.map((node) => ({ node, hides: isSecret })).reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node } = next;
    const { kind, options } = node;
    if (seen.has(node)) continue;
    seen.add(node);
    const hides = next.hides || options.sensitive === true;
    if (options.nullable) choices.push(NULL_CHOICE);
    const members = options.conditions
      ? branchesOf(node)
      : kind.delegatesWholly && kind.members?.(node);
    if (!members) choices.push(choiceOf(node, hides));
    else for (const member of members.toReversed()) stack.push({ node: member, hides });
  }
  return [...choices.filter((one) => !isEmptyChoice(one)), ...choices.filter(isEmptyChoice)];
}

function choiceOf(node: SchemaNode, isSecret: boolean): Choice {
  const words = expectedType(node, isSecret);
  const constants = node.kind.constants?.(node);
  if (constants === undefined) {
    return { node, words, code: 'type', params: { expected: words, type: node.kind.name } };
  }
  const code = constants.length === 1 ? 'literal' : 'oneOf';
  if (isSecret) return { node, words, code };
  const { params } = expectation(code, code === 'literal' ? constants[0] : constants, '');
  return { node, words, code, params, constants };
}

/** Whether a choice stands only for null or absence. */
export function isEmptyChoice({ words }: Choice): boolean {
  return words === 'null' || words === 'undefined';
}

/** Each choice once. Where there are too many, the constants become one choice. */
export function distinctChoices(choices: readonly Choice[]): Choice[] {
  const distinct = [...new Map(choices.map((choice) => [choice.words, choice])).values()];
  const constants = distinct.flatMap((choice) => choice.constants ?? []);
  if (distinct.length <= MOST_CHOICES || constants.length === 0) return distinct;
  const all = { ...expectation('oneOf', constants, ''), words: `one of ${showList(constants)}` };
  return [...distinct.filter((choice) => choice.constants === undefined), all];
}

/** The issue that names distinct choices: "must be an integer or a UUID". */
export function choicesIssue(choices: readonly Choice[]): Expectation {
  const shown = choices.slice(0, MOST_CHOICES);
  const expected = wordChoices(choices);
  const listed = shown.map(({ code, params = {} }) => Object.freeze({ code, params }));
  const params = Object.freeze({ expected, choices: Object.freeze(listed) });
  return { code: 'union', message: `must be ${expected}`, params };
}

/** Distinct choices as a type in words: "an integer or a UUID". */
export function wordChoices(choices: readonly Choice[]): string {
  const words = choices.slice(0, MOST_CHOICES).map((choice) => choice.words);
  const more = choices.length - words.length;
  return alternatives(more > 0 ? [...words, `one of ${more} more`] : words);
}

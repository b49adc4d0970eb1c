/*
 * The issues of a failed union. If its tag or its type picks a member, a value gets that member's
 * issues. Otherwise it gets one issue that names the choices, and the closest member's issues.
 */
import { childSchemas, delegatesOf, flatten, leavesOf } from '../../analysis/graph.js';
import type { Split } from '../../analysis/selection.js';
import { expectedType, isSensitive } from '../../analysis/traits.js';
import { REQUIRED } from '../../compiler/emit-node.js';
import { kindOf } from '../../compiler/kind.js';
import type { Path } from '../../errors/schema-error.js';
import {
  type Attempt,
  type Entry,
  type Failure,
  type IssueTemplate,
  type Run,
  type Site,
  firstFailure,
} from '../../runtime/run.js';
import { type SchemaNode, entryIn, memoizeByNode } from '../../schema/node.js';
import { type Expectation, alternatives, expectation, showList } from '../../schema/wording.js';
import { isArray, isObject, isPlainObject } from '../../values/objects.js';

/** A message names at most this many choices, and counts the rest. */
const MOST_CHOICES = 20;

/** A choice names at most this many of an object's fields. */
const MOST_FIELDS = 4;

/** The issue codes for a value of the wrong type or format, as opposed to a broken constraint. */
const MISMATCH_CODES = new Set(['type', 'format', 'literal', 'oneOf', 'union']);

/** The issues that name choices of the value's own type. */
const detailedIssues = new WeakSet<IssueTemplate>();

function isMismatch({ template, site }: Failure): boolean {
  if (detailedIssues.has(template)) return false;
  // For `pattern()`, the pattern is the format.
  const isPatternKind = template.code === 'pattern' && site.node.kind.name === 'pattern';
  return MISMATCH_CODES.has(template.code) || isPatternKind;
}

/** Whether a mismatch tells more than a list of the choices does. */
function saysMore({ template }: Failure): boolean {
  return template.wording !== undefined || template.params?.cause !== undefined;
}

function areSeveral(choices: readonly Choice[]): boolean {
  return new Set(choices.filter((one) => !isEmptyChoice(one)).map(({ words }) => words)).size > 1;
}

/** Makes the issues of one union. */
export class UnionIssues {
  /** For a value that has none of the members' types. */
  readonly mismatch: IssueTemplate;
  readonly #isSecret: boolean;
  /** Whether there is more than one choice, null aside. */
  readonly hasSeveral: boolean;

  constructor(readonly site: Site) {
    // If any member is sensitive, no message lists any member's constants.
    this.#isSecret = site.secret || isSensitive(site.node);
    const choices = choicesOf([site.node], this.#isSecret);
    this.mismatch = { ...choicesIssue(choices), wording: site.node.options.typeError };
    this.hasSeveral = areSeveral(choices);
  }

  /** Runs after the only member for a scalar's type has failed, as `uuid()` fails most strings. */
  nameChoices(path: Readonly<Path>, value: unknown, run: Run, mark: Entry | undefined): void {
    const first = firstFailure(run.last, mark);
    if (value === undefined || value === null || isArray(value) || isPlainObject(value)) return;
    if (first === undefined || !isMismatch(first) || first.template.wording !== undefined) return;
    if (!saysMore(first)) {
      run.last = mark;
      run.issuesLeft++;
    }
    run.fail(this.site, path, value, this.mismatch);
  }

  /** Reports a tag that is absent, or that no member takes. */
  reportTag(split: Split, tag: unknown, value: unknown, run: Run): undefined {
    const issue = tag === undefined ? { ...REQUIRED, path: split.path } : this.#wrongTag(split);
    run.fail(this.site, [], value, issue);
  }

  readonly #wrongTag = memoizeByNode((split: Split): IssueTemplate => {
    const { path, cases } = split;
    if (this.site.secret || split.isSensitive) {
      return { code: 'union', message: 'must be an allowed value', path };
    }
    const tags = cases.flatMap(({ values }) => values);
    const issue = expectation('union', tags, `must be one of ${showList(tags)}`);
    return { ...issue, params: Object.freeze(issue.params), path };
  });

  /** Reports a value that none of `choices` takes, and returns the closest attempt's output. */
  reportClosest(
    choices: readonly SchemaNode[],
    attempts: readonly Attempt[],
    value: unknown,
    run: Run,
  ): unknown {
    const isContainer = isArray(value) || isPlainObject(value);
    const misses = attempts.flatMap((attempt) => {
      const first = firstFailure(attempt.failures);
      if (first === undefined) return [];
      const isOfOtherType = isMismatch(first) && (first.value === value || !isObject(value));
      const isPlain = isOfOtherType && !saysMore(first);
      const distance = (isContainer ? lostKeys(value, attempt) : 0) + (isPlain ? 1 : 0);
      return { attempt, first, isOfOtherType, isPlain, distance };
    });
    const [closest] = misses.sort(
      (left, right) =>
        Number(left.isOfOtherType) - Number(right.isOfOtherType) ||
        left.distance - right.distance ||
        left.attempt.count - right.attempt.count,
    );
    if (closest === undefined) return run.fail(this.site, [], value, this.mismatch);
    const { attempt, first, isOfOtherType, isPlain } = closest;
    if (isOfOtherType && !isContainer) {
      if (this.hasSeveral) run.fail(this.site, [], value, this.mismatch);
      if (this.hasSeveral && isPlain) return undefined;
    } else if (!detailedIssues.has(first.template) || first.value === value) {
      // In a recursive union only the innermost level names its choices.
      const issue = this.#detailedIssue(choices);
      if (issue) run.fail(this.site, [], value, issue);
    }
    return run.adopt(this.site, [], attempt);
  }

  /** Names choices that have the value's type by what tells them apart, if anything does. */
  readonly #detailedIssue = memoizeByNode((members: readonly SchemaNode[]) => {
    const choices = choicesOf(members, this.#isSecret);
    const all = this.#isSecret ? choices : withDetails(choices);
    const issue = { ...choicesIssue(all), wording: this.mismatch.wording };
    detailedIssues.add(issue);
    return areSeveral(all) ? issue : undefined;
  });
}

/** How many of a value's keys a failed member's output lacks. */
function lostKeys(value: unknown, { value: output }: Attempt): number {
  if (!isPlainObject(value) || !isPlainObject(output)) return 0;
  return Object.keys(value).filter((key) => !Object.hasOwn(output, key)).length;
}

/** Adds fields, items and bounds: "an object with iban", "an integer (min 1)". */
function withDetails(choices: readonly Choice[]): Choice[] {
  const shapes = choices.map(({ node }) => new Map(node ? fieldsOf(node) : []));
  const typesByKey = new Map<string, string[]>();
  for (const [key, type] of shapes.flatMap((shape) => [...shape])) {
    entryIn(typesByKey, key, () => []).push(type);
  }
  return choices.map((choice, index) => {
    const { node, words } = choice;
    if (node === undefined || node.kind.constants) return choice;
    // The fields that fewest choices have come first. A type is given where the choices differ in it.
    const fields = [...(shapes[index] ?? [])]
      .map(([key, type]) => {
        const types = typesByKey.get(key) ?? [];
        const sharers = types.filter((one) => one === type).length;
        return { text: sharers === types.length ? key : `${key} (${type})`, sharers };
      })
      .sort((left, right) => left.sharers - right.sharers)
      .map(({ text }) => text);
    return { ...choice, words: words + detailOf(node, fields.slice(0, MOST_FIELDS)) };
  });
}

function fieldsOf(node: SchemaNode): (readonly [key: string, type: string])[] {
  return leavesOf(node)
    .flatMap((leaf) => [...(leaf.kind.fields?.(leaf) ?? [])])
    .map(([key, field]) => [key, expectedType(field, false)]);
}

function detailOf(node: SchemaNode, fields: readonly string[]): string {
  if (fields.length > 0) return ` with ${fields.join(' and ')}`;
  const parts = node.kind.members ? [] : childSchemas(node).slice(node.kind.readsKeys ? 1 : 0);
  const holding = parts.map((part) => expectedType(part, false)).join(' and ');
  const limits = (kindOf(node).constraints?.(node) ?? [])
    .filter(({ code, params }) => typeof params?.[code] === 'number')
    .map(({ code, params }) => `${code} ${String(params?.[code])}`);
  return (holding && ` holding ${holding}`) + (limits.length > 0 ? ` (${limits.join(', ')})` : '');
}

/** One thing that a union takes. */
interface Choice extends Omit<Expectation, 'message'> {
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
  const layers = new Set<SchemaNode>();
  const expand = (node: SchemaNode): readonly SchemaNode[] | undefined =>
    node.options.conditions || node.kind.delegatesWholly ? delegatesOf(node) : undefined;
  const choices = flatten(roots, expand, layers).map((node) => choiceOf(node, isSecret));
  if ([...layers].some(({ options }) => options.nullable)) choices.push(NULL_CHOICE);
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
function isEmptyChoice({ words }: Choice): boolean {
  return words === 'null' || words === 'undefined';
}

/** The issue that names each choice once: "must be an integer or a UUID". */
export function choicesIssue(
  all: readonly Choice[],
): Expectation & { params: { expected: string } } {
  let choices = [...new Map(all.map((choice) => [choice.words, choice])).values()];
  const constants = choices.flatMap((choice) => choice.constants ?? []);
  if (choices.length > MOST_CHOICES && constants.length > 0) {
    const oneOf = {
      ...expectation('oneOf', constants, ''),
      words: `one of ${showList(constants)}`,
    };
    choices = [...choices.filter((choice) => choice.constants === undefined), oneOf];
  }
  const shown = choices.slice(0, MOST_CHOICES);
  const more =
    choices.length > MOST_CHOICES ? [`one of ${choices.length - MOST_CHOICES} more`] : [];
  const expected = alternatives([...shown.map(({ words }) => words), ...more]);
  const listed = shown.map(({ code, params = {} }) => Object.freeze({ code, params }));
  const params = Object.freeze({ expected, choices: Object.freeze(listed) });
  return { code: 'union', message: `must be ${expected}`, params };
}

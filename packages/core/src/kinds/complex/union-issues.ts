/*
 * The issues of a failed union. If its tag or its type picks a member, a value gets that member's
 * issues. Otherwise it gets one issue that names the choices, and the closest member's issues.
 */
import {
  type Choice,
  choicesIssue,
  choicesOf,
  distinctChoices,
  expectedType,
  isEmptyChoice,
} from '../../analysis/expected.js';
import { childSchemas, leavesOf } from '../../analysis/graph.js';
import type { Split } from '../../analysis/selection.js';
import { REQUIRED } from '../../compiler/emit-presence.js';
import { kindOf } from '../../compiler/kind.js';
import type { Path } from '../../errors/schema-error.js';
import { firstFailure } from '../../runtime/failures.js';
import type { Attempt, Entry, Failure, IssueTemplate, Run, Site } from '../../runtime/run.js';
import type { SchemaNode } from '../../schema/node.js';
import { expectation, showList } from '../../schema/wording.js';
import { isArray, isObject, isPlainObject } from '../../values/objects.js';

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
  readonly #detailed = new WeakMap<readonly SchemaNode[], IssueTemplate | undefined>();
  readonly #wrongTags = new WeakMap<Split, IssueTemplate>();

  constructor(readonly site: Site) {
    // If any member is sensitive, no message lists any member's constants.
    const layers = new Set<SchemaNode>();
    leavesOf(site.node, layers);
    this.#isSecret = site.secret || [...layers].some(({ options }) => options.sensitive);
    const choices = choicesOf([site.node], this.#isSecret);
    this.mismatch = {
      ...choicesIssue(distinctChoices(choices)),
      wording: site.node.options.typeError,
    };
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
    const path = [...split.path];
    let issue = tag === undefined ? { ...REQUIRED, path } : this.#wrongTags.get(split);
    if (issue === undefined) {
      const tags = split.cases.flatMap(({ values }) => values);
      issue =
        this.site.secret || split.isSensitive
          ? { code: 'union', message: 'must be an allowed value', path }
          : { ...expectation('union', tags, `must be one of ${showList(tags)}`), path };
      Object.freeze(issue.params);
      this.#wrongTags.set(split, issue);
    }
    run.fail(this.site, [], value, issue);
  }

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
  #detailedIssue(members: readonly SchemaNode[]): IssueTemplate | undefined {
    if (!this.#detailed.has(members)) {
      const choices = choicesOf(members, this.#isSecret);
      const all = this.#isSecret ? choices : withDetails(choices);
      const { wording } = this.mismatch;
      const issue = { ...choicesIssue(distinctChoices(all)), wording };
      detailedIssues.add(issue);
      this.#detailed.set(members, areSeveral(all) ? issue : undefined);
    }
    return this.#detailed.get(members);
  }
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
    const types = typesByKey.get(key) ?? [];
    types.push(type);
    typesByKey.set(key, types);
  }
  return choices.map((choice, index) => {
    const { node, words } = choice;
    if (node === undefined || node.kind.constants) return choice;
    // The fields that fewest choices have come first. A type is given where the choices differ in it.
    const fields = [...(shapes[index] ?? [])]
      .map(([key, type]) => ({ key, type, types: typesByKey.get(key) ?? [] }))
      .map(({ key, type, types }) => ({
        text: types.every((one) => one === type) ? key : `${key} (${type})`,
        sharers: types.filter((one) => one === type).length,
      }))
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

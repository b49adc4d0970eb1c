import { choicesOf, isEmptyChoice } from '../../analysis/choices.js';
import { holdsSensitive } from '../../analysis/traits.js';
import type { Path } from '../../errors/schema-error.js';
import { andThen, attempt } from '../../runtime/attempts.js';
import { REQUIRED } from '../../compiler/emit-presence.js';
import { type LocatedFailure, locateFailures } from '../../runtime/failures.js';
import type { Attempt, Entry, IssueTemplate, Run } from '../../runtime/run.js';
import type { Scope } from '../../runtime/scope.js';
import type { SchemaNode } from '../../schema/node.js';
import type { Expectation } from '../../schema/wording.js';
import { isObject, isPlainObject } from '../../values/objects.js';
import { type Candidate, type Trials, type UnionSite, outlineOf } from './union-candidates.js';
import { type Miss, refile, reportClosest } from './union-closest.js';
import { narrowByDeepTags } from './union-deep-tags.js';
import {
  type GivenTags,
  narrowByTags,
  readTags,
  refusesTag,
  unknownTag,
  wrongTagIssue,
} from './union-tags.js';
import { anyOfChoices, choicesIn, isMismatch } from './union-wording.js';

/** How many of a member's failures are looked at. */
const FAILURES_WEIGHED = 20;

/** A value that no candidate took, with the attempts of those that its tags did not rule out. */
interface Refusal {
  readonly trials: Trials;
  readonly value: unknown;
  readonly tags: GivenTags;
  readonly attempts: ReadonlyMap<Candidate, Attempt>;
}

/** Reports why no member accepts a value. Returns the closest member's output. */
export function reportFailure(refusal: Refusal, run: Run, scope: Scope | undefined): unknown {
  const { trials, value, tags, attempts } = refusal;
  const { union } = trials;
  const candidates = trials.candidates.filter(({ isFirstTry }) => !isFirstTry);
  const misses = new Map<Candidate, Miss>();
  for (const candidate of candidates) {
    const result = attempts.get(candidate);
    if (result) misses.set(candidate, missOf(result, value));
  }
  const missesOf = (some: readonly Candidate[]): Miss[] =>
    some.flatMap((one) => misses.get(one) ?? []);
  const isOfOtherSort = (candidate: Candidate): boolean =>
    mismatchIn(misses.get(candidate)) !== undefined;
  const near = candidates.filter((candidate) => !isOfOtherSort(candidate));
  if (near.length === 0) return reportMismatch(union, misses, value, run);
  if (!isObject(value)) return reportScalar(union, missesOf(near), misses, run);

  const failsAt = (candidate: Candidate, key: string): boolean =>
    refusesTag(candidate, key, tags.get(key)) ||
    misses.get(candidate)?.failures.some(({ path }) => path.length === 1 && path[0] === key) ===
      true;
  const { remaining, wrongTag } = narrowByTags(trials.tagKeys, near, failsAt);
  const deep = narrowByDeepTags(remaining, misses);
  if (wrongTag === undefined && deep.wrongTag !== undefined) {
    const isSecret = union.isSecret || deep.remaining.some(({ member }) => holdsSensitive(member));
    run.fail(union.site, [], value, wrongTagIssue(deep.wrongTag, isSecret));
    return undefined;
  }
  const others = missesOf(deep.remaining).flatMap((miss) => innerMisses(miss, value));
  if (wrongTag === undefined) return reportClosest(union, others, value, run);

  const [only, second] = wrongTag.candidates;
  if (only === undefined || second !== undefined) {
    const miss = tagMiss(refusal, wrongTag.key, wrongTag.candidates);
    return reportClosest(union, [miss, ...others], value, run);
  }
  // Only one member fits the tags, so its own issues are the most useful.
  return andThen(attempts.get(only) ?? attempt(only.callable(), value, run, scope), (result) =>
    reportClosest(union, [missOf(result, value), ...others], value, run),
  );
}

function missOf(result: Attempt, input: unknown): Miss {
  const failures = locateFailures(result.failures, FAILURES_WEIGHED);
  const output = result.value;
  if (!isPlainObject(input) || !isPlainObject(output)) return { result, failures, unknownKeys: 0 };
  const faulted = new Set(
    failures
      .filter(({ failure }) => failure.template.code !== 'unknownKeys')
      .map(({ path }) => path[0]),
  );
  const isKnown = (key: string): boolean => Object.hasOwn(output, key) || faulted.has(key);
  return {
    result,
    failures,
    unknownKeys: Object.keys(input).filter((key) => !isKnown(key)).length,
  };
}

/** Expands the failure of a nested union into the failures of its closest members. */
function innerMisses(miss: Miss, input: unknown): Miss[] {
  const last = miss.failures.at(-1);
  const closest = last?.path.length === 0 ? last.failure.template.closest : undefined;
  // Expanding must not lose issues that a schema around the inner union added.
  const isWhole = closest?.every(({ count }) => count >= miss.result.count) === true;
  return closest && isWhole ? closest.map((result) => missOf(result, input)) : [miss];
}

/** One failure on behalf of all the members that refuse the tag under this key. */
function tagMiss(
  { trials, value, tags }: Refusal,
  key: string,
  tagged: readonly Candidate[],
): Miss {
  const template =
    tags.has(key) && tags.get(key) === undefined
      ? { ...REQUIRED, path: [key] }
      : tagIssue(trials.union, key, tagged);
  const failure = { previous: undefined, path: [], site: trials.union.site, template, value };
  const result = { value: undefined, failures: failure, count: 1 };
  const keys = isPlainObject(value) ? Object.keys(value) : [];
  const known = new Set(tagged.flatMap(({ member }) => outlineOf(member).fieldNames()));
  const unknownKeys = keys.filter((name) => !known.has(name)).length;
  return { result, failures: locateFailures(failure, 1), unknownKeys };
}

function tagIssue(union: UnionSite, key: string, tagged: readonly Candidate[]): IssueTemplate {
  const members = tagged.map(({ member }) => member);
  const values = tagged.flatMap(({ tags }) => tags.get(key) ?? []);
  return unknownTag(union, key, members, values);
}

function mismatchIn(miss: Miss | undefined): LocatedFailure | undefined {
  return miss?.failures.find(({ path, failure }) => path.length === 0 && isMismatch(failure));
}

/** Whether the issue is about null or absence, and so does not name the member's type. */
function isAboutEmpty({ code }: IssueTemplate): boolean {
  return code === 'nullable' || code === 'required';
}

/** The choices of every member: in its own words if it was tried, since those may name a cause. */
function allChoices(
  union: UnionSite,
  tried: ReadonlyMap<SchemaNode, IssueTemplate>,
): Expectation[] {
  const choices = union.members.flatMap((member) => {
    const template = tried.get(member);
    return template && !isAboutEmpty(template)
      ? choicesIn(template)
      : choicesOf(member, union.isSecret);
  });
  return [...choices, ...(union.mismatch.choices ?? []).filter(isEmptyChoice)];
}

/** Reports a value whose type or format fits no member. */
function reportMismatch(
  union: UnionSite,
  misses: ReadonlyMap<Candidate, Miss>,
  value: unknown,
  run: Run,
): unknown {
  const tried = new Map<SchemaNode, IssueTemplate>();
  let first: LocatedFailure | undefined;
  for (const [{ member }, miss] of misses) {
    const mismatch = mismatchIn(miss);
    if (mismatch === undefined) continue;
    tried.set(member, mismatch.failure.template);
    if (saysMoreThanType(mismatch)) first ??= mismatch;
  }
  const issue = first && mismatchIssue(union, first, tried);
  run.fail(union.site, [], value, issue ?? first?.failure.template ?? union.mismatch);
  return undefined;
}

function saysMoreThanType({ failure }: LocatedFailure): boolean {
  const { code, params } = failure.template;
  return code === 'format' || code === 'pattern' || params?.cause !== undefined;
}

function mismatchIssue(
  union: UnionSite,
  { failure }: LocatedFailure,
  tried: ReadonlyMap<SchemaNode, IssueTemplate>,
): IssueTemplate | undefined {
  const issue = anyOfChoices(failure, allChoices(union, tried));
  return issue?.code === 'union' ? { ...issue, wording: union.mismatch.wording } : issue;
}

/** What the members for other types take, if that can be joined to a constraint's message. */
function untriedChoices(
  union: UnionSite,
  tried: readonly SchemaNode[],
  { message }: IssueTemplate,
): Expectation[] {
  if (!message.startsWith('must ')) return [];
  const known = new Set(tried);
  return union.members
    .flatMap((member) => (known.has(member) ? [] : choicesOf(member, union.isSecret)))
    .filter((choice) => !isEmptyChoice(choice));
}

/** Reports a scalar that has some member's type, but breaks that member's constraints. */
function reportScalar(
  union: UnionSite,
  near: readonly Miss[],
  all: ReadonlyMap<Candidate, Miss>,
  run: Run,
): unknown {
  const best = near.reduce((least, miss) =>
    miss.result.count < least.result.count ? miss : least,
  );
  const [first, ...rest] = best.failures;
  const firsts = [...all.values()].flatMap(({ failures }) => failures.slice(0, 1));
  const choices = firsts.flatMap(({ path, failure }) =>
    path.length ? [] : choicesIn(failure.template),
  );
  const isPlain = first?.path.length === 0 && first.failure.template.wording === undefined;
  const isOwnWords = firsts.some(({ failure }) => failure.template.wording !== undefined);
  const tried = [...all.keys()].map(({ member }) => member);
  if (first) choices.push(...untriedChoices(union, tried, first.failure.template));
  const issue = isPlain && !isOwnWords ? anyOfChoices(first.failure, choices) : undefined;
  if (!first || !issue) return run.adopt(union.site, [], best.result);
  refile(run, union, first, issue);
  for (const other of rest) refile(run, union, other);
  return best.result.value;
}

/**
 * Runs after the only member for the value's type has failed. Its first issue is replaced by one
 * that names the other members too.
 */
export function nameOtherChoices(
  union: UnionSite,
  member: SchemaNode,
  path: Readonly<Path>,
  run: Run,
  mark: Entry | undefined,
): void {
  const found = locateFailures(run.last, FAILURES_WEIGHED, { since: mark });
  const [first, ...rest] = found;
  if (!first || found.length === FAILURES_WEIGHED) return;
  if (found.some((one) => one.path.length > path.length)) return;
  const { failure, label } = first;
  const { template } = failure;
  if (isAboutEmpty(template) || template.wording !== undefined) return;
  const issue = isMismatch(failure)
    ? mismatchIssue(union, first, new Map([[member, template]]))
    : anyOfChoices(failure, [...choicesIn(template), ...untriedChoices(union, [member], template)]);
  if (issue === undefined) return;
  const site = issue.code === 'union' ? union.site : failure.site;
  run.replace(mark, { ...site, label: union.site.label ?? label }, path, failure.value, issue);
  for (const other of rest) refile(run, union, other);
}

/**
 * Runs after the member chosen by one tag has failed. If a higher-ranked tag points to other
 * members, the issue is moved to the tag that disagrees with it.
 */
export function blameLaterTag(
  trials: Trials,
  key: string,
  path: Readonly<Path>,
  value: unknown,
  run: Run,
  mark: Entry | undefined,
): void {
  const tags = readTags(trials, value);
  const { wrongTag } = narrowByTags(trials.tagKeys, trials.candidates, (candidate, name) =>
    refusesTag(candidate, name, tags.get(name)),
  );
  if (wrongTag === undefined) return;
  // A wrong tag that ranks below the dispatch key is already reported by the member itself.
  const isEarlier = trials.tagKeys.indexOf(wrongTag.key) <= trials.tagKeys.indexOf(key);
  if (!isEarlier) return;
  const issue = tagIssue(trials.union, wrongTag.key, wrongTag.candidates);
  run.replace(mark, trials.union.site, path, value, issue);
}

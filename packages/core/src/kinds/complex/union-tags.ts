import { leavesOf } from '../../analysis/graph.js';
import type { Tag } from '../../analysis/tag-paths.js';
import { holdsSensitive } from '../../analysis/traits.js';
import type { IssueTemplate } from '../../runtime/run.js';
import type { SchemaNode } from '../../schema/node.js';
import { expectation, showList } from '../../schema/wording.js';
import { hasJsonForm, holdsProperties, readProperty } from '../../values/objects.js';
import { type Candidate, type Trials, type UnionSite, outlineOf } from './union-candidates.js';

/** What an object has under the tag keys of a union. */
export type GivenTags = ReadonlyMap<string, unknown>;

const NO_TAGS: GivenTags = new Map();

/** Reads the tags of a value once, for all candidates. */
export function readTags({ tagKeys, task }: Trials, value: unknown): GivenTags {
  if (tagKeys.length === 0) return NO_TAGS;
  const isOutput = task === 'encode' || task === 'write';
  const object = isOutput && hasJsonForm(value) ? value.toJSON('') : value;
  if (!holdsProperties(object)) return NO_TAGS;
  return new Map(tagKeys.map((key) => [key, readProperty(object, key)]));
}

/** Whether a candidate is sure to refuse this tag. Where it is not sure, it has to be tried. */
export function refusesTag(candidate: Candidate, key: string, given: unknown): boolean {
  const tags = candidate.tags.get(key);
  if (tags === undefined || given === undefined || typeof given === 'object') return false;
  if (tags.includes(given)) return false;
  if (!candidate.convertsTags) return true;
  return typeof given === 'string' && tags.every((tag) => typeof tag === 'string');
}

/** Whether a candidate is sure to refuse one of the tags. */
export function isRuledOut(candidate: Candidate, given: GivenTags): boolean {
  for (const [key, tag] of given) if (refusesTag(candidate, key, tag)) return true;
  return false;
}

/**
 * Whether the first of two passing members wins by its tag: it requires a constant under a key
 * where the second takes any value, which makes the second a fallback.
 */
export function outranks(first: Candidate, second: Candidate): boolean {
  return isMoreExact(first, second) && !isMoreExact(second, first);
}

function isMoreExact(candidate: Candidate, other: Candidate): boolean {
  for (const [key, tags] of candidate.tags) {
    if (!tags.includes(undefined) && takesAnyTag(other, key)) return true;
  }
  return false;
}

/** Whether a candidate declares this key without restricting it to constants. */
export function takesAnyTag({ tags, member }: Candidate, key: string): boolean {
  return !tags.has(key) && !member.kind.opaque && outlineOf(member).partAt(key) !== undefined;
}

/** The issue of a tag that none of these members has. */
export function unknownTag(
  { site }: UnionSite,
  key: string,
  members: readonly SchemaNode[],
  values: readonly unknown[],
): IssueTemplate {
  const isSecret = site.secret || members.some((member) => hidesKey(member, key));
  return wrongTagIssue({ path: [key], values }, isSecret);
}

/** The issue of a value that is none of a tag's constants. */
export function wrongTagIssue({ path: keys, values }: Tag, isSecret: boolean): IssueTemplate {
  const path = [...keys];
  if (isSecret) return { code: 'union', message: 'must be an allowed value', path };
  const tags = [...new Set(values)].filter((tag) => tag !== undefined);
  const message = `must be one of ${showList(tags)}`;
  const { params } = expectation('union', tags, message);
  const choices = [expectation('oneOf', tags, message)];
  return { code: 'union', message, params: Object.freeze(params), choices, path };
}

function hidesKey(member: SchemaNode, key: string): boolean {
  const passed = new Set<SchemaNode>();
  const fields = leavesOf(member, passed).map((leaf) => leaf.kind.fields?.(leaf).get(key));
  if ([...passed].some(({ options }) => options.sensitive)) return true;
  return fields.some((field) => field !== undefined && holdsSensitive(field));
}

/** The members that are left once the tags are taken in turn, and the first tag that fits none. */
export interface Narrowed {
  readonly remaining: readonly Candidate[];
  readonly wrongTag?: { readonly key: string; readonly candidates: readonly Candidate[] };
}

/**
 * Finds the members that a value was meant for. Each tag is held only to the members that the tags
 * before it left, so a valid `event` is not blamed for an unknown `action`.
 */
export function narrowByTags(
  tagKeys: readonly string[],
  candidates: readonly Candidate[],
  failsAt: (candidate: Candidate, key: string) => boolean,
): Narrowed {
  let remaining = candidates;
  for (const key of tagKeys) {
    const tagged = remaining.filter(({ tags }) => tags.has(key));
    if (tagged.length === 0) continue;
    const matching = new Set(tagged.filter((candidate) => !failsAt(candidate, key)));
    const untagged = remaining.filter(({ tags }) => !tags.has(key));
    if (matching.size > 0) {
      const isCertain = [...matching].some(({ tags }) => !tags.get(key)?.includes(undefined));
      const rivals = new Set(untagged.filter((one) => !isCertain || !takesAnyTag(one, key)));
      remaining = remaining.filter((candidate) => matching.has(candidate) || rivals.has(candidate));
    } else if (untagged.some((one) => takesAnyTag(one, key) && !failsAt(one, key))) {
      remaining = untagged;
    } else {
      return { remaining: untagged, wrongTag: { key, candidates: tagged } };
    }
  }
  return { remaining };
}

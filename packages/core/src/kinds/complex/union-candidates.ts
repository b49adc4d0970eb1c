import { choiceParams, choicesOf, distinctChoices, expectedAmong } from '../../analysis/choices.js';
import { anywhere, leavesOf } from '../../analysis/graph.js';
import { Outline, holdsUntyped } from '../../analysis/outline.js';
import { type Tags, tagKeysOf, tagsByKey } from '../../analysis/tags.js';
import { filtersKeys } from '../../analysis/traits.js';
import { type Mode, isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import type { Callable } from '../../runtime/attempts.js';
import type { IssueTemplate, Site } from '../../runtime/run.js';
import { type SchemaNode, memoizeByNode } from '../../schema/node.js';

/** A node of the kind `union`. */
export type UnionNode = SchemaNode<readonly SchemaNode[]>;

/** A member of a union that has to be tried. */
export interface Candidate {
  readonly member: SchemaNode;
  /** Returns the member's function, which is generated at the first call. */
  readonly callable: () => Callable;
  /** Whether it can strip keys, so that a later member may be the better one. */
  readonly stripsKeys: boolean;
  readonly tags: Tags;
  /** Whether it may convert a tag before it compares it: from text, or from a database. */
  readonly convertsTags: boolean;
  /** Set on a first try without `fromDatabase`, whose failure is not reported. */
  readonly isFirstTry: boolean;
}

/** What the issues of a union are made from. */
export interface UnionSite {
  readonly site: Site;
  /** All members, also those that take values of other types. */
  readonly members: readonly SchemaNode[];
  readonly isSecret: boolean;
  /** The issue of a value that is not of any member's type. */
  readonly mismatch: IssueTemplate;
}

/** The members that can take values of one type. */
export interface Trials {
  readonly union: UnionSite;
  readonly candidates: readonly Candidate[];
  /** The keys whose constants tell some of the members apart, the most telling first. */
  readonly tagKeys: readonly string[];
  readonly task: Mode['task'];
  /** Whether some member may pass on a part that it does not describe. */
  readonly hasUntyped: boolean;
}

/** A member's outline, made when a value first needs it. */
export const outlineOf = memoizeByNode((member: SchemaNode) => Outline.of([member]));

const holdsDatabaseOption = anywhere(({ options }) => options.fromDatabase === true);

/** Whether a member may convert values from a database, or parts of them. */
export function convertsRows(step: Step, member: SchemaNode): boolean {
  return step.mode.fromDatabase === true || (isWriting(step.mode) && holdsDatabaseOption(member));
}

const takesFreeText = memoizeByNode((node: SchemaNode) =>
  leavesOf(node).some(
    (leaf) =>
      leaf.kind.keepsEmptyText?.(leaf) === true && !leaf.kind.constants && !leaf.kind.children,
  ),
);

/**
 * The members' mode. If one member takes any text, the others decode text only in its strict forms.
 */
export function memberMode(step: Step): Partial<Mode> {
  return step.coerces && takesFreeText(step.node) ? { strictText: true } : {};
}

/** Returns a function that generates a member's code when it is first called. */
export function deferCallable(step: Step, member: SchemaNode, mode: Partial<Mode>): () => Callable {
  let callable: Callable | undefined;
  return () => (callable ??= step.callable(member, { mode: { ...memberMode(step), ...mode } }));
}

/** Gathers what the issues of the step's union need. */
export function unionSiteOf(step: Step<UnionNode>): UnionSite {
  const { node, site } = step;
  // If any member is sensitive, the union's message lists no member's allowed values.
  const passed = new Set<SchemaNode>();
  leavesOf(node, passed);
  const isSecret = site.secret || [...passed].some(({ options }) => options.sensitive);
  const choices = distinctChoices(choicesOf(node, isSecret));
  const expected = expectedAmong(choices);
  const mismatch = {
    code: 'union',
    message: `must be ${expected}`,
    params: Object.freeze({ expected, choices: choiceParams(choices) }),
    wording: node.options.typeError,
    choices,
  };
  return { site, members: node.structure, isSecret, mismatch };
}

/** Puts members in the order in which they are tried. */
export function trialsOf(
  step: Step,
  union: UnionSite,
  members: readonly SchemaNode[],
  task: Mode['task'],
): Trials {
  // When serializing, a codec's `encode` would be called with values of any type, so codecs are
  // tried last. So are members with their own `fromDatabase`, which would convert a value that
  // another member takes unchanged.
  const isLast = ({ kind, options }: SchemaNode): boolean =>
    isWriting(step.mode) && (kind.opaque === true || options.fromDatabase === true);
  const ordered = [...members.filter((member) => !isLast(member)), ...members.filter(isLast)];
  const toCandidate = (member: SchemaNode, isFirstTry: boolean): Candidate => ({
    member,
    callable: deferCallable(step, member, isFirstTry ? { task, fromDatabase: false } : { task }),
    stripsKeys: !member.kind.opaque && filtersKeys(member),
    tags: tagsByKey(member),
    convertsTags: step.coerces || convertsRows(step, member) || coercesAnywhere(member),
    isFirstTry,
  });
  const triedAsItIs = step.mode.fromDatabase ? ordered.filter((member) => !isLast(member)) : [];
  return {
    union,
    candidates: [
      ...triedAsItIs.map((member) => toCandidate(member, true)),
      ...ordered.map((member) => toCandidate(member, false)),
    ],
    tagKeys: tagKeysOf(members),
    task,
    hasUntyped: members.some(holdsUntyped),
  };
}

const coercesAnywhere = anywhere(({ options }) => options.coerce === true);

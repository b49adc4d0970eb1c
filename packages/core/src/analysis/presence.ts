// Whether a schema takes null or an absent value, and whether its output may be absent.
import { type Rule, type SchemaNode, entryIn, isNode, memoizeByNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { branchesOf } from '../schema/variants.js';
import { assertFinite, childSchemas, delegatesOf, someReachable } from './graph.js';

/** What a node does with null or absence: accept it, refuse it, or pass it to its members. */
export type Treatment = 'accept' | 'refuse' | 'pass';

/** Null, or `undefined` for an absent value. */
export type Empty = null | undefined;

/** Whether a value is accepted; `undefined` where that depends on other values. */
export type Acceptance = boolean | undefined;

type Ask<Answer = boolean> = (member: SchemaNode) => Answer;

/** After this many nodes, check that no `lazy` makes new schemas without end. */
const SUSPICIOUS_SIZE = 10_000;
/** An answer that changes this often contradicts itself, as in a `noneOf` that excludes itself. */
const MOST_CHANGES = 8;

function hasMembers({ kind, options }: SchemaNode): boolean {
  return kind.members !== undefined || options.conditions !== undefined || isNoneOf(kind);
}

function isNoneOf({ name, userDefined }: SchemaNode['kind']): boolean {
  return name === 'noneOf' && !userDefined;
}

/**
 * Makes a memoized question from one that asks the same of a node's members and branches. It needs
 * no deep stack, and members may form a cycle: every answer starts as false, and is worked out
 * again when one that it depends on changes.
 */
function overMembers<Answer extends Acceptance>(
  decide: (node: SchemaNode, ask: Ask<Answer | false>) => Answer | false,
): Ask<Answer | false> {
  const answers = new WeakMap<SchemaNode, Answer | false>();

  function solve(root: SchemaNode): Answer | false {
    type State = { answer: Answer | false; changes: number; askers: Set<SchemaNode> };
    const open = new Map<SchemaNode, State>();
    const waiting = new Set<SchemaNode>();
    const stateOf = (node: SchemaNode): State =>
      entryIn(open, node, () => {
        if (open.size === SUSPICIOUS_SIZE) assertFinite(root);
        waiting.add(node);
        return { answer: false, changes: 0, askers: new Set() };
      });
    const start = stateOf(root);
    for (const current of waiting) {
      waiting.delete(current);
      const state = stateOf(current);
      const answer = decide(current, (node) => {
        if (!hasMembers(node) || answers.has(node)) return answerFor(node);
        stateOf(node).askers.add(current);
        return stateOf(node).answer;
      });
      if (answer === state.answer || state.changes++ > MOST_CHANGES) continue;
      state.answer = answer;
      for (const asker of state.askers) waiting.add(asker);
    }
    for (const [node, { answer }] of open) answers.set(node, answer);
    return start.answer;
  }

  function answerFor(node: SchemaNode): Answer | false {
    if (!hasMembers(node)) return decide(node, answerFor);
    // Cast: `undefined` was stored only if it is an `Answer`.
    if (answers.has(node)) return answers.get(node) as Answer;
    if (node.options.conditions || node.kind.members?.(node).some(hasMembers) !== false) {
      return solve(node);
    }
    // Members without members of their own form no cycle.
    const answer = decide(node, answerFor);
    answers.set(node, answer);
    return answer;
  }
  return answerFor;
}

/** How a node's own options and kind treat an absent value, once defaults are filled. */
export function absenceTreatment(node: SchemaNode): Treatment {
  return treatment(node, undefined, acceptsAbsent);
}

/** How a node's own options and kind treat null. */
export function nullTreatment(node: SchemaNode): Treatment {
  return treatment(node, null, acceptsNull);
}

/** Whether the options or the kind say outright that the empty value is accepted, or is not. */
export function presenceSetting({ kind, options }: SchemaNode, empty: Empty): boolean | undefined {
  if (empty === null) return options.nullable ?? kind.presence?.nullable;
  if (options.required !== undefined || options.forbidden === true) return true;
  return options.optional ?? kind.presence?.optional;
}

function treatment(node: SchemaNode, empty: Empty, ask: Ask): Treatment {
  const setting = presenceSetting(node, empty);
  if (setting !== undefined) return setting ? 'accept' : 'refuse';
  return node.kind.acceptsEmpty?.(node, empty, ask) ? 'pass' : 'refuse';
}

function mayAccept(node: SchemaNode, empty: Empty, ask: Ask): boolean {
  const { options } = node;
  if (options.base !== undefined) return true;
  if (options.conditions) return branchesOf(node).some(ask);
  if (empty === null && options.stripEmpty && acceptsAbsent(node)) return true;
  if (empty === undefined && (options.default !== undefined || options.forbidden)) return true;
  if (options.forbidden === true || (empty === null && options.stripEmpty === true)) return false;
  const own = treatment(node, empty, ask);
  if (!options.tests?.some(demandsValue)) return own !== 'refuse';
  // Tests run after the members, so they see a member's default and not the empty value.
  return own === 'pass' && mayFill(node);
}

/** Whether the input may lack the value, under some outcome of refs, conditions and members. */
export const acceptsAbsent: Ask = overMembers((node, ask) => mayAccept(node, undefined, ask));

/** Whether the input may be null, under some outcome of refs, conditions and members. */
export const acceptsNull: Ask = overMembers((node, ask) => mayAccept(node, null, ask));

/** Whether a node, or one that it passes its value to, has a default. */
export const mayFill: Ask = overMembers(
  (node, ask) => node.options.default !== undefined || delegatesOf(node)?.some(ask) === true,
);

/** Whether null and absence pass a rule; undefined if it skips them, as all but `required` do. */
function passesEmpty({ type, rules }: Rule): boolean | undefined {
  if (type === 'required') return false;
  const results = rules.map(passesEmpty).filter((result) => result !== undefined);
  if (results.length === 0) return undefined;
  const allPass = results.every(Boolean);
  return type === 'negate' ? !allPass : allPass;
}

/**
 * A condition's test as it runs. A test that is given as options is a `mixed`, which takes an absent
 * value by default. But an absent target must fail, unless the test says otherwise.
 */
export const asConditionTest = memoizeByNode((test: SchemaNode): SchemaNode => {
  const { kind, options } = test;
  const isOptionalByDefault = kind.presence?.optional === true && kind.isUntyped?.(test) === true;
  const speaksOfAbsence =
    (options.optional ?? options.required ?? options.forbidden ?? options.default) !== undefined ||
    options.tests?.some((rule) => passesEmpty(rule) === true) === true;
  const isDue = isOptionalByDefault && !speaksOfAbsence;
  return isDue ? test.withExactly({ ...options, optional: false }) : test;
});

/** Whether a rule refuses null and absence. */
export function demandsValue(rule: Rule): boolean {
  return passesEmpty(rule) === false;
}

/** Whether the node requires a value in the output, while one of its members may return none. */
export function mayLoseValue(node: SchemaNode): boolean {
  const isAtRisk = node.options.conditions ?? node.kind.members?.(node).some(mayOmit);
  return Boolean(isAtRisk) && !mayOmit(node);
}

/** Whether the output may lack the value. */
export const mayOmit: Ask = overMembers((node, omits) => {
  const { options, kind } = node;
  if (options.base !== undefined) return true;
  if (options.conditions) return branchesOf(node).some(omits);
  // A raw value is serialized without its tests, so no rule can demand it there.
  if (options.raw) return acceptsAbsent(node) || absenceTreatment(node) !== 'refuse';
  if (!acceptsAbsent(node)) return false;
  if (options.forbidden) return true;
  // A default from a function or a ref can itself be `undefined`.
  const isComputed = typeof options.default === 'function' || isReference(options.default);
  if (options.default !== undefined && !isComputed) return false;
  if (options.tests?.some(demandsValue)) return false;
  const own = absenceTreatment(node);
  if (own !== 'pass') return own === 'accept';
  return kind.acceptsEmpty?.(node, undefined, omits) === true;
});

function some(answers: readonly Acceptance[]): Acceptance {
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

function not(answer: Acceptance): Acceptance {
  return answer === undefined ? answer : !answer;
}

function agreed(answers: readonly Acceptance[]): Acceptance {
  return answers.every((answer) => answer === answers[0]) ? answers[0] : undefined;
}

function askMembers(node: SchemaNode, empty: Empty, ask: Ask<Acceptance>): Acceptance {
  const { kind } = node;
  if (isNoneOf(kind)) return not(some(childSchemas(node).map(ask)));
  const members = kind.members?.(node);
  if (members === undefined) return true;
  if (kind.mergesMembers) {
    // Once a member has filled in its default, the later ones no longer see an absent value.
    const filler = empty === null ? -1 : members.findIndex((member) => !mayOmit(member));
    return not(some((filler < 0 ? members : members.slice(0, filler + 1)).map(ask).map(not)));
  }
  const parts = new Map(kind.children?.(node).map(({ key, value }) => [key, value]));
  if (!parts.has('if')) return some(members.map(ask));
  // A missing branch of a conditional accepts everything.
  const [test, then, otherwise] = ['if', 'then', 'else']
    .map((key) => parts.get(key))
    .map((part) => (isNode(part) ? ask(part) : true));
  if (test === undefined) return agreed([then, otherwise]);
  return test ? then : otherwise;
}

function acceptance(node: SchemaNode, empty: Empty, ask: Ask<Acceptance>): Acceptance {
  const { options } = node;
  if (!(empty === null ? acceptsNull : acceptsAbsent)(node)) return false;
  if (options.base !== undefined) return undefined;
  if (empty === undefined && isReference(options.default)) return undefined;
  if (options.conditions) return agreed(branchesOf(node).map(ask));
  if (empty === undefined) {
    if (options.default !== undefined || options.forbidden === true) return true;
    if (options.required) return undefined;
  } else if (options.stripEmpty) {
    return options.stripEmpty === true ? absenceAcceptance(node) : undefined;
  }
  if (isReference(options.forbidden) || options.tests?.some(demandsValue)) return undefined;
  if (presenceSetting(node, empty) === true) return true;
  // A member's `stripEmpty` turns null into an absent value for the steps after it.
  const mayStrip = empty === null && someReachable(node, (each) => !!each.options.stripEmpty);
  return mayStrip ? undefined : askMembers(node, empty, ask);
}

/** `acceptsAbsent`, with "it depends" told apart from "yes". A document needs the difference. */
export const absenceAcceptance: Ask<Acceptance> = overMembers<Acceptance>((node, ask) =>
  acceptance(node, undefined, ask),
);

/** The same for null. */
export const nullAcceptance: Ask<Acceptance> = overMembers<Acceptance>((node, ask) =>
  acceptance(node, null, ask),
);

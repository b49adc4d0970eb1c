// Whether a schema takes null or an absent value, and whether its output may be absent.
import { type Rule, type SchemaNode, isNode, memoizeByNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { branchesOf } from '../schema/variants.js';
import { type Question, anywhere, childSchemas, delegatesOf, question } from './graph.js';

/** What a node does with null or absence: accept it, refuse it, or pass it to its members. */
export type Treatment = 'accept' | 'refuse' | 'pass';

/** Null, or `undefined` for an absent value. */
export type Empty = null | undefined;

/** Whether a value is accepted; `undefined` where that depends on other values. */
export type Acceptance = boolean | undefined;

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

function treatment(node: SchemaNode, empty: Empty, ask: Question): Treatment {
  const setting = presenceSetting(node, empty);
  if (setting !== undefined) return setting ? 'accept' : 'refuse';
  return node.kind.acceptsEmpty?.(node, empty, ask) ? 'pass' : 'refuse';
}

function mayAccept(node: SchemaNode, empty: Empty, ask: Question): boolean {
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
export const acceptsAbsent: Question = question<boolean>(false, (node, ask) =>
  mayAccept(node, undefined, ask),
);

/** Whether the input may be null, under some outcome of refs, conditions and members. */
export const acceptsNull: Question = question<boolean>(false, (node, ask) =>
  mayAccept(node, null, ask),
);

/** Whether a node, or one that it passes its value to, has a default. */
export const mayFill: Question = question<boolean>(
  false,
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
export const mayOmit: Question = question<boolean>(false, (node, omits) => {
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

// Three-valued logic, in which "or" is the maximum, "and" the minimum, and "not" is `YES - answer`.
const [NO, DEPENDS, YES] = [0, 1, 2];

const or = (left: number, right: number): number => Math.max(left, right);

function agreed([first = DEPENDS, ...rest]: readonly number[]): number {
  return rest.every((answer) => answer === first) ? first : DEPENDS;
}

function askMembers(node: SchemaNode, empty: Empty, ask: Question<number>): number {
  const { kind } = node;
  const isNoneOf = kind.name === 'noneOf' && !kind.userDefined;
  if (isNoneOf) return YES - childSchemas(node).map(ask).reduce(or, NO);
  const members = kind.members?.(node);
  if (members === undefined) return YES;
  if (kind.mergesMembers) {
    // Once a member has filled in its default, the later ones no longer see an absent value.
    const filler = empty === null ? -1 : members.findIndex((member) => !mayOmit(member));
    return Math.min(...(filler < 0 ? members : members.slice(0, filler + 1)).map(ask));
  }
  const parts = new Map(kind.children?.(node).map(({ key, value }) => [key, value]));
  if (!parts.has('if')) return members.map(ask).reduce(or, NO);
  // A missing branch of a conditional accepts everything.
  const [test, then = YES, otherwise = YES] = ['if', 'then', 'else']
    .map((key) => parts.get(key))
    .map((part) => (isNode(part) ? ask(part) : undefined));
  if (test === DEPENDS) return agreed([then, otherwise]);
  return test === YES ? then : otherwise;
}

const holdsStripEmpty = anywhere(({ options }) => Boolean(options.stripEmpty));

function certainty(node: SchemaNode, empty: Empty, ask: Question<number>): number {
  const { options } = node;
  if (!(empty === null ? acceptsNull : acceptsAbsent)(node)) return NO;
  if (options.base !== undefined) return DEPENDS;
  if (empty === undefined && isReference(options.default)) return DEPENDS;
  if (options.conditions) return agreed(branchesOf(node).map(ask));
  if (empty === undefined) {
    if (options.default !== undefined || options.forbidden === true) return YES;
    if (options.required) return DEPENDS;
  } else if (options.stripEmpty) {
    return options.stripEmpty === true ? certaintyOfAbsence(node) : DEPENDS;
  }
  if (isReference(options.forbidden) || options.tests?.some(demandsValue)) return DEPENDS;
  if (presenceSetting(node, empty) === true) return YES;
  // A member's `stripEmpty` turns null into an absent value for the steps after it.
  return empty === null && holdsStripEmpty(node) ? DEPENDS : askMembers(node, empty, ask);
}

const certaintyOfAbsence = question<number>(NO, (node, ask) => certainty(node, undefined, ask));
const certaintyOfNull = question<number>(NO, (node, ask) => certainty(node, null, ask));

/** `acceptsAbsent`, with "it depends" told apart from "yes". A document needs the difference. */
export function absenceAcceptance(node: SchemaNode): Acceptance {
  return [false, undefined, true][certaintyOfAbsence(node)];
}

/** The same for null. */
export function nullAcceptance(node: SchemaNode): Acceptance {
  return [false, undefined, true][certaintyOfNull(node)];
}

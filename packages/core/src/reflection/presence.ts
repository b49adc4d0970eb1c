import { childSchemas, someReachable } from '../analysis/graph.js';
import * as presence from '../analysis/presence.js';
import * as traits from '../analysis/traits.js';
import { nullTexts } from '../compiler/null-text.js';
import type { SchemaNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { branchesOf, toNode } from '../schema/variants.js';
import type { AnySchema } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { getBuiltInId } from './built-in.js';

/** Whether a value is accepted; `undefined` where that depends on other values. */
export type Acceptance = boolean | undefined;

type Ask = (member: SchemaNode | undefined) => Acceptance;

/** Members nested deeper than this count as undecided, which keeps the stack shallow. */
const DEEPEST_MEMBER = 200;

function some(answers: readonly Acceptance[]): Acceptance {
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

function not(answer: Acceptance): Acceptance {
  return answer === undefined ? answer : !answer;
}

function agreed(answers: readonly Acceptance[]): Acceptance {
  return answers.every((answer) => answer === answers[0]) ? answers[0] : undefined;
}

function demands({ options }: SchemaNode): boolean {
  return options.tests?.some(presence.demandsValue) === true;
}

function askMembers(node: SchemaNode, empty: presence.Empty, ask: Ask): Acceptance {
  const members = childSchemas(node);
  switch (getBuiltInId(toValidator(node))) {
    case 'logic.noneOf':
      return not(some(members.map(ask)));
    case 'logic.allOf': {
      // Once a member has filled in its default, the later ones no longer see an absent value.
      const filler = empty === null ? -1 : members.findIndex((each) => !presence.mayOmit(each));
      const asked = filler < 0 ? members : members.slice(0, filler + 1);
      return not(some(asked.map(ask).map(not)));
    }
    case 'logic.conditional': {
      const keys = node.kind.children?.(node).map(({ key }) => key) ?? [];
      const [test, then, otherwise] = ['if', 'then', 'else'].map((key) =>
        ask(members[keys.indexOf(key)]),
      );
      if (test === undefined) return agreed([then, otherwise]);
      return test ? then : otherwise;
    }
    default:
      return node.kind.members ? some(members.map(ask)) : true;
  }
}

function decide(node: SchemaNode, empty: presence.Empty, ask: Ask): Acceptance {
  const { options } = node;
  if (options.base !== undefined) return undefined;
  if (empty === undefined && isReference(options.default)) return undefined;
  if (options.conditions) return agreed(branchesOf(node).map(ask));
  if (empty === undefined) {
    if (options.default !== undefined || options.forbidden === true) return true;
    if (options.required) return undefined;
  } else if (options.stripEmpty) {
    return options.stripEmpty === true ? acceptance(node, undefined) : undefined;
  }
  if (isReference(options.forbidden) || demands(node)) return undefined;
  if (presence.presenceSetting(node, empty) === true) return true;
  // A member's `stripEmpty` turns null into an absent value for the steps after it.
  const mayStrip = empty === null && someReachable(node, (each) => !!each.options.stripEmpty);
  return mayStrip ? undefined : askMembers(node, empty, ask);
}

function acceptance(root: SchemaNode, empty: presence.Empty): Acceptance {
  const mayAccept = empty === null ? presence.acceptsNull : presence.acceptsAbsent;
  if (!mayAccept(root)) return false;
  const answers = new Map<SchemaNode, Acceptance>();
  let depth = 0;
  const ask: Ask = (node) => {
    // A missing branch of a conditional accepts everything.
    if (node === undefined) return true;
    if (!mayAccept(node)) return false;
    if (answers.has(node) || depth === DEEPEST_MEMBER) return answers.get(node);
    answers.set(node, undefined);
    depth++;
    answers.set(node, decide(node, empty, ask));
    depth--;
    return answers.get(node);
  };
  return ask(root);
}

/** Whether the input may lack the value: yes, no, or `undefined` if other values decide that. */
export function getAbsenceAcceptance(validator: AnySchema): Acceptance {
  return acceptance(toNode(validator, 'getAbsenceAcceptance'), undefined);
}

/**
 * Whether the input may lack the value, under some outcome of refs and conditions.
 *
 * @example
 * reflection.acceptsAbsent(integer({ default: 1 })); // true
 */
export function acceptsAbsent(validator: AnySchema): boolean {
  return acceptance(toNode(validator, 'acceptsAbsent'), undefined) !== false;
}

/** Whether the input may be null, under some outcome of refs and conditions. */
export function acceptsNull(validator: AnySchema): boolean {
  return acceptance(toNode(validator, 'acceptsNull'), null) !== false;
}

/** Whether the output may lack the value. */
export function mayOmit(validator: AnySchema): boolean {
  return presence.mayOmit(toNode(validator, 'mayOmit'));
}

/** Whether this schema's own `tests` refuse null and absence, as `rules.required()` does. */
export function demandsValue(validator: AnySchema): boolean {
  return demands(toNode(validator, 'demandsValue'));
}

/**
 * What this schema itself does with null: accept it, refuse it, or pass it on to its members or
 * constants. Its `tests` count, unless a member's default may replace the null before they run.
 */
export function getNullTreatment(validator: AnySchema, runsTests = true): presence.Treatment {
  const node = toNode(validator, 'getNullTreatment');
  const { kind } = node;
  if (runsTests && demands(node) && !kind.members?.(node).some(presence.mayFill)) return 'refuse';
  const setting = presence.presenceSetting(node, null);
  if (setting !== undefined) return setting ? 'accept' : 'refuse';
  // The members are not asked, since a forbidden or tested one may still be serialized as null.
  return kind.acceptsEmpty?.(node, null, () => true) ? 'pass' : 'refuse';
}

/** Whether empty text is a value where text is decoded. If not, it counts as absent. */
export function keepsEmptyText(validator: AnySchema): boolean {
  return traits.keepsEmptyText(toNode(validator, 'keepsEmptyText'));
}

/** The texts that mean null in a query, a header or a form: `'null'`, `''`, both or neither. */
export function getNullTexts(validator: AnySchema): readonly string[] {
  return nullTexts(toNode(validator, 'getNullTexts'));
}

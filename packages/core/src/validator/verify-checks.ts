// Refuses a schema's mistakes: when it is built, or at its first use if a `lazy` may hide them.
import { allRules, anywhere, leavesOf } from '../analysis/graph.js';
import { acceptsAbsent, acceptsNull } from '../analysis/presence.js';
import { hasRef, holdsRef } from '../analysis/refs.js';
import { type OneWay, holdsLazy, producedTypes } from '../analysis/traits.js';
import { type ContextRef, findContextRefs, refuseMistakes } from '../analysis/verify.js';
import { appliesTo } from '../compiler/emit-checks.js';
import { kindOf } from '../compiler/kind.js';
import { type Rule, type SchemaNode, isNode } from '../schema/node.js';
import { invalidOption } from '../schema/option-specs.js';
import { isReference } from '../schema/ref.js';
import { isStoredSetting } from '../schema/stored.js';
import { toNode } from '../schema/variants.js';
import { show } from '../schema/wording.js';
import { isArray } from '../values/objects.js';
import { Type, typeOf } from '../values/type-mask.js';

const LIST_TRANSFORMS = ['compact', 'unique'];

/** Throws for a check that can never act on a value of this schema. */
export function verifyChecks(node: SchemaNode): void {
  const { tests, transforms, allow, deny } = node.options;
  if ((tests ?? transforms ?? allow ?? deny) === undefined) return;
  const checks = [tests, transforms, allow, deny];
  if (checks.every((check) => check === undefined || isStoredSetting(check))) return;
  // The target of a `lazy` may not exist yet, so that check waits for the first use.
  if (!passesToLazy(node, new Set())) return refuseUselessChecks(node);
  for (const check of checks) if (check) unverified.set(check, node);
}

/** By setting, which a copy of a schema shares: the schema whose checks wait for the first use. */
const unverified = new WeakMap<object, SchemaNode>();

function waitingChecksOf({
  options: { tests, transforms, allow, deny },
}: SchemaNode): SchemaNode[] {
  if ((tests ?? transforms ?? allow ?? deny) === undefined) return [];
  return [tests, transforms, allow, deny].flatMap(
    (check) => (check && unverified.get(check)) ?? [],
  );
}

const verifyWaitingChecks = anywhere((node) => {
  waitingChecksOf(node).forEach(refuseUselessChecks);
  return false;
});

/** Whether `verifyWhole` looks at this node. Most schemas hold no such node. */
export function needsWholeCheck(node: SchemaNode): boolean {
  const { kind, options } = node;
  const isLogic = kind.mergesMembers || (kind.members && 'isUntyped' in kind);
  if (isLogic || options.readOnly || options.writeOnly) return true;
  return hasRef(node) || waitingChecksOf(node).length > 0;
}

const mayHoldMistake = anywhere(needsWholeCheck);

/** Throws for the mistakes that only show once every `lazy` can be followed. */
export function verifyWhole(root: SchemaNode, leftOut: OneWay): void {
  if (!mayHoldMistake(root)) return;
  if (holdsLazy(root)) verifyWaitingChecks(root);
  refuseMistakes(root, leftOut);
}

/** Every ref to the context in a schema, for a caller that can verify them. */
export function contextRefsOf(schema: unknown): ContextRef[] {
  const root = toNode(schema, 'contextRefsOf');
  return holdsRef(root) ? findContextRefs(root) : [];
}

function passesToLazy(node: SchemaNode, seen: Set<SchemaNode>): boolean {
  if (node.kind.recurs) return true;
  if (seen.has(node)) return false;
  seen.add(node);
  const branches = (node.options.conditions ?? []).flatMap((each) => [each.then, each.otherwise]);
  const next = [...(node.kind.members?.(node) ?? []), ...branches.filter(isNode)];
  return next.some((member) => passesToLazy(member, seen));
}

function refuseUselessChecks(node: SchemaNode): void {
  const { tests, transforms = [], allow, deny } = node.options;
  const refuse = (option: string, reason: string): never => {
    throw invalidOption(node.kind.name, option, reason);
  };
  const types = producedTypes(node);
  const hint = types === Type.array ? '. To reach the items, put it on their schema' : '';
  const refuseEntries = (option: string, entries: unknown, denies: boolean): void => {
    for (const entry of isArray(entries) ? entries : []) {
      const reason = whyNoMatch(entry, node, denies);
      if (reason === undefined) continue;
      const shown = node.options.sensitive ? 'a value' : show(entry);
      refuse(option, `holds ${shown}, which can never match: ${reason}`);
    }
  };

  for (const rule of allRules(tests)) {
    if (rule.rules.length === 0 && !appliesTo(rule, node)) {
      refuse('tests', `holds the rule "${rule.name}", which does not apply to this kind${hint}`);
    }
    refuseEntries('tests', comparedValues(rule), rule.type.startsWith('not'));
  }
  for (const { name } of transforms) {
    if (name === undefined) continue;
    if (types & (LIST_TRANSFORMS.includes(name) ? Type.array : Type.string)) continue;
    refuse('transforms', `holds "${name}", which does not apply to this kind${hint}`);
  }
  if (kindOf(node).checkAllowDeny) return;
  if (deny && node.kind.members && !node.kind.opaque && leavesOf(node).some(comparesItsOwnWay)) {
    refuse('deny', 'would miss other spellings of an entry here. Set it on the member');
  }
  refuseEntries('allow', allow, false);
  refuseEntries('deny', deny, true);
}

function comparesItsOwnWay(leaf: SchemaNode): boolean {
  const { canonical, checkAllowDeny } = kindOf(leaf);
  return canonical !== undefined || checkAllowDeny !== undefined;
}

function comparedValues({ type, arguments: [first] }: Rule): unknown {
  if (type === 'is' || type === 'not') return [first];
  return type === 'oneOf' || type === 'notOneOf' ? first : undefined;
}

/** Why no value of the schema is ever compared equal to this one, if that is so. */
function whyNoMatch(entry: unknown, node: SchemaNode, denies: boolean): string | undefined {
  if (isReference(entry)) return undefined;
  if (entry === null || entry === undefined) {
    const passes = denies && (entry === null ? acceptsNull(node) : acceptsAbsent(node));
    return passes ? `only "${entry === null ? 'nullable' : 'optional'}" decides on it` : undefined;
  }
  if (!(typeOf(entry) & producedTypes(node))) return 'the schema outputs another type';
  if (typeof entry !== 'string') return undefined;
  if (entry.startsWith('*@') && node.kind.name === 'email') {
    return 'it is compared as text, and is no glob. Use "match" or "notMatch"';
  }
  const { refusesText, canonical = (text: string): string => text } = kindOf(node);
  if (refusesText?.(entry, node)) return 'it does not have the format';
  const cleaned = cleanedText(entry, node);
  if (canonical(cleaned) === canonical(entry)) return undefined;
  const output = node.options.sensitive ? 'another' : show(cleaned);
  return `the schema changes it to ${output} before it compares`;
}

/** The text after the last steps that change nothing a second time, such as `trim`. */
function cleanedText(text: string, node: SchemaNode): string {
  const { transforms = [] } = node.options;
  const last = transforms.findLastIndex(({ name }) => name === undefined || name === 'replace');
  const start = last < 0 ? (kindOf(node).normalize?.(text, node) ?? text) : text;
  // Cast: a named transform takes any value.
  return transforms
    .slice(last + 1)
    .reduce((sofar, { apply }) => String(apply(sofar as never)), start);
}

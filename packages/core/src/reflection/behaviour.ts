import { leavesOf } from '../analysis/graph.js';
import { type Discriminator, Selection, findDiscriminator } from '../analysis/selection.js';
import { INPUT, type Tag } from '../analysis/tags.js';
import * as traits from '../analysis/traits.js';
import * as tests from '../compiler/emit-tests.js';
import type { Rule, SchemaNode } from '../schema/node.js';
import { branchesOf, toNode, variantOf } from '../schema/variants.js';
import type { AnySchema, Validator } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { Type } from '../values/type-mask.js';
import { isValidator } from './structure.js';

/** Whether a schema has a step that only the async calls can run. */
export function isAsync(validator: AnySchema): boolean {
  return traits.isAsync(toNode(validator, 'isAsync'));
}

/** Whether this node itself has sanitizers, transforms or decoding. */
export function changesValue(validator: AnySchema): boolean {
  return traits.changesValue(toNode(validator, 'changesValue'));
}

/** Whether a rule applies to any value of a schema. One that does not is skipped. */
export function appliesTo(rule: Rule, validator: AnySchema): boolean {
  return tests.appliesTo(rule, toNode(validator, 'appliesTo'));
}

/** The key that tells all members of a union apart, if there is one that every value has. */
export function getDiscriminator(validator: AnySchema): Discriminator | undefined {
  const node = toNode(validator, 'getDiscriminator');
  if (!isValidator(validator, 'complex.union')) return undefined;
  return findDiscriminator(node.kind.members?.(node) ?? [], INPUT);
}

/**
 * `getConcrete` for one value: without the members of unions that have a tag which does not fit it.
 * Members that take any tag, where a chosen one has the value's own, are `fallbacks`.
 */
export function getConcreteByTags(
  validator: AnySchema,
  fits: (tag: Tag) => boolean,
): { readonly chosen: readonly Validator[]; readonly fallbacks: readonly Validator[] } {
  const structure = leavesOf(toNode(validator, 'getConcreteByTags'));
  const chosen = new Set<SchemaNode>(structure);
  const fallbacks = new Set<SchemaNode>();
  for (const type of [Type.object, Type.array]) {
    const root = Selection.of({ structure, options: {} }, type, INPUT);
    const left = new Set(membersLeft(root, fits, fallbacks));
    for (const member of root.members)
      if (left.size > 0 && !left.has(member)) chosen.delete(member);
  }
  return { chosen: [...chosen].map(toValidator), fallbacks: [...fallbacks].map(toValidator) };
}

function membersLeft(
  { members, split }: Selection,
  fits: (tag: Tag) => boolean,
  fallbacks: Set<SchemaNode>,
): readonly SchemaNode[] {
  if (split === undefined) return members;
  const { path, cases, other, absent } = split;
  const matching = cases.filter(({ values }) => fits({ path, values })).map(({ next }) => next);
  if (matching.length > 0) for (const member of other.members) fallbacks.add(member);
  else matching.push(fits({ path, values: [undefined] }) ? absent : other);
  return matching.flatMap((next) => membersLeft(next, fits, fallbacks));
}

/** The schema that this one is when its conditions have these outcomes, in their order. */
export function getVariant(validator: AnySchema, outcomes: readonly boolean[]): Validator {
  return toValidator(variantOf(toNode(validator, 'getVariant'), outcomes));
}

/** The schema with each single branch of its conditions applied, and with none if none may be. */
export function getBranches(validator: AnySchema): Validator[] {
  return branchesOf(toNode(validator, 'getBranches')).map(toValidator);
}

/** Whether the value, or a part of it, is `sensitive`. */
export function holdsSensitive(validator: AnySchema): boolean {
  return traits.holdsSensitive(toNode(validator, 'holdsSensitive'));
}

/** The `jsonSchema` that `defineKind` was given, for this schema's options. */
export function getJsonSchema(
  validator: AnySchema,
  io: 'input' | 'output',
): Readonly<Record<string, unknown>> | undefined {
  const node = toNode(validator, 'getJsonSchema');
  return node.kind.jsonSchema?.(node, io);
}

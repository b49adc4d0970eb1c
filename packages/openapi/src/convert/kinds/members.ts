import { reflection, type Validator } from '@stipule/core';
import { allOf, ANYTHING, anyOf, both, choose, must, not } from '../../json-schema/combine.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { optionsOf } from '../reading.js';
import type { KindSchema, Node } from '../types.js';
import { asExtension } from './extension.js';

/** With any of these, a value could pass more than one member of a tagged union. */
const MAY_OVERLAP = ['raw', 'base', 'coerce', 'sensitive', 'transforms'];

function convertMember(
  member: Validator | undefined,
  { convert, reading, peers }: Node,
): JsonSchema {
  return member ? convert(member, peers ? { ...reading, peers } : reading) : ANYTHING;
}

/** The schemas among a schema's children, by key. */
function childrenOf({ validator }: Node): Map<string | number, Validator> {
  const children = new Map<string | number, Validator>();
  for (const { key, value } of reflection.getChildren(validator)) {
    if (reflection.isSchema(value)) children.set(key, value);
  }
  return children;
}

function membersOf(node: Node): JsonSchema[] {
  return [...childrenOf(node).values()].map((member) => convertMember(member, node));
}

function hasClearTag(member: Validator, key: string): boolean {
  const layers = reflection.getLayers(member);
  const tags = reflection
    .getFields(member)
    .flatMap(([name, field]) => (name === key ? [field] : []));
  return (
    !reflection.acceptsNull(member) &&
    [...layers, ...tags.flatMap(reflection.getLayers)].every((layer) =>
      MAY_OVERLAP.every((name) => optionsOf(layer)[name] === undefined),
    )
  );
}

/** OpenAPI's `discriminator` maps text tags to components, so every member must be one. */
function discriminate(members: readonly JsonSchema[], node: Node): JsonSchema | undefined {
  const { validator, reading, peers } = node;
  const areNamed = members.every((member) => Object.keys(member).join() === '$ref');
  if (
    !node.settings.discriminators ||
    !areNamed ||
    peers ||
    reading.asGiven ||
    reading.coerce === true
  ) {
    return undefined;
  }
  const found = reflection.getDiscriminator(validator);
  if (!found?.values.flat().every((tag) => typeof tag === 'string')) return undefined;
  if (![...childrenOf(node).values()].every((member) => hasClearTag(member, found.key))) {
    return undefined;
  }
  const mapping = found.values.flatMap((tags, index) =>
    tags.map((tag) => [String(tag), members[index]?.$ref] as const),
  );
  return {
    oneOf: [...members],
    discriminator: { propertyName: found.key, mapping: Object.fromEntries(mapping) },
  };
}

/** The kind `union`. */
export function union(node: Node): KindSchema {
  const members = membersOf(node);
  return { schema: discriminate(members, node) ?? anyOf(members) };
}

/** The kind `lazy`. */
export function lazy({ validator, reading, peers, follow }: Node): KindSchema {
  const targets = reflection.getMembers(validator) ?? [];
  return { schema: allOf(targets.map((target) => follow(target, { ...reading, peers }))) };
}

/** The kind `codec`. */
export function codec(node: Node): KindSchema {
  const wire = allOf(membersOf(node));
  const isDecoded = node.reading.io === 'input';
  return { schema: isDecoded ? both(wire, must('be a value that the server can decode')) : wire };
}

/** The kind `noneOf`. On output it tests a value before that becomes JSON, so no keyword applies. */
export function noneOf(node: Node): KindSchema {
  const excluded = not(anyOf(membersOf(node)));
  // What a transform gives is tested again.
  const checks = node.options.transforms ? [{ phrase: 'not be an excluded value' }] : [];
  if (node.reading.io === 'input') return { schema: excluded, checks };
  return { schema: asExtension(ANYTHING, [excluded], 'Before it is written') };
}

/** The kind `conditional`. */
export function conditional(node: Node): KindSchema {
  const parts = childrenOf(node);
  const then = convertMember(parts.get('then'), node);
  const otherwise = convertMember(parts.get('else'), node);
  // What a branch writes may fail an `if` that its input passed, or the other way round.
  if (node.reading.io === 'output') return { schema: anyOf([then, otherwise]) };
  return { schema: choose(convertMember(parts.get('if'), node), then, otherwise) };
}

import { reflection, type Validator } from '@stipule/core';
import { allOf, ANYTHING, anyOf, both, choose, not } from '../../json-schema/combine.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { childrenOf, kindOf, layersOf, optionsOf, partsOf } from '../tree.js';
import type { Body, Kind, Node } from '../types.js';
import { must } from '../wording.js';
import { allOfKind } from './all-of.js';
import { asExtension } from './parked.js';

/** With any of these, the emitted members of a tagged union could overlap. */
const BLURRING = ['raw', 'base', 'coerce', 'sensitive', 'transforms'];

function convertMember(
  member: Validator | undefined,
  { convert, reading, peers }: Node,
): JsonSchema {
  return member ? convert(member, peers ? { ...reading, peers } : reading) : ANYTHING;
}

function membersOf(node: Node): JsonSchema[] {
  return childrenOf(node.validator).map((member) => convertMember(member, node));
}

function hasClearTag(member: Validator, key: string): boolean {
  const layers = layersOf(member);
  const tags = layers.flatMap(
    (layer) => (kindOf(layer) === 'complex.nested' && partsOf(layer).get(key)) || [],
  );
  return (
    !reflection.acceptsNull(member) &&
    [...layers, ...tags.flatMap(layersOf)].every((layer) =>
      BLURRING.every((name) => optionsOf(layer)[name] === undefined),
    )
  );
}

/** OpenAPI's `discriminator` maps text tags to components, so every member must be one. */
function discriminate(members: readonly JsonSchema[], node: Node): JsonSchema | undefined {
  const { validator, reading, peers } = node;
  const areNamed = members.every((member) => Object.keys(member).join() === '$ref');
  if (!node.discriminates || !areNamed || peers || reading.asGiven || reading.coerce === true) {
    return undefined;
  }
  const found = reflection.getDiscriminator(validator);
  if (!found?.values.flat().every((tag) => typeof tag === 'string')) return undefined;
  if (!childrenOf(validator).every((member) => hasClearTag(member, found.key))) return undefined;
  const mapping = found.values.flatMap((tags, index) =>
    tags.map((tag) => [String(tag), members[index]?.$ref] as const),
  );
  return {
    oneOf: [...members],
    discriminator: { propertyName: found.key, mapping: Object.fromEntries(mapping) },
  };
}

function union(node: Node): Body {
  const members = membersOf(node);
  return { schema: discriminate(members, node) ?? anyOf(members) };
}

function codec(node: Node): Body {
  const wire = allOf(membersOf(node));
  const isDecoded = node.reading.io === 'input';
  return { schema: isDecoded ? both(wire, must('be a value that the server can decode')) : wire };
}

/** The serializer tests a value before it becomes JSON, which may then look like another. */
function noneOf(node: Node): Body {
  const excluded = not(anyOf(membersOf(node)));
  // What a transform gives is tested again.
  const checks = node.options.transforms ? [{ phrase: 'not be an excluded value' }] : [];
  if (node.reading.io === 'input') return { schema: excluded, checks };
  return { schema: asExtension(ANYTHING, [excluded], 'Before it is written') };
}

function conditional(node: Node): Body {
  const parts = partsOf(node.validator);
  const then = convertMember(parts.get('then'), node);
  const otherwise = convertMember(parts.get('else'), node);
  // What a branch writes need not get the verdict that its input got.
  if (node.reading.io === 'output') return { schema: anyOf([then, otherwise]) };
  return { schema: choose(convertMember(parts.get('if'), node), then, otherwise) };
}

/** The kinds that hand their own value to other schemas, `lazy` aside. */
export const MEMBER_KINDS: Readonly<Record<string, Kind>> = {
  'complex.union': union,
  'complex.codec': codec,
  'logic.allOf': allOfKind,
  'logic.noneOf': noneOf,
  'logic.conditional': conditional,
};

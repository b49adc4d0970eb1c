import { reflection, type Validator } from '@stipule/core';
import {
  ANY_ITEM,
  ANY_VALUE,
  type ClaimPath,
  findDiscriminator,
  INPUT,
  isBareUnion,
  OUTPUT,
  type Selection,
  selectionsOf,
  toNode,
  toValidator,
} from '@stipule/core/internal';
import {
  allOf,
  anyOf,
  ANYTHING,
  both,
  choose,
  isAnything,
  must,
  not,
  ofValues,
} from '../../json-schema/combine.js';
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
  const { reading, peers } = node;
  const areNamed = members.every((member) => Object.keys(member).join() === '$ref');
  if (!node.settings.document || !areNamed || peers || reading.asGiven || reading.coerce === true) {
    return undefined;
  }
  const nodes = [...childrenOf(node).values()].map((member) => toNode(member, 'union'));
  const found = findDiscriminator(nodes, reading.io === 'input' ? INPUT : OUTPUT);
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

/** The values that have something at a path, which fits `end`. */
function having(path: ClaimPath, end: JsonSchema = ANYTHING): JsonSchema {
  return path.reduceRight((inner, step): JsonSchema => {
    if (step === ANY_ITEM) return { type: 'array', not: { items: not(inner) } };
    if (step === ANY_VALUE) return { type: 'object', not: { additionalProperties: not(inner) } };
    if (typeof step === 'number') {
      const prefixItems = [...Array<JsonSchema>(step).fill(ANYTHING), inner];
      return { type: 'array', minItems: step + 1, prefixItems };
    }
    const properties = Object.fromEntries([[step, inner]]);
    return { type: 'object', required: [step], ...(!isAnything(inner) && { properties }) };
  }, end);
}

/** Whether a member fails on a key that it does not declare, so that no keyword need say so. */
function rejectsOtherKeys(member: Validator): boolean {
  return reflection.getConcrete(member).every((leaf) => optionsOf(leaf).unknownKeys === 'reject');
}

const UNSEEN = must('pass the member that its tag names, and one that declares each of its keys');

/** A demand repeats a member. Past this much JSON it is put in words, or nested unions would double. */
const LONGEST_REPEATED_MEMBER = 10_000;

/** A union in the course of its conversion, which converts each member once. */
interface UnionNode extends Node {
  readonly schemaOf: (member: Validator) => JsonSchema;
}

/** What a union demands beyond one passing member: see `analysis/selection.ts` in core. */
function demandsOf(selection: Selection, node: UnionNode): JsonSchema[] {
  const oneOfThese = (members: Selection['members']): JsonSchema => {
    const schema = anyOf(members.map(toValidator).map(node.schemaOf));
    return JSON.stringify(schema).length > LONGEST_REPEATED_MEMBER ? UNSEEN : schema;
  };
  const { members, split, overrules } = selection;
  const demands = overrules ? [oneOfThese(members)] : [];
  const demand = (test: JsonSchema, then: JsonSchema): void => {
    if (!isAnything(then)) demands.push(choose(test, then, ANYTHING));
  };
  if (split === undefined) {
    for (const claim of selection.claims) {
      const others = members.filter((member) => !claim.members.includes(member));
      const isImplied = !node.peers && others.map(toValidator).every(rejectsOtherKeys);
      const paths = claim.paths.filter((path) => path.length > 1 || !isImplied);
      if (paths.length > 0) {
        demand(anyOf(paths.map((path) => having(path))), oneOfThese(claim.members));
      }
    }
    return demands;
  }
  const { path, cases, other, absent } = split;
  const within = (next: Selection): JsonSchema => together(demandsOf(next, node));
  const tags = cases.flatMap(({ values }) => values);
  if (split.coerces || tags.some((tag) => typeof tag === 'bigint')) {
    const branches = [...cases.map(({ next }) => next), other, absent];
    return branches.map(within).every(isAnything) ? demands : [...demands, UNSEEN];
  }
  for (const { values, next } of cases) demand(having(path, ofValues(values)), within(next));
  if (split.cleaners.length > 0) return [...demands, UNSEEN];
  demand(having(path, not(ofValues(tags))), within(other));
  demand(not(having(path)), within(absent));
  return demands;
}

function together(schemas: readonly JsonSchema[]): JsonSchema {
  return schemas.length > 1 ? { allOf: [...schemas] } : (schemas[0] ?? ANYTHING);
}

function demandsOfUnion(validator: Validator, node: UnionNode): JsonSchema[] {
  // A response is what one member wrote, so it needs to fit only that member.
  if (node.reading.io === 'output') return [];
  const selections = selectionsOf(toNode(validator, 'union'));
  const demands = selections.flatMap((selection) => demandsOf(selection, node));
  // JSON Schema cannot see the tags and keys that a transform or coercion leaves.
  const isChanged =
    node.reading.coerce === true || selections.some(({ subject }) => subject.transforms);
  return demands.length > 0 && isChanged ? [UNSEEN] : demands;
}

/** Validation reads a union of unions as one, so the demands of an inner one do not apply. */
function alternativesOf(validator: Validator, node: UnionNode): JsonSchema[] {
  return (reflection.getMembers(validator) ?? []).flatMap((member) => {
    const isJoined = !node.options.anyOf && isBareUnion(toNode(member, 'union'));
    const isSpread = isJoined && demandsOfUnion(member, node).length > 0;
    return isSpread ? alternativesOf(member, node) : [node.schemaOf(member)];
  });
}

/** The kind `union`. */
export function union(plain: Node): KindSchema {
  const converted = new Map<Validator, JsonSchema>();
  const schemaOf = (member: Validator): JsonSchema => {
    const schema = converted.get(member) ?? convertMember(member, plain);
    converted.set(member, schema);
    return schema;
  };
  const node = { ...plain, schemaOf };
  const members = alternativesOf(node.validator, node);
  const demands = demandsOfUnion(node.validator, node);
  const tagged = demands.length === 0 ? discriminate(members, node) : undefined;
  return { schema: tagged ?? both(anyOf(members), together(demands)) };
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

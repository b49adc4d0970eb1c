// The kinds whose members all read the same value: unions, intersections and the logic kinds.
import { reflection, type Validator } from '@stipule/core';
import {
  ANY_ITEM,
  ANY_VALUE,
  type ClaimPath,
  entryIn,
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
  asExtension,
  both,
  choose,
  hasOnly,
  isAnything,
  must,
  not,
  ofTypes,
  ofValues,
  rule,
  together,
} from '../../json-schema/combine.js';
import { groupBy } from '../../json-schema/names.js';
import type { JsonSchema } from '../../json-schema/types.js';
import {
  checksWhole,
  type KindSchema,
  type Node,
  optionsOf,
  outputIsJson,
  PLAIN_INPUT,
  type Reading,
  setsAny,
} from '../node.js';

/** With any of these, a value could pass more than one member of a tagged union. */
const MAY_OVERLAP = ['raw', 'base', 'coerce', 'sensitive', 'transforms'];

function convertMember(member: Validator | undefined, node: Node): JsonSchema {
  return member ? node.convert(member, { ...node.reading, peers: node.peers }) : ANYTHING;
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
  const tags = reflection
    .getFields(member)
    .flatMap(([name, field]) => (name === key ? [field] : []));
  const layers = [member, ...tags].flatMap(reflection.getLayers);
  return !reflection.acceptsNull(member) && !layers.some((layer) => setsAny(layer, MAY_OVERLAP));
}

/** OpenAPI's `discriminator` maps text tags to components, so every member must be one. */
function discriminate(members: readonly JsonSchema[], node: Node): JsonSchema | undefined {
  const { reading, peers } = node;
  const isPlainJson = !peers && !reading.asGiven && reading.coerce !== true;
  if (!node.settings.document || !isPlainJson) return undefined;
  if (!members.every((member) => hasOnly(member, '$ref'))) return undefined;
  const validators = [...childrenOf(node).values()];
  const nodes = validators.map((member) => toNode(member, 'union'));
  const found = findDiscriminator(nodes, reading.io === 'input' ? INPUT : OUTPUT);
  if (!found?.values.flat().every((tag) => typeof tag === 'string')) return undefined;
  if (!validators.every((member) => hasClearTag(member, found.key))) return undefined;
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
    const properties = { [step]: inner };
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

export function union(plain: Node): KindSchema {
  const converted = new Map<Validator, JsonSchema>();
  const schemaOf = (member: Validator): JsonSchema =>
    entryIn(converted, member, () => convertMember(member, plain));
  const node = { ...plain, schemaOf };
  const members = alternativesOf(node.validator, node);
  const demands = demandsOfUnion(node.validator, node);
  const tagged = demands.length === 0 ? discriminate(members, node) : undefined;
  return { schema: tagged ?? both(anyOf(members), together(demands)) };
}

export function lazy({ validator, reading, peers, follow }: Node): KindSchema {
  const targets = reflection.getMembers(validator) ?? [];
  return { schema: allOf(targets.map((target) => follow(target, { ...reading, peers }))) };
}

export function codec(node: Node): KindSchema {
  const wire = allOf(membersOf(node));
  const isDecoded = node.reading.io === 'input';
  return { schema: isDecoded ? both(wire, must('be a value that the server can decode')) : wire };
}

/** On output, `noneOf` tests a value before that becomes JSON, so no keyword applies. */
export function noneOf(node: Node): KindSchema {
  const excluded = not(anyOf(membersOf(node)));
  // What a transform gives is tested again.
  const checks = node.options.transforms ? [{ phrase: 'not be an excluded value' }] : [];
  if (node.reading.io === 'input') return { schema: excluded, checks };
  return { schema: asExtension(ANYTHING, [excluded], 'Before it is written') };
}

export function conditional(node: Node): KindSchema {
  const parts = childrenOf(node);
  const then = convertMember(parts.get('then'), node);
  const otherwise = convertMember(parts.get('else'), node);
  // What a branch writes may fail an `if` that its input passed, or the other way round.
  if (node.reading.io === 'output') return { schema: anyOf([then, otherwise]) };
  return { schema: choose(convertMember(parts.get('if'), node), then, otherwise) };
}

/** Options that can make a field's output invalid once another member's is merged into it. */
const BROKEN_BY_MERGING = ['default', 'coerce', 'patterns', 'conditions', 'unique'];

function readsKeys(schema: Validator): boolean {
  const isObject = reflection.getLayout(schema) === 'object';
  return isObject && optionsOf(schema).base === undefined;
}

function isObjectSchema(schema: Validator): boolean {
  const leaves = reflection.getConcrete(schema);
  return leaves.length > 0 && leaves.every(readsKeys);
}

const mayBreakInMerge = reflection.createSearch(
  (schema) =>
    (checksWhole(schema) && !reflection.getKindTraits(schema).isLeaf) ||
    reflection.getKeySchema(schema) !== undefined ||
    setsAny(schema, BROKEN_BY_MERGING),
);

/** Whether the serializer may add to a value, or drop keys from it. */
const mayReshape = reflection.createSearch((schema) => {
  const { default: fill, coerce } = optionsOf(schema);
  const dropsKeys = reflection.getLayout(schema) === 'object' && !reflection.getKeySchema(schema);
  return fill !== undefined || coerce === true || dropsKeys;
});

function survivesMerging(field: Validator, reading: Reading): boolean {
  return !mayBreakInMerge(field) && reading.coerce !== true && outputIsJson(field, reading);
}

/** How deep two fields are compared, which also ends the search in a recursive schema. */
const CONTRADICTION_DEPTH = 4;

/**
 * Whether two schemas want different types at one place. Under `fromDatabase` each converts the
 * value to its own type, so both pass, and the merged value fits only one of them.
 */
function contradict(first: Validator, second: Validator, depth = CONTRADICTION_DEPTH): boolean {
  if (first === second || depth === 0) return false;
  const [own, theirs] = [reflection.getOutputTypes(first), reflection.getOutputTypes(second)];
  const overlap = own.some((type) => theirs.includes(type));
  if (!overlap && own.length > 0 && theirs.length > 0) return true;
  // In a union, the parts of members that never meet may differ.
  if ([first, second].some((schema) => reflection.getConcrete(schema).length > 1)) return false;
  const partsOf = (schema: Validator): (readonly [string | number, Validator])[] => [
    ...reflection.getFields(schema),
    ...reflection.getItems(schema).entries(),
  ];
  const others = new Map(partsOf(second));
  return partsOf(first).some(([key, part]) => contradict(part, others.get(key) ?? part, depth - 1));
}

/** Whether `open` is `unknown()`, or a list of it, where `typed` always writes the value. */
function yieldsTo(open: Validator, typed: Validator): boolean {
  if (Object.keys(optionsOf(open)).length > 0 || reflection.acceptsAbsent(typed)) return false;
  if (reflection.getLayout(open) === 'any') return reflection.acceptsNull(open);
  const [item, other] = [open, typed].map((schema) => {
    const items = reflection.getLayout(schema) === 'array' ? reflection.getItems(schema) : [];
    return items.length === 1 ? items[0] : undefined;
  });
  return item !== undefined && other !== undefined && yieldsTo(item, other);
}

/** The keys that several objects write, in ways that may not agree. */
function contestedKeys(objects: readonly Validator[], reading: Reading): string[] {
  const uses = objects.flatMap((member) =>
    reflection.getFields(member).map(([key, field]) => ({ key, field, member })),
  );
  const agree = (first: Validator, second: Validator): boolean =>
    yieldsTo(first, second) ||
    yieldsTo(second, first) ||
    (survivesMerging(first, reading) && !contradict(first, second));
  const isContested = (group: typeof uses): boolean =>
    group.some((one) =>
      group.some((other) => one.member !== other.member && !agree(one.field, other.field)),
    );
  return [...groupBy(uses, ({ key }) => key)]
    .filter(([, group]) => isContested(group))
    .map(([key]) => key);
}

/** Each object reads the same value, and knows the keys of the others. */
function convertObjects(objects: readonly Validator[], node: Node): JsonSchema[] {
  const { reading, peers, convert } = node;
  const merges = reading.io === 'output' && objects.length > 1;
  const contested = new Set([
    ...(peers?.contested ?? []),
    ...(merges ? contestedKeys(objects, reading) : []),
  ]);
  const schemas = objects.map((member, index) => {
    const others = objects.filter((_, other) => other !== index).flatMap(reflection.getConcrete);
    const known = [...(peers?.objects ?? []), ...others];
    const own = known.length > 0 ? { objects: known, contested } : undefined;
    return convert(member, { ...reading, peers: own });
  });
  const leaves = merges ? objects.flatMap(reflection.getConcrete) : [];
  const survives = (leaf: Validator): boolean =>
    !reflection.getKeySchema(leaf) &&
    reflection.getFields(leaf).every(([, field]) => survivesMerging(field, reading)) &&
    reflection.getUnnamedFields(leaf).every((field) => survivesMerging(field, reading));
  // An object that writes keys which it does not name can write any key of another.
  const writesAnyKey = leaves.some((leaf) => reflection.getUnnamedFields(leaf).length > 0);
  if (!writesAnyKey || leaves.every(survives)) return schemas;
  const merged = ofTypes(objects.some(reflection.acceptsNull) ? ['object', 'null'] : ['object']);
  return [asExtension(merged, schemas, 'Before their outputs are merged')];
}

/** Each member is fed the last one's output, so only those before a change see the JSON. */
function readSeries(members: readonly Validator[], node: Node): JsonSchema {
  const { reading, peers } = node;
  const objects = members.filter(isObjectSchema);
  const steps = members.flatMap((member, index) => {
    if (!objects.includes(member)) return [[member]];
    return index === members.indexOf(objects[0] ?? member) ? [objects] : [];
  });
  const schemas = steps.map((step) =>
    step === objects
      ? convertObjects(objects, node)
      : step.map((member) => convertMember(member, node)),
  );
  // In an `allOf`, an object strips the keys of the other members, whatever its `unknownKeys` is.
  const keepsValue = (step: readonly Validator[]): boolean =>
    !(peers && step === objects) && step.every((member) => outputIsJson(member, reading));
  const changing = steps.slice(0, -1).findIndex((step) => !keepsValue(step));
  if (changing < 0) return together(schemas.flat());
  const certain = together(schemas.slice(0, changing + 1).flat());
  return asExtension(certain, schemas.slice(changing + 1).flat(), 'Once read');
}

/** One member writes the value. The others check it, but only as it was before it became JSON. */
function writeSeries(all: readonly Validator[], node: Node): JsonSchema {
  const { reading } = node;
  const members = all.filter((member) => optionsOf(member).base === undefined);
  const write = (member: Validator): JsonSchema => convertMember(member, node);
  const objects = members.filter(isObjectSchema);
  const coded = members.find(
    (member) =>
      reflection.getKindTraits(member).isOpaque &&
      !(objects.includes(member) && reflection.isValidator(member, 'imported.fromStandardSchema')),
  );
  if (coded) return write(coded);
  if (objects.length > 0) {
    const schema = together(convertObjects(objects, node));
    return objects.length === members.length
      ? schema
      : both(schema, rule('Must pass further checks as a whole.'));
  }
  const isPlain = (member: Validator): boolean =>
    outputIsJson(member, reading) && !mayReshape(member);
  if (reading.coerce === true || !members.every(isPlain)) {
    return members.length > 0 ? anyOf(members.map(write)) : ANYTHING;
  }
  const lastChange = members.findLastIndex((member) => !outputIsJson(member, PLAIN_INPUT));
  return together(members.slice(Math.max(0, lastChange)).map(write));
}

export function allOfKind(node: Node): KindSchema {
  const members = reflection.getMembers(node.validator) ?? [];
  return { schema: (node.reading.io === 'input' ? readSeries : writeSeries)(members, node) };
}

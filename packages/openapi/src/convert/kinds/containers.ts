// Objects and arrays. An exported function that returns a `KindSchema` converts the kind of its name.
import { ASTChildKind, reflection, type Validator } from '@stipule/core';
import { toNode, toValidator } from '@stipule/core/internal';
import {
  allOf,
  anyOf,
  ANYTHING,
  asExtension,
  both,
  isAnything,
  isSame,
  must,
  ofValues,
  orNull,
  rule,
  widen,
} from '../../json-schema/combine.js';
import { extensionFor, HIDDEN } from '../../json-schema/keywords.js';
import type { Io, JsonSchema } from '../../json-schema/types.js';
import { getOpenAPI } from '../../metadata.js';
import { escapeText, toPattern } from '../../patterns/translate.js';
import { constraintChecks } from '../checks.js';
import { convertConditional } from '../conditions.js';
import {
  type Check,
  type FieldFacts,
  type KindSchema,
  mayLack,
  type Node,
  optionsOf,
  outputIsJson,
  type Peers,
  type Reading,
} from '../node.js';

/** `patternProperties` also applies to declared keys, which `patterns` leaves alone. */
function exceptDeclared(source: string, declared: readonly string[]): string {
  const regexp = new RegExp(source, 'u');
  const matched = declared.filter((key) => regexp.test(key));
  if (matched.length === 0) return source;
  return String.raw`^(?!(?:${matched.map(escapeText).join('|')})$)[\s\S]*?(?:${source})`;
}

function exactSource(regexp: RegExp): string | undefined {
  const pattern = toPattern(regexp);
  return pattern?.isExact ? pattern.source : undefined;
}

/** The keywords for the keys that a shape does not name: `patterns` and `unknownKeys`. */
function convertOtherKeys(node: Node): JsonSchema {
  const { validator, options, reading } = node;
  const { patterns = [] } = options;
  const peers = node.peers?.objects ?? [];
  const rejects =
    options.unknownKeys === 'reject' &&
    (peers.length === 0 ||
      (reading.io === 'input' && peers.every((peer) => !reflection.getKeySchema(peer))));
  if (!rejects && patterns.length === 0) return ANYTHING;

  // Cast: core has checked the option.
  const stripKeys = (options.stripKeys ?? []) as readonly string[];
  const declared = [...reflection.getFields(validator).map(([key]) => key), ...stripKeys];
  const exact = new Map<string, JsonSchema>();
  const inexact: JsonSchema[] = [];
  const values = patterns.map(([, value]) => convertValue(value, node));
  patterns.forEach(([regexp], index) => {
    // Of the patterns that match a key, the first one writes it.
    const value = anyOf(values.slice(reading.io === 'output' ? 0 : index, index + 1));
    const source = exactSource(regexp);
    if (source === undefined) {
      const keyword = extensionFor('patternProperties');
      const sentence = must(`satisfy ${keyword} under each other key that matches ${regexp}`);
      inexact.push(both({ [keyword]: { [regexp.source]: value } }, sentence));
    } else {
      const key = exceptDeclared(source, declared);
      exact.set(key, both(exact.get(key) ?? ANYTHING, value));
    }
  });

  const known = [validator, ...peers]
    .flatMap((object) => optionsOf(object).patterns ?? [])
    .map(([regexp]) => exactSource(regexp));
  const isClosed = rejects && !known.includes(undefined);
  for (const source of isClosed ? known.slice(patterns.length) : []) {
    if (source !== undefined && !exact.has(source)) exact.set(source, ANYTHING);
  }
  const schema = {
    ...(exact.size > 0 && { patternProperties: Object.fromEntries(exact) }),
    ...(isClosed && { additionalProperties: false }),
  };
  return allOf([
    schema,
    ...inexact,
    rejects && !isClosed ? must('have no unknown keys') : ANYTHING,
  ]);
}

const ARRAY: JsonSchema = { type: 'array' };
const IGNORED: JsonSchema = { readOnly: true };
const MERGED = rule('Is merged from what several schemas write under this key.');

/** Whether validation leaves the value out as `readOnly`, or the serializer as `writeOnly`. */
function isLeftOut(schema: Validator, io: Io): boolean {
  const option = io === 'input' ? 'readOnly' : 'writeOnly';
  return reflection.getLayers(schema).some((layer) => optionsOf(layer)[option] === true);
}

/** Whether the other objects of an `allOf` leave out this key. */
function isLeftOutByPeers(key: string, peers: readonly Validator[], io: Io): boolean {
  const fields = peers.flatMap(reflection.getFields).filter(([name]) => name === key);
  return fields.length > 0 && fields.every(([, field]) => isLeftOut(field, io));
}

/** Whether the other objects of an `allOf` leave out this key, or write it too. */
export function isDecidedByPeers(key: string, peers: Peers, io: Io): boolean {
  return peers.contested.has(key) || isLeftOutByPeers(key, peers.objects, io);
}

/** Whether a value is in the output exactly when it is in the input. */
function keepsPresence(schema: Validator, reading: Reading): boolean {
  return reflection.getLayers(schema).every((layer) => {
    const { default: fill, stripEmpty, coerce, readOnly } = optionsOf(layer);
    const decodes = reading.coerce !== 'decoded' && (coerce === true || reading.coerce);
    return fill === undefined && !stripEmpty && !decodes && !readOnly;
  });
}

/**
 * `minKeys` and `maxKeys` count the output's keys. They fit the JSON only if none is added or
 * dropped.
 */
function keyCountChecks(node: Node, keepsKeys: () => boolean): Check[] {
  const { reading, peers } = node;
  const checks = constraintChecks(node, 'object');
  if (checks.length === 0 || (!peers && (reading.io === 'output' || keepsKeys()))) return checks;
  return checks.map(({ phrase }) => ({ phrase: `${phrase} once it is read` }));
}

/** The schema of the values under keys that no shape names. */
function convertValue(value: Validator, { reading, convert }: Node): JsonSchema {
  return reading.io === 'input' && isLeftOut(value, 'input') ? IGNORED : convert(value, reading);
}

/** A function of the user's may change any part, so only the type is known of the JSON itself. */
function afterTransforms(schema: JsonSchema, node: Node): JsonSchema {
  const isChanged = transformsOf(node).includes(undefined);
  return isChanged ? asExtension({ type: schema.type }, [schema], 'Once transformed') : schema;
}

function factsOf(field: Validator, reading: Reading): FieldFacts {
  return {
    isLeftOut: isLeftOut(field, reading.io),
    isHidden: getOpenAPI(field).hide === true,
    isRequired: !mayLack(field, reading),
  };
}

/** The fields whose JSON a condition can test. */
function testableFields({ validator, peers, reading: { io } }: Node): Map<string, Validator> {
  const isShared = (key: string): boolean =>
    peers !== undefined && isDecidedByPeers(key, peers, io);
  const fields = reflection.getFields(validator);
  return new Map(fields.filter(([key, field]) => !isLeftOut(field, io) && !isShared(key)));
}

export function nested(node: Node): KindSchema {
  const { validator, options, reading, peers, convert, cacheFor } = node;
  // Cast: without a prototype, `__proto__` is a key like any other.
  const properties = Object.create(null) as Record<string, JsonSchema>;
  const required: string[] = [];
  const hidden: string[] = [];
  const demands: JsonSchema[] = [];
  const object = toNode(validator, 'nested');
  object.kind.fields?.(object).forEach((child, key) => {
    const field = toValidator(child);
    const cached = cacheFor(field, reading);
    const facts = cached ? (cached.asField ??= factsOf(field, reading)) : factsOf(field, reading);
    if (facts.isLeftOut || (peers && isLeftOutByPeers(key, peers.objects, reading.io))) return;
    const isContested = peers?.contested.has(key);
    const conditional =
      child.options.conditions && !isContested
        ? convertConditional(field, node, key, testableFields(node))
        : undefined;
    const schema = isContested ? MERGED : (conditional ?? cached)?.schema;
    properties[key] = schema ?? convert(field, reading);
    if ((conditional ?? facts).isRequired) required.push(key);
    if (facts.isHidden) hidden.push(key);
    if (conditional) demands.push(conditional.ofObject);
  });

  const isPlain = isAnything(options);
  const declared = isPlain ? [] : reflection.getFields(validator);
  const others = isPlain ? ANYTHING : convertOtherKeys(node);
  // A client may send back what it has read, so a closed object still lets a `readOnly` field in.
  if (reading.io === 'input' && options.unknownKeys === 'reject') {
    for (const [key] of declared) properties[key] ??= IGNORED;
  }
  // It also lets in the keys that the other members of an `allOf` declare.
  if (peers && others.additionalProperties === false) {
    for (const [key] of peers.objects.flatMap(reflection.getFields)) properties[key] ??= ANYTHING;
  }
  const own: JsonSchema = { type: 'object' };
  if (required.length > 0 || !isAnything(properties)) own.properties = properties;
  if (required.length > 0) own.required = required;
  if (hidden.length > 0) own[HIDDEN] = hidden;
  if (isPlain) return { schema: demands.reduce(both, own), keepsCount: true };
  const keepsKeys = (): boolean =>
    (options.unknownKeys ?? 'strip') !== 'strip' &&
    options.stripKeys === undefined &&
    [...declared, ...(options.patterns ?? [])].every(([, value]) => keepsPresence(value, reading));
  return {
    schema: afterTransforms(demands.reduce(both, Object.assign(own, others)), node),
    checks: keyCountChecks(node, keepsKeys),
    keepsCount: true,
  };
}

export function record(node: Node): KindSchema {
  const { validator, reading, convert } = node;
  // Cast: a record has a schema for its keys, and one for its values.
  const [key, value] = [
    reflection.getKeySchema(validator),
    ...reflection.getUnnamedFields(validator),
  ] as [Validator, Validator];
  // Keys are strings, so a schema for another type decodes them, also when they are written.
  const givesText = reflection.getOutputTypes(key).join() === 'string';
  const coerce = !givesText && !reflection.acceptsEveryType(key);
  const io = givesText || reading.asGiven ? reading.io : 'input';
  const names = convert(key, { ...reading, io, coerce });
  const values = convertValue(value, node);
  const isAnyText = isAnything(names) || isSame(names, { type: 'string' });
  const schema: JsonSchema = {
    type: 'object',
    ...(!isAnyText && { propertyNames: names }),
    additionalProperties: isAnything(values) || values,
  };
  const keepsNames =
    givesText &&
    keepsPresence(key, reading) &&
    !reflection.getLayers(key).some(reflection.changesValue);
  const mayCollide = reading.io === 'input' && !keepsNames;
  const distinctKeys = mayCollide
    ? must('have keys that still differ once they are read')
    : ANYTHING;
  return {
    schema: afterTransforms(both(schema, distinctKeys), node),
    checks: keyCountChecks(node, () => keepsNames && keepsPresence(value, reading)),
    keepsCount: true,
    samples: isAnyText ? undefined : [],
  };
}

/** The serializer writes an absent item as null. */
function itemOf(item: Validator, { convert, reading }: Node): JsonSchema {
  const schema = convert(item, reading);
  return reading.io === 'output' && mayLack(item, reading) ? orNull(schema) : schema;
}

/** The names of the transforms that act before the items are read; undefined for a function. */
function transformsOf({ options, reading }: Node): (string | undefined)[] {
  return reading.io === 'input' ? (options.transforms ?? []).map(({ name }) => name) : [];
}

export function list(node: Node): KindSchema {
  const { validator, options, reading } = node;
  const transforms = transformsOf(node);
  const read = allOf(reflection.getItems(validator).map((item) => itemOf(item, node)));
  const items = transforms.includes('compact') ? widen(read, ofValues([null, false, 0, ''])) : read;
  const schema: JsonSchema = isAnything(items) ? ARRAY : { type: 'array', items };
  const checks = constraintChecks(node, 'array');
  // `unique` compares outputs, but equal inputs are sure to be refused too.
  const refusesDuplicates =
    options.unique === true &&
    reading.io === 'input' &&
    transforms.length === 0 &&
    !outputIsJson(validator, reading) &&
    reflection.isDeterministic(validator);
  const samples =
    (options.unique || options.tests) && !transforms.includes(undefined) ? [] : undefined;
  const own = refusesDuplicates ? { ...schema, uniqueItems: true } : schema;
  return { schema: afterTransforms(own, node), checks, keepsCount: true, samples };
}

export function tuple(node: Node): KindSchema {
  const { validator, reading } = node;
  const items = [...reflection.getItems(validator)];
  const hasRest = [...reflection.getChildren(validator)].at(-1)?.kind === ASTChildKind.INFINITY;
  const rest = hasRest ? items.pop() : undefined;
  const minItems = items.findLastIndex((item) => !mayLack(item, reading)) + 1;
  // An absent last item is left out, so that one is never written as null.
  const last = rest ? undefined : items.length - 1;
  const prefixItems = items.map((item, index) =>
    index === last ? node.convert(item, reading) : itemOf(item, node),
  );
  const schema: JsonSchema = {
    ...ARRAY,
    ...(items.length > 0 && { prefixItems }),
    items: rest ? itemOf(rest, node) : false,
    ...(minItems > 0 && { minItems }),
    ...(!rest && { maxItems: items.length }),
  };
  const isChanged = transformsOf(node).length > 0;
  const own = isChanged ? asExtension(ARRAY, [schema], 'Once transformed') : schema;
  return { schema: own, samples: [] };
}

import {
  allOf,
  anyOf,
  ANYTHING,
  asSchema,
  attach,
  both,
  hasOnly,
  not,
  ofTypes,
  rule,
} from './combine.js';
import { evaluate } from './evaluate.js';
import {
  ANNOTATIONS,
  extensionFor,
  HINTS,
  isObject,
  omitKeywords,
  RULES,
  subschemas,
  typesOf,
  valuesOf,
} from './keywords.js';
import type { Registry } from './registry.js';
import type { JsonSchema, Target } from './types.js';

/** Assertions that OpenAPI 3.0 has no keyword for. */
export const BEYOND_OPENAPI_30 = [
  'prefixItems',
  'patternProperties',
  'propertyNames',
  'minContains',
  'maxContains',
  'unevaluatedItems',
  'unevaluatedProperties',
];

const KNOWN: ReadonlySet<string> = new Set([
  ...['$ref', 'type', 'nullable', 'format', 'enum', 'not', 'allOf', 'anyOf', 'oneOf'],
  ...['multipleOf', 'minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'],
  ...['minLength', 'maxLength', 'pattern', 'items', 'minItems', 'maxItems', 'uniqueItems'],
  ...['properties', 'additionalProperties', 'required', 'minProperties', 'maxProperties'],
  ...['title', 'description', 'default', 'example', 'deprecated', 'readOnly', 'writeOnly'],
  ...['discriminator', 'externalDocs', 'xml'],
]);

const TEXT_MEDIA_TYPE = /^text\/|json|xml/;

function rewriteCondition(schema: JsonSchema): JsonSchema {
  const rest = omitKeywords(schema, ['if', 'then', 'else']);
  const test = asSchema(schema.if);
  return attach(
    rest,
    anyOf([allOf([test, asSchema(schema.then)]), allOf([not(test), asSchema(schema.else)])]),
  );
}

function rewriteContains(schema: JsonSchema): JsonSchema {
  const lacking: JsonSchema = { type: 'array', items: not(asSchema(schema.contains)) };
  const rest = omitKeywords(schema, ['contains']);
  return schema.minContains === 0 ? rest : attach(rest, not(lacking));
}

function rewriteDependencies(schema: JsonSchema): JsonSchema {
  const needs = [schema.dependentRequired, schema.dependentSchemas]
    .filter(isObject)
    .flatMap((dependencies) => Object.entries(dependencies))
    .map(([key, needed]) =>
      anyOf([
        not({ type: 'object', required: [key] }),
        Array.isArray(needed) ? { required: needed.map(String) } : asSchema(needed),
      ]),
    );
  return needs.reduce(attach, omitKeywords(schema, ['dependentRequired', 'dependentSchemas']));
}

/** Widens the keyword `rest` by the members of one that 3.0 lacks, and keeps it as an extension. */
function loosen(schema: JsonSchema, rest: string, members: unknown[]): JsonSchema {
  const looser = anyOf([...members, schema[rest]].map(asSchema));
  return { ...schema, [rest]: looser, [extensionFor(rest)]: schema[rest] };
}

function rewriteBound(
  schema: JsonSchema,
  exclusive: string,
  inclusive: string,
  sign: 1 | -1,
): JsonSchema {
  const bound = schema[exclusive];
  const other = schema[inclusive];
  if (typeof bound !== 'number') return schema;
  if (typeof other === 'number' && other * sign > bound * sign) {
    return omitKeywords(schema, [exclusive]);
  }
  return { ...schema, [inclusive]: bound, [exclusive]: true };
}

function rewriteContent(schema: JsonSchema): JsonSchema {
  if (schema.format === 'binary') return omitKeywords(schema, ['contentMediaType']);
  if (schema.format !== undefined) return schema;
  if (schema.contentEncoding === 'base64') {
    return { ...omitKeywords(schema, ['contentEncoding']), format: 'byte' };
  }
  const isText = TEXT_MEDIA_TYPE.test(String(schema.contentMediaType));
  if (isText || 'contentEncoding' in schema) return schema;
  return { ...omitKeywords(schema, ['contentMediaType']), format: 'binary' };
}

function rewriteExamples(schema: JsonSchema): JsonSchema {
  const examples = [schema.examples].flat();
  const kept = examples.length > 1 ? schema : omitKeywords(schema, ['examples']);
  return { ...kept, example: examples[0] };
}

function rewriteType(schema: JsonSchema): JsonSchema {
  const types = typesOf(schema) ?? [];
  const [type, ...others] = types.filter((name) => name !== 'null');
  if (others.length > 0) {
    return both(omitKeywords(schema, ['type']), anyOf(types.map((name) => ({ type: name }))));
  }
  // `nullable` acts only beside a type, so null alone is some type narrowed to null.
  if (type === undefined) {
    return both({ ...schema, type: 'object', nullable: true }, { enum: [null] });
  }
  const lacksItems = type === 'array' && schema.items === undefined;
  if (schema.type === type && !lacksItems) return schema;
  return {
    ...schema,
    type,
    ...(types.includes('null') && { nullable: true }),
    ...(lacksItems && { items: ANYTHING }),
  };
}

/** Each step runs, in this order, on a node that has its keyword. */
const STEPS = Object.entries<(schema: JsonSchema) => JsonSchema>({
  if: rewriteCondition,
  contains: rewriteContains,
  dependentRequired: rewriteDependencies,
  dependentSchemas: rewriteDependencies,
  prefixItems: (node) => loosen(node, 'items', [node.prefixItems].flat()),
  patternProperties: (node) =>
    loosen(node, 'additionalProperties', Object.values(asSchema(node.patternProperties))),
  items: (node) => (isObject(node.items) ? node : { ...node, items: asSchema(node.items) }),
  const: (node) => both(omitKeywords(node, ['const']), { enum: [node.const] }),
  exclusiveMinimum: (node) => rewriteBound(node, 'exclusiveMinimum', 'minimum', 1),
  exclusiveMaximum: (node) => rewriteBound(node, 'exclusiveMaximum', 'maximum', -1),
  contentEncoding: rewriteContent,
  contentMediaType: rewriteContent,
  examples: rewriteExamples,
  type: rewriteType,
});

function isAllowed(keyword: string): boolean {
  return KNOWN.has(keyword) || keyword.startsWith('x-') || HINTS.has(keyword);
}

/** Moves what 3.0 would refuse into extensions, and says so where that loses a check. */
function moveUnknownKeywords(schema: JsonSchema): JsonSchema {
  if (Object.keys(schema).every(isAllowed)) return schema;
  const moved = Object.entries(schema).map(
    ([keyword, value]) => [isAllowed(keyword) ? keyword : extensionFor(keyword), value] as const,
  );
  const lost = BEYOND_OPENAPI_30.filter((keyword) => keyword in schema);
  return allOf([
    Object.fromEntries(moved),
    ...lost.map((keyword) => rule(`Must satisfy ${extensionFor(keyword)}.`)),
  ]);
}

/** Rewrites one node of 2020-12 as a Schema Object of OpenAPI 3.0. */
export function toOpenApi30(schema: JsonSchema): JsonSchema {
  let node = schema;
  for (const [keyword, step] of STEPS) if (keyword in node) node = step(node);
  return isolateReference(moveUnknownKeywords(node));
}

/** Before 2019, keywords beside a `$ref` are ignored, so the reference moves into `allOf`. */
export function isolateReference(schema: JsonSchema): JsonSchema {
  if (schema.$ref === undefined || hasOnly(schema, '$ref')) return schema;
  const { $ref, ...siblings } = schema;
  return { ...siblings, allOf: [{ $ref }, ...(schema.allOf ?? [])] };
}

/** Rewrites one node of 2020-12 in draft-07. */
export function toDraft07(schema: JsonSchema): JsonSchema {
  const node = isolateReference(schema);
  const { prefixItems, items, dependentRequired, dependentSchemas } = node;
  const rewritten = omitKeywords(node, ['prefixItems', 'dependentRequired', 'dependentSchemas']);
  if (prefixItems !== undefined) {
    rewritten.items = prefixItems;
    rewritten.additionalItems = items;
  }
  if (dependentRequired !== undefined || dependentSchemas !== undefined) {
    rewritten.dependencies = Object.assign({}, dependentRequired, dependentSchemas);
  }
  return rewritten;
}

// OpenAPI 3.0 has no type for null: `nullable` only widens the `type` beside it. The usual way
// round that, a member with `enum: [null]`, makes client generators write broken code.

/** How far to search through unions, intersections and references for a `type`. */
const MAX_DEPTH = 4;

/** Gives what stands for a reference that also accepts null, from a copy of its target that does. */
type WriteCopy = (reference: string, copy: JsonSchema) => JsonSchema;

function isNull(schema: JsonSchema): boolean {
  const values = valuesOf(schema);
  const hasOnlyNull = schema.type === 'null' || (values?.length === 1 && values[0] === null);
  return hasOnlyNull && evaluate(schema, null) !== false;
}

/** Moves null from a member of `anyOf` into the `type` of another. */
export class NullFolder {
  readonly #registry: Registry;
  readonly #writeCopy: WriteCopy;

  constructor(registry: Registry, writeCopy: WriteCopy) {
    this.#registry = registry;
    this.#writeCopy = writeCopy;
  }

  /** A node that accepts the same values, with no subschema that is null alone. */
  fold(schema: JsonSchema): JsonSchema {
    if (isNull(schema)) {
      const nullAlone: JsonSchema = { type: ['object', 'null'], not: { type: 'object' } };
      return both(nullAlone, omitKeywords(schema, ['type', 'const', 'enum']));
    }
    if (!schema.anyOf?.some(isNull)) return schema;
    const present = schema.anyOf.filter((member) => !isNull(member));
    const members = this.#widenOne(present, 0);
    const [only, ...others] = members ?? [];
    if (only === undefined) return schema;
    if (others.length > 0) return { ...schema, anyOf: members };
    const outer = omitKeywords(schema, ['anyOf']);
    const overridden = Object.keys(outer).filter((keyword) => ANNOTATIONS.has(keyword));
    return both(omitKeywords(only, overridden), outer);
  }

  /** The members with null added to one of them. A reference is the last choice, to keep its name. */
  #widenOne(members: readonly JsonSchema[], depth: number): JsonSchema[] | undefined {
    const inPlace = members.filter((member) => member.$ref === undefined);
    for (const member of [...inPlace, ...members.filter((each) => each.$ref !== undefined)]) {
      const widened = this.#widen(member, depth);
      if (widened) return members.map((each) => (each === member ? widened : each));
    }
    return undefined;
  }

  /** The schema that also accepts null, if its own keywords can express that. */
  #widen(schema: JsonSchema, depth: number): JsonSchema | undefined {
    if (this.#acceptsNull(schema)) return schema;
    if (depth > MAX_DEPTH) return undefined;
    const { $ref, ...own } = schema;
    if ($ref !== undefined) {
      const copy = this.#widen(this.#registry.read($ref), depth + 1);
      return copy && this.#acceptsNull(own)
        ? { ...this.#writeCopy($ref, copy), ...own }
        : undefined;
    }
    if (own.oneOf && own.discriminator && !own.anyOf) {
      // Null has no tag. The tags keep the members apart, so `anyOf` means the same.
      const untagged = omitKeywords(own, ['oneOf', 'discriminator']);
      return this.#widen({ ...untagged, anyOf: own.oneOf }, depth);
    }
    const [types, values] = [typesOf(own), valuesOf(own)];
    const widened = omitKeywords(own, ['const']);
    if (types) widened.type = ofTypes([...types, 'null']).type;
    if (values) widened.enum = [...values, null];
    if (own.anyOf) widened.anyOf = this.#widenOne(own.anyOf, depth + 1) ?? own.anyOf;
    if (own.allOf) widened.allOf = own.allOf.map((each) => this.#widen(each, depth + 1) ?? each);
    return this.#acceptsNull(widened) ? widened : undefined;
  }

  #acceptsNull(schema: JsonSchema): boolean {
    const extensions = Object.keys(schema).filter((key) => key.startsWith('x-'));
    return evaluate(omitKeywords(schema, extensions), null, this.#registry.read) === true;
  }
}

/** Whether a schema, as the target will have it, accepts no more than the server does. */
function isExact(schema: JsonSchema, registry: Registry, target: Target): boolean {
  const inexact = target === 'openapi-3.0' ? [RULES, ...BEYOND_OPENAPI_30] : [RULES];
  const reached = new Set([schema]);
  for (const node of reached) {
    if (inexact.some((keyword) => keyword in node)) return false;
    for (const child of subschemas(node)) reached.add(child);
    if (node.$ref !== undefined) reached.add(registry.read(node.$ref));
  }
  return true;
}

/** Replaces some keywords by a looser schema, and keeps them as extensions. */
function replaceWithLooser(
  schema: JsonSchema,
  keywords: readonly string[],
  looser: JsonSchema,
): JsonSchema {
  const kept = keywords
    .filter((key) => key in schema)
    .map((key) => [extensionFor(key), schema[key]] as const);
  return both({ ...omitKeywords(schema, keywords), ...Object.fromEntries(kept) }, looser);
}

/**
 * A schema with `x-stipule-rules` accepts more than the server does, so its negation would refuse
 * valid values. A `not`, `if` or `oneOf` over such a schema is replaced by a looser keyword.
 */
export function loosenNegations(
  schema: JsonSchema,
  registry: Registry,
  target: Target,
): JsonSchema {
  let node = schema;
  if (node.not && !isExact(node.not, registry, target)) {
    node = replaceWithLooser(node, ['not'], rule(`Must not satisfy ${extensionFor('not')}.`));
  }
  if (isObject(node.if) && !isExact(node.if, registry, target)) {
    const either = anyOf([both(node.if, asSchema(node.then)), asSchema(node.else)]);
    const sentence = `Whether it satisfies ${extensionFor('if')} decides which branch applies.`;
    node = replaceWithLooser(node, ['if', 'then', 'else'], attach(rule(sentence), either));
  }
  const { oneOf } = node;
  // The tags of a discriminated union keep its members apart, even where these are not exact.
  if (oneOf && !node.discriminator && !isExact({ oneOf }, registry, target)) {
    const either = both({ anyOf: oneOf }, rule('Must satisfy only one member of anyOf.'));
    node = both(omitKeywords(node, ['oneOf']), either);
  }
  return node;
}

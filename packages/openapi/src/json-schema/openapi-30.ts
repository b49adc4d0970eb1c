import { allOf, ANYTHING, anyOf, asSchema, attach, both, not, rule } from './combine.js';
import { isolateReference } from './draft-07.js';
import { HINTS, isObject, omitKeywords, extensionFor, typesOf } from './keywords.js';
import type { JsonSchema } from './types.js';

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

type Step = (schema: JsonSchema) => JsonSchema;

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

function rewriteConst(schema: JsonSchema): JsonSchema {
  return both(omitKeywords(schema, ['const']), { enum: [schema.const] });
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
const STEPS: readonly (readonly [keyword: string, step: Step])[] = [
  ['if', rewriteCondition],
  ['contains', rewriteContains],
  ['dependentRequired', rewriteDependencies],
  ['dependentSchemas', rewriteDependencies],
  ['prefixItems', (schema) => loosen(schema, 'items', [schema.prefixItems].flat())],
  [
    'patternProperties',
    (schema) =>
      loosen(schema, 'additionalProperties', Object.values(asSchema(schema.patternProperties))),
  ],
  [
    'items',
    (schema) => (isObject(schema.items) ? schema : { ...schema, items: asSchema(schema.items) }),
  ],
  ['const', rewriteConst],
  ['exclusiveMinimum', (schema) => rewriteBound(schema, 'exclusiveMinimum', 'minimum', 1)],
  ['exclusiveMaximum', (schema) => rewriteBound(schema, 'exclusiveMaximum', 'maximum', -1)],
  ['contentEncoding', rewriteContent],
  ['contentMediaType', rewriteContent],
  ['examples', rewriteExamples],
  ['type', rewriteType],
];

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

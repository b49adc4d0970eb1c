import { reflection, type Validator, withoutAny } from '@stipule/core';
import { asConditionTest, toNode, toValidator } from '@stipule/core/internal';
import {
  allOf,
  ANYTHING,
  anyOf,
  both,
  choose,
  isAnything,
  isSame,
  NOTHING,
  withRule,
} from '../json-schema/combine.js';
import { evaluate } from '../json-schema/evaluate.js';
import { RULES } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { mayLack, optionsOf, outputIsJson, PLAIN_INPUT } from './reading.js';
import type { Convert, Node, Reading } from './types.js';

/** Each condition doubles the variants of a field. */
const MAX_CONDITIONS = 5;

const SIBLING_PATH = /^(?:\.\/)?([^./$[][^/[]*)$/;

type When = Readonly<Record<string, Validator>>;

/** One outcome of a field's conditions, or the next condition to settle. */
type Decision =
  | { readonly variant: Validator }
  | { readonly when: When; readonly then: Decision; readonly otherwise: Decision };

function decide(
  schema: Validator,
  conditionsLeft = MAX_CONDITIONS,
  outcomes: readonly boolean[] = [],
): Decision | undefined {
  const { conditions, base } = optionsOf(schema);
  if (conditions === undefined || base !== undefined) return { variant: schema };
  const condition = conditions[outcomes.length];
  if (condition === undefined) {
    return decide(reflection.getVariant(schema, outcomes), conditionsLeft);
  }
  const then =
    conditionsLeft > 0 ? decide(schema, conditionsLeft - 1, [...outcomes, true]) : undefined;
  const otherwise = then && decide(schema, conditionsLeft - 1, [...outcomes, false]);
  return then && otherwise && { when: condition.when, then, otherwise };
}

function variantsIn(decision: Decision): Validator[] {
  if ('variant' in decision) return [decision.variant];
  return [...variantsIn(decision.then), ...variantsIn(decision.otherwise)];
}

function dependence(whens: readonly When[]): string {
  const paths = new Set(whens.flatMap((when) => Object.keys(when)));
  const quoted = [...paths].map((path) => `"${path}"`);
  return `What it must be depends on ${quoted.join(' and ') || 'its conditions'}.`;
}

/** Whether a schema already has every keyword of another. */
function narrows(schema: JsonSchema, wider: JsonSchema): boolean {
  return isSame(both(schema, wider), schema);
}

/** One schema for all variants: the one that the others narrow, if there is one. */
function widest(schemas: readonly JsonSchema[]): JsonSchema {
  return (
    schemas.find((wider) => schemas.every((schema) => narrows(schema, wider))) ?? anyOf(schemas)
  );
}

/** A node with conditions, where the fields that they test are out of reach. */
export function anyVariant(schema: Validator, reading: Reading, convert: Convert): JsonSchema {
  const decision = decide(schema);
  const variants = decision && variantsIn(decision).map((variant) => convert(variant, reading));
  const whens = (optionsOf(schema).conditions ?? []).map(({ when }) => when);
  return withRule(variants ? widest(variants) : ANYTHING, dependence(whens));
}

/** Whether an object on the way to a tested field passes that field on unchanged. */
function isPlainObject(schema: Validator, reading: Reading): boolean {
  const options = optionsOf(schema);
  const changes = [
    'default',
    'stripEmpty',
    'raw',
    'base',
    'coerce',
    'conditions',
    'transforms',
    'sensitive',
  ];
  return (
    reflection.getLayout(schema) === 'object' &&
    reading.coerce !== true &&
    changes.every((name) => options[name] === undefined)
  );
}

/** Whether a test passes when the JSON lacks its field, which may then have a default. */
function passesAbsent(
  field: Validator,
  test: Validator,
  converted: JsonSchema,
  reading: Reading,
): boolean | undefined {
  const { default: fill, forbidden } = optionsOf(field);
  if (fill === undefined || reading.io === 'output') return reflection.getAbsenceAcceptance(test);
  // A forbidden field gets no default, and the field may change one that has parts.
  const hasParts = typeof fill === 'object' && fill !== null;
  return forbidden || hasParts ? undefined : evaluate(converted, fill);
}

/** The schema of the objects whose field at a path passes a test, if JSON Schema can express it. */
function testField(
  fields: ReadonlyMap<string, Validator>,
  [key = '', ...rest]: readonly string[],
  test: Validator,
  node: Node,
): JsonSchema | undefined {
  const field = fields.get(key);
  const { reading } = node;
  if (field === undefined) return undefined;
  let schema: JsonSchema | undefined;
  let passes: boolean | undefined;
  if (rest.length > 0) {
    schema = isPlainObject(field, reading)
      ? testField(new Map(reflection.getFields(field)), rest, test, node)
      : undefined;
    passes = reflection.getAbsenceAcceptance(test);
    if (schema && !passes) schema = { type: 'object', ...schema };
  } else if (!reflection.holdsSensitive(field)) {
    const hasDefault = optionsOf(field).default !== undefined;
    if (!outputIsJson(hasDefault ? withoutAny('default', field) : field, reading)) return undefined;
    schema = node.convert(test, PLAIN_INPUT);
    passes = passesAbsent(field, test, schema, reading);
  }
  if (schema === undefined || passes === undefined || RULES in schema) return undefined;
  return {
    ...(!isAnything(schema) && { properties: Object.fromEntries([[key, schema]]) }),
    ...(!passes && { required: [key] }),
  };
}

function testFields(
  when: When,
  fields: ReadonlyMap<string, Validator>,
  node: Node,
): JsonSchema | undefined {
  const tests = Object.entries(when).map(([path, test]) => {
    const keys = SIBLING_PATH.exec(path)?.[1]?.split('.');
    return (
      keys && testField(fields, keys, toValidator(asConditionTest(toNode(test, 'when'))), node)
    );
  });
  return tests.every((test) => test !== undefined) ? allOf(tests) : undefined;
}

/** A field with conditions: its own schema, and what it asks of the object that holds it. */
interface ConditionalField {
  readonly schema: JsonSchema;
  readonly isRequired: boolean;
  readonly ofObject: JsonSchema;
}

/** Converts a field with conditions. Those that test `fields` become `if`, `then` and `else`. */
export function convertConditionalField(
  key: string,
  field: Validator,
  fields: ReadonlyMap<string, Validator>,
  node: Node,
): ConditionalField {
  const { reading, convert } = node;
  const decision = decide(field);
  if (decision === undefined) {
    return { schema: convert(field, reading), isRequired: false, ofObject: ANYTHING };
  }
  const schemas = new Map(
    variantsIn(decision).map((variant) => [variant, convert(variant, reading)]),
  );
  const schema = widest([...schemas.values()]);
  const isRequired = ![...schemas.keys()].some((variant) => mayLack(variant, reading));
  const inexpressible: When[] = [];

  const demand = (step: Decision): JsonSchema => {
    if ('variant' in step) {
      const own = schemas.get(step.variant) ?? NOTHING;
      return {
        ...(!narrows(schema, own) && { properties: Object.fromEntries([[key, own]]) }),
        ...(!isRequired && !mayLack(step.variant, reading) && { required: [key] }),
      };
    }
    const test = testFields(step.when, fields, node);
    if (test) return choose(test, demand(step.then), demand(step.otherwise));
    inexpressible.push(step.when);
    return anyOf([demand(step.then), demand(step.otherwise)]);
  };

  const ofObject = demand(decision);
  const noted = inexpressible.length > 0 ? withRule(schema, dependence(inexpressible)) : schema;
  return { schema: noted, isRequired, ofObject };
}

import { reflection, type Validator, withoutAny } from '@stipule/core';
import { asConditionTest, toNode, toValidator } from '@stipule/core/internal';
import {
  allOf,
  anyOf,
  ANYTHING,
  both,
  choose,
  isAnything,
  isSame,
  NOTHING,
  rule,
  withRule,
} from '../json-schema/combine.js';
import { evaluate } from '../json-schema/evaluate.js';
import { RULES } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import {
  mayLack,
  type Node,
  optionsOf,
  outputIsJson,
  PLAIN_INPUT,
  type Reading,
  setsAny,
} from './node.js';

/** Each condition doubles the variants of a field. */
const MAX_CONDITIONS = 5;

const SIBLING_PATH = /^(?:\.\/)?([^./$[][^/[]*)$/;

type Surroundings = Pick<Node, 'reading' | 'convert'>;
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

/** With any of these, an object on the way to a tested field may not pass that field on unchanged. */
const MAY_CHANGE = ['default', 'stripEmpty', 'raw', 'base', 'coerce', 'conditions', 'transforms'];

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
  node: Surroundings,
): JsonSchema | undefined {
  const field = fields.get(key);
  const { reading } = node;
  if (field === undefined) return undefined;
  let schema: JsonSchema | undefined;
  let passes: boolean | undefined;
  if (rest.length > 0) {
    const isPlain = !setsAny(field, [...MAY_CHANGE, 'sensitive']) && reading.coerce !== true;
    if (!isPlain || reflection.getLayout(field) !== 'object') return undefined;
    schema = testField(new Map(reflection.getFields(field)), rest, test, node);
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
    ...(!isAnything(schema) && { properties: { [key]: schema } }),
    ...(!passes && { required: [key] }),
  };
}

function testFields(
  when: When,
  fields: ReadonlyMap<string, Validator>,
  node: Surroundings,
): JsonSchema | undefined {
  const tests = Object.entries(when).map(([path, test]) => {
    const keys = SIBLING_PATH.exec(path)?.[1]?.split('.');
    const tester = toValidator(asConditionTest(toNode(test, 'when')));
    return keys && testField(fields, keys, tester, node);
  });
  return tests.every((test) => test !== undefined) ? allOf(tests) : undefined;
}

/**
 * Converts a schema with conditions. Where it is the field `key` of an object, the conditions that
 * test its sibling `fields` become `if`, `then` and `else` in `ofObject`. Others become a sentence.
 */
export function convertConditional(
  field: Validator,
  node: Surroundings,
  key = '',
  fields?: ReadonlyMap<string, Validator>,
): { schema: JsonSchema; isRequired: boolean; ofObject: JsonSchema } {
  const { reading, convert } = node;
  const decision = decide(field);
  if (decision === undefined) {
    const whens = (optionsOf(field).conditions ?? []).map(({ when }) => when);
    return { schema: rule(dependence(whens)), isRequired: false, ofObject: ANYTHING };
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
        ...(!narrows(schema, own) && { properties: { [key]: own } }),
        ...(!isRequired && !mayLack(step.variant, reading) && { required: [key] }),
      };
    }
    const test = fields && testFields(step.when, fields, node);
    if (test) return choose(test, demand(step.then), demand(step.otherwise));
    inexpressible.push(step.when);
    return anyOf([demand(step.then), demand(step.otherwise)]);
  };

  const ofObject = demand(decision);
  const noted = inexpressible.length > 0 ? withRule(schema, dependence(inexpressible)) : schema;
  return { schema: noted, isRequired, ofObject };
}

import { reflection, type Validator } from '@stipule/core';
import {
  allOf,
  ANYTHING,
  excludesType,
  must,
  notNull,
  ofValues,
  orNull,
  rule,
  widen,
  withRule,
} from '../json-schema/combine.js';
import { RULES } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { NOT_EMPTY } from './constraints.js';
import { optionsOf } from './reading.js';
import type { Node } from './types.js';

/** What `stripEmpty` counts as absent. */
const EMPTY_VALUES: readonly JsonSchema[] = [
  { type: ['string', 'null'], maxLength: 0 },
  ofValues([[], {}]),
];

/** The sentence for each option that a ref can switch or fill. */
const REF_SENTENCES: Readonly<Record<string, (subject: string) => string>> = {
  required: (subject) => `Required when ${subject} is true.`,
  forbidden: (subject) => `Not allowed when ${subject} is true.`,
  default: (subject) => `Defaults to ${subject}.`,
  stripEmpty: (subject) => `An empty value counts as absent when ${subject} is true.`,
};

function refuseEmpty(schema: JsonSchema, types: readonly (keyof typeof NOT_EMPTY)[]): JsonSchema {
  const possible = types.filter((type) => !excludesType(schema, type));
  return allOf([schema, ...possible.map((type) => NOT_EMPTY[type])]);
}

function orEmptyText(schema: JsonSchema): JsonSchema {
  const isAnyText = schema.type === 'string' && Object.keys(schema).length === 1;
  return isAnyText ? schema : widen(schema, ofValues(['']));
}

/** Accounts for values that count as absent: those of `stripEmpty`, and empty text to decode. */
export function withEmptyValues(
  schema: JsonSchema,
  { validator, options, reading, settings }: Node,
): JsonSchema {
  const dropsText = reading.coerce === true && !reflection.keepsEmptyText(validator);
  if ((!options.stripEmpty && !dropsText) || (reading.io === 'output' && !reading.asGiven)) {
    return schema;
  }
  if (reading.asGiven || reflection.acceptsAbsent(validator)) {
    if (reading.coerce === 'decoded') return schema;
    if (!options.stripEmpty) return widen(schema, ofValues(['']));
    // A document says what to send. Offering `[]` and `{}` would cost a client the field's type.
    if (settings.document && reading.io === 'input') return orNull(orEmptyText(schema));
    return widen(schema, ...EMPTY_VALUES);
  }
  if (options.stripEmpty !== true) return dropsText ? refuseEmpty(schema, ['string']) : schema;
  return notNull(refuseEmpty(schema, ['string', 'array', 'object']));
}

/** A required schema refuses what a member counts as absent, and only the server knows the member. */
function emptiedRule({ validator, options, reading }: Node): JsonSchema {
  if (options.optional !== false || reading.io === 'output') return ANYTHING;
  const mayEmpty = (layer: Validator): boolean => {
    const { stripEmpty, coerce = reading.coerce } = optionsOf(layer);
    const dropsText = coerce === true && reading.coerce !== 'decoded';
    return layer !== validator && (Boolean(stripEmpty) || dropsText) && reflection.mayOmit(layer);
  };
  return reflection.getLayers(validator).some(mayEmpty)
    ? must('not be an empty value that counts as absent')
    : ANYTHING;
}

function refRules({ options, reading }: Node): JsonSchema[] {
  return Object.entries(REF_SENTENCES)
    .filter(([name]) => reflection.isRef(options[name]))
    .filter(([name]) => name !== 'stripEmpty' || reading.io === 'input')
    .map(([name, sentence]) => rule(sentence(reflection.describeSetting(options[name]))));
}

/** Adds sentences for what only the server can tell about a value's presence. */
export function withPresenceRules(present: JsonSchema, node: Node): JsonSchema {
  const schema = allOf([present, emptiedRule(node), ...refRules(node)]);
  // Combining with a schema that accepts nothing, or anything, drops the sentences of its parts.
  const hasNoSentence = node.reading.io === 'input' && !(RULES in schema);
  return hasNoSentence && reflection.getAbsenceAcceptance(node.validator) === undefined
    ? withRule(schema, 'Whether it may be absent depends on other values.')
    : schema;
}

import { reflection, type Validator } from '@stipule/core';
import {
  allOf,
  ANYTHING,
  both,
  excludesType,
  isAnything,
  isSame,
  must,
  NOTHING,
  notNull,
  ofValues,
  orNull,
  rule,
  widen,
  withRule,
} from '../json-schema/combine.js';
import { RULES } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { commonChecks, NOT_EMPTY } from './checks.js';
import { type Check, type KindSchema, type Node, optionsOf, outputIsJson } from './node.js';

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

/** Accounts for values that count as absent: those of `stripEmpty`, and empty text to decode. */
function withEmptyValues(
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
    if (!settings.document || reading.io === 'output') return widen(schema, ...EMPTY_VALUES);
    return orNull(isSame(schema, { type: 'string' }) ? schema : widen(schema, ofValues([''])));
  }
  if (options.stripEmpty !== true) return dropsText ? refuseEmpty(schema, ['string']) : schema;
  return notNull(refuseEmpty(schema, ['string', 'array', 'object']));
}

/** A required schema rejects an empty value that one of its members treats as absent. */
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

/** Whether a schema trims or transforms its value, and does not merely decode it. */
function normalizes(schema: Validator): boolean {
  return reflection.changesValue(schema) && !reflection.getKindTraits(schema).decodes;
}

/** `stripEmpty` also drops a value that is only empty once it is trimmed or transformed. */
function cleanedRule({ validator, options, reading }: Node): JsonSchema {
  if (!options.stripEmpty || reading.io === 'output') return ANYTHING;
  return reflection.getLayers(validator).some(normalizes)
    ? rule('It counts as absent if it is empty once the server has normalized it.')
    : ANYTHING;
}

function refRules({ options, reading }: Node): JsonSchema[] {
  return Object.entries(REF_SENTENCES)
    .filter(([name]) => reflection.isRef(options[name]))
    .filter(([name]) => name !== 'stripEmpty' || reading.io === 'input')
    .map(([name, sentence]) => rule(sentence(reflection.describeSetting(options[name]))));
}

/** Adds sentences for what only the server can tell about a value's presence. */
function withPresenceRules(present: JsonSchema, node: Node): JsonSchema {
  const schema = allOf([present, emptiedRule(node), cleanedRule(node), ...refRules(node)]);
  // Combining with a schema that accepts nothing, or anything, drops the sentences of its parts.
  const hasNoSentence = node.reading.io === 'input' && !(RULES in schema);
  return hasNoSentence && reflection.getAbsenceAcceptance(node.validator) === undefined
    ? withRule(schema, 'Whether it may be absent depends on other values.')
    : schema;
}

const TEXT_RULE = rule('Text is decoded, and must then satisfy the other member of anyOf.');

/**
 * Whether a document may ask for the normal form: trimmed, in lower case. The server takes more
 * than that, but a client that sends it is never refused.
 */
function asksForNormalForm({ validator, options, settings }: Node): boolean {
  const isCustom = options.transforms?.some(({ name }) => name === undefined);
  // A relative URL is not a sloppy absolute one: the client is meant to send it.
  const resolves = typeof options.resolve === 'string';
  return settings.document === true && normalizes(validator) && !isCustom && !resolves;
}

/** Whether a check sees the value that the JSON holds, so that its keywords can be written. */
function appliesToJson(check: Check, { keepsCount }: KindSchema, node: Node): boolean {
  const { validator, reading, peers } = node;
  const isInput = reading.io === 'input';
  if (isInput && reflection.changesValue(validator) && !asksForNormalForm(node)) return false;
  if (keepsCount && !check.isDeep) return true;
  const isSingle =
    !reflection.getMembers(validator) &&
    !reflection.readsObject(validator) &&
    !reflection.readsArray(validator);
  return (isSingle && isInput) || (!peers && outputIsJson(validator, reading));
}

function convertCheck(check: Check, own: KindSchema, node: Node): JsonSchema {
  const isNormalized = node.reading.io === 'input' && normalizes(node.validator);
  const sentence = isNormalized
    ? rule(`Once the server has normalized it, must ${check.phrase}.`)
    : must(check.phrase);
  if (!check.schema || !appliesToJson(check, own, node)) return sentence;
  // The keywords for text let a number through, which `makeString` turns into text.
  return isNormalized && node.options.makeString ? both(check.schema, sentence) : check.schema;
}

function convertPresent(own: KindSchema, node: Node): JsonSchema {
  const { validator, options, reading } = node;
  const isChecked = !reading.asGiven;
  if (options.forbidden === true && isChecked) return NOTHING;
  const checks = isChecked ? [...(own.checks ?? []), ...commonChecks(node, own.schema)] : [];
  const checked = allOf(checks.map((check) => convertCheck(check, own, node)));
  const ofNull = reflection.getNullTreatment(validator, isChecked);
  // A null that a member accepts never reaches the checks.
  const typed = both(
    own.schema,
    ofNull === 'pass' && !isAnything(checked) ? orNull(checked) : checked,
  );
  const schema = own.text ? both(widen(typed, own.text), TEXT_RULE) : typed;
  if (ofNull === 'pass') return schema;
  return ofNull === 'accept' ? orNull(schema) : notNull(schema);
}

/** Adds the options that every kind has, and the kind's own checks, to the kind's schema. */
export function withCommonOptions(own: KindSchema, node: Node): JsonSchema {
  // Most objects and lists have no options, and so nothing to add.
  const isPlain = own.keepsCount && isAnything(node.options);
  if (isPlain && node.reading.coerce !== true) return own.schema;
  return withPresenceRules(withEmptyValues(convertPresent(own, node), node), node);
}

import { reflection } from '@stipule/core';
import {
  allOf,
  both,
  isAnything,
  must,
  NOTHING,
  notNull,
  orNull,
  rule,
  widen,
} from '../json-schema/combine.js';
import type { JsonSchema } from '../json-schema/types.js';
import { withEmptyValues, withPresenceRules } from './empty-values.js';
import { hasCustomTransform, outputIsJson } from './reading.js';
import { commonChecks } from './rules.js';
import type { Check, KindSchema, Node } from './types.js';

const TEXT_RULE = rule('Text is decoded, and must then satisfy the other member of anyOf.');

/**
 * Whether a document may ask for the normal form: trimmed, in lower case. The server takes more
 * than that, but a client that sends it is never refused.
 */
function asksForNormalForm({ validator, options, settings }: Node): boolean {
  if (!settings.document || reflection.getKindTraits(validator).decodes) return false;
  // A relative URL is not a sloppy absolute one: the client is meant to send it.
  return !hasCustomTransform(options) && typeof options.resolve !== 'string';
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
  const { validator, options, reading } = node;
  const isNormalized =
    reading.io === 'input' &&
    reflection.changesValue(validator) &&
    !reflection.getKindTraits(validator).decodes;
  const sentence = isNormalized
    ? rule(`Once the server has normalized it, must ${check.phrase}.`)
    : must(check.phrase);
  if (!check.schema || !appliesToJson(check, own, node)) return sentence;
  // The keywords for text let a number through, which `makeString` turns into text.
  return isNormalized && options.makeString ? both(check.schema, sentence) : check.schema;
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
  const isPlain = own.keepsCount && Object.keys(node.options).length === 0;
  if (isPlain && node.reading.coerce !== true) return own.schema;
  return withPresenceRules(withEmptyValues(convertPresent(own, node), node), node);
}

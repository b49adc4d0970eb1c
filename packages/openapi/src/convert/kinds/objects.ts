import { reflection, type Validator } from '@stipule/core';
import { allOf, ANYTHING, both, isAnything, isSame, rule } from '../../json-schema/combine.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { sizeChecks } from '../bounds.js';
import { convertConditionalField } from '../conditions.js';
import { givesNothing, givesText } from '../fidelity.js';
import { mayLack } from '../presence.js';
import { childrenOf, kindOf, layersOf, leavesOf, optionsOf, partsOf } from '../tree.js';
import type { Body, Check, Kind, Node, Reading } from '../types.js';
import { must } from '../wording.js';
import { convertOtherKeys } from './other-keys.js';
import { asExtension } from './parked.js';

const OBJECT: JsonSchema = { type: 'object' };
const MERGED = rule('Is merged from what several schemas write under this key.');

/** Whether a value is in the output just when it is in the input. */
function keepsPresence(schema: Validator, reading: Reading): boolean {
  return layersOf(schema).every((layer) => {
    const { default: fill, stripEmpty, coerce } = optionsOf(layer);
    const decodes = reading.coerce !== 'decoded' && (coerce === true || reading.coerce);
    return fill === undefined && !stripEmpty && !decodes;
  });
}

/** The limits count the keys of the output, which the JSON has only if none come or go. */
function keyCountChecks({ options, reading, peers }: Node, keepsKeys: () => boolean): Check[] {
  const checks = sizeChecks(options, 'key');
  if (checks.length === 0 || (!peers && (reading.io === 'output' || keepsKeys()))) return checks;
  return checks.map(({ phrase }) => ({ phrase: `${phrase} once it is read` }));
}

function afterTransforms(schema: JsonSchema, { options, reading }: Node): JsonSchema {
  const isChanged = reading.io === 'input' && options.transforms?.some(({ name }) => !name);
  return isChanged ? asExtension(OBJECT, [schema], 'Once transformed') : schema;
}

function nested(node: Node): Body {
  const { validator, options, reading, peers, convert } = node;
  const fields = partsOf(validator);
  const properties = new Map<string, JsonSchema>();
  const required: string[] = [];
  const demands: JsonSchema[] = [];
  const isContested = (key: string): boolean => peers?.contested.has(key) ?? false;
  for (const [key, field] of fields) {
    let isRequired: boolean;
    if (optionsOf(field).conditions && !isContested(key)) {
      const siblings = new Map([...fields].filter(([other]) => !isContested(other)));
      const converted = convertConditionalField(key, field, siblings, node);
      properties.set(key, converted.schema);
      demands.push(converted.ofObject);
      isRequired = converted.isRequired;
    } else {
      properties.set(key, isContested(key) ? MERGED : convert(field, reading));
      isRequired = !mayLack(field, reading);
    }
    if (isRequired) required.push(key);
  }

  const others = convertOtherKeys(node, [...fields.keys()]);
  for (const key of others.borrowed) if (!properties.has(key)) properties.set(key, ANYTHING);
  const own: JsonSchema = { type: 'object' };
  if (properties.size > 0) own.properties = Object.fromEntries(properties);
  if (required.length > 0) own.required = required;
  const values = [...fields.values(), ...(options.patterns ?? []).map(([, value]) => value)];
  return {
    schema: afterTransforms(allOf([Object.assign(own, others.schema), ...demands]), node),
    checks: keyCountChecks(
      node,
      () =>
        (options.unknownKeys ?? 'strip') !== 'strip' &&
        values.every((value) => keepsPresence(value, reading)),
    ),
  };
}

/** Keys are text, so a schema for another type decodes them, also on their way out. */
function keyReading(key: Validator, reading: Reading): Reading {
  const isCoded = layersOf(key).some((layer) => kindOf(layer) === 'complex.codec');
  if (givesText(key) && !givesNothing(key) && !isCoded) return { ...reading, coerce: false };
  const isUntyped = leavesOf(key).some((leaf) =>
    /\.(?:any|unknown|mixed|noneOf)$/.test(kindOf(leaf)),
  );
  return reading.asGiven ? { ...reading, coerce: true } : { io: 'input', coerce: !isUntyped };
}

function record(node: Node): Body {
  const { validator, reading, convert } = node;
  // Cast: a record has these two children.
  const [key, value] = childrenOf(validator) as [Validator, Validator];
  const names = convert(key, keyReading(key, reading));
  const values = convert(value, reading);
  const isAnyText = isAnything(names) || isSame(names, { type: 'string' });
  const schema: JsonSchema = {
    ...OBJECT,
    ...(!isAnyText && { propertyNames: names }),
    additionalProperties: isAnything(values) || values,
  };
  const keepsNames =
    givesText(key) && keepsPresence(key, reading) && !layersOf(key).some(reflection.changesValue);
  const mayCollide = reading.io === 'input' && !keepsNames;
  return {
    schema: afterTransforms(
      mayCollide ? both(schema, must('have keys that still differ once they are read')) : schema,
      node,
    ),
    checks: keyCountChecks(node, () => keepsNames && keepsPresence(value, reading)),
  };
}

/** The kinds of objects. */
export const OBJECT_KINDS: Readonly<Record<string, Kind>> = {
  'complex.nested': nested,
  'complex.record': record,
};

import { reflection, type Validator } from '@stipule/core';
import { ANYTHING, both, isAnything, isSame, must, rule } from '../../json-schema/combine.js';
import { HIDDEN } from '../../json-schema/keywords.js';
import type { Io, JsonSchema } from '../../json-schema/types.js';
import { getOpenAPI } from '../../metadata.js';
import { convertConditionalField } from '../conditions.js';
import { constraintChecks } from '../constraints.js';
import { hasCustomTransform, mayLack, optionsOf } from '../reading.js';
import { fromKeywords } from '../samples.js';
import type { Check, KindSchema, Node, Reading } from '../types.js';
import { convertOtherKeys } from './other-keys.js';
import { asExtension } from './extension.js';

const OBJECT: JsonSchema = { type: 'object' };
const IGNORED: JsonSchema = { readOnly: true };
const MERGED = rule('Is merged from what several schemas write under this key.');

/** Whether validation leaves the value out as `readOnly`, or the serializer as `writeOnly`. */
function isLeftOut(schema: Validator, io: Io): boolean {
  const option = io === 'input' ? 'readOnly' : 'writeOnly';
  return reflection.getLayers(schema).some((layer) => optionsOf(layer)[option] === true);
}

/** Whether the other objects of an `allOf` leave out this key. */
export function isLeftOutByPeers(key: string, peers: readonly Validator[], io: Io): boolean {
  const fields = peers.flatMap(reflection.getFields).filter(([name]) => name === key);
  return fields.length > 0 && fields.every(([, field]) => isLeftOut(field, io));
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

function afterTransforms(schema: JsonSchema, { options, reading }: Node): JsonSchema {
  const isChanged = reading.io === 'input' && hasCustomTransform(options);
  return isChanged ? asExtension(OBJECT, [schema], 'Once transformed') : schema;
}

/** The kind `nested`. */
export function nested(node: Node): KindSchema {
  const { validator, options, reading, peers, convert } = node;
  const declared = reflection.getFields(validator);
  const fields = declared.filter(
    ([key, field]) =>
      !isLeftOut(field, reading.io) && !isLeftOutByPeers(key, peers?.objects ?? [], reading.io),
  );
  // Cast: without a prototype, `__proto__` is a key like any other.
  const properties = Object.create(null) as Record<string, JsonSchema>;
  const required: string[] = [];
  const hidden: string[] = [];
  const demands: JsonSchema[] = [];
  for (const [key, field] of fields) {
    if (getOpenAPI(field).hide) hidden.push(key);
    const isContested = peers?.contested.has(key) === true;
    if (optionsOf(field).conditions && !isContested) {
      const siblings = new Map(fields.filter(([other]) => !peers?.contested.has(other)));
      const converted = convertConditionalField(key, field, siblings, node);
      properties[key] = converted.schema;
      demands.push(converted.ofObject);
      if (converted.isRequired) required.push(key);
    } else {
      properties[key] = isContested ? MERGED : convert(field, reading);
      if (!mayLack(field, reading)) required.push(key);
    }
  }

  const others = convertOtherKeys(node, (value) => convertValue(value, node));
  // A client may send back what it has read, so a closed object still lets a `readOnly` field in.
  if (reading.io === 'input' && options.unknownKeys === 'reject') {
    for (const [key] of declared) properties[key] ??= IGNORED;
  }
  for (const key of others.borrowed) properties[key] ??= ANYTHING;
  const own: JsonSchema = { type: 'object' };
  if (Object.keys(properties).length > 0) own.properties = properties;
  if (required.length > 0) own.required = required;
  if (hidden.length > 0) own[HIDDEN] = hidden;
  const keepsKeys = (): boolean =>
    (options.unknownKeys ?? 'strip') !== 'strip' &&
    options.stripKeys === undefined &&
    [...declared, ...(options.patterns ?? [])].every(([, value]) => keepsPresence(value, reading));
  return {
    schema: afterTransforms(demands.reduce(both, Object.assign(own, others.schema)), node),
    checks: keyCountChecks(node, keepsKeys),
    keepsCount: true,
  };
}

/** The kind `record`. */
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
  const names = convert(
    key,
    givesText || reading.asGiven ? { ...reading, coerce } : { io: 'input', coerce },
  );
  const values = convertValue(value, node);
  const isAnyText = isAnything(names) || isSame(names, { type: 'string' });
  const schema: JsonSchema = {
    ...OBJECT,
    ...(!isAnyText && { propertyNames: names }),
    additionalProperties: isAnything(values) || values,
  };
  const keepsNames =
    givesText &&
    keepsPresence(key, reading) &&
    !reflection.getLayers(key).some(reflection.changesValue);
  const mayCollide = reading.io === 'input' && !keepsNames;
  return {
    schema: afterTransforms(
      mayCollide ? both(schema, must('have keys that still differ once they are read')) : schema,
      node,
    ),
    checks: keyCountChecks(node, () => keepsNames && keepsPresence(value, reading)),
    keepsCount: true,
    samples: isAnyText ? undefined : fromKeywords,
  };
}

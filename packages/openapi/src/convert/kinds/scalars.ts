import { bigint as bigintKind, reflection } from '@stipule/core';
import { anyOf, both, must, ofTypedValues, ofTypes } from '../../json-schema/combine.js';
import { jsonTypeOf } from '../../json-schema/json-value.js';
import { omitKeywords, SAMPLES, VALUE_TYPE } from '../../json-schema/keywords.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { isWithin } from '../../metadata.js';
import { constraintChecks, ofTextForm } from '../constraints.js';
import { isAsSent } from '../reading.js';
import { fittingLength, fromKeywords, withinBounds } from '../samples.js';
import type { KindSchema, Node } from '../types.js';

const SAFE_INTEGER: JsonSchema = {
  type: 'integer',
  minimum: Number.MIN_SAFE_INTEGER,
  maximum: Number.MAX_SAFE_INTEGER,
};

const ANY_BIGINT = bigintKind();

const SAMPLE_TIME = BigInt(Date.UTC(2026, 0, 31, 9, 30));

function decodesText(node: Node): boolean {
  return node.reading.coerce === true && isAsSent(node);
}

/** The strings that the kind reads. A document leaves out those that are only tolerated. */
function textForms(node: Node): JsonSchema[] {
  return reflection
    .getTextForms(node.validator, decodesText(node))
    .filter(({ tolerated }) => !tolerated || !node.settings.document)
    .map(ofTextForm);
}

function coercedText(node: Node): JsonSchema | undefined {
  return decodesText(node) ? anyOf(textForms(node)) : undefined;
}

/** In a document, marks each form of a value that JSON lacks, so that a client can restore it. */
function anyFormOf(type: 'date' | 'bigint' | 'bytes', forms: JsonSchema[], node: Node): JsonSchema {
  const isMarked = node.settings.document && !node.reading.asGiven;
  return anyOf(isMarked ? forms.map((form) => ({ ...form, [VALUE_TYPE]: type })) : forms);
}

/** The kind `boolean`. */
export function boolean(node: Node): KindSchema {
  return { schema: { type: 'boolean' }, text: coercedText(node) };
}

/** The kind `number`. */
export function number(node: Node): KindSchema {
  const checks = constraintChecks(node, 'number');
  return { schema: { type: 'number' }, text: coercedText(node), checks, samples: fromKeywords };
}

/** The kind `integer`. */
export function integer(node: Node): KindSchema {
  const { settings, options, reading } = node;
  if (!settings.integerFormats) return { ...number(node), schema: SAFE_INTEGER };
  const isSmall = isWithin(options, -(2 ** 31), 2 ** 31 - 1) && !reading.asGiven;
  const format = isSmall ? 'int32' : 'int64';
  return { ...number(node), schema: { ...SAFE_INTEGER, format } };
}

/** The kind `bigint`. It is written as text, and read from text or from a safe integer. */
export function bigint(node: Node): KindSchema {
  const { options, reading, settings } = node;
  const sample = String(withinBounds(options, 1n, 1n));
  const written = anyOf(textForms(node));
  // Only reading has a limit on the length.
  const limited = reading.io === 'input' ? written : omitKeywords(written, ['maxLength']);
  const text = settings.document ? { ...limited, [SAMPLES]: [sample] } : limited;
  const takesNumbers = isAsSent(node) && reading.coerce !== 'decoded';
  return {
    schema: anyFormOf('bigint', takesNumbers ? [text, SAFE_INTEGER] : [text], node),
    checks: constraintChecks(node),
  };
}

/** The kind `date`. It is written in the first of the forms that it reads. */
export function date(node: Node): KindSchema {
  const forms = textForms(node);
  return {
    schema: anyFormOf('date', isAsSent(node) ? forms : forms.slice(0, 1), node),
    checks: constraintChecks(node),
    samples: () => [new Date(Number(withinBounds(node.options, SAMPLE_TIME, 1000n))).toJSON()],
  };
}

/** The kind `bytes`. */
export function bytes(node: Node): KindSchema {
  const text = both({ type: 'string', contentEncoding: 'base64' }, anyOf(textForms(node)));
  return {
    schema: anyFormOf('bytes', [text], node),
    checks: constraintChecks(node),
    samples: () => [btoa(''.padEnd(fittingLength(node.options, 7), 'example'))],
  };
}

/** A bigint is written in one way, and read in many: `1`, `'1'`, `'01'`. */
function constantsSchema(values: readonly unknown[], node: Node): JsonSchema {
  const others = values.filter((value) => typeof value !== 'bigint');
  if (others.length === values.length) return ofTypedValues(values);
  const samples = values.filter((value) => typeof value === 'bigint').map(String);
  if (!isAsSent(node)) {
    if (!node.settings.document) return ofTypedValues([...samples, ...others]);
    return anyOf([ofTypedValues(others), anyFormOf('bigint', [ofTypedValues(samples)], node)]);
  }
  const asBigInt = { ...node, validator: ANY_BIGINT, options: {}, settings: {} };
  const anyBigInt = anyFormOf('bigint', [bigint(asBigInt).schema], node);
  const schema = anyOf([ofTypedValues(others), anyBigInt]);
  const sentence = must(`stand for one of ${reflection.describeSettings(values)}`);
  return both(node.settings.document ? { ...schema, [SAMPLES]: samples } : schema, sentence);
}

/** The kinds `literal` and `oneOf`. */
export function constants(node: Node): KindSchema {
  const values =
    reflection.getConstants(node.validator)?.filter((value) => value !== undefined) ?? [];
  const isAllText = values.every((value) => typeof (value ?? '') === 'string');
  const text: JsonSchema | undefined =
    decodesText(node) && !isAllText ? { type: 'string' } : undefined;
  if (node.options.sensitive) {
    const types = values.flatMap((value) => jsonTypeOf(value) ?? (['string', 'integer'] as const));
    return { schema: both(ofTypes(types), must('be one of certain values')), text };
  }
  const isChanged = node.options.transforms && node.reading.io === 'input';
  const checks = isChanged ? [{ phrase: `be one of ${reflection.describeSettings(values)}` }] : [];
  return { schema: constantsSchema(values, node), text, checks };
}

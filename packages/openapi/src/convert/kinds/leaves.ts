// The kinds that hold no other schema. Each exported function converts the kind of its name.
import { bigint as bigintKind, reflection } from '@stipule/core';
import { listsOnlyHostNames } from '@stipule/core/internal';
import { allOf, anyOf, both, must, ofTypedValues, ofTypes } from '../../json-schema/combine.js';
import { jsonTypeOf } from '../../json-schema/json-value.js';
import { omitKeywords, SAMPLES, VALUE_TYPE } from '../../json-schema/keywords.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { isWithin } from '../../metadata.js';
import { anyCasePattern } from '../../patterns/translate.js';
import { constraintChecks, toCheck } from '../checks.js';
import { type Check, isAsSent, type KindSchema, type Node, type Options } from '../node.js';

const SAFE_INTEGER: JsonSchema = {
  type: 'integer',
  minimum: Number.MIN_SAFE_INTEGER,
  maximum: Number.MAX_SAFE_INTEGER,
};

const ANY_BIGINT = bigintKind();

/** A longer example helps nobody. */
const LONGEST_SAMPLE = 256;
const SAMPLE_TIME = BigInt(Date.UTC(2026, 0, 31, 9, 30));

function decodesText(node: Node): boolean {
  return node.reading.coerce === true && isAsSent(node);
}

/** The schema of the strings of one of a kind's grammars. */
function ofTextForm(form: reflection.TextForm): JsonSchema {
  const { format, pattern, minLength, maxLength } = form;
  return {
    type: 'string',
    ...(format !== undefined && { format }),
    ...(minLength !== undefined && { minLength }),
    ...(maxLength !== undefined && { maxLength }),
    ...(pattern && { pattern: pattern.source }),
  };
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

export function boolean(node: Node): KindSchema {
  return { schema: { type: 'boolean' }, text: coercedText(node) };
}

export function number(node: Node): KindSchema {
  const checks = constraintChecks(node, 'number');
  return { schema: { type: 'number' }, text: coercedText(node), checks, samples: [] };
}

export function integer(node: Node): KindSchema {
  const { settings, options, reading } = node;
  if (!settings.integerFormats) return { ...number(node), schema: SAFE_INTEGER };
  const isSmall = isWithin(options, -(2 ** 31), 2 ** 31 - 1) && !reading.asGiven;
  const format = isSmall ? 'int32' : 'int64';
  return { ...number(node), schema: { ...SAFE_INTEGER, format } };
}

/** `wanted`, or the nearest value within the bounds of a date or a bigint, counted in `step`s. */
function withinBounds(options: Options, wanted: bigint, step: bigint): bigint {
  const limit = (bound: unknown, offset: bigint): bigint[] => {
    if (bound instanceof Date) return [BigInt(bound.getTime()) + offset];
    return typeof bound === 'bigint' ? [bound + offset] : [];
  };
  let value = wanted;
  for (const low of [...limit(options.min, 0n), ...limit(options.exclusiveMin, step)]) {
    if (value < low) value = low;
  }
  for (const high of [...limit(options.max, 0n), ...limit(options.exclusiveMax, -step)]) {
    if (value > high) value = high;
  }
  return value;
}

/** A bigint is written as text, and read from text or from a safe integer. */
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

/** A date is written in the first of the forms that it reads. */
export function date(node: Node): KindSchema {
  const forms = textForms(node);
  return {
    schema: anyFormOf('date', isAsSent(node) ? forms : forms.slice(0, 1), node),
    checks: constraintChecks(node),
    samples: [new Date(Number(withinBounds(node.options, SAMPLE_TIME, 1000n))).toJSON()],
  };
}

/** The length nearest to `wanted` that a schema's options allow. */
function fittingLength(options: Options, wanted: number): number {
  const sizeOr = (size: unknown, otherwise: number): number =>
    typeof size === 'number' ? size : otherwise;
  const atLeast = Math.max(wanted, sizeOr(options.minLength, 0));
  const length = sizeOr(options.length, Math.min(atLeast, sizeOr(options.maxLength, Infinity)));
  return Math.min(length, LONGEST_SAMPLE);
}

export function bytes(node: Node): KindSchema {
  const text = both({ type: 'string', contentEncoding: 'base64' }, anyOf(textForms(node)));
  return {
    schema: anyFormOf('bytes', [text], node),
    checks: constraintChecks(node),
    samples: [btoa(''.padEnd(fittingLength(node.options, 7), 'example'))],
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

const BOUNDS = ['min', 'max', 'exclusiveMin', 'exclusiveMax'];
const TEXT: JsonSchema = { type: 'string' };

/** Whether nothing but removing characters happens before a text is checked. */
function onlyShortens(options: Options): boolean {
  const { makeString, replace, lowerCase, upperCase, resolve, transforms = [] } = options;
  const shortens = transforms.every(({ name }) => name === 'trim' || name === 'strip');
  return shortens && !makeString && !replace && !lowerCase && !upperCase && !resolve;
}

/** The checks of one constraint on a kind that is a string. */
function textChecks(constraint: reflection.ConstraintInfo, { validator }: Node): Check[] {
  const { code, phrase, setting } = constraint;
  if (code === 'protocols' && Array.isArray(setting)) return protocolChecks(setting.map(String));
  if (code !== 'format') return [toCheck(constraint, 'string')];
  const forms = reflection.getTextForms(validator);
  const schema = anyOf(forms.map(ofTextForm));
  const isApproximate = forms.some(({ approximate }) => approximate);
  return [{ phrase, schema: isApproximate ? both(schema, must(phrase)) : schema }];
}

/** Any kind that is a string. `phrases` are its further checks, which no keyword expresses. */
export function text(node: Node, phrases: readonly string[] = []): KindSchema {
  const { validator, options, reading } = node;
  const constraints = reflection.getConstraints(validator);
  const isStripped = options.stripDisallowed && reading.io === 'input' && !options.transforms;
  const checks = constraints
    .filter(({ pattern }) => !(isStripped && pattern))
    .flatMap((constraint) => textChecks(constraint, node))
    .concat(phrases.map((phrase) => ({ phrase })));
  const isPlain = constraints.length === 0 && (options.tests ?? options.deny) === undefined;
  // No keyword holds the bounds of a date or a time, so an example could lie outside them.
  const isBounded = constraints.some(({ code }) => BOUNDS.includes(code));
  const samples = isPlain || isBounded ? undefined : [];
  if (options.makeString && isAsSent(node)) {
    return { schema: { type: ['string', 'number', 'boolean'] }, checks, samples };
  }
  // Trimming only shortens a string, so `minLength` also holds for the untrimmed one.
  const { minLength } = options;
  const mayBeDropped =
    reading.asGiven || (options.stripEmpty && reflection.changesValue(validator));
  const staysLong = typeof minLength === 'number' && !mayBeDropped && onlyShortens(options);
  return { schema: staysLong ? { ...TEXT, minLength } : TEXT, checks, samples };
}

const WEB_PROTOCOLS = ['http', 'https', 'ws', 'wss', 'ftp'];

function protocolChecks(protocols: readonly string[]): Check[] {
  const pattern = `^(?:${protocols.map(anyCasePattern).join('|')}):`;
  const scheme = {
    phrase: `have the scheme ${reflection.describeSettings(protocols, ' or ')}`,
    schema: { pattern },
  };
  const needsHost = protocols.some((protocol) => WEB_PROTOCOLS.includes(protocol));
  return needsHost
    ? [scheme, { phrase: 'have a host and port that a browser can read' }]
    : [scheme];
}

/** The lists of these kinds hold globs or ranges, which JSON Schema cannot express. */
function hasLists({ allow, deny }: Options): boolean {
  return allow !== undefined || deny !== undefined;
}

/** URLs with an accepted scheme, one for each host that a glob allows. */
function urlSamples(protocols: unknown, globs: readonly unknown[]): string[] {
  const schemes = Array.isArray(protocols) ? protocols.map(String) : ['https'];
  const scheme = schemes.includes('https') ? 'https' : schemes[0];
  if (scheme === 'mailto') return ['mailto:user@example.com'];
  return globs
    .flatMap((glob) => (typeof glob === 'string' ? glob.replace(/\*+/g, 'www') : []))
    .filter((host) => /^[\w.-]+$/.test(host))
    .map((host) => `${scheme}://${host}/`);
}

/** A client needs to know the allowed hosts. Addresses and denied hosts describe the server's network. */
export function url(node: Node): KindSchema {
  const { allow, deny, sensitive, protocols } = node.options;
  const isHidden = allow !== undefined && (sensitive === true || !listsOnlyHostNames(allow));
  const phrases: string[] = [];
  if (allow !== undefined && !isHidden) {
    phrases.push(`have a host that matches ${reflection.describeSettings(allow, ' or ')}`);
  }
  if (deny !== undefined || isHidden) phrases.push('have a host that the server permits');
  const globs = isHidden ? [] : [allow ?? ['example.com', 'example.org']].flat();
  return { ...text(node, phrases), samples: urlSamples(protocols, globs) };
}

/** Folders and globs describe the server's disk, so only their effect is told. */
export function file(node: Node): KindSchema {
  const { options, reading } = node;
  if (options.resolve && reading.io === 'output') return { schema: { type: 'string' } };
  const isConfined = (options.confine ?? options.baseDir !== undefined) || hasLists(options);
  const phrases = isConfined ? ['be a path that the server permits'] : [];
  const access = ['writable', 'readable', 'exists'].find((option) => options[option]);
  if (access && reading.io === 'input') {
    phrases.push(`name a file that ${access === 'exists' ? access : `is ${access}`}`);
  }
  return text(node, phrases);
}

function numbers(count: number, maximum: number): JsonSchema {
  const items = { type: 'integer', minimum: 0, maximum };
  return { type: 'array', items, minItems: count, maxItems: count };
}

/** The forms of each version: text, the array that is written, and any other that is read. */
const FORMS: Readonly<Record<number, readonly JsonSchema[]>> = {
  4: [{ type: 'string', format: 'ipv4' }, numbers(4, 0xff)],
  6: [{ type: 'string', format: 'ipv6' }, numbers(8, 0xffff), numbers(16, 0xff)],
};

export function ip(node: Node): KindSchema {
  const { options, reading } = node;
  const { version, mapping, lookup, format } = options;
  const isSent = isAsSent(node);
  const isFixed = typeof version === 'number' && !reading.asGiven && !(isSent && mapping);
  const forms = (isFixed ? [version] : [4, 6]).flatMap((each) => {
    const all = FORMS[each] ?? [];
    if (isSent) return reading.coerce === 'decoded' ? all.slice(0, 1) : all;
    return format === 'array' ? all.slice(1, 2) : all.slice(0, 1);
  });
  const takesAnyText = reading.asGiven || (isSent && (lookup || options.transforms));
  const phrases: string[] = [];
  if (takesAnyText) {
    forms.push(TEXT);
    phrases.push(`be an IP address${lookup ? ', or a host name that resolves to one' : ''}`);
  }
  if (typeof version === 'number' && !isFixed) phrases.push(`have an IPv${version} form`);
  // Ranges describe the server's network, and an allowed one may be a hole in a denied one.
  if (hasLists(options)) phrases.push('be an address that the server permits');
  const samples = [version === 6 ? '2001:db8::1' : '192.0.2.1'];
  return { schema: both(anyOf(forms), allOf(phrases.map(must))), samples };
}

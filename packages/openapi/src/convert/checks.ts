// What a value must satisfy beyond its type: a kind's constraints, and the options of every kind.
import { reflection, type Rule, type Validator } from '@stipule/core';
import {
  allOf,
  anyOf,
  ANYTHING,
  both,
  excludesType,
  isAnything,
  isSame,
  must,
  not,
  NOTHING,
  notNull,
  ofTypes,
  ofValues,
  orNull,
  rule as sentence,
  widen,
  withRule,
} from '../json-schema/combine.js';
import { jsonTypeOf } from '../json-schema/json-value.js';
import { RULES } from '../json-schema/keywords.js';
import type { JsonSchema, JsonType } from '../json-schema/types.js';
import { anyCasePattern, escapeText, toPattern } from '../patterns/translate.js';
import {
  type Check,
  type KindSchema,
  type Node,
  optionsOf,
  outputIsJson,
  PLAIN_INPUT,
} from './node.js';

/** The keywords for text that matches an expression, or that may be empty instead. */
export function matching(regexp: RegExp, allowsEmpty = false): JsonSchema {
  const pattern = toPattern(regexp);
  if (pattern === undefined) return must(`match ${regexp}`);
  const schema = { pattern: allowsEmpty ? `^$|${pattern.source}` : pattern.source };
  return pattern.isExact ? schema : both(schema, must(`match ${regexp} in UTF-16 units`));
}

/** For each type, the keywords that take the setting of a constraint, by its code. */
const KEYWORDS: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  number: {
    min: ['minimum'],
    max: ['maximum'],
    exclusiveMin: ['exclusiveMinimum'],
    exclusiveMax: ['exclusiveMaximum'],
    multipleOf: ['multipleOf'],
  },
  string: {
    minLength: ['minLength'],
    maxLength: ['maxLength'],
    length: ['minLength', 'maxLength'],
  },
  array: {
    minLength: ['minItems'],
    maxLength: ['maxItems'],
    length: ['minItems', 'maxItems'],
    unique: ['uniqueItems'],
  },
  object: { minKeys: ['minProperties'], maxKeys: ['maxProperties'] },
};

/** The keywords that refuse empty values of some types. Each acts on its own type alone. */
const NOT_EMPTY = {
  string: { minLength: 1 },
  array: { minItems: 1 },
  object: { minProperties: 1 },
} as const;

function keywordsOf(constraint: reflection.ConstraintInfo, type: string): JsonSchema | undefined {
  const { code, setting, pattern } = constraint;
  if (pattern?.refuses) return not({ type: 'string', pattern: pattern.source });
  if (pattern) return { pattern: pattern.source };
  if (setting instanceof RegExp) {
    if (code !== 'notMatch') return matching(setting);
    const refused = toPattern(setting);
    return refused?.isExact ? not({ type: 'string', pattern: refused.source }) : undefined;
  }
  const keywords = reflection.isRef(setting) ? undefined : KEYWORDS[type]?.[code];
  return keywords && Object.fromEntries(keywords.map((keyword) => [keyword, setting]));
}

/** A constraint on a value of this JSON type. One that no keyword expresses becomes a sentence. */
export function toCheck(constraint: reflection.ConstraintInfo, type: string): Check {
  const { code, phrase } = constraint;
  return { phrase, schema: keywordsOf(constraint, type), isDeep: code === 'unique' };
}

/** The checks of a kind's options. Without a `type` they are on a decoded value, such as a date. */
export function constraintChecks({ validator, options }: Node, type = 'decoded'): Check[] {
  if (isAnything(options)) return [];
  return reflection.getConstraints(validator).map((constraint) => toCheck(constraint, type));
}

const PRESENT: readonly JsonType[] = ['string', 'number', 'boolean', 'array', 'object'];

/** The schema whose `tests` hold the rules. */
interface Host {
  readonly node: Node;
  /** The types that its values may have. */
  readonly types: readonly JsonType[];
  /** Its values are times as text, so only a bound that is a number is a length. */
  readonly holdsTimes: boolean;
  /** The values that it is compared with must not be shown. */
  readonly isSecret: boolean;
}

/** A rule in keywords. It applies to values of some types, and the others pass `schema`. */
interface RuleSchema {
  readonly types: readonly JsonType[];
  readonly schema: JsonSchema;
}

/** Joins the keywords for each of the host's types that a rule applies to. */
function byType(host: Host, keywords: Partial<Record<JsonType, JsonSchema>>): RuleSchema {
  const types = host.types.filter((type) => keywords[type] !== undefined);
  return { types, schema: allOf(types.map((type) => keywords[type] ?? ANYTHING)) };
}

/** Texts in any letter case. An international address has yet more spellings. */
function inAnyCase(texts: readonly unknown[], { options }: Node): JsonSchema | undefined {
  if (options.international) return undefined;
  const choices = texts.filter((text) => typeof text === 'string').map(anyCasePattern);
  return choices.length > 0 ? { type: 'string', pattern: `^(?:${choices.join('|')})$` } : NOTHING;
}

function among(values: unknown, isWanted: boolean, host: Host): RuleSchema | undefined {
  if (!Array.isArray(values) || host.isSecret) return undefined;
  // A list of values is never tested against null or absence.
  const present = values.filter((value) => value !== null && value !== undefined);
  if (present.some((value) => jsonTypeOf(value) === undefined)) return undefined;
  const { ignoresCase } = reflection.getKindTraits(host.node.validator);
  const listed = ignoresCase ? inAnyCase(present, host.node) : ofValues(present);
  return listed && { types: host.types, schema: isWanted ? listed : not(listed) };
}

function bound({ type, arguments: [limit], options }: Rule, host: Host): RuleSchema | undefined {
  const isHuge = typeof limit === 'bigint' && !Number.isSafeInteger(Number(limit));
  if (reflection.isRef(limit) || isHuge) return undefined;
  // Any other bound is a time, which applies to no JSON value but the text of an ISO kind.
  if (typeof limit !== 'number' && typeof limit !== 'bigint') {
    return host.holdsTimes ? undefined : byType(host, {});
  }
  const value = Number(limit);
  const isInclusive = options.inclusive !== false;
  if (type === 'min') {
    const least = Math.max(0, isInclusive ? Math.ceil(value) : Math.floor(value) + 1);
    const number = isInclusive ? { minimum: value } : { exclusiveMinimum: value };
    return byType(host, { number, string: { minLength: least }, array: { minItems: least } });
  }
  const most = isInclusive ? Math.floor(value) : Math.ceil(value) - 1;
  return byType(host, {
    number: isInclusive ? { maximum: value } : { exclusiveMaximum: value },
    string: most < 0 ? not({ type: 'string' }) : { maxLength: most },
    array: most < 0 ? not({ type: 'array' }) : { maxItems: most },
  });
}

function includes(part: unknown, host: Host): RuleSchema | undefined {
  const isScalar = part === null || (typeof part !== 'object' && jsonTypeOf(part) !== undefined);
  if (!isScalar || host.isSecret) return undefined;
  // `minItems` is implied, but without it Ajv lets an empty tuple pass `contains`.
  const array = { contains: ofValues([part]), minItems: 1 };
  if (typeof part !== 'string') return byType(host, { array });
  return byType(host, { array, string: matching(new RegExp(escapeText(part))) });
}

function matches({ arguments: [patterns], options }: Rule, host: Host): RuleSchema | undefined {
  const all = [patterns].flat();
  if (!all.every((pattern) => pattern instanceof RegExp) || all.length === 0) return undefined;
  return byType(host, {
    string: anyOf(all.map((pattern) => matching(pattern, !options.validateEmpty))),
  });
}

function negation(inner: RuleSchema | undefined, host: Host): RuleSchema | undefined {
  if (inner === undefined || RULES in inner.schema) return undefined;
  const appliesToAll = host.types.every((type) => inner.types.includes(type));
  const passing = appliesToAll ? inner.schema : both(ofTypes(inner.types), inner.schema);
  return { types: inner.types, schema: not(passing) };
}

function conjunction(rules: readonly Rule[], host: Host): RuleSchema {
  const parts = rules
    .filter((rule) => reflection.appliesTo(rule, host.node.validator))
    .map(
      (rule) =>
        ruleToSchema(rule, host) ?? { types: host.types, schema: must(phraseOf(rule, host)) },
    );
  return {
    types: host.types.filter((type) => parts.some((part) => part.types.includes(type))),
    schema: allOf(parts.map((part) => part.schema)),
  };
}

function ruleToSchema(rule: Rule, host: Host): RuleSchema | undefined {
  const [argument] = rule.arguments;
  switch (rule.type) {
    case 'required':
      return { ...byType(host, { ...NOT_EMPTY, object: ANYTHING }), types: host.types };
    case 'is':
    case 'not':
      return among([argument], rule.type === 'is', host);
    case 'oneOf':
    case 'notOneOf':
      return among(argument, rule.type === 'oneOf', host);
    case 'includes':
      return includes(argument, host);
    case 'matches':
      return matches(rule, host);
    case 'email': {
      const empty = rule.options.validateEmpty ? [] : [{ maxLength: 0 }];
      return byType(host, { string: anyOf([{ format: 'email' }, ...empty]) });
    }
    case 'min':
    case 'max':
      return bound(rule, host);
    case 'oneOfType': {
      const members = [argument].flat().filter(reflection.isSchema);
      const schemas = members.map((member) => host.node.convert(member, PLAIN_INPUT));
      return { types: host.types, schema: anyOf(schemas) };
    }
    case 'negate':
      return negation(rule.rules[0] && ruleToSchema(rule.rules[0], host), host);
    default:
      return rule.rules.length > 0 ? conjunction(rule.rules, host) : undefined;
  }
}

function looksAtParts(rule: Rule): boolean {
  const onlyCounts = ['required', 'min', 'max'].includes(rule.type);
  return rule.rules.length > 0 ? rule.rules.some(looksAtParts) : !onlyCounts;
}

/** The checks of `allow`, `deny` and `tests`, for a node whose kind gave this schema. */
function commonChecks(node: Node, typed: JsonSchema): Check[] {
  const { allow, deny, tests, sensitive } = node.options;
  if (allow === undefined && deny === undefined && tests === undefined) return [];
  const types = PRESENT.filter((type) => !excludesType(typed, type));
  const { holdsTimes, hasPatternLists } = reflection.getKindTraits(node.validator);
  const host: Host = { node, types, holdsTimes, isSecret: sensitive === true };
  const listCheck = (values: unknown, isWanted: boolean): Check[] => {
    if (values === undefined || hasPatternLists) return [];
    const phrase = listPhrase(isWanted, values, host.isSecret);
    return [{ phrase, schema: among(values, isWanted, host)?.schema, isDeep: true }];
  };
  return [
    ...listCheck(allow, true),
    ...listCheck(deny, false),
    ...(tests ?? [])
      .filter((rule) => reflection.appliesTo(rule, node.validator))
      .map((rule) => ({
        phrase: phraseOf(rule, host),
        schema: ruleToSchema(rule, host)?.schema,
        isDeep: looksAtParts(rule),
      })),
  ];
}

/** What follows "must" for a rule: core's wording, adapted to a reader who has no value at hand. */
function phraseOf(rule: Rule, host: Host): string {
  const { type, rules, arguments: settings } = rule;
  const inner = rules.map((each) => phraseOf(each, host));
  if (type === 'negate') {
    // Two negations cancel out.
    return rules[0]?.rules.length
      ? `not (${inner.join()})`
      : `not ${inner.join()}`.replace(/^not not /, '');
  }
  if (inner.length > 0) return inner.join(' and ');
  if (type === 'required') return 'not be empty';
  if (type === 'oneOf' || type === 'notOneOf') {
    return listPhrase(type === 'oneOf', settings[0], host.isSecret);
  }
  const phrase = reflection.describeRule(rule, host.isSecret);
  const isTime = host.holdsTimes && typeof settings[0] !== 'number';
  const types = reflection.getOutputTypes(host.node.validator);
  const isSized = types.every((each) => each === 'string' || each === 'array');
  const isLength = isSized && !isTime && (type === 'min' || type === 'max');
  return isLength ? phrase.replace(/^be /, 'have a length of ') : phrase;
}

/** What follows "must" for a value that has to be in a list, or has to stay out of it. */
function listPhrase(isWanted: boolean, values: unknown, isSecret: boolean): string {
  const listed = isSecret ? 'certain values' : reflection.describeSettings(values);
  return `${isWanted ? 'be' : 'not be'} one of ${listed}`;
}

/** What `stripEmpty` counts as absent. */
const EMPTY_VALUES: readonly JsonSchema[] = [
  { type: ['string', 'null'], maxLength: 0 },
  ofValues([[], {}]),
];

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

/** Whether a schema trims or transforms its value, and does not merely decode it. */
function normalizes(schema: Validator): boolean {
  return reflection.changesValue(schema) && !reflection.getKindTraits(schema).decodes;
}

/** Whether a member treats an empty value as absent, which a required schema then rejects. */
function hasEmptyingMember({ validator, reading }: Node): boolean {
  return reflection.getLayers(validator).some((layer) => {
    const { stripEmpty, coerce = reading.coerce } = optionsOf(layer);
    const dropsText = coerce === true && reading.coerce !== 'decoded';
    return layer !== validator && (Boolean(stripEmpty) || dropsText) && reflection.mayOmit(layer);
  });
}

/** The sentence for each option that a ref can switch or fill. */
const REF_SENTENCES: Readonly<Record<string, (subject: string) => string>> = {
  required: (subject) => `Required when ${subject} is true.`,
  forbidden: (subject) => `Not allowed when ${subject} is true.`,
  default: (subject) => `Defaults to ${subject}.`,
  stripEmpty: (subject) => `An empty value counts as absent when ${subject} is true.`,
};

/** Adds sentences for what only the server can tell about a value's presence. */
function withPresenceRules(present: JsonSchema, node: Node): JsonSchema {
  const { validator, options, reading } = node;
  const isInput = reading.io === 'input';
  const sentences: string[] = [];
  if (isInput && options.optional === false && hasEmptyingMember(node)) {
    sentences.push('Must not be an empty value that counts as absent.');
  }
  if (isInput && options.stripEmpty && reflection.getLayers(validator).some(normalizes)) {
    sentences.push('It counts as absent if it is empty once the server has normalized it.');
  }
  for (const [name, words] of Object.entries(REF_SENTENCES)) {
    if (!reflection.isRef(options[name]) || (name === 'stripEmpty' && !isInput)) continue;
    sentences.push(words(reflection.describeSetting(options[name])));
  }
  const schema = allOf([present, ...sentences.map(sentence)]);
  // Combining with a schema that accepts nothing, or anything, drops the sentences of its parts.
  const hasNoSentence = isInput && !(RULES in schema);
  return hasNoSentence && reflection.getAbsenceAcceptance(validator) === undefined
    ? withRule(schema, 'Whether it may be absent depends on other values.')
    : schema;
}

const TEXT_RULE = sentence('Text is decoded, and must then satisfy the other member of anyOf.');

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
  const inWords = isNormalized
    ? sentence(`Once the server has normalized it, must ${check.phrase}.`)
    : must(check.phrase);
  if (!check.schema || !appliesToJson(check, own, node)) return inWords;
  // The keywords for text let a number through, which `makeString` turns into text.
  return isNormalized && node.options.makeString ? both(check.schema, inWords) : check.schema;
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

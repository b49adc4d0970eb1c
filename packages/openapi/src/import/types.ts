// The Stipule schema for each JSON type, from all the parts that constrain one value.
import {
  allOf,
  boolean,
  dateISO,
  datetimeISO,
  email,
  hostname,
  ip,
  list,
  nested,
  nil,
  number,
  record,
  string,
  timeISO,
  tuple,
  unknown,
  url,
  uuid,
  type Validator,
} from '@stipule/core';
import { type Guard, wholeNumber } from '@stipule/core/internal';
import { asSchema, covers, isAnything } from '../json-schema/combine.js';
import { regExpOf } from '../json-schema/evaluate.js';
import { isObject, typesOf } from '../json-schema/keywords.js';
import type { JsonType } from '../json-schema/types.js';
import { type Keywords, Part, TYPES } from './parts.js';

/** How a value lies in its parent. One that is optional may get its default. */
export type Role = 'item' | 'required' | 'optional';

/** Tells the keywords that are enforced from those that are left to a library. */
export type Counts = (keyword: string, setting: unknown) => boolean;

/** The parts that constrain one value, and how the schemas inside it are built. */
export interface Site {
  /** None of them has a keyword that applies other schemas to the same value. */
  readonly parts: readonly Part[];
  /** Whether a keyword is enforced here. */
  readonly counts: Counts;
  readonly keepsOtherKeys: boolean;
  /** The schema of a property or an item. */
  readonly inner: (parts: readonly Part[], role: Role) => Validator;
  /** The schema of a property, an item or a key, for its verdict alone. */
  readonly tested: (parts: readonly Part[]) => Validator;
  /** Collects the checks that no option of a kind can make. */
  readonly guards: Guard[];
}

const NOTHING = Part.of({ not: {} });
const KEY = Part.of({ type: 'string' });

const FORMATS = new Map<unknown, (options: object) => Validator>([
  ['date', dateISO],
  ['date-time', datetimeISO],
  ['email', email],
  ['hostname', hostname],
  ['idn-email', (options) => email({ ...options, international: true })],
  ['time', timeISO],
  ['uri', (options) => url({ ...options, protocols: 'any' })],
  ['uuid', uuid],
]);

/** `ip()` also reads lists of numbers and rewrites its text, so it only gives a verdict. */
const ADDRESS_VERSIONS = new Map<unknown, 4 | 6>([
  ['ipv4', 4],
  ['ipv6', 6],
]);

/** The types that all parts allow. Where every number is allowed, `integer` is not listed. */
export function commonTypes(parts: readonly Part[]): readonly JsonType[] {
  let types = TYPES;
  for (const { keywords } of parts) {
    if (keywords.not !== undefined && isAnything(asSchema(keywords.not))) return [];
    const own = typesOf(keywords);
    if (own) types = types.filter((type) => covers(own, type));
  }
  return types.includes('number') ? types.filter((type) => type !== 'integer') : types;
}

/** The different settings that the parts have for a keyword. */
function settings<Name extends string>(site: Site, name: Name): NonNullable<Keywords[Name]>[] {
  const found: NonNullable<Keywords[Name]>[] = [];
  for (const { keywords } of site.parts) {
    const setting = keywords[name];
    if (setting === undefined || setting === null || found.includes(setting)) continue;
    if (site.counts(name, setting)) found.push(setting);
  }
  return found;
}

/** The parts that have a keyword. */
export function holders({ parts, counts }: Site, name: string): Part[] {
  return parts.filter(({ keywords }) => name in keywords && counts(name, keywords[name]));
}

function tightest(site: Site, keyword: string): number | undefined {
  const bounds = settings(site, keyword).map(Number);
  if (bounds.length === 0) return undefined;
  return /min/i.test(keyword) ? Math.max(...bounds) : Math.min(...bounds);
}

/** The least and the most of a size; undefined if no size fits. */
function sizes(site: Site, of: string): [number | undefined, number | undefined] | undefined {
  const [least, most] = [tightest(site, `min${of}`), tightest(site, `max${of}`)];
  return (least ?? 0) > (most ?? Infinity) ? undefined : [least, most];
}

function toRegExp(source: string, part: Part, keyword: string): RegExp {
  const regExp = regExpOf(source);
  if (regExp) return regExp;
  throw part.error(keyword, `${JSON.stringify(source)} is no regular expression.`);
}

/** Demands that the values of one type pass a schema as they were sent, with all their keys. */
function demand(site: Site, applies: (value: unknown) => boolean, schema: Validator): void {
  site.guards.push({
    schemas: [schema],
    check: (value, context) => applies(value) && context.demand(schema),
  });
}

function inSeries(first: Validator, others: readonly Validator[]): Validator {
  return others.length === 0 ? first : allOf([first, ...others]);
}

function numberSchema(site: Site, kind: typeof number): Validator | undefined {
  const [min, max] = [tightest(site, 'minimum'), tightest(site, 'maximum')];
  const exclusiveMin = tightest(site, 'exclusiveMinimum');
  const exclusiveMax = tightest(site, 'exclusiveMaximum');
  const least = Math.max(min ?? -Infinity, exclusiveMin ?? -Infinity);
  const most = Math.min(max ?? Infinity, exclusiveMax ?? Infinity);
  const isOpen = least === exclusiveMin || most === exclusiveMax;
  if (isOpen ? least >= most : least > most) return undefined;
  const [multipleOf, ...steps] = settings(site, 'multipleOf');
  return inSeries(
    kind({ min, max, exclusiveMin, exclusiveMax, multipleOf }),
    steps.map((step) => number({ multipleOf: step })),
  );
}

function stringSchema(site: Site): Validator | undefined {
  const lengths = sizes(site, 'Length');
  if (lengths === undefined) return undefined;
  const [match, ...patterns] = holders(site, 'pattern').map((part) =>
    toRegExp(String(part.keywords.pattern), part, 'pattern'),
  );
  const formats = settings(site, 'format');
  for (const version of formats.flatMap((format) => ADDRESS_VERSIONS.get(format) ?? [])) {
    demand(site, (value) => typeof value === 'string', ip({ version }));
  }
  const [kind = string, ...kinds] = formats.flatMap((format) => FORMATS.get(format) ?? []);
  return inSeries(kind({ minLength: lengths[0], maxLength: lengths[1], match }), [
    ...kinds.map((other) => other({})),
    ...patterns.map((other) => string({ match: other })),
  ]);
}

function guardContains(site: Site, part: Part): void {
  const { minContains = 1, maxContains = Infinity } = part.keywords;
  const item = site.tested([part.child('contains')]);
  const issue = (code: string, words: string, count: number) => ({
    code,
    message: `must have ${words} ${count} ${count === 1 ? 'item' : 'items'} of the wanted kind`,
    params: { [code]: count },
  });
  site.guards.push({
    schemas: [item],
    check(value, { passes, report }) {
      if (!Array.isArray(value)) return;
      const count = value.filter((each) => passes(item, each)).length;
      if (count < minContains) report(issue('minContains', 'at least', minContains));
      if (count > maxContains) report(issue('maxContains', 'at most', maxContains));
    },
  });
}

function arraySchema(site: Site): Validator | undefined {
  const lengths = sizes(site, 'Items');
  if (lengths === undefined) return undefined;
  const [minLength = 0, maxLength] = lengths;
  const partsAt = (index: number): Part[] => site.parts.flatMap((part) => part.itemAt(index));
  for (const part of holders(site, 'contains')) guardContains(site, part);

  const count = Math.max(0, ...settings(site, 'prefixItems').map(({ length }) => length));
  const restParts = partsAt(count);
  const restTypes = commonTypes(restParts);
  const options = {
    minLength: lengths[0],
    maxLength,
    unique: settings(site, 'uniqueItems').includes(true) || undefined,
  };
  if (count === 0) {
    // `unique` compares outputs, and two objects may be equal only once keys are stripped.
    const isPlain = !restTypes.includes('object') && !restTypes.includes('array');
    if (options.unique && !isPlain) demand(site, Array.isArray, list(unknown(), { unique: true }));
    return list(site.inner(restParts, 'item'), { ...options, unique: isPlain && options.unique });
  }
  const isClosed = restTypes.length === 0 || maxLength === count;
  const isBounded = minLength > count || (maxLength ?? count) !== count;
  if (options.unique || isBounded) demand(site, Array.isArray, list(unknown(), options));
  const items = Array.from({ length: count }, (_, index) => {
    const item = site.inner(partsAt(index), 'item');
    return index < minLength ? item : item.with({ optional: true });
  });
  return tuple(items, isClosed ? {} : { rest: site.inner(restParts, 'item') });
}

/** What one part says about the keys of an object. */
export class KeyRules {
  readonly patterns: [RegExp, Part][];
  readonly others: Part | undefined;

  constructor(
    readonly part: Part,
    counts?: Counts,
  ) {
    const { patternProperties = {}, additionalProperties: others } = part.keywords;
    this.patterns = Object.keys(patternProperties).map((source) => [
      toRegExp(source, part, 'patternProperties'),
      part.child('patternProperties', source),
    ]);
    const isStated = others !== undefined && counts?.('additionalProperties', others) !== false;
    this.others = isStated ? part.child('additionalProperties') : undefined;
  }

  get isClosed(): boolean {
    return this.others?.schema === false;
  }

  partsAt(key: string): Part[] {
    const { part, patterns, others } = this;
    const isNamed = Object.hasOwn(part.keywords.properties ?? {}, key);
    const found = isNamed ? [part.child('properties', key)] : [];
    for (const [pattern, inner] of patterns) if (pattern.test(key)) found.push(inner);
    return found.length === 0 && others ? [others] : found;
  }

  /** Matches the keys that none of the patterns does. */
  otherKeys(): RegExp {
    const sources = this.patterns.map(([{ source }]) => source);
    if (sources.slice(1).some((source) => /\\[1-9]/.test(source))) {
      throw this.part.error(
        'patternProperties',
        'only the first pattern may have a backreference.',
      );
    }
    const lookaheads = sources.map((source) => `(?![^]*?(?:${source}))`);
    return toRegExp(`^${lookaheads.join('')}`, this.part, 'patternProperties');
  }
}

function guardKeys(site: Site): void {
  for (const [key, needed] of settings(site, 'dependentRequired').flatMap(
    Object.entries<string[]>,
  )) {
    const fields = Object.fromEntries(needed.map((name) => [name, unknown()]));
    demand(site, (value) => isObject(value) && Object.hasOwn(value, key), nested(fields));
  }
}

function objectSchema(site: Site): Validator | undefined {
  const counts = sizes(site, 'Properties');
  if (counts === undefined) return undefined;
  guardKeys(site);
  const rules = site.parts.map((part) => new KeyRules(part, site.counts));
  const [names, required] = [new Set<string>(), new Set<string>()];
  for (const fields of settings(site, 'properties')) for (const key in fields) names.add(key);
  for (const keys of settings(site, 'required')) for (const key of keys) required.add(key);
  for (const key of required) names.add(key);
  const keepsOthers = site.keepsOtherKeys;
  const isClosed = rules.some((rule) => rule.isClosed);
  const withPatterns = rules.filter(({ patterns }) => patterns.length > 0);

  const keyParts = holders(site, 'propertyNames').map((part) => part.child('propertyNames'));
  const keyCounts = { minKeys: counts[0], maxKeys: counts[1] };
  const keySchema = (): Validator => site.tested([KEY, ...keyParts]);
  if (names.size === 0 && withPatterns.length === 0 && keepsOthers && !isClosed) {
    const others = rules.flatMap((rule) => rule.others ?? []);
    return record(keySchema(), site.inner(others, 'required'), keyCounts);
  }
  if (keyParts.length > 0 || (counts[0] ?? counts[1]) !== undefined) {
    demand(site, isObject, record(keySchema(), unknown(), keyCounts));
  }

  const patterns = withPatterns.flatMap((rule) => rule.patterns);
  for (const rule of rules) {
    // Where the only patterns are a closed part's own, `reject` refuses just the keys that it does.
    const isRejected = rule.isClosed && withPatterns.every((other) => other === rule);
    if (rule.others === undefined || isRejected || isAnything(rule.others.keywords)) continue;
    patterns.push([rule.otherKeys(), rule.isClosed ? NOTHING : rule.others]);
  }
  // Without a prototype `__proto__` is a plain key, and V8 makes no hidden class for each new name.
  const fields = Object.create(null) as Record<string, Validator>;
  const only = rules.length === 1 ? rules[0] : undefined;
  for (const name of names) {
    const parts = only ? only.partsAt(name) : rules.flatMap((rule) => rule.partsAt(name));
    fields[name] = site.inner(parts, required.has(name) ? 'required' : 'optional');
  }
  return nested(fields, {
    unknownKeys: isClosed ? 'reject' : keepsOthers ? 'keep' : undefined,
    patterns:
      patterns.length === 0
        ? undefined
        : patterns.map(([pattern, part]) => [pattern, site.inner([part], 'required')] as const),
  });
}

/** For each type, the schema of its values; undefined if the keywords leave none. */
export const SCHEMA_BY_TYPE: Readonly<Record<JsonType, (site: Site) => Validator | undefined>> = {
  null: () => nil(),
  boolean: () => boolean(),
  integer: (site) => numberSchema(site, wholeNumber),
  number: (site) => numberSchema(site, number),
  string: stringSchema,
  array: arraySchema,
  object: objectSchema,
};

// The reasons why a receiver may refuse what a sender allows, each in words and with a hint for
// finding a value that shows it. Here are those in the keywords that look at a value as a whole.
import { includesValue } from '../json-schema/evaluate.js';
import { RULES, valuesOf } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { type Bound, type Schemas, type Shape, SIZE_KEYWORDS } from '../values/shapes.js';
import { FORMAT_SAMPLES } from '../values/strings.js';
import { SOURCES, UNCHECKED } from './schema-pool.js';

/** A gap's message if the sender's document is the old one, and if it is the new one. */
type Words = readonly [senderIsOld: string, senderIsNew: string];

/** One place where the structure does not show that a receiver takes what a sender allows. */
export interface Gap {
  /** Where it is written, which is the same wherever it is reached from. */
  readonly origin: string;
  /**
   * `field`: only the receiver has an optional field, which refuses nothing that is sent.
   * `requiredField`: it also requires that field. `type`: it takes no value of some type.
   * `limit`: a bound or a list, which any validator checks. `default`: an absent value means another.
   */
  readonly kind: 'field' | 'requiredField' | 'type' | 'limit' | 'default' | 'other';
  /** A JSON Pointer into the value, with `*` for any item or key. */
  readonly path: string;
  readonly words: Words;
  /** Returns a schema whose values should show the gap. Absent if no value can. */
  readonly hint: (() => JsonSchema) | undefined;
}

/** Makes a gap. `parts` are the schemas in which the change is written, and `key` names its field. */
export function gapOf(
  kind: Gap['kind'],
  words: Words,
  parts: Schemas,
  hint?: Gap['hint'],
  key = '',
): Gap {
  const origins = new Set(parts.flatMap((part) => SOURCES.get(part)?.origin ?? []));
  return { origin: JSON.stringify([[...origins].sort(), key]), kind, path: '', words, hint };
}

/** The words for a setting that each side has in its own way. */
export function changed(name: string, own = 'not set', other = 'not set'): Words {
  return [`${name} is ${other}, and was ${own}`, `${name} is ${own}, and was ${other}`];
}

/** The words for a change that differ only in their start. */
export function worded(ifOld: string, ifNew: string, rest: string): Words {
  return [ifOld + rest, ifNew + rest];
}

/** Whether a gap can make the receiver refuse a value. */
export function isHard({ kind }: Gap): boolean {
  return kind !== 'field' && kind !== 'default';
}

/** Gaps as seen from further out. `place` puts a hint there, and `step` leads from there to them. */
export function within(
  gaps: readonly Gap[],
  place: (hint: JsonSchema) => JsonSchema,
  step = '',
): Gap[] {
  return gaps.map(({ hint, path, ...gap }) => ({
    ...gap,
    path: step + path,
    hint: hint && (() => place(hint())),
  }));
}

const MAX_VALUES_SHOWN = 5;

/** Some values, or the first few of many. */
export function listValues(
  values: readonly unknown[],
  show: (value: unknown) => string = JSON.stringify,
): string {
  const shown = values.slice(0, MAX_VALUES_SHOWN).map((value) => show(value));
  const more = values.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** A schema for the values that show any of some gaps, or else for the fallback's. */
export function anyHint(gaps: readonly Gap[], fallback: JsonSchema): JsonSchema {
  const hints = gaps.slice(0, MAX_VALUES_SHOWN).flatMap(({ hint }) => (hint ? [hint()] : []));
  return { anyOf: [...hints, fallback] };
}

/** A keyword that the receiver sets more strictly: the two settings, and the values between them. */
type Mismatch = [
  kind: Gap['kind'],
  keyword: string,
  own: string | undefined,
  other: string | undefined,
  hint: JsonSchema | undefined,
];

/** The gaps in the keywords that look at a value itself, and not at its parts. */
export function compareKeywords(own: Shape, other: Shape): Gap[] {
  const limits = own.type === 'number' ? compareNumbers(own, other) : compareSizes(own, other);
  const mismatches = [...limits, ...compareLists(own, other), ...compareFacts(own, other)];
  return mismatches.map(([kind, keyword, ownSetting, setting, hint]) => {
    if (keyword === UNCHECKED) {
      return gapOf(kind, worded('has', 'had', ` ${setting}, which cannot be checked`), other.parts);
    }
    const parts = [...own.parts, ...other.parts];
    const exclusive = `exclusiveM${keyword.slice(1)}`;
    const holders = parts.filter((part) => keyword in part || exclusive in part);
    const words = changed(keyword, ownSetting, setting);
    return gapOf(kind, words, holders.length > 0 ? holders : parts, hint && (() => hint));
  });
}

function* compareNumbers(own: Shape, other: Shape): Iterable<Mismatch> {
  const show = ({ value, isOpen }: Bound): string | undefined =>
    Number.isFinite(value) ? `${value}${isOpen ? ' (exclusive)' : ''}` : undefined;
  for (const [keyword, sign] of [['minimum', 1] as const, ['maximum', -1] as const]) {
    const [inner, outer] = [own.bound(sign), other.bound(sign)];
    const margin = inner.value === outer.value ? 0 : (inner.value - outer.value) * sign;
    if (margin > 0 || (margin === 0 && (inner.isOpen || !outer.isOpen))) continue;
    // The bounds that come with an integer say no more than its type.
    const isImplied = Math.abs(outer.value) === Number.MAX_SAFE_INTEGER && other.isInteger;
    if (isImplied && own.steps.length === 0) continue;
    const opposite = (outer.isOpen ? 'm' : 'exclusiveM') + (sign === 1 ? 'aximum' : 'inimum');
    yield ['limit', keyword, show(inner), show(outer), { [opposite]: outer.value }];
  }
  for (const step of other.steps) {
    if (own.steps.some((one) => Number.isInteger(Number((one / step).toPrecision(12))))) continue;
    const hint = { not: { multipleOf: step } };
    const steps = own.settings('multipleOf').join(' and ') || undefined;
    if (step === 1 && other.isInteger) yield ['limit', 'type', 'number', 'integer', hint];
    else yield ['other', 'multipleOf', steps, String(step), hint];
  }
}

function* compareSizes(own: Shape, other: Shape): Iterable<Mismatch> {
  const [min, max] = SIZE_KEYWORDS[own.type] ?? [];
  if (min === undefined || max === undefined) return;
  const [[least, most], [lowest, highest]] = [own.size, other.size];
  const show = (size: number): string | undefined =>
    size > 0 && size < Infinity ? String(size) : undefined;
  // Required keys count towards an object's size, and have gaps of their own.
  if (least < lowest && other.settings(min).includes(lowest)) {
    yield ['limit', min, show(least), String(lowest), { [max]: lowest - 1 }];
  }
  if (most > highest) yield ['limit', max, show(most), String(highest), { [min]: highest + 1 }];
  const isUnique = (shape: Shape): boolean => shape.settings('uniqueItems').includes(true);
  if (own.type === 'array' && most > 1 && isUnique(other) && !isUnique(own)) {
    yield ['limit', 'uniqueItems', 'false', 'true', { minItems: 2, not: { uniqueItems: true } }];
  }
}

function* compareLists(own: Shape, other: Shape): Iterable<Mismatch> {
  const listed = other.parts.some(valuesOf) ? other.values : undefined;
  if (!listed || own.values?.every((value) => includesValue(listed, value))) return;
  yield ['limit', 'enum', undefined, listValues(listed), { not: { enum: [...listed] } }];
}

/** What the receiver asks, and only the very same words of the sender's can promise. */
function* compareFacts(own: Shape, other: Shape): Iterable<Mismatch> {
  const isNew = (format: unknown): boolean =>
    FORMAT_SAMPLES.has(format) && !own.settings('format').includes(format);
  // A new format says more than the pattern that spells it out, as Zod's do.
  const ofString = other.settings('format').some(isNew) ? ['format'] : ['pattern', 'format'];
  // OpenAPI 3.0 can only add null to a schema as a whole, rules and all.
  const ofValues = own.type === 'null' ? [] : ['contentEncoding', RULES, UNCHECKED];
  for (const keyword of [...(own.type === 'string' ? ofString : []), ...ofValues]) {
    const [promised, asked] = [own.settings(keyword).flat(), other.settings(keyword).flat()];
    for (const fact of asked) {
      if (promised.some((one) => implies(one, fact))) continue;
      const dropped = listValues(promised.filter((one) => !asked.includes(one))) || undefined;
      const shown = keyword === UNCHECKED ? String(fact) : JSON.stringify(fact);
      const isChecked = keyword === 'pattern' || (keyword === 'format' && FORMAT_SAMPLES.has(fact));
      yield [
        'other',
        keyword,
        dropped,
        shown,
        isChecked ? { not: { [keyword]: fact } } : undefined,
      ];
    }
  }
}

/** A media type and the ranges that it falls under, the closest first. */
export function rangesOf(type: string): string[] {
  return [type, type.replace(/;.*/, ''), type.replace(/\/.*/, '/*'), '*/*'];
}

/** The sentences in which Stipule states a limit: "Must have at most 5000 bytes." */
const LIMIT =
  /^(Must \w+ (?:(at least|more than|(?:on or )?after)|at most|less than|(?:on or )?before)) (-?[\d.]+|\d{4}-\S+Z)( \w+)?\.$/;
const MEDIA_TYPES = /^Must have the media type "(.*)"\.$/;

/** Whether one fact promises another: it is the same, or it is a sentence with a tighter limit. */
function implies(promised: unknown, asked: unknown): boolean {
  const read = (form: RegExp): (RegExpExecArray | null)[] =>
    [promised, asked].map((fact) => form.exec(String(fact)));
  const [types, ranges] = read(MEDIA_TYPES).map((match) => match?.[1]?.split('" or "'));
  if (types && ranges) {
    return types.every((type) => rangesOf(type).some((range) => ranges.includes(range)));
  }
  const [own, other] = read(LIMIT);
  if (!own || !other || own[1] !== other[1] || own[4] !== other[4]) return promised === asked;
  const amountOf = (text = ''): number => (text.endsWith('Z') ? Date.parse(text) : Number(text));
  const margin = amountOf(own[3]) - amountOf(other[3]);
  return own[3] === other[3] || (own[2] ? margin > 0 : margin < 0);
}

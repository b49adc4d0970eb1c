// The reasons why a receiver may refuse what a sender allows, each in words and with a hint for
// finding a value that shows it.
import { NOTHING } from '../json-schema/combine.js';
import { includesValue } from '../json-schema/evaluate.js';
import { RULES, valuesOf } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import {
  type Bound,
  boundOf,
  isTypedInteger,
  schemaOf,
  type Schemas,
  settingsOf,
  type Shape,
  SIZE_KEYWORDS,
  sizeOf,
  stepsOf,
} from '../values/shapes.js';
import { FORMAT_SAMPLES } from '../values/strings.js';
import { DEFAULT, type SchemaPool, UNCHECKED } from './schema-pool.js';

/** One place where the structure does not show that a receiver takes what a sender allows. */
export interface Gap {
  /** The same wherever one written change is reached from. */
  readonly id: string;
  /**
   * `field`: only the receiver has an optional field, which refuses nothing that is sent.
   * `requiredField`: it also requires that field. `type`: it takes no value of some type.
   * `limit`: a bound or a list, which any validator checks. `default`: an absent value means another.
   */
  readonly kind: 'field' | 'requiredField' | 'type' | 'limit' | 'default' | 'other';
  /** A JSON Pointer into the value, with `*` for any item or key. */
  readonly path: string;
  readonly message: string;
  /** Returns a schema whose values should show the gap. Absent if no value can. */
  readonly hint: (() => JsonSchema) | undefined;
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
export function listValues(values: readonly unknown[]): string {
  const shown = values.slice(0, MAX_VALUES_SHOWN).map((value) => JSON.stringify(value));
  const more = values.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function describeTypes(shapes: readonly Shape[]): string {
  const names = shapes.map((shape) =>
    shape.type === 'number' && isTypedInteger(shape) ? 'integer' : shape.type,
  );
  const types = new Set(names);
  return types.size >= 6 ? 'any' : [...types].join(' or ') || 'none';
}

function describeBound({ value, isOpen }: Bound): string | undefined {
  return Number.isFinite(value) ? `${value}${isOpen ? ' (exclusive)' : ''}` : undefined;
}

function divides(step: number, multiple: number): boolean {
  return Number.isInteger(Number((multiple / step).toPrecision(12)));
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

/** Makes the gaps of one direction, whose words depend on which document is the old one. */
export class GapWriter {
  readonly #pool: SchemaPool;
  readonly #isSenderOld: boolean;

  constructor(pool: SchemaPool, isSenderOld: boolean) {
    this.#pool = pool;
    this.#isSenderOld = isSenderOld;
  }

  /** The gaps in the keywords that look at a value itself, and not at its parts. */
  keywords(own: Shape, other: Shape): Gap[] {
    return [
      ...(own.type === 'number' ? this.#numbers(own, other) : this.#sizes(own, other)),
      ...this.#lists(own, other),
      ...this.#facts(own, other),
    ];
  }

  type(shape: Shape, own: readonly Shape[], others: readonly Shape[]): Gap {
    const parts = [...own, ...others].flatMap((one) => one.parts);
    const typed = parts.filter((part) => part.type ?? valuesOf(part));
    const message = this.#changed('type', describeTypes(own), describeTypes(others));
    return this.#gap('type', message, typed, () => schemaOf(shape));
  }

  values(shape: Shape, others: readonly Shape[], missing: readonly unknown[]): Gap {
    const lists = [shape, ...others].flatMap(({ parts }) => parts.filter(valuesOf));
    const message = `${this.#isSenderOld ? 'no longer' : 'also'} allows ${listValues(missing)}`;
    return this.#gap('other', message, lists, () => ({ enum: [...missing] }));
  }

  /** A member of the sender's union that the receiver has no counterpart for. */
  member(shape: Shape, tags: ReadonlyMap<string, unknown[]>, gaps: readonly Gap[]): Gap {
    const [key, values] = [...tags].sort((one, other) => one[1].length - other[1].length)[0] ?? [];
    const tag = values ? ` with ${JSON.stringify(key)}: ${listValues(values)}` : '';
    const message = `an alternative was ${this.#isSenderOld ? 'removed' : 'added'}: ${shape.type}${tag}`;
    return this.#gap('other', message, shape.parts, () => anyHint(gaps, schemaOf(shape)));
  }

  /** A field that only the receiver has. */
  field(other: Shape, key: string, isRequired: boolean): Gap {
    const added = isRequired ? 'added, and required' : 'added';
    const parts = partsNaming(other, key);
    const gap = this.#gap('field', this.#isSenderOld ? added : 'removed', parts, undefined, key);
    return isRequired ? { ...gap, kind: 'requiredField', hint: () => without(key) } : gap;
  }

  /** A field of the sender's, where the receiver allows no such key or only other values. */
  refusedField(own: Shape, key: string, gaps: readonly Gap[]): Gap {
    const message = `${this.#isSenderOld ? 'removed' : 'added'}, where other keys are restricted`;
    const hint = (): JsonSchema => under(key, anyHint(gaps, {}));
    return this.#gap('other', message, partsNaming(own, key), hint, key);
  }

  required(other: Shape, key: string): Gap {
    const [was, is] = this.#inOrder('optional', 'required');
    const parts = partsNaming(other, key);
    return this.#gap('other', `is ${is}, and was ${was}`, parts, () => without(key), key);
  }

  /** The sender counts on a default, and the receiver has another or none. */
  defaults(sent: readonly Shape[] = [], received: readonly Shape[] = []): Gap[] {
    const [own, other] = [sent, received].map((shapes) =>
      shapes.flatMap(({ parts }) => parts).find((part) => DEFAULT in part),
    );
    if (!own || (other && includesValue([own[DEFAULT]], other[DEFAULT]))) return [];
    const message = this.#changed(
      'default',
      listValues([own[DEFAULT]]),
      other && listValues([other[DEFAULT]]),
    );
    return [this.#gap('default', message, [own, other ?? own], undefined)];
  }

  otherKeys(part: JsonSchema, hint: () => JsonSchema): Gap {
    const [was, is] = this.#inOrder('allowed', 'refused');
    return this.#gap('other', `other keys are ${is}, and were ${was}`, [part], hint);
  }

  /** The receiver's `not`, another member of its `oneOf`, or the test of its `if`. */
  exclusion(own: Shape, other: Shape, excluded: JsonSchema): Gap {
    const listed = valuesOf(excluded);
    const values = listed ? listValues(listed) : 'some values';
    const message = `${this.#isSenderOld ? 'now excludes' : 'no longer excludes'} ${values}`;
    return this.#gap('other', message, [...own.parts, ...other.parts], () => excluded);
  }

  /** A keyword whose effect the comparison does not know. */
  opaque(part: JsonSchema, keyword: string): Gap {
    return this.#gap('other', `a schema with ${keyword} changed`, [part], () => ({}));
  }

  tooComplex(sent: Schemas, received: Schemas): Gap {
    const message = 'changed, and has too many alternatives or levels to compare';
    return this.#gap('other', message, [...sent, ...received], () => ({ allOf: [...sent] }));
  }

  #numbers(own: Shape, other: Shape): Gap[] {
    const gaps: Gap[] = [];
    for (const [keyword, sign] of [['minimum', 1] as const, ['maximum', -1] as const]) {
      const [inner, outer] = [boundOf(own, sign), boundOf(other, sign)];
      const margin = inner.value === outer.value ? 0 : (inner.value - outer.value) * sign;
      if (margin > 0 || (margin === 0 && (inner.isOpen || !outer.isOpen))) continue;
      // The bounds that come with an integer say no more than its type.
      const isImplied = Math.abs(outer.value) === Number.MAX_SAFE_INTEGER && isTypedInteger(other);
      if (isImplied && stepsOf(own).length === 0) continue;
      const opposite =
        sign === 1 ? ['maximum', 'exclusiveMaximum'] : ['minimum', 'exclusiveMinimum'];
      const hint = { [String(opposite[outer.isOpen ? 0 : 1])]: outer.value };
      const settings = [describeBound(inner), describeBound(outer)] as const;
      gaps.push(this.#setting('limit', keyword, [own, other], settings, hint));
    }
    const ownSteps = stepsOf(own);
    for (const step of stepsOf(other)) {
      if (ownSteps.some((multiple) => divides(step, multiple))) continue;
      const hint = { not: { multipleOf: step } };
      const isType = step === 1 && isTypedInteger(other);
      const steps = settingsOf(own, 'multipleOf').join(' and ') || undefined;
      gaps.push(
        isType
          ? this.#setting('limit', 'type', [own, other], ['number', 'integer'], hint)
          : this.#setting('other', 'multipleOf', [own, other], [steps, String(step)], hint),
      );
    }
    return gaps;
  }

  #sizes(own: Shape, other: Shape): Gap[] {
    const [min, max] = SIZE_KEYWORDS[own.type] ?? [];
    if (min === undefined || max === undefined) return [];
    const [[least, most], [lowest, highest]] = [sizeOf(own), sizeOf(other)];
    const show = (size: number): string | undefined =>
      size > 0 && size < Infinity ? String(size) : undefined;
    const gaps: Gap[] = [];
    // Required keys count towards an object's size, and have gaps of their own.
    const isAsked = settingsOf(other, min).includes(lowest);
    if (least < lowest && isAsked) {
      const settings = [show(least), String(lowest)] as const;
      gaps.push(this.#setting('limit', min, [own, other], settings, { [max]: lowest - 1 }));
    }
    if (most > highest) {
      const settings = [show(most), String(highest)] as const;
      gaps.push(this.#setting('limit', max, [own, other], settings, { [min]: highest + 1 }));
    }
    const isUnique = (shape: Shape): boolean => settingsOf(shape, 'uniqueItems').includes(true);
    if (own.type === 'array' && most > 1 && isUnique(other) && !isUnique(own)) {
      const hint = { minItems: 2, not: { uniqueItems: true } };
      gaps.push(this.#setting('limit', 'uniqueItems', [own, other], ['false', 'true'], hint));
    }
    return gaps;
  }

  #lists(own: Shape, other: Shape): Gap[] {
    const listed = other.parts.some(valuesOf) ? other.values : undefined;
    if (!listed || own.values?.every((value) => includesValue(listed, value))) return [];
    const settings = [undefined, listValues(listed)] as const;
    return [this.#setting('limit', 'enum', [own, other], settings, { not: { enum: [...listed] } })];
  }

  /** What the receiver asks, and only the very same words of the sender's can promise. */
  #facts(own: Shape, other: Shape): Gap[] {
    const isNew = (format: unknown): boolean =>
      FORMAT_SAMPLES.has(format) && !settingsOf(own, 'format').includes(format);
    // A new format says more than the pattern that spells it out, as Zod's do.
    const ofString = settingsOf(other, 'format').some(isNew) ? ['format'] : ['pattern', 'format'];
    const ofText = own.type === 'string' ? ofString : [];
    // OpenAPI 3.0 can only add null to a schema as a whole, rules and all.
    const ofValues = own.type === 'null' ? [] : ['contentEncoding', RULES, UNCHECKED];
    return [...ofText, ...ofValues].flatMap((keyword) => {
      const promised = settingsOf(own, keyword).flat();
      const asked = settingsOf(other, keyword).flat();
      const dropped = promised.filter((fact) => !asked.includes(fact));
      return asked
        .filter((fact) => !promised.some((one) => implies(one, fact)))
        .map((fact) => {
          if (keyword === UNCHECKED) {
            const verb = this.#isSenderOld ? 'has' : 'had';
            const message = `${verb} ${String(fact)}, which cannot be checked`;
            return this.#gap('other', message, other.parts, undefined);
          }
          const isChecked =
            keyword === 'pattern' || (keyword === 'format' && FORMAT_SAMPLES.has(fact));
          const hint = isChecked ? { not: { [keyword]: fact } } : undefined;
          const settings = [listValues(dropped) || undefined, JSON.stringify(fact)] as const;
          return this.#setting('other', keyword, [own, other], settings, hint);
        });
    });
  }

  #setting(
    kind: Gap['kind'],
    keyword: string,
    shapes: readonly Shape[],
    [own, other]: readonly [string | undefined, string | undefined],
    hint: JsonSchema | undefined,
  ): Gap {
    const exclusive = `exclusiveM${keyword.slice(1)}`;
    const parts = shapes.flatMap((shape) => shape.parts);
    const holders = parts.filter((part) => keyword in part || exclusive in part);
    const message = this.#changed(keyword, own, other);
    return this.#gap(kind, message, holders.length > 0 ? holders : parts, hint && (() => hint));
  }

  #changed(keyword: string, own: string | undefined, other: string | undefined): string {
    const [was, is] = this.#inOrder(own ?? 'not set', other ?? 'not set');
    return `${keyword} is ${is}, and was ${was}`;
  }

  #inOrder(own: string, other: string): [was: string, is: string] {
    return this.#isSenderOld ? [own, other] : [other, own];
  }

  /** `parts` are the schemas in which the change is written. */
  #gap(kind: Gap['kind'], message: string, parts: Schemas, hint: Gap['hint'], key = ''): Gap {
    const origins = new Set(parts.flatMap((part) => this.#pool.sourceOf(part)?.origin ?? []));
    const id = JSON.stringify([[...origins].sort(), key, message]);
    return { id, kind, path: '', message, hint };
  }
}

function partsNaming({ parts }: Shape, key: string): Schemas {
  return parts.filter(
    ({ required, properties = {} }) =>
      Object.hasOwn(properties, key) || (Array.isArray(required) && required.includes(key)),
  );
}

/** The schema of the objects that have such a value under a key. */
export function under(key: string, hint: JsonSchema): JsonSchema {
  return { required: [key], properties: { [key]: hint } };
}

function without(key: string): JsonSchema {
  return { properties: { [key]: NOTHING } };
}

/** A schema for the values that show any of some gaps, or else for the fallback's. */
function anyHint(gaps: readonly Gap[], fallback: JsonSchema): JsonSchema {
  const hints = gaps.slice(0, MAX_VALUES_SHOWN).flatMap(({ hint }) => (hint ? [hint()] : []));
  return { anyOf: [...hints, fallback] };
}

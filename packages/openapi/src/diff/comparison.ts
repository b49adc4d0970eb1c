// The one comparison of schemas: does every value that a sender's schema allows pass the receiver's?
// It answers from the structure alone, with a gap for each place where it cannot show that.
import { asSchema, isNothing, NOTHING } from '../json-schema/combine.js';
import { evaluate, includesValue } from '../json-schema/evaluate.js';
import { extensionFor, subschemas, valuesOf } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import type { DocumentReader } from '../read-document.js';
import { patternsOf, type Schemas, Shape } from '../values/shapes.js';
import {
  anyHint,
  changed,
  compareKeywords,
  type Gap,
  gapOf,
  isHard,
  listValues,
  within,
  worded,
} from './gaps.js';
import { DEFAULT, type SchemaPool, SOURCES } from './schema-pool.js';

/** The bounds on one comparison: pairs of shapes, nesting, and passes over a recursive schema. */
const MAX_STEPS = 200_000;
const MAX_DEPTH = 250;
const MAX_PASSES = 20;

/** A shape is split into at most this many pieces, to fit them to several members of a union. */
const MAX_PIECES = 64;

/** How far down to look for a required part that can have no value. */
const EMPTINESS_DEPTH = 3;

/** Keywords whose meaning depends on their neighbours. Only the same schema can promise them. */
const CONTEXTUAL = [
  'unevaluatedProperties',
  'unevaluatedItems',
  'minContains',
  'maxContains',
  '$dynamicRef',
];

/** Keywords with schemas that a validator does not apply, but that the server does in some way. */
const DESCRIPTIVE = [
  'contentSchema',
  ...['allOf', 'not', 'if', 'oneOf', 'patternProperties'].map(extensionFor),
];

class TooComplex extends Error {}

/** A sender's shape, and the receiver's shape that comes closest to holding it. */
interface Match {
  readonly shape: Shape;
  readonly partner: Shape | undefined;
  readonly gaps: readonly Gap[];
}

function costOf(gaps: readonly Gap[]): number {
  return gaps.reduce((cost, gap) => cost + (isHard(gap) ? 1000 : 1), 0);
}

function idOf({ origin, words }: Gap): string {
  return origin + words[0];
}

/** One of each gap, at its shortest path. A recursive schema reaches the same gap endlessly. */
function distinct(gaps: readonly Gap[]): Gap[] {
  const byId = new Map<string, Gap>();
  for (const gap of gaps) {
    const id = idOf(gap);
    if (gap.path.length < (byId.get(id)?.path.length ?? Infinity)) byId.set(id, gap);
  }
  return [...byId.values()];
}

/** Compares the schemas of one document, the sender, with those of the other. */
export class Comparison {
  readonly #pool: SchemaPool;
  readonly #sender: DocumentReader;
  /** The results that are final, those of this pass, and the latest of any pass. */
  readonly #settled = new Map<string, readonly Gap[]>();
  readonly #fresh = new Map<string, readonly Gap[]>();
  readonly #guesses = new Map<string, readonly Gap[]>();
  /** The pairs that are being compared, and whether a cycle has used the guess for each. */
  readonly #open = new Map<string, boolean>();
  readonly #testedForEmptiness = new Set<Shape>();
  readonly #tags = new Map<Shape, Map<string, unknown[]>>();
  #guessedWrong = false;
  #steps = 0;

  constructor(pool: SchemaPool, sender: DocumentReader) {
    this.#pool = pool;
    this.#sender = sender;
  }

  /** The gaps between two schemas. A cycle guesses its result, until a pass confirms every guess. */
  compare(sent: JsonSchema, received: JsonSchema): readonly Gap[] {
    this.#steps = 0;
    try {
      for (let pass = 0; pass < MAX_PASSES; pass++) {
        this.#guessedWrong = false;
        this.#fresh.clear();
        const gaps = this.#compare([sent], [received]);
        if (this.#guessedWrong) continue;
        for (const [key, result] of this.#fresh) this.#settled.set(key, result);
        return gaps;
      }
    } catch (error) {
      if (!(error instanceof TooComplex)) throw error;
      this.#open.clear();
      this.#testedForEmptiness.clear();
    }
    return [tooComplex([sent], [received])];
  }

  /** The gap between the defaults of a value that may be left out. */
  compareDefaults(sent: Schemas, received: Schemas): Gap[] {
    const [own, other] = [sent, received].map((schemas) =>
      this.#pool.shapes
        .of(schemas)
        ?.flatMap(({ parts }) => parts)
        .find((part) => DEFAULT in part),
    );
    if (!own || (other && includesValue([own[DEFAULT]], other[DEFAULT]))) return [];
    const words = changed('default', listValues([own[DEFAULT]]), JSON.stringify(other?.[DEFAULT]));
    return [gapOf('default', words, [own, other ?? own])];
  }

  #compare(sent: Schemas, received: Schemas): readonly Gap[] {
    const { shapes } = this.#pool;
    const isSame = (schema: JsonSchema, at: number): boolean =>
      this.#pool.isSame(schema, asSchema(received[at]));
    if (received.length === 0 || (sent.length === received.length && sent.every(isSame))) return [];

    const key = `${shapes.keyOf(sent)}/${shapes.keyOf(received)}`;
    const known = this.#settled.get(key) ?? this.#fresh.get(key);
    if (known) return known;
    const guess = this.#guesses.get(key) ?? [];
    if (this.#open.has(key)) {
      this.#open.set(key, true);
      return guess;
    }
    if (this.#open.size > MAX_DEPTH) throw new TooComplex();

    this.#open.set(key, false);
    const [own, others] = [shapes.of(sent), shapes.of(received)];
    const gaps =
      own && others ? distinct(this.#compareUnions(own, others)) : [tooComplex(sent, received)];
    const signatureOf = (list: readonly Gap[]): string => list.map(idOf).sort().join();
    if (this.#open.get(key) && signatureOf(gaps) !== signatureOf(guess)) this.#guessedWrong = true;
    this.#open.delete(key);
    this.#guesses.set(key, gaps);
    this.#fresh.set(key, gaps);
    return gaps;
  }

  #compareUnions(own: readonly Shape[], others: readonly Shape[]): Gap[] {
    const matches = own.flatMap((shape) => this.#match(shape, own, others));
    const lowestCosts = new Map<Shape | undefined, number>();
    for (const { partner, gaps } of matches) {
      lowestCosts.set(partner, Math.min(costOf(gaps), lowestCosts.get(partner) ?? Infinity));
    }
    return matches.flatMap(({ shape, partner, gaps }) => {
      if (partner === undefined || costOf(gaps) === lowestCosts.get(partner)) return gaps;
      // Another member is the partner's earlier or later form, so this one stands alone.
      const hard = gaps.filter(isHard);
      return hard.length === 0 ? [] : [this.#memberGap(shape, hard)];
    });
  }

  /** A member of the sender's union that the receiver has no counterpart for. */
  #memberGap(shape: Shape, gaps: readonly Gap[]): Gap {
    const tags = [...this.#tagsOf(shape)].sort((one, other) => one[1].length - other[1].length);
    const tag = tags[0] ? ` with ${JSON.stringify(tags[0][0])}: ${listValues(tags[0][1])}` : '';
    const words = worded(
      'an alternative was removed: ',
      'an alternative was added: ',
      shape.type + tag,
    );
    return gapOf('other', words, shape.parts, () => anyHint(gaps, shape.schema));
  }

  #match(shape: Shape, own: readonly Shape[], others: readonly Shape[]): Match[] {
    const ofType = others.filter(({ type }) => type === shape.type);
    const alone = (gaps: Gap[]): Match => ({ shape, partner: undefined, gaps });
    const isUnion =
      ofType.length > 1 || own.some((one) => one !== shape && one.type === shape.type);
    const rivals = isUnion ? this.#rivalsOf(shape, ofType) : ofType;
    let match: Match | undefined;
    if (ofType.length === 0) match = alone([typeGap(shape, own, others)]);
    else if (shape.values) match = alone(this.#compareValues(shape, shape.values, ofType));
    else match = this.#closest(shape, rivals);
    if (match && !match.gaps.some(isHard)) return [match];
    if (this.#isEmpty(shape, EMPTINESS_DEPTH)) return [];
    if (!match) return [alone([this.#memberGap(shape, [])])];
    if (rivals.length < 2) return [match];

    const pieces = this.#split(shape, match.gaps).flatMap((piece) =>
      this.#match(piece, own, others),
    );
    if (pieces.length > 0 && !pieces.some(({ gaps }) => gaps.some(isHard))) return pieces;
    // An example must miss the other members too.
    const missesAll = { not: { anyOf: rivals.map(({ schema }) => schema) } };
    return [{ ...match, gaps: within(match.gaps, (hint) => ({ allOf: [hint, missesAll] })) }];
  }

  #closest(shape: Shape, rivals: readonly Shape[]): Match | undefined {
    let best: Match | undefined;
    for (const partner of rivals) {
      const gaps = this.#compareShapes(shape, partner);
      if (!best || costOf(gaps) < costOf(best.gaps)) best = { shape, partner, gaps };
      if (gaps.length === 0) break;
    }
    return best;
  }

  /** The listed values of each required key. Members of a union are told apart by them. */
  #tagsOf(shape: Shape): Map<string, unknown[]> {
    let tags = this.#tags.get(shape);
    if (tags === undefined) {
      tags = new Map();
      for (const key of shape.required) {
        const inner = this.#pool.shapes.of(shape.property(key));
        const values = inner?.flatMap((one) => one.values ?? [undefined]);
        if (values && !values.includes(undefined)) tags.set(key, values);
      }
      this.#tags.set(shape, tags);
    }
    return tags;
  }

  /**
   * The members of a union that may hold a shape. Clients choose a member by its tags, so one with
   * the same tags must hold it, even beside a member that takes any object.
   */
  #rivalsOf(shape: Shape, members: readonly Shape[]): Shape[] {
    const rivals = members.filter((member) => !this.#differByTag(shape, member));
    const tags = [...this.#tagsOf(shape)].filter(([, values]) => values.length === 1);
    const hasTags = (rival: Shape): boolean =>
      tags.every(([key]) => this.#tagsOf(rival).get(key)?.length === 1);
    return rivals.some(hasTags) ? rivals.filter(hasTags) : rivals;
  }

  #differByTag(first: Shape, second: Shape): boolean {
    const others = this.#tagsOf(second);
    return [...this.#tagsOf(first)].some(([key, values]) => {
      const allowed = others.get(key);
      return allowed !== undefined && !values.some((value) => includesValue(allowed, value));
    });
  }

  /** An object's shape, in pieces by the value or the type under a key that has a gap. */
  #split(shape: Shape, gaps: readonly Gap[]): readonly Shape[] {
    const { shapes } = this.#pool;
    for (const key of shape.type === 'object' ? shape.keys : []) {
      if (!gaps.some((gap) => isHard(gap) && gap.path === stepTo(key))) continue;
      const inner = shapes.of(shape.property(key)) ?? [];
      const types = new Set(inner.filter((one) => !one.values).map(({ type }) => type));
      const listed = inner.flatMap((one) => (types.has(one.type) ? [] : (one.values ?? [])));
      if (listed.some((value) => typeof value === 'object' && value !== null)) continue;
      const choices: JsonSchema[] = [
        ...[...new Set(listed)].map((value) => ({ const: value })),
        ...[...types].map((type) => ({ type })),
      ];
      if (choices.length < 2 || choices.length > MAX_PIECES) continue;
      const anyOf = choices.map((choice) => ({ properties: { [key]: choice } }));
      return shapes.of([{ anyOf }, shape.schema]) ?? [];
    }
    return [];
  }

  /** Whether the structure shows that a shape has no value at all. */
  #isEmpty(shape: Shape, depth: number): boolean {
    if (shape.values || depth === 0 || this.#testedForEmptiness.has(shape)) return false;
    const { shapes } = this.#pool;
    const allowsNothing = (schemas: Schemas): boolean =>
      shapes.of(schemas)?.every((inner) => this.#isEmpty(inner, depth - 1)) === true;
    const isCovered = (excluded: JsonSchema): boolean => {
      const whole = new Shape(shape.type, shape.parts, [], shapes.resolve);
      const covers = (other: Shape): boolean =>
        other.type === shape.type &&
        !this.#differByTag(shape, other) &&
        !this.#compareShapes(whole, other).some(isHard);
      return shapes.of([excluded])?.some(covers) === true;
    };
    const parts = [...shape.required].map((key) => shape.property(key));
    if (shape.type === 'array' && shape.size[0] > 0) parts.push(shape.item(0));
    this.#testedForEmptiness.add(shape);
    const isEmpty = parts.some(allowsNothing) || shape.excluded.some(isCovered);
    this.#testedForEmptiness.delete(shape);
    return isEmpty;
  }

  #compareValues(shape: Shape, values: readonly unknown[], rivals: readonly Shape[]): Gap[] {
    const passes = (rival: Shape, value: unknown): boolean | undefined =>
      evaluate(rival.schema, value, this.#pool.shapes.resolve);
    const holds = (rival: Shape, value: unknown): boolean =>
      passes(rival, value) ??
      // `evaluate` knows no format and no rule, but the sender may have the same ones.
      this.#compareShapes(shape, rival).every((gap) => gap.kind === 'limit' && gap.path === '');
    const missing = values.filter((value) => !rivals.some((rival) => holds(rival, value)));
    if (missing.length === 0) return [];
    // Say "maximum is 5" and not "no longer allows 6, 7, 8" where no list was written.
    const lists = [shape, ...rivals].flatMap(({ parts }) => parts.filter(valuesOf));
    const isRefused = (value: unknown): boolean =>
      rivals.every((rival) => passes(rival, value) === false);
    const isListed = lists.length > 0 && missing.some(isRefused);
    const named = isListed ? [] : this.#closest(shape, rivals)?.gaps;
    if (named?.length) return within(named, (hint) => ({ allOf: [hint], enum: missing }));
    const words = worded('no longer', 'also', ` allows ${listValues(missing)}`);
    return [gapOf('other', words, lists, () => ({ enum: missing }))];
  }

  /** The gaps between two shapes of one type. Each hint keeps to the sender's shape. */
  #compareShapes(own: Shape, other: Shape): Gap[] {
    if (++this.#steps > MAX_STEPS) throw new TooComplex();
    const gaps = [
      ...compareKeywords(own, other),
      ...(own.type === 'object' ? this.#compareFields(own, other) : []),
      ...(own.type === 'object' ? this.#compareOtherKeys(own, other) : []),
      ...(own.type === 'array' ? this.#compareItems(own, other) : []),
      ...other.parts.flatMap((part) => this.#compareOpaque(own, part)),
      ...other.excluded.flatMap((excluded) => this.#compareExclusion(own, other, excluded)),
    ];
    return within(gaps, (hint) => ({ allOf: [hint, own.schema] }));
  }

  #compareOpaque(own: Shape, part: JsonSchema): Gap[] {
    const isPromisedBy = (keyword: string, one: JsonSchema): boolean => {
      if (CONTEXTUAL.includes(keyword)) return this.#pool.isSame(one, part);
      const left = subschemas({ [keyword]: one[keyword] });
      const right = subschemas({ [keyword]: part[keyword] });
      const isEquivalent = (schema: JsonSchema, at: number): boolean => {
        const other = [asSchema(right[at])];
        return this.#compare([schema], other).length + this.#compare(other, [schema]).length === 0;
      };
      return left.length === right.length && left.every(isEquivalent);
    };
    return [...CONTEXTUAL, ...DESCRIPTIVE]
      .filter((keyword) => keyword in part && !own.parts.some((one) => isPromisedBy(keyword, one)))
      .map((keyword) =>
        gapOf('other', worded('', '', `a schema with ${keyword} changed`), [part], () => ({})),
      );
  }

  /** The receiver's `not`, another member of its `oneOf`, or the test of its `if`. */
  #compareExclusion(own: Shape, other: Shape, excluded: JsonSchema): Gap[] {
    const { shapes } = this.#pool;
    if (own.excluded.some((one) => this.#pool.isSame(one, excluded))) return [];
    const rivals = shapes.of([excluded])?.filter(({ type }) => type === own.type);
    if (rivals?.every((rival) => this.#differByTag(own, rival))) return [];
    const overlap = shapes.of([excluded, ...own.parts])?.filter(({ type }) => type === own.type);
    if (overlap?.every((shape) => this.#isEmpty(shape, EMPTINESS_DEPTH))) return [];
    const listed = valuesOf(excluded);
    const words = worded(
      'now',
      'no longer',
      ` excludes ${listed ? listValues(listed) : 'some values'}`,
    );
    return [gapOf('other', words, [...own.parts, ...other.parts], () => excluded)];
  }

  #compareItems(own: Shape, other: Shape): Gap[] {
    const rest = Math.max(own.prefixLength, other.prefixLength);
    const count = Math.min(rest + 1, own.size[1], Math.max(other.size[1], 0));
    return Array.from({ length: count }, (_, index) => {
      const place = (hint: JsonSchema): JsonSchema => ({
        minItems: index + 1,
        prefixItems: [...Array<JsonSchema>(index).fill({}), hint],
      });
      const gaps = this.#compare(own.item(index), other.item(index));
      return within(gaps, place, index === rest ? '/*' : `/${index}`);
    }).flat();
  }

  #compareFields(own: Shape, other: Shape): Gap[] {
    const [ownKeys, otherKeys] = [own.keys, other.keys];
    const [ownRequired, otherRequired] = [own.required, other.required];
    // A sender that lists its fields, and says nothing of other keys, sends no others.
    const sendsOnlyItsFields =
      own.parts.some((part) => part.properties && SOURCES.get(part)?.document === this.#sender) &&
      own.parts.every((part) => !('additionalProperties' in part || 'patternProperties' in part));

    return [...new Set([...ownKeys, ...otherKeys])].flatMap((key) => {
      const [sent, received] = [own.property(key), other.property(key)];
      const isMissing = otherRequired.has(key) && !ownRequired.has(key);
      const [isOwn, isOthers] = [declares(own, key), declares(other, key)];
      const gaps: Gap[] = [];
      const add = (
        kind: Gap['kind'],
        words: Gap['words'],
        where: Shape,
        hint?: Gap['hint'],
      ): void => void gaps.push(gapOf(kind, words, partsNaming(where, key), hint, key));
      const without = (): JsonSchema => ({ properties: { [key]: NOTHING } });
      if (isOthers && !isOwn) {
        if (isMissing) add('requiredField', ['added, and required', 'removed'], other, without);
        else add('field', ['added', 'removed'], other);
      } else if (isMissing) {
        add(
          'other',
          ['is required, and was optional', 'is optional, and was required'],
          other,
          without,
        );
      } else if (isOthers && !ownRequired.has(key)) {
        gaps.push(...this.compareDefaults(sent, received));
      }

      const inner = ownKeys.has(key) || !sendsOnlyItsFields ? this.#compare(sent, received) : [];
      if (isOwn && !isOthers && inner.some(isHard)) {
        const words = worded('removed', 'added', ', where other keys are restricted');
        add('other', words, own, () => under(key, anyHint(inner, {})));
      } else gaps.push(...within(inner, (hint) => under(key, hint)));
      return within(gaps, (hint) => hint, stepTo(key));
    });
  }

  /** Compares the names and values of the keys that neither side names. */
  #compareOtherKeys(own: Shape, other: Shape): Gap[] {
    const { generator, shapes } = this.#pool;
    const ownNames = [STRING, ...own.settings('propertyNames').map(asSchema)];
    const named = { not: { enum: [...own.keys, ...other.keys] } };
    const nameFor = (...schemas: JsonSchema[]): string =>
      String(generator.generate([...ownNames, ...schemas], 0));

    const isClosed = shapes.of(otherValuesOf(own, undefined, []))?.length === 0;
    const names = isClosed ? [{ enum: [...own.keys] }] : ownNames;
    const inNames = this.#compare(names, other.settings('propertyNames').map(asSchema));
    const gaps = within(inNames, (hint) => ({ required: [nameFor(hint)] }), '/(key)');
    for (const part of other.parts) {
      const patterns = patternsOf(part).map(([pattern]) => pattern);
      const classes: [string | undefined, unknown][] = [
        ...patternsOf(part),
        [undefined, part.additionalProperties],
      ];
      for (const [pattern, schema] of classes) {
        if (schema === undefined) continue;
        const sent = otherValuesOf(own, pattern, pattern === undefined ? patterns : []);
        const keys = pattern
          ? { pattern }
          : { not: { anyOf: patterns.map((one) => ({ pattern: one })) } };
        // The value may be possible only under one of the sender's patterns.
        const ownKeys = [{}, ...own.parts.flatMap(patternsOf).map(([one]) => ({ pattern: one }))];
        const place = (hint: JsonSchema): JsonSchema => ({
          anyOf: ownKeys.map((ownKey) => under(nameFor(named, keys, ownKey), hint)),
        });
        const inner = this.#compare(sent, [asSchema(schema)]);
        if (schema === false && inner.length > 0) {
          const words = [
            'other keys are refused, and were allowed',
            'other keys are allowed, and were refused',
          ] as const;
          gaps.push(gapOf('other', words, [part], () => place({})));
        } else gaps.push(...within(inner, place, '/*'));
      }
    }
    return gaps;
  }
}

const STRING: JsonSchema = { type: 'string' };

/** Whether an object has a field. `properties` also serves to forbid a key. */
function declares({ parts }: Shape, key: string): boolean {
  const schemas = parts.flatMap(({ properties = {} }) =>
    Object.hasOwn(properties, key) ? [asSchema(properties[key])] : [],
  );
  return schemas.length > 0 && !schemas.some(isNothing);
}

function partsNaming({ parts }: Shape, key: string): Schemas {
  return parts.filter(
    ({ required, properties = {} }) =>
      Object.hasOwn(properties, key) || (Array.isArray(required) && required.includes(key)),
  );
}

/** The schema of the objects that have such a value under a key. */
function under(key: string, hint: JsonSchema): JsonSchema {
  return { required: [key], properties: { [key]: hint } };
}

function typeGap(shape: Shape, own: readonly Shape[], others: readonly Shape[]): Gap {
  const [ownTypes, otherTypes] = [own, others].map((shapes) => {
    const types = new Set(
      shapes.map(({ type, isInteger }) => (type === 'number' && isInteger ? 'integer' : type)),
    );
    return types.size >= 6 ? 'any' : [...types].join(' or ') || 'none';
  });
  const parts = [...own, ...others].flatMap((one) => one.parts);
  const typed = parts.filter((part) => part.type ?? valuesOf(part));
  return gapOf('type', changed('type', ownTypes, otherTypes), typed, () => shape.schema);
}

function tooComplex(sent: Schemas, received: Schemas): Gap {
  const words = worded('', '', 'changed, and has too many alternatives or levels to compare');
  return gapOf('other', words, [...sent, ...received], () => ({ allOf: [...sent] }));
}

function stepTo(key: string): string {
  return `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

/** The schemas of the values under unnamed keys that match a pattern, and none of some others. */
function otherValuesOf(shape: Shape, pattern: string | undefined, missed: string[]): Schemas {
  return shape.parts.flatMap((part) => {
    const patterns = patternsOf(part).filter(([source]) => !missed.includes(source));
    const certain = patterns.find(([source]) => source === pattern);
    if (certain) return [asSchema(certain[1])];
    if (part.additionalProperties === undefined) return [];
    const possible = [part.additionalProperties, ...patterns.map(([, schema]) => schema)];
    return possible.length > 1 ? [{ anyOf: possible.map(asSchema) }] : possible.map(asSchema);
  });
}

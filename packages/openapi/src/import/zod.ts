// Zod's own conversion to JSON Schema takes five passes, and would be the largest cost of a boot.
// This one takes a single pass over the definitions, and asks Zod only for the keywords of a leaf.
import { bigint, date, literal, oneOf, type Validator } from '@stipule/core';
import { isEqual } from '@stipule/core/internal';
import { hasOnly } from '../json-schema/combine.js';
import { toJsonText } from '../json-schema/json-value.js';
import {
  ANNOTATIONS,
  holdsSchemas,
  isObject,
  omitKeywords,
  RULES,
  subschemas,
  valuesOf,
} from '../json-schema/keywords.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { isShared, share } from '../plain/shared.js';
import { MARKS, marksOf } from '../plain/written.js';
import {
  acceptDescribed,
  addRule,
  asItIs,
  type Conversion,
  mark,
  markCheck,
  markNative,
  markNoJson,
  ONE_WAY,
  restoreFlags,
  upload,
  validatorOf,
  type Vendor,
} from './conversion.js';
import { escapeKey, type Keywords } from './parts.js';
import type { LibraryIssue, Result, Run } from './standard-schema.js';
import {
  type Check,
  type Definition,
  findCopied,
  fixedDefault,
  hasId,
  hasMetadata,
  isAsync,
  isBlank,
  isOptional,
  isPreprocess,
  KEYWORD_CHECKS,
  mayBeUndefined,
  metadataOf,
  type Parsed,
  placeOfLeaf,
  someStep,
  type Zod,
} from './zod-definition.js';

const LEAF_CONTEXT = { target: 'draft-2020-12', unrepresentable: 'any' };
const LEAF_PLACE = { path: [], schemaPath: [] };

const WITHOUT_JSON = new Set(['custom', 'map', 'set', 'symbol', 'function', 'nan']);
const BOUNDS = new Map([
  ['greater_than', ['exclusiveMin', 'min']],
  ['less_than', ['exclusiveMax', 'max']],
]);
const NUMERIC_KEYS = new Map<unknown, string>([
  ['integer', '^-?\\d+$'],
  ['number', '^-?\\d+(?:\\.\\d+)?$'],
]);

const KEYWORD_TYPES = new Set(['string', 'number', 'array', 'tuple']);

function toResult(parsed: Parsed): Result {
  return parsed.success ? { value: parsed.data } : parsed.error;
}

function encoderOf(schema: Zod): Run {
  return (value) => toResult(schema.safeEncode(value));
}

function nativeOf(schema: Zod, json: Keywords): Validator | undefined {
  const { type, checks = [], values = [] } = schema._zod.def;
  const made =
    type === 'custom' && findCopied(schema, ({ _zod }) => _zod.bag.Class)?._zod.bag.Class;
  if (type === 'bigint' || type === 'date' || made === Date) {
    const bounds: Record<string, unknown> = {};
    for (const { _zod } of checks) {
      const name = BOUNDS.get(_zod.def.check)?.[Number(_zod.def.inclusive)];
      if (name) bounds[name] = _zod.def.value;
    }
    return type === 'bigint' ? bigint(bounds) : date(bounds);
  }
  if (values.some((value) => typeof value === 'bigint')) {
    // Zod has written them as numbers.
    for (const name of ['const', 'enum']) delete json[name];
    return values.length === 1
      ? literal(values[0] ?? null)
      : oneOf(values.filter((value) => value !== undefined));
  }
  if (type !== 'file' && made !== File) return undefined;
  const types = [json, ...(json.anyOf ?? [])].flatMap(({ contentMediaType: name }) => name ?? []);
  const native = upload({ maxSize: json.maxLength, types: types.length > 0 ? types : undefined });
  for (const name of ['anyOf', 'minLength', 'maxLength', 'contentEncoding']) delete json[name];
  return native;
}

function convertLeaf(schema: Zod): Keywords {
  const { type } = schema._zod.def;
  if (type === 'undefined' || type === 'void') return { not: {} };
  const json: Keywords = {};
  schema._zod.processJSONSchema(LEAF_CONTEXT, json, LEAF_PLACE);
  const native = nativeOf(schema, json);
  if (native) return markNative(json, native);
  return WITHOUT_JSON.has(type) ? markNoJson(json, type) : json;
}

/** Adds the bounds of an array's length, which Zod would only give along with its items. */
function withLengths(json: Keywords, { checks = [] }: Definition): Keywords {
  for (const { _zod } of checks) {
    // Cast: a check of a length has one of these.
    const { length, minimum = length, maximum = length } = _zod.def as { [name: string]: unknown };
    if (typeof minimum === 'number') json.minItems = Math.max(minimum, json.minItems ?? 0);
    if (typeof maximum === 'number') json.maxItems = Math.min(maximum, json.maxItems ?? maximum);
  }
  return json;
}

function unite(
  { inclusive, discriminator: key, options }: Definition,
  members: Keywords[],
): Keywords {
  if (inclusive !== false) return { anyOf: members };
  if (key === undefined) return { oneOf: members };
  const tags = options.flatMap(({ _zod }, index) =>
    Array.from(_zod.propValues?.[key] ?? [], (tag) => [tag, index] as const),
  );
  // OpenAPI's `discriminator` maps text tags to components, so every member must be one.
  const isMapped = tags.every(([tag, at]) => typeof tag === 'string' && members[at]?.$ref);
  if (!isMapped) return { oneOf: members };
  return mark(
    { oneOf: members },
    { tag: { key, indexes: Object.fromEntries(tags) as Record<string, number> } },
  );
}

function runCheck({ _zod }: Check): Run {
  return (value) => {
    const found: Partial<LibraryIssue>[] = [];
    const pending = _zod.check({ value, issues: found });
    if (pending instanceof Promise) return pending.then(() => ({ value }));
    const issues = found.map((issue) => {
      const message = issue.message ?? _zod.def.error?.(issue);
      return { ...issue, message: typeof message === 'string' ? message : 'Invalid input' };
    });
    return issues.length > 0 ? { issues } : { value };
  };
}

/** The keywords that a reference stands for, as far as they are known yet. */
function resolve(json: Keywords): Keywords {
  const { target, ...marks } = json[MARKS] ?? {};
  if (target?.schema === undefined) return json;
  return mark({ ...resolve(target.schema), ...omitKeywords(json, ['$ref', MARKS]) }, marks);
}

/** A copy of a named schema refers to it, and says only how it differs. */
function asCopy(json: Keywords, reference: Keywords, metadata: Keywords): Keywords {
  const theirs = resolve(reference);
  // What is inside is the same, but may have been converted twice. `allOf` also holds patterns.
  const isInside = (name: string): boolean =>
    holdsSchemas(name) && name !== 'allOf' && name in theirs && !(name in metadata);
  const same = Object.keys(json).filter(
    (name) => isInside(name) || isEqual(json[name], theirs[name]),
  );
  return mark({ ...omitKeywords(json, same), $ref: reference.$ref }, { ...reference[MARKS] });
}

/** The key of a record may be a number, which is text in JSON. */
function asText(key: JsonSchema): JsonSchema {
  const resolved = resolve(key);
  if (resolved.anyOf) return { anyOf: resolved.anyOf.map(asText) };
  const [values, pattern] = [valuesOf(resolved), NUMERIC_KEYS.get(resolved.type)];
  if (values && resolved.type !== 'string') return { type: 'string', enum: values.map(String) };
  return pattern ? { type: 'string', pattern } : key;
}

/** Zod refuses a key only if both sides do, where in an `allOf` each would refuse the other's. */
function intersect(sides: Keywords[]): Keywords {
  const opened = (side: JsonSchema): JsonSchema => {
    const json = resolve(side);
    if (json.additionalProperties === false) return omitKeywords(json, ['additionalProperties']);
    const [anyOf, oneOf] = [side.anyOf?.map(opened), side.oneOf?.map(opened)];
    return { ...side, ...(anyOf && { anyOf }), ...(oneOf && { oneOf }) };
  };
  const objects = sides.map(resolve);
  const keys = new Set(objects.flatMap(({ properties = {} }) => Object.keys(properties)));
  const isClosed = objects.every(({ additionalProperties }) => additionalProperties === false);
  return { allOf: sides.map(opened), ...(isClosed && { propertyNames: { enum: [...keys] } }) };
}

/** The paths of the fields that have a flag. The path of the value itself is empty. */
function placesOf(flag: string, root: JsonSchema): string[] {
  const places: string[] = [];
  const reached = new Map([[root, '']]);
  for (const [json, path] of reached) {
    const reach = (inner: unknown, step = ''): unknown =>
      isObject(inner) && !reached.has(inner) && reached.set(inner, path + step);
    const { properties = {}, additionalProperties, ...rest } = json;
    for (const [key, field] of Object.entries(properties)) {
      // A copy, since one schema may stand under several keys. Nothing shared has a flag.
      if (!isShared(field)) reach({ ...field }, `/${key}`);
    }
    reach(additionalProperties, '/*');
    for (const inner of [...subschemas(rest), marksOf(json).target?.schema]) reach(inner);
    if (json[flag] === true) places.push(path);
  }
  return places;
}

// What a schema can hold, at any depth.
const TRANSFORM = 1;
const OWN_FUNCTION = 2;
const CYCLE = 4;

/** A schema that has been met. */
interface Entry {
  /** What stands for it. While it is being converted, that can only be a reference. */
  json: Keywords | undefined;
  /** The target of that reference, if it has an id or holds itself. */
  schema: Keywords | undefined;
  holds: number;
}

/** The schemas with a reference. Many routes use these, and each is converted only once. */
const models = { input: new WeakMap<Zod, Entry>(), output: new WeakMap<Zod, Entry>() };

/** What stands for a schema that has been met. A reference leads to its target by a mark. */
function referTo(schema: Zod, target: Entry): Keywords {
  if (target.json) return target.json;
  const name = metadataOf(schema).id ?? 'Recursive';
  return (target.json = mark({ $ref: `#/$defs/${escapeKey(name)}` }, { target }));
}

function firstFitOf(schema: Zod, entry: Entry): Run {
  const [encode, validate] = [encoderOf(schema), validatorOf(schema)];
  return (value) => (entry.holds & TRANSFORM ? encode(value) : validate(value));
}

/** Whether the far side of a pipe is the one that travels. */
function travelsOut(def: Definition, io: Io, isCodec: boolean): boolean {
  // Beside `z.unknown()`, the other side is all that is known of the value.
  if (io === 'input') return isPreprocess(def) || (isBlank(def.in) && !def.transform);
  // A codec is sent in the form in which it is received.
  return !isCodec && !isBlank(def.out);
}

/** Converts one schema and all that is inside it. The result of each is shared, so none changes. */
class Converter {
  readonly #entries = new Map<Zod, Entry>();
  /** What has been met so far inside the current schema. */
  #holds = 0;

  constructor(
    private readonly root: Zod,
    private readonly io: Io,
  ) {}

  convertRoot(): Pick<Conversion, 'json' | 'mayAwait'> {
    const json = this.convert(this.root);
    this.#entries.forEach((entry, schema) => {
      // A member of a cycle was finished before all that it leads to.
      if (entry.holds & CYCLE) entry.holds |= this.#holds;
      if (entry.schema) models[this.io].set(schema, entry);
    });
    return { json, mayAwait: (this.#holds & OWN_FUNCTION) !== 0 };
  }

  convert(schema: Zod): Keywords {
    const place = placeOfLeaf(schema, this.io);
    if (place?.value) return place.value;
    const json = this.#convertOnce(schema);
    // One that holds a function of Zod's is not shared.
    if (place && isShared(json)) place.value = json;
    return json;
  }

  #convertOnce(schema: Zod): Keywords {
    const known = this.#entries.get(schema) ?? models[this.io].get(schema);
    if (known) {
      this.#holds |= known.holds;
      return referTo(schema, known);
    }
    const entry: Entry = { json: undefined, schema: undefined, holds: CYCLE };
    this.#entries.set(schema, entry);
    const outer = this.#holds;
    this.#holds = 0;
    const json = this.#describe(schema);
    entry.holds = this.#holds;
    this.#holds |= outer;
    if (entry.json === undefined && !hasId(schema)) return (entry.json = share(json));
    entry.schema = json;
    return referTo(schema, entry);
  }

  #describe(schema: Zod): Keywords {
    const stated = schema._zod.toJSONSchema?.();
    const json = stated ? { ...stated } : this.#convertType(schema);
    // The registry merges the metadata of all copies, even if none has any.
    const isDescribed = findCopied(schema, hasMetadata) !== undefined;
    if (isDescribed) {
      Object.assign(json, omitKeywords(metadataOf(schema), ['id']));
    }
    this.#markChecks(schema, json);
    acceptDescribed(json);
    if (this.#holds & TRANSFORM) {
      // These are values of the output, which is not what travels.
      if (schema._zod.def.type !== 'prefault') delete json.default;
      delete json.examples;
    }
    const original = isDescribed && findCopied(schema._zod.parent, hasId);
    return original ? asCopy(json, this.convert(original), metadataOf(schema)) : json;
  }

  #all(schemas: readonly Zod[]): Keywords[] {
    return schemas.map((schema) => this.convert(schema));
  }

  #convertType(schema: Zod): Keywords {
    const { def } = schema._zod;
    switch (def.type) {
      case 'object':
        return this.#object(def);
      case 'array':
        return withLengths({ type: 'array', items: this.convert(def.element) }, def);
      case 'tuple':
        return withLengths(this.#tuple(def), def);
      case 'record':
        return this.#record(def);
      case 'union':
      case 'intersection': {
        const json =
          def.type === 'union'
            ? unite(def, this.#all(def.options))
            : intersect(this.#all([def.left, def.right]));
        if (this.io === 'input') return json;
        // The codec of one side would drop the keys of the other.
        const hasCodec = json.allOf?.some((side) => resolve(side)[MARKS]?.encode);
        if (hasCodec) mark(json, { encode: encoderOf(schema) });
        // Cast: it is being converted. In a cycle, what it holds is known only afterwards.
        return mark(json, { first: firstFitOf(schema, this.#entries.get(schema) as Entry) });
      }
      case 'nullable': {
        const inner = this.convert(def.innerType);
        const type = hasOnly(inner, 'type')
          ? [inner.type ?? [], 'null' as const].flat()
          : undefined;
        return type ? { type: [...new Set(type)] } : { anyOf: [inner, { type: 'null' }] };
      }
      case 'default':
      case 'prefault':
      case 'catch': {
        const isShown = def.type !== 'prefault' || this.io === 'input';
        const fill = isShown ? fixedDefault(def) : undefined;
        return { ...this.convert(def.innerType), ...(fill !== undefined && { default: fill }) };
      }
      // Zod's `readonly()` freezes the output, which is not what `readOnly` means.
      case 'readonly':
      case 'optional':
      case 'nonoptional':
      case 'promise':
        return { ...this.convert(def.innerType) };
      case 'lazy':
        return { ...this.convert(schema._zod.innerType) };
      case 'pipe':
      case 'transform':
        return this.#pipe(schema);
      default:
        return convertLeaf(schema);
    }
  }

  /** An output is left open: otherwise each new field would be a breaking change for clients. */
  #object({ shape, catchall }: Definition): Keywords {
    const required: string[] = [];
    // Without a prototype `__proto__` is a plain key, and V8 makes no hidden class for each name.
    const properties = Object.create(null) as Record<string, Keywords>;
    for (const key of Object.keys(shape)) {
      // Cast: the key is the shape's.
      const field = shape[key] as Zod;
      const isLeftOut = this.io === 'output' && mayBeUndefined(field, this.io);
      if (!isLeftOut && !isOptional(field, this.io)) required.push(key);
      properties[key] = this.convert(field);
    }
    const json: Keywords = { type: 'object', properties };
    if (required.length > 0) json.required = required;
    if (catchall) {
      json.additionalProperties = catchall._zod.def.type !== 'never' && this.convert(catchall);
    }
    return json;
  }

  #tuple({ items, rest }: Definition): Keywords {
    const minItems = items.findLastIndex((item) => !isOptional(item, this.io)) + 1;
    return {
      type: 'array',
      ...(items.length > 0 && { prefixItems: this.#all(items) }),
      ...(rest ? { items: this.convert(rest) } : { items: false, maxItems: items.length }),
      ...(minItems > 0 && { minItems }),
    };
  }

  #record({ keyType, valueType, mode, partial }: Definition): Keywords {
    const [key, value] = [this.convert(keyType), this.convert(valueType)];
    const { pattern, allOf = [{ pattern }] } = resolve(key);
    const patterns = mode === 'loose' ? allOf.flatMap((each) => each.pattern ?? []) : [];
    const json: Keywords =
      patterns.length > 0
        ? { patternProperties: Object.fromEntries(patterns.map((each) => [each, value])) }
        : { propertyNames: asText(key), additionalProperties: value };
    // A record over listed keys has every one of them.
    const isWhole = !partial && !(this.io === 'input' && isOptional(valueType, 'input'));
    const required = Array.from((isWhole && keyType._zod.values) || [], String);
    return { type: 'object', ...json, ...(required.length > 0 && { required }) };
  }

  #pipe(schema: Zod): Keywords {
    const { def } = schema._zod;
    const isSent = this.io === 'output';
    const isOneWay = someStep(schema, ({ type }) => type === 'transform');
    const isCodec = someStep(schema, ({ reverseTransform }) => reverseTransform);
    this.#holds |= OWN_FUNCTION | (isOneWay || isCodec ? TRANSFORM : 0);
    if (isSent && isOneWay) return mark({}, ONE_WAY);
    if (isSent && someStep(schema, ({ reverseTransform }) => isAsync(reverseTransform))) {
      return mark(
        {},
        { refusal: 'its codec has an async encode, for which a response cannot wait.' },
      );
    }
    const json = def.type === 'pipe' ? this.#side(def, travelsOut(def, this.io, isCodec)) : {};
    // `safeEncode` checks both sides.
    if (isSent) return isCodec ? mark(json, { checks: [], encode: encoderOf(schema) }) : json;
    // The fields of a whole query still need their types.
    if (isPreprocess(def) && !(schema === this.root && json.properties)) {
      mark(json, { preprocess: def.in._zod.def.transform });
    }
    if (!('$ref' in json)) addRule(json);
    return json;
  }

  /** The side of a pipe that travels, which is also one-way if the other side is. */
  #side(def: Definition, isOut: boolean): Keywords {
    const json = { ...this.convert(isOut ? def.out : def.in) };
    const holds = this.#holds;
    const flag = this.io === 'input' ? 'readOnly' : 'writeOnly';
    const other = this.convert(isOut ? def.in : def.out);
    this.#holds = holds;
    // The checks of a later step fit no keyword. As a sentence, a change to them shows in a diff.
    const later = omitKeywords(other, [RULES, ...ANNOTATIONS]);
    if (this.io === 'input' && !isOut && isShared(other) && Object.keys(later).length > 1) {
      addRule(json, `Must then satisfy ${toJsonText(later)}.`);
    }
    const theirs = placesOf(flag, other);
    if (theirs.includes('')) return { ...json, [flag]: true };
    const own = theirs.length > 0 ? placesOf(flag, json) : [];
    const lost = theirs.find((place) => !own.includes(place));
    const refusal = `only one side of its pipe has ${flag} at ${lost}. Mark the other side too.`;
    return lost === undefined ? json : mark(json, { refusal });
  }

  /** Marks the checks that no keyword stands for. */
  #markChecks(schema: Zod, json: Keywords): void {
    const { type, check: own, checks = [] } = schema._zod.def;
    // Cast: a format such as `z.email()` is its own first check.
    for (const check of own === undefined ? checks : [schema as unknown as Check, ...checks]) {
      const { check: name, format, fn, pattern, value } = check._zod.def;
      // The patterns of `ipv6` and `cidrv6` refuse addresses that their checks take.
      const isTooNarrow = format?.endsWith('v6');
      if (isTooNarrow) delete json.pattern;
      const isExact = pattern && !isTooNarrow && !restoreFlags(json, pattern);
      const isKeyword = KEYWORD_TYPES.has(type)
        ? isExact ||
          (KEYWORD_CHECKS.has(name) && (name !== 'multiple_of' || Number.isInteger(value)))
        : json[MARKS]?.native && (type === 'file' ? name !== 'custom' : BOUNDS.has(name));
      if (isKeyword || ['overwrite', 'describe', 'meta'].includes(name)) continue;
      for (const part of format === 'url' ? (['protocol', 'hostname'] as const) : []) {
        const regexp = check._zod.def[part];
        if (regexp) addRule(json, `Must have a ${part} that matches ${String(regexp)}.`);
      }
      if (name === 'custom' || name === 'property') {
        this.#holds |= OWN_FUNCTION;
        addRule(json);
      }
      // On input, a check after a transform is not one of the value that was sent.
      const fits = this.io === 'output' || !(this.#holds & TRANSFORM);
      if (fits && !isAsync(fn)) markCheck(json, runCheck(check));
    }
  }
}

/** Zod 4. */
export const zod: Vendor<Zod> = {
  convert: (schema, io) => ({
    ...new Converter(schema, io).convertRoot(),
    acceptsAbsent: schema._zod.optin !== undefined || mayBeUndefined(schema, io),
    acceptsAnything: schema._zod.def.type === 'catch',
  }),
  // `~standard.validate` first tries a sync run, and so calls an async refinement twice.
  validateAsync: (schema, value) => schema.safeParseAsync(value).then(toResult),
  issuesOf: ({ code, keys, message }) =>
    code === 'unrecognized_keys' && keys
      ? keys.map((key) => ({ message: 'is not a known field', path: [key] }))
      : [asItIs(message)],
};

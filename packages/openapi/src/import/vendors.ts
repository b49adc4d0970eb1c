// Valibot, ArkType and all other libraries convert their own schemas, and are asked for the marks.
import { bigint, date, literal } from '@stipule/core';
import type { IssueTemplate } from '@stipule/core/internal';
import { isAnything } from '../json-schema/combine.js';
import {
  holdsSchemas,
  isObject,
  mapSchemas,
  mapValues,
  omitKeywords,
  subschemas,
} from '../json-schema/keywords.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { share } from '../plain/shared.js';
import { MARKS } from '../plain/written.js';
import {
  acceptDescribed,
  addRule,
  asItIs,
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
import type { Keywords } from './parts.js';
import { isZod, type LibraryIssue, type LibrarySchema, type Result } from './standard-schema.js';
import { zod } from './zod.js';

function jsonSchemaOf(schema: LibrarySchema, io: Io, libraryOptions?: object): Keywords {
  return schema['~standard'].jsonSchema[io]({ target: 'draft-2020-12', libraryOptions });
}

/** A JSON Schema, and all the schemas inside it. */
function nodesOf(json: JsonSchema): JsonSchema[] {
  return [json, ...subschemas(json).flatMap(nodesOf)];
}

/** A copy in which each part that was seen before is that earlier object. */
function shareAll(json: JsonSchema): Keywords {
  // Two definitions stay apart even if they are equal, since each has a name.
  const isShared = (keyword: string): boolean => holdsSchemas(keyword) && keyword !== '$defs';
  return share(
    mapValues(json, (value, name) => (isShared(name) ? mapSchemas(name, value, shareAll) : value)),
  );
}

/** Keeps a library's message, but for the value that it may repeat. */
export function withoutValue(issue: LibraryIssue, given: unknown): Omit<IssueTemplate, 'code'> {
  const { message, received } = issue;
  const endings = [` but received ${String(received)}`, `: Received ${String(received)}`];
  const ending = endings.find((text) => message.endsWith(text));
  if (ending) return asItIs(message.slice(0, -ending.length));
  const text = typeof given === 'string' || typeof given === 'number' ? String(given) : '';
  if (text.length > 2 && message.includes(text)) return { message: 'is not valid' };
  return message.startsWith('must ') ? { message } : asItIs(message);
}

// Valibot

interface ValibotItem extends LibrarySchema {
  readonly kind: string;
  readonly type: string;
  readonly async: boolean;
  readonly requirement?: unknown;
  readonly literal?: unknown;
  readonly class?: unknown;
  readonly default?: unknown;
  readonly fallback?: unknown;
  readonly metadata?: JsonSchema;
  readonly pipe?: readonly ValibotItem[];
  readonly options?: readonly ValibotItem[];
  readonly wrapped?: ValibotItem;
  readonly item?: ValibotItem;
  readonly entries?: Readonly<Record<string, ValibotItem>>;
  readonly '~run': (dataset: object, config: object) => Result;
}

interface ValibotContext {
  readonly valibotSchema: ValibotItem;
  readonly valibotAction: ValibotItem;
  readonly jsonSchema: Keywords;
  readonly errors?: readonly string[];
}

/** The transformations whose output is still valid input. */
const VALIBOT_CLEANERS =
  /^(?:trim|to_(?:lower|upper)_case$|to_m(?:in|ax)_value$|normalize$|brand$|flavor$|readonly$|(?:sort|filter)_items$)/;
const VALIBOT_OPTIONALS = /^(?:optional|nullish|undefined(?:able)?|void|any|unknown)$/;

/** Valibot converts a pipe only up to its first transform, and so misses the metadata after that. */
function isReadOnly(schema: ValibotItem | undefined): boolean {
  if (schema?.metadata?.readOnly === true) return true;
  const { pipe = [], options = [], wrapped, item } = schema ?? {};
  // An `enum` has options too, which are no schemas.
  return [...pipe, ...options, wrapped, item].some((inner) => isObject(inner) && isReadOnly(inner));
}

function markValibotSchema(context: ValibotContext, io: Io): Keywords {
  const { valibotSchema: schema, jsonSchema: json, errors } = context;
  const { type } = schema;
  if (typeof schema.default === 'function') delete json.default;
  const hasNoFallback = (key: string): boolean => schema.entries?.[key]?.fallback === undefined;
  if (io === 'input') json.required &&= json.required.filter(hasNoFallback);
  for (const [key, field] of Object.entries(json.properties ?? {})) {
    if (isReadOnly(schema.entries?.[key])) field.readOnly = true;
  }
  if (type === 'loose_object') json.additionalProperties = true;
  if (/^(?:union|variant|intersect)$/.test(type) && io === 'output') {
    mark(json, { first: validatorOf(schema) });
  }
  if (type === 'tuple' && io === 'output') json.items = false;
  if (type === 'date' || schema.class === Date) return markNative(json, date());
  if (type === 'file' || schema.class === File) return markNative(json, upload());
  if (type === 'bigint') return markNative(json, bigint());
  if (typeof schema.literal === 'bigint') {
    return markNative(json, literal(schema.literal));
  }
  if (type === 'undefined' || type === 'void') return { not: {} };
  return errors && type !== 'record' ? markNoJson(json, type) : json;
}

function markValibotAction(context: ValibotContext, io: Io): JsonSchema {
  const { valibotAction: action, jsonSchema: json, errors } = context;
  const { kind, type, requirement } = action;
  if (kind === 'metadata') acceptDescribed(json);
  const isOneWay = kind === 'transformation' && !VALIBOT_CLEANERS.test(type);
  if (isOneWay && io === 'output') mark(json, ONE_WAY);
  if (kind !== 'validation') return json;
  const file = json[MARKS]?.native;
  if (file && (type === 'max_size' || type === 'mime_type')) {
    return markNative(
      json,
      file.with({ [type === 'max_size' ? 'maxSize' : 'types']: requirement }),
    );
  }
  // Neither has the seconds and the offset that the format demands.
  if ((type === 'iso_date_time' || type === 'iso_time') && requirement instanceof RegExp) {
    return { ...json, format: undefined, pattern: requirement.source };
  }
  restoreFlags(json, requirement);
  if (errors) addRule(json);
  const isWider = errors ?? json.format ?? json.contentEncoding ?? type === 'multiple_of';
  if (isWider && !action.async) {
    markCheck(json, (value) => action['~run']({ typed: true, value }, {}));
  }
  return json;
}

const valibot: Vendor = {
  convert(schema, io) {
    let root: ValibotItem | undefined;
    const json = jsonSchemaOf(schema, io, {
      errorMode: 'ignore',
      // The whole of a pipe is converted for output, so that a transform in its middle is seen.
      ...(io === 'output' && { typeMode: 'ignore' }),
      overrideSchema(context: ValibotContext) {
        // The root is the last schema to be converted.
        root = context.valibotSchema;
        return markValibotSchema(context, io);
      },
      overrideAction: (context: ValibotContext) => markValibotAction(context, io),
    });
    const acceptsAbsent = VALIBOT_OPTIONALS.test(root?.type ?? '');
    return {
      json: shareAll(json),
      mayAwait: true,
      acceptsAbsent,
      acceptsAnything: root && 'fallback' in root,
    };
  },
};

// ArkType

/** A part of an ArkType schema that JSON Schema cannot express. */
interface ArkGap {
  readonly code: string;
  readonly base: Keywords;
  readonly domain?: string;
  readonly proto?: { readonly name: string };
  readonly unit?: unknown;
  readonly value?: unknown;
}

interface Ark extends LibrarySchema {
  readonly out: LibrarySchema;
  allows(value: unknown): boolean;
  select(kind: 'morph'): LibrarySchema[];
  transform(change: (kind: string, inner: JsonSchema) => object): Ark;
  toJsonSchema(options: object): JsonSchema;
}

/** The schema with marks on the morphs whose output has another type or none; else undefined. */
function markOneWayMorphs(schema: Ark): Keywords | undefined {
  const asWritten = ({ base }: ArkGap): JsonSchema => base;
  const inputs = schema.select('morph').flatMap((morph) => {
    const input = jsonSchemaOf(morph, 'input', { fallback: asWritten });
    const output = jsonSchemaOf(morph, 'output', { fallback: asWritten });
    // Under a union, ArkType also lists each morph without the input that chose it.
    const keepsType = output.type !== undefined && output.type === (input.type ?? output.type);
    return keepsType ? [] : [input];
  });
  if (inputs.length === 0) return undefined;
  // The standard conversion writes such an output as `{}`. Only this one shows where it is.
  const morph = ({ base }: ArkGap): JsonSchema =>
    inputs.some(({ pattern }) => pattern === base.pattern) ? mark({}, ONE_WAY) : base;
  const marked = schema.toJsonSchema({ fallback: { morph, default: asWritten } });
  return nodesOf(marked).some((node) => MARKS in node) ? marked : mark({}, ONE_WAY);
}

/** ArkType writes `{}`, which declares no key, just as `'object'`. Closed, it can be told apart. */
function closeIfEmpty(kind: string, inner: object): object {
  const isEmpty = kind === 'structure' && Object.keys(inner).every((key) => key === 'meta');
  return isEmpty ? { ...inner, undeclared: 'reject' } : inner;
}

/** ArkType would call the function of a default, and write what it returned. */
function withoutComputedDefault(kind: string, inner: JsonSchema): object {
  const isComputed = kind === 'optional' && typeof inner.default === 'function';
  return isComputed ? omitKeywords(inner, ['default']) : inner;
}

const arktype: Vendor<Ark> = {
  convert(schema, io) {
    let hasChecks = false;
    const fill = ({ code, base, domain, proto, unit, ...bounds }: ArkGap): unknown => {
      if (code === 'defaultValue') return undefined;
      if (domain === 'bigint') return markNative(base, bigint());
      if (typeof unit === 'bigint') return markNative(base, literal(unit));
      if (proto === File) return markNative(base, upload());
      if (['domain', 'proto', 'unit'].includes(code)) {
        return markNoJson({}, domain ?? proto?.name ?? String(unit));
      }
      if (code === 'date') markNative(base, date());
      if (code === 'date' && Object.keys(bounds).length === 0) return base;
      hasChecks = true;
      addRule(base);
      return base;
    };
    const options = { fallback: { date: fill, default: fill } };
    const rest = { mayAwait: false, acceptsAbsent: schema.allows(undefined) };
    if (io === 'input') {
      const fixed = schema.transform(withoutComputedDefault);
      return { json: shareAll(jsonSchemaOf(fixed, io, options)), ...rest };
    }
    const json =
      markOneWayMorphs(schema) ?? jsonSchemaOf(schema.transform(closeIfEmpty), io, options);
    for (const node of nodesOf(json)) {
      // These two formats come without a pattern.
      hasChecks ||= node.format === 'uri' || node.format === 'regex';
      const isOpen = node.additionalProperties === undefined && !node.patternProperties;
      if (isOpen && isAnything(node.properties ?? {})) delete node.properties;
    }
    if (hasChecks) markCheck(json, validatorOf(schema.out));
    return { json: shareAll(json), ...rest };
  },
};

// Any other library

/** The JSON Schema without the keywords in which a default makes input and output differ. */
function outline(json: JsonSchema): string {
  const differing = ['required', 'default', 'additionalProperties'];
  return JSON.stringify(json, (key, value: unknown) =>
    differing.includes(key) ? undefined : value,
  );
}

const otherVendor: Vendor = {
  convert(schema, io) {
    const json = { ...jsonSchemaOf(schema, io) };
    if (io === 'output') {
      if (outline(json) !== outline(jsonSchemaOf(schema, 'input'))) mark(json, ONE_WAY);
      mark(json, { checks: [validatorOf(schema)], first: validatorOf(schema) });
    }
    return { json: shareAll(json), mayAwait: true, acceptsAbsent: 'default' in json };
  },
};

/** What is known of a schema's library. */
export function vendorOf(schema: LibrarySchema): Vendor {
  if (isZod(schema)) return zod;
  const { vendor } = schema['~standard'];
  return vendor === 'valibot' ? valibot : vendor === 'arktype' ? arktype : otherVendor;
}

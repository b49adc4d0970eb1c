// What Standard Schema does not say, and so has to be known of each library.
import { bigint, date, defineKind, literal, type Validator } from '@stipule/core';
import { type IssueTemplate, UPLOAD_KIND } from '@stipule/core/internal';
import { binary } from '../json-schema/combine.js';
import { RULES } from '../json-schema/keywords.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { toPattern } from '../patterns/translate.js';
import { CHECKS, CODEC, NATIVE, REFUSED, UNDECODED } from '../plain/written.js';
import type { Keywords } from './parts.js';
import { convertByField } from './zod-fields.js';

/** An issue of Standard Schema, with what some libraries add. */
export interface LibraryIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
  readonly code?: unknown;
  readonly type?: unknown;
  readonly keys?: readonly string[];
  readonly expected?: unknown;
  readonly received?: unknown;
}

/** What a library makes of a value. */
export type Result =
  | { readonly value: unknown; readonly issues?: undefined }
  | { readonly issues: readonly LibraryIssue[] };

type Eventually<Value> = Value | Promise<Value>;

/** A schema with both Standard Schema and Standard JSON Schema. */
export interface LibrarySchema {
  readonly '~standard': {
    readonly vendor: string;
    readonly validate: (value: unknown) => Eventually<Result>;
    readonly jsonSchema: Record<Io, (options: object) => JsonSchema>;
  };
}

/** A check of one value that JSON Schema cannot express. Returns the issues that it finds. */
export type Check = (value: unknown) => Eventually<readonly LibraryIssue[] | undefined>;

/** One conversion of a library's schema. Marks in its JSON Schema point into these lists. */
export class Conversion {
  readonly natives: Validator[] = [];
  readonly checks: Check[] = [];
  readonly encoders: ((value: unknown) => Result)[] = [];
  /** Whether validation calls a function of the app's, which may return a promise. */
  mayAwait = false;
  acceptsAbsent = false;
  /** Whether a wrong value is replaced, as by Zod's `catch`. */
  acceptsAnything = false;

  /** `purpose` is `'output'` for a schema that will be serialized. */
  constructor(
    readonly schema: LibrarySchema,
    readonly purpose: Io,
  ) {}

  convert(io: Io, libraryOptions?: object, schema = this.schema): JsonSchema {
    return schema['~standard'].jsonSchema[io]({ target: 'draft-2020-12', libraryOptions });
  }

  /** Lets one of Stipule's schemas stand at a place in the JSON Schema. */
  markNative(json: Keywords, native: Validator): Keywords {
    return Object.assign(json, { type: 'string', [NATIVE]: this.natives.push(native) - 1 });
  }

  markCheck(json: Keywords, check: Check): void {
    json[CHECKS] = [...(json[CHECKS] ?? []), this.checks.push(check) - 1];
  }
}

interface Vendor {
  /** Fills in the conversion, and returns its JSON Schema. */
  readonly convert: (conversion: Conversion) => JsonSchema;
  /** Validates in a call that can await, if `~standard.validate` is not the way to. */
  readonly validateAsync?: (schema: LibrarySchema, value: unknown) => Eventually<Result>;
  /** The library's issue as Stipule's issues, without the submitted value. */
  readonly issuesOf: (issue: LibraryIssue, given: unknown) => Omit<IssueTemplate, 'code'>[];
}

/** Has the id and the options by which a server knows a file. The library checks the file. */
const upload = defineKind<File, File, { maxSize?: unknown; types?: unknown }>({
  ...UPLOAD_KIND,
  description: 'a file',
  options: ['maxSize', 'types'],
  remarks: ({ maxSize }) => (maxSize ? [`Must have at most ${Number(maxSize)} bytes.`] : []),
  jsonSchema: ({ types }) => binary(Array.isArray(types) ? types.map(String) : []),
  parse: (value, { report }) => (value instanceof File ? value : void report('must be a file')),
});

const CUSTOM_RULE = "Must pass a check of the server's own.";
const ONE_WAY =
  'it has a one-way transform, so its output cannot be sent. Use a codec, or a schema without it.';

function noJsonForm(type: string): string {
  return `JSON has no form for the type "${type}". Use a codec, or describe it in its metadata.`;
}

function addRule(json: JsonSchema): void {
  if (!json[RULES]?.includes(CUSTOM_RULE)) json[RULES] = [...(json[RULES] ?? []), CUSTOM_RULE];
}

/** The libraries copy a pattern without its flags, which changes what it matches. */
function restoreFlags(json: JsonSchema, regexp: RegExp): void {
  for (const holder of [json, ...(json.allOf ?? [])]) {
    if (holder.pattern !== regexp.source) continue;
    holder.pattern = toPattern(regexp)?.source;
  }
}

function hasFlags(regexp: unknown): regexp is RegExp {
  return regexp instanceof RegExp && /[imsvy]/.test(regexp.flags);
}

function asItIs(message: string): Omit<IssueTemplate, 'code'> {
  return { message, wording: () => message };
}

/** Keeps a library's message, unless it repeats the value. */
function withoutValue(message: string, given: unknown): Omit<IssueTemplate, 'code'> {
  const text = typeof given === 'string' || typeof given === 'number' ? String(given) : '';
  if (text.length > 2 && message.includes(text)) return { message: 'is not valid' };
  return message.startsWith('must ') ? { message } : asItIs(message);
}

function validateWith(schema: LibrarySchema): Check {
  return (value) => {
    const result = schema['~standard'].validate(value);
    return result instanceof Promise ? result.then(({ issues }) => issues) : result.issues;
  };
}

// Zod

interface ZodCheck {
  readonly _zod: {
    readonly def: {
      readonly check: string;
      readonly format?: string;
      readonly pattern?: RegExp;
      readonly fn?: unknown;
      readonly value?: unknown;
      readonly inclusive?: boolean;
      readonly error?: (issue: unknown) => unknown;
    };
    readonly check: (payload: { value: unknown; issues: Partial<LibraryIssue>[] }) => unknown;
  };
}

type ZodResult = { success: true; data: unknown } | { success: false; error: Result };

interface Zod extends LibrarySchema {
  readonly _zod: {
    readonly optin?: string;
    readonly parent?: Zod;
    readonly bag: { readonly Class?: unknown };
    readonly def: {
      readonly type: string;
      readonly check?: string;
      readonly checks?: readonly ZodCheck[];
      readonly catchall?: Zod;
      readonly shape?: Readonly<Record<string, Zod>>;
      readonly options?: readonly Zod[];
      readonly values?: readonly unknown[];
      readonly innerType?: Zod;
      readonly in?: Zod;
      readonly out?: Zod;
      readonly reverseTransform?: unknown;
      readonly defaultValue?: unknown;
    };
  };
  meta?(): Readonly<Record<string, unknown>> | undefined;
  safeEncode(value: unknown): ZodResult;
  safeParseAsync?(value: unknown): Promise<ZodResult>;
}

const ZOD_WITHOUT_JSON = new Set(['custom', 'map', 'set', 'symbol', 'function', 'nan']);
const ZOD_BOUNDS = new Map([
  ['greater_than', ['exclusiveMin', 'min']],
  ['less_than', ['exclusiveMax', 'max']],
]);

/** The checks that Zod writes as keywords, on the types that have those. */
const ZOD_KEYWORD_CHECKS = /_length$|^length_|_than$|^multiple_of$|^number_format$/;
const ZOD_KEYWORD_TYPES = new Set(['string', 'number', 'array', 'tuple']);

function fromZodResult(result: ZodResult): Result {
  return result.success ? { value: result.data } : result.error;
}

/** Whether a schema, or a step of it if it is a pipe, passes a test. */
function someStep({ _zod: { def } }: Zod, test: (def: Zod['_zod']['def']) => boolean): boolean {
  return test(def) || [def.in, def.out].some((step) => step && someStep(step, test));
}

function mayBeUndefined({ _zod: { def } }: Zod): boolean {
  if (['undefined', 'void', 'any', 'unknown'].includes(def.type)) return true;
  return def.values?.includes(undefined) === true || def.options?.some(mayBeUndefined) === true;
}

/** The class of a `z.instanceof()`, which a refined copy does not hold itself. */
function classOf({ _zod: { bag, parent } }: Zod): unknown {
  return bag.Class ?? (parent && classOf(parent));
}

function zodNative(schema: Zod, json: Keywords): Validator | undefined {
  const { def } = schema._zod;
  const bounds: Record<string, unknown> = {};
  for (const { _zod } of def.checks ?? []) {
    const name = ZOD_BOUNDS.get(_zod.def.check)?.[Number(_zod.def.inclusive)];
    if (name) bounds[name] = _zod.def.value;
  }
  if (def.type === 'date' || classOf(schema) === Date) return date(bounds);
  if (def.type === 'bigint') return bigint(bounds);
  const [constant, ...others] = def.type === 'literal' ? (def.values ?? []) : [];
  if (typeof constant === 'bigint' && others.length === 0) return literal(constant);
  if (def.type !== 'file' && classOf(schema) !== File) return undefined;
  const types = [json, ...(json.anyOf ?? [])].flatMap(({ contentMediaType: type }) => type ?? []);
  const native = upload({ maxSize: json.maxLength, types: types.length > 0 ? types : undefined });
  for (const name of ['anyOf', 'minLength', 'maxLength', 'contentEncoding']) delete json[name];
  return native;
}

function markZodChecks(conversion: Conversion, schema: Zod, json: Keywords): void {
  const { type, check: own, checks = [] } = schema._zod.def;
  // Cast: a format such as `z.email()` is its own first check.
  for (const { _zod } of own === undefined ? checks : [schema as unknown as ZodCheck, ...checks]) {
    const { check: name, format, fn, error } = _zod.def;
    // The patterns of `ipv6` and `cidrv6` refuse addresses that their checks take.
    const pattern = format?.endsWith('v6') ? undefined : _zod.def.pattern;
    if (pattern !== _zod.def.pattern) delete json.pattern;
    if (hasFlags(pattern)) restoreFlags(json, pattern);
    const isKeyword = ZOD_KEYWORD_TYPES.has(type)
      ? ZOD_KEYWORD_CHECKS.test(name) || (pattern && !hasFlags(pattern))
      : NATIVE in json && (type === 'file' ? name !== 'custom' : ZOD_BOUNDS.has(name));
    if (isKeyword || ['overwrite', 'describe', 'meta'].includes(name)) continue;
    if (name === 'custom' || name === 'property') {
      conversion.mayAwait = true;
      addRule(json);
    }
    if (fn?.constructor.name === 'AsyncFunction') continue;
    conversion.markCheck(json, (value) => {
      const issues: Partial<LibraryIssue>[] = [];
      const pending = _zod.check({ value, issues });
      if (pending instanceof Promise) return pending.then(() => undefined);
      return issues.map((issue) => {
        const message = issue.message ?? error?.(issue);
        return { ...issue, message: typeof message === 'string' ? message : 'Invalid input' };
      });
    });
  }
}

function markZodNode(conversion: Conversion, schema: Zod, json: Keywords): void {
  const { def } = schema._zod;
  const isSent = conversion.purpose === 'output';
  const native = zodNative(schema, json);
  if (native) conversion.markNative(json, native);
  else if (ZOD_WITHOUT_JSON.has(def.type)) json[REFUSED] = noJsonForm(def.type);
  if (def.type === 'undefined' || def.type === 'void') json.not = {};
  // Zod's `readonly()` freezes the output, which is not what `readOnly` means.
  if (def.type === 'readonly' && !schema.meta?.()?.readOnly) delete json.readOnly;
  // A default that is computed for each value, such as a new id, does not belong in a document.
  if (def.type === 'default' || def.type === 'prefault' || def.type === 'catch') {
    const [first, second] = [def.defaultValue, def.defaultValue];
    const varies = typeof first === 'object' ? first instanceof Date : first !== second;
    if (varies || typeof json.default === 'bigint') delete json.default;
  }
  if (def.shape) {
    // Zod closes every output, which would make each new field a breaking change for clients.
    if (def.catchall === undefined) delete json.additionalProperties;
    const isRequired = (key: string): boolean =>
      !def.shape?.[key] || !mayBeUndefined(def.shape[key]);
    if (isSent) json.required &&= json.required.filter(isRequired);
  }
  if (def.type === 'pipe' || def.type === 'transform') {
    conversion.mayAwait = true;
    // The fields of a whole query still need their types.
    const isRoot = schema === conversion.schema;
    if (def.in?._zod.def.type === 'transform' && !(isRoot && json.properties)) {
      json[UNDECODED] = true;
    }
    if (!isSent && !('$ref' in json)) addRule(json);
    if (isSent && someStep(schema, ({ type }) => type === 'transform')) json[REFUSED] = ONE_WAY;
    if (isSent && someStep(schema, ({ reverseTransform }) => reverseTransform !== undefined)) {
      // `safeEncode` runs the checks of both sides.
      delete json[CHECKS];
      json[CODEC] =
        conversion.encoders.push((value) => fromZodResult(schema.safeEncode(value))) - 1;
      return;
    }
  }
  markZodChecks(conversion, schema, json);
  if (json[REFUSED] !== ONE_WAY && (json.type ?? json.anyOf ?? json.oneOf)) delete json[REFUSED];
}

const zod: Vendor = {
  convert(conversion) {
    const options = {
      unrepresentable: 'any',
      override: ({ zodSchema, jsonSchema }: { zodSchema: Zod; jsonSchema: Keywords }) =>
        markZodNode(conversion, zodSchema, jsonSchema),
    };
    // Cast: the vendor is Zod. The result of `z.toJSONSchema()` has no `_zod`.
    const root = '_zod' in conversion.schema ? (conversion.schema as Zod) : undefined;
    const { purpose } = conversion;
    conversion.acceptsAbsent = !!root && (root._zod.optin !== undefined || mayBeUndefined(root));
    conversion.acceptsAnything = root?._zod.def.type === 'catch';
    const joined =
      root &&
      convertByField(root, purpose, (key) =>
        conversion.convert(purpose, options, root._zod.def.shape?.[key]),
      );
    if (joined) markZodNode(conversion, root, joined);
    const json = joined ?? conversion.convert(purpose, options);
    // A codec is sent in the form in which it is received.
    return conversion.encoders.length === 0 ? json : conversion.convert('input', options);
  },
  // `~standard.validate` first tries a sync run, and so calls an async refinement twice.
  validateAsync: (schema, value) =>
    (schema as Partial<Zod>).safeParseAsync?.(value).then(fromZodResult) ??
    schema['~standard'].validate(value),
  issuesOf: ({ code, keys, message }) =>
    code === 'unrecognized_keys' && keys
      ? keys.map((key) => ({ message: 'is not a known field', path: [key] }))
      : [asItIs(message)],
};

// Valibot

interface ValibotItem {
  readonly kind: string;
  readonly type: string;
  readonly async: boolean;
  readonly requirement?: unknown;
  readonly literal?: unknown;
  readonly class?: unknown;
  readonly default?: unknown;
  readonly '~run': (dataset: object, config: object) => { issues?: LibraryIssue[] };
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
const VALIBOT_OPTIONALS = [
  'optional',
  'nullish',
  'undefinedable',
  'undefined',
  'void',
  'any',
  'unknown',
];

function markValibotSchema(conversion: Conversion, context: ValibotContext): JsonSchema {
  const { valibotSchema: schema, jsonSchema: json, errors } = context;
  const { type } = schema;
  // The root is the last schema to be converted.
  conversion.acceptsAnything = 'fallback' in schema;
  conversion.acceptsAbsent = VALIBOT_OPTIONALS.includes(type);
  if (typeof schema.default === 'function') delete json.default;
  if (type === 'loose_object') json.additionalProperties = true;
  if (type === 'tuple' && conversion.purpose === 'output') json.items = false;
  if (type === 'date' || schema.class === Date) return conversion.markNative(json, date());
  if (type === 'file' || schema.class === File) return conversion.markNative(json, upload());
  if (type === 'bigint') return conversion.markNative(json, bigint());
  if (typeof schema.literal === 'bigint') {
    return conversion.markNative(json, literal(schema.literal));
  }
  if (type === 'undefined' || type === 'void') return { not: {} };
  return errors && type !== 'record' ? { ...json, [REFUSED]: noJsonForm(type) } : json;
}

function markValibotAction(conversion: Conversion, context: ValibotContext): JsonSchema {
  const { valibotAction: action, jsonSchema: json, errors } = context;
  const { kind, type, requirement } = action;
  if (kind === 'metadata' && json.type !== undefined) delete json[REFUSED];
  const isOneWay = kind === 'transformation' && !VALIBOT_CLEANERS.test(type);
  if (isOneWay && conversion.purpose === 'output') json[REFUSED] = ONE_WAY;
  if (kind !== 'validation') return json;
  const file = conversion.natives[json[NATIVE] ?? -1];
  if (file && (type === 'max_size' || type === 'mime_type')) {
    return conversion.markNative(
      json,
      file.with({ [type === 'max_size' ? 'maxSize' : 'types']: requirement }),
    );
  }
  // Neither has the seconds and the offset that the format demands.
  if ((type === 'iso_date_time' || type === 'iso_time') && requirement instanceof RegExp) {
    return { ...json, format: undefined, pattern: requirement.source };
  }
  if (hasFlags(requirement)) restoreFlags(json, requirement);
  if (errors) addRule(json);
  if ((errors ?? json.format ?? json.contentEncoding) && !action.async) {
    conversion.markCheck(json, (value) => action['~run']({ typed: true, value }, {}).issues);
  }
  return json;
}

const valibot: Vendor = {
  convert(conversion) {
    conversion.mayAwait = true;
    return conversion.convert(conversion.purpose, {
      errorMode: 'ignore',
      // The whole of a pipe is converted for output, so that a transform in its middle is seen.
      ...(conversion.purpose === 'output' && { typeMode: 'ignore' }),
      overrideSchema: (context: ValibotContext) => markValibotSchema(conversion, context),
      overrideAction: (context: ValibotContext) => markValibotAction(conversion, context),
    });
  },
  issuesOf({ message, received }, given) {
    const endings = [` but received ${String(received)}`, `: Received ${String(received)}`];
    const ending = endings.find((text) => message.endsWith(text));
    return [ending ? asItIs(message.slice(0, -ending.length)) : withoutValue(message, given)];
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
  toJsonSchema(options: object): JsonSchema;
}

/** The schema with marks on the morphs whose output has another type or none; else undefined. */
function markOneWayMorphs(schema: Ark): JsonSchema | undefined {
  const asWritten = ({ base }: ArkGap): JsonSchema => base;
  const options = { target: 'draft-2020-12', libraryOptions: { fallback: asWritten } };
  const inputs = schema.select('morph').flatMap(({ '~standard': { jsonSchema } }): JsonSchema[] => {
    const [input, output] = [jsonSchema.input(options), jsonSchema.output(options)];
    // Under a union, ArkType also lists each morph without the input that chose it.
    const keepsType = output.type !== undefined && output.type === (input.type ?? output.type);
    return keepsType ? [] : [input];
  });
  if (inputs.length === 0) return undefined;
  // The standard conversion writes such an output as `{}`. Only this one shows where it is.
  const morph = ({ base }: ArkGap): JsonSchema =>
    inputs.some(({ pattern }) => pattern === base.pattern) ? { [REFUSED]: ONE_WAY } : base;
  const marked = schema.toJsonSchema({ fallback: { morph, default: asWritten } });
  return JSON.stringify(marked).includes(REFUSED) ? marked : { [REFUSED]: ONE_WAY };
}

const arktype: Vendor = {
  convert(conversion) {
    // Cast: the vendor is ArkType.
    const schema = conversion.schema as Ark;
    let hasChecks = false;
    const fill = ({ code, base, domain, proto, unit, ...bounds }: ArkGap): unknown => {
      if (code === 'defaultValue') return undefined;
      if (domain === 'bigint') return conversion.markNative(base, bigint());
      if (typeof unit === 'bigint') return conversion.markNative(base, literal(unit));
      if (proto === File) return conversion.markNative(base, upload());
      if (['domain', 'proto', 'unit'].includes(code)) {
        return { [REFUSED]: noJsonForm(domain ?? proto?.name ?? String(unit)) };
      }
      if (code === 'date') conversion.markNative(base, date());
      if (code === 'date' && Object.keys(bounds).length === 0) return base;
      hasChecks = true;
      addRule(base);
      return base;
    };
    const json = conversion.convert(conversion.purpose, {
      fallback: { date: fill, default: fill },
    });
    conversion.acceptsAbsent = schema.allows(undefined);
    if (conversion.purpose === 'input') return json;
    const marked = markOneWayMorphs(schema);
    if (marked) return marked;
    // These two formats come without a pattern.
    hasChecks ||= /"format":"(?:uri|regex)"/.test(JSON.stringify(json));
    if (hasChecks) conversion.markCheck(json, validateWith(schema.out));
    return json;
  },
  issuesOf: ({ message }, given) => [withoutValue(message, given)],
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
  convert(conversion) {
    const json = { ...conversion.convert(conversion.purpose) };
    conversion.mayAwait = true;
    conversion.acceptsAbsent = 'default' in json;
    if (conversion.purpose === 'input') return json;
    if (outline(json) !== outline(conversion.convert('input'))) json[REFUSED] = ONE_WAY;
    conversion.markCheck(json, validateWith(conversion.schema));
    return json;
  },
  issuesOf: ({ message }, given) => [withoutValue(message, given)],
};

const VENDORS = new Map([
  ['arktype', arktype],
  ['valibot', valibot],
  ['zod', zod],
]);

/** What is known of a schema's library. */
export function vendorOf(schema: LibrarySchema): Vendor {
  return VENDORS.get(schema['~standard'].vendor) ?? otherVendor;
}

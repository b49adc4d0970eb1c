import {
  codec,
  reflection,
  SchemaError,
  StipuleError,
  test,
  unknown,
  type Validator,
} from '@stipule/core';
import {
  adapted,
  type IssueTemplate,
  lenient,
  merged,
  type Outcome,
  UPLOAD_KIND,
} from '@stipule/core/internal';
import { asSchema } from '../json-schema/combine.js';
import { isObject } from '../json-schema/keywords.js';
import type { Io, JsonType } from '../json-schema/types.js';
import { forgetShared, isShared } from '../plain/shared.js';
import { findImported, importedSchemas } from '../plain/written.js';
import { Builder, type Direction, either, markImported, overlaps } from './builder.js';
import type { Conversion, Vendor } from './conversion.js';
import {
  cannotImport,
  isOneWay,
  type Marks,
  Part,
  partsWithin,
  someMember,
  withBases,
} from './parts.js';
import { dropFields, READ_ONLY, readOnlyFieldsOf, REFUSED, WRITE_ONLY } from './drop-fields.js';
import {
  isZod,
  type LibraryIssue,
  type LibrarySchema,
  type Result,
  type Run,
  type StandardSchema,
} from './standard-schema.js';
import { commonTypes, type Role } from './types.js';
import { vendorOf, withoutValue } from './vendors.js';

const INPUT = { dialect: 'draft-2020-12', io: 'input' } as const;
const OUTPUT = { ...INPUT, io: 'output' } as const;
const DIRECTIONS = ['writeOnly', 'readOnly'] as const;

/** The keywords that say how a value is laid out, and so how its text is decoded. */
const LAYOUT = /^(?:patternP|p)roperties$|^prefixItems$|^items$/;

/** The keywords that also help to choose the member of a union. */
const CHOOSING = /^required$|^additionalProperties$|imum$|Length$|Items$|^pattern$/;

/** Stands among the parts of a union's member, whose tags must then match. */
const MEMBER = Part.of({ minProperties: 0 });

const CANNOT_WAIT =
  'A union needs an async refinement to choose its member, and a response cannot wait for one.';

const DEMANDS_READ_ONLY =
  'it is readOnly, so no client can send it, and yet required. ' +
  'For a request, omit the field or make it optional.';

const UNBOUNDED = Object.fromEntries(
  ['min', 'max', 'exclusiveMin', 'exclusiveMax'].map((name) => [name, undefined]),
);

function isFile(schema: Validator): boolean {
  return reflection.isValidator(schema, UPLOAD_KIND.module, UPLOAD_KIND.name);
}

/** Whether it is a date or a bigint, which needs decoding in JSON too. */
function isDecoded({ marks }: Part): boolean {
  return marks.native !== undefined && !isFile(marks.native);
}

function isLeftAlone(value: unknown, preprocess: (value: unknown) => unknown): boolean {
  if (!(value instanceof Date) && typeof value !== 'bigint') return false;
  try {
    const result = preprocess(value);
    if (result instanceof Promise) result.catch(() => undefined);
    return result === value;
  } catch {
    return false;
  }
}

function hasMark(parts: readonly Part[], name: keyof Marks): boolean {
  return withBases(parts).some(({ marks }) => marks[name]);
}

function takes(parts: readonly Part[], ...types: JsonType[]): boolean {
  return commonTypes(withBases(parts)).some((type) => types.includes(type));
}

/** The first member that fits wins, but a number must not become a date or a bigint for another. */
function inOrder(members: readonly (readonly Part[])[]): (readonly Part[])[] {
  const end = members.findLastIndex((parts) => takes(parts, 'integer', 'number')) + 1;
  const isLate = (parts: readonly Part[]): number => Number(hasMark(parts, 'native'));
  return [...members.slice(0, end).sort((a, b) => isLate(a) - isLate(b)), ...members.slice(end)];
}

/** Where a scalar has a rival other than null, the library's checks help to choose between them. */
function exactMembers(
  members: readonly (readonly Part[])[],
  build: (parts: readonly Part[]) => Validator,
): Validator[] {
  const present = members.filter((parts) => commonTypes(withBases(parts)).join() !== 'null');
  return inOrder(members).map((parts) => {
    const isChecked = present.length > 1 && !takes(parts, 'object', 'array');
    return withChecks(build(parts), isChecked ? withBases(parts) : []);
  });
}

function withChecks(schema: Validator, parts: readonly Part[]): Validator {
  const checks = new Set(parts.flatMap(({ marks }) => marks.checks ?? []));
  // Null and `never` take no test.
  const tests = Array.from(checks, toTest).filter((each) => reflection.appliesTo(each, schema));
  return tests.length === 0 ? schema : schema.with({ tests });
}

/** Builds the schema that decodes valid input. It keeps every key, and fills in nothing. */
class InputBuilder extends Builder {
  protected override counts(keyword: string, _setting: unknown): boolean {
    return LAYOUT.test(keyword) || CHOOSING.test(keyword);
  }

  /** The bounds of a date or a bigint are the library's to check. */
  protected override native(schema: Validator): Validator {
    return schema.with(isFile(schema) || reflection.getConstants(schema) ? {} : UNBOUNDED);
  }

  protected override keepsOtherKeys(): boolean {
    return true;
  }

  protected override directionOf(): Direction {
    return undefined;
  }

  protected override choose(members: readonly (readonly Part[])[]): Validator {
    return either(exactMembers(members, (parts) => this.build(parts)));
  }

  protected override create(parts: readonly Part[]): Validator {
    const { preprocess } = withBases(parts).findLast(({ marks }) => marks.preprocess)?.marks ?? {};
    if (preprocess === undefined) return super.create(parts);
    if (!someMember(parts, isDecoded)) return unknown();
    // No client can send a date or a bigint itself. A function that lets one pass gets it decoded.
    const passes = test('custom', (value) => isLeftAlone(value, preprocess));
    return either([super.create(parts).with({ tests: [passes] }), unknown()]);
  }
}

/**
 * Builds the schema that decodes what it can of wrong input, and passes the rest on. The library
 * then reports just the wrong parts, or mends them by its `catch` and `coerce`.
 */
class LenientBuilder extends InputBuilder {
  protected override counts(keyword: string, setting: unknown): boolean {
    return keyword === 'additionalProperties' ? setting !== false : LAYOUT.test(keyword);
  }

  protected override inner(parts: readonly Part[], _: Role, outer: readonly Part[]): Validator {
    const schema = this.below(parts);
    const isTag = outer.includes(MEMBER) && parts.some(({ keywords }) => 'const' in keywords);
    return (isTag ? schema : lenient([schema.with({ optional: true })])).with({ optional: true });
  }

  protected override choose(members: readonly (readonly Part[])[]): Validator {
    return lenient([
      ...exactMembers(members, (parts) => inputs.import(parts.filter((part) => part !== MEMBER))),
      ...members.map((parts) => this.build([...parts, MEMBER])),
    ]);
  }
}

/** Builds the schema that checks, filters and writes output. */
class WireBuilder extends Builder {
  /** A library's idea of a format or of a decimal step may be wider than Stipule's, and decides. */
  protected override counts(keyword: string, setting: unknown): boolean {
    return keyword === 'multipleOf' ? Number.isInteger(setting) : keyword !== 'format';
  }

  protected override keepsOtherKeys(parts: readonly Part[]): boolean {
    const names = ({ keywords }: Part): unknown =>
      keywords.properties ?? keywords.patternProperties;
    return !parts.some(names) || parts.some(({ keywords }) => keywords.additionalProperties);
  }

  /** The server sends a `readOnly` field, and this schema reads no input. */
  protected override directionOf(parts: readonly Part[]): Direction {
    return super.directionOf(parts) === 'writeOnly' ? 'writeOnly' : undefined;
  }
}

/** Builds the schema of output that the library has encoded, and so has filtered by one member. */
class EncodedBuilder extends WireBuilder {
  protected override merge(schemas: readonly Validator[]): Validator {
    return merged('filtered', schemas);
  }
}

/** Builds the schema of output, which calls the library for what JSON Schema cannot say. */
class OutputBuilder extends WireBuilder {
  protected override create(parts: readonly Part[]): Validator {
    const all = withBases(parts);
    const start = all.findLastIndex(({ marks }) => marks.encode);
    const encode = all[start]?.marks.encode ?? chooserOf(parts);
    const schema = encode ? encodedBy(encode, parts) : super.create(parts);
    // The checks before a codec are those of its encoded form.
    return withChecks(schema, all.slice(Math.max(start, 0)));
  }
}

// A shared part is in many schemas, so one builder of each kind serves them all.
const inputs = new InputBuilder(INPUT);
const lenients = new LenientBuilder(INPUT);
const wires = new EncodedBuilder(OUTPUT);
const outputs = new OutputBuilder(OUTPUT);

/** The schemas that are known to hold no overlapping union, so that each is searched once. */
const unambiguous = new WeakSet<object>();

/** Only the library knows which of two overlapping members it takes, and so which keys to send. */
function chooserOf([part, other]: readonly Part[]): Run | undefined {
  // One side of an intersection would drop the keys of the other.
  const first = other ? undefined : part?.marks.first;
  if (part === undefined || first === undefined) return undefined;
  const parts = partsWithin(part, (schema) => unambiguous.has(schema));
  if (!parts.some(overlaps)) {
    for (const { schema } of parts) unambiguous.add(asSchema(schema));
    return undefined;
  }
  return (value) => {
    const result = first(value);
    // A strict member refuses an extra key, which a response only leaves out.
    return 'issues' in result && result.issues ? first(dropFields([part], value, REFUSED)) : result;
  };
}

function encodedBy(encode: Run, parts: readonly Part[]): Validator {
  // A library keeps a `writeOnly` field, which another member of its union would then send.
  const within = parts.flatMap((part) => partsWithin(part, isShared));
  const hides = within.some(({ keywords }) => keywords.writeOnly) && within.some(overlaps);
  return codec(wires.import(parts), {
    decode: (value) => value,
    encode(value) {
      const result = runNow(encode, value);
      if (result === undefined) throw new StipuleError('STIPULE_ASYNC_SCHEMA', CANNOT_WAIT);
      if (result.issues) return toError(result.issues, value);
      return hides ? dropFields(parts, result.value, WRITE_ONLY) : result.value;
    },
  });
}

function pathOf({ path = [] }: LibraryIssue): (string | number)[] {
  return Array.from(path, (step) => {
    const key = typeof step === 'object' ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });
}

function valueAt(path: readonly PropertyKey[], root: unknown): unknown {
  return path.reduce((value, key) => Reflect.get(Object(value) as object, key), root);
}

function toError(issues: readonly LibraryIssue[], value: unknown): SchemaError {
  return new SchemaError(
    issues.map((issue) => {
      const path = pathOf(issue);
      return { message: withoutValue(issue, valueAt(path, value)).message, path };
    }),
  );
}

/** Undefined if the library returns a promise, for which the serializer cannot wait. */
function runNow(run: Run, value: unknown): Result | undefined {
  const result = run(value);
  return result instanceof Promise ? void result.catch(() => undefined) : result;
}

/** An async check is left out, as Stipule's own are. */
function toTest(check: Run): ReturnType<typeof test> {
  return test('custom', (value) => {
    const issues = runNow(check, value)?.issues;
    return !issues?.length || toError(issues, value);
  });
}

/** A library asks for a `Date` or a bigint, which no client can send. This says what to send. */
function wireIssue({ expected, message }: LibraryIssue): Omit<IssueTemplate, 'code'> | undefined {
  const type = /^(?:a )?(date|bigint)$/i.exec(String(expected))?.[1];
  if (type === undefined || !/^Invalid (?:input|type): |^must be a /.test(message)) {
    return undefined;
  }
  const date = 'a date and time with an offset, such as 2026-01-31T09:30:00Z';
  return { message: `must be ${type === 'bigint' ? 'an integer' : date}` };
}

/** Converts issues only as they are asked for: a large body can have a million. */
function* toIssues(
  vendor: Vendor,
  issues: readonly LibraryIssue[],
  input: unknown,
): Generator<IssueTemplate> {
  for (const issue of issues) {
    const path = pathOf(issue);
    const given = valueAt(path, input);
    const code = [issue.code, issue.type].find((name) => typeof name === 'string') ?? 'custom';
    const wire = typeof given === 'string' ? wireIssue(issue) : undefined;
    for (const own of wire ? [wire] : (vendor.issuesOf?.(issue) ?? [withoutValue(issue, given)])) {
      yield { ...own, code, path: [...path, ...(own.path ?? [])] };
    }
  }
  if (issues.length === 0) yield { code: 'custom', message: 'is not valid' };
}

/** A library's schema as JSON Schema, for one direction. */
function convert(schema: LibrarySchema, io: Io): Conversion {
  try {
    return vendorOf(schema).convert(schema, io);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw cannotImport('#', `its library gives no JSON Schema for its ${io}. ${reason}`, cause);
  }
}

function checkIsConvertible(given: unknown): asserts given is LibrarySchema {
  if (isZod(given)) return;
  const standard: unknown = Reflect.get(Object(given) as object, '~standard');
  if (!isObject(standard) || typeof standard.validate !== 'function') {
    const message = 'fromStandardSchema() takes a schema of Zod, Valibot, ArkType or the like.';
    throw new StipuleError('STIPULE_INVALID_ARGUMENT', message);
  }
  if (isObject(standard.jsonSchema)) return;
  const remedy = new Map([
    ['valibot', 'Wrap it in toStandardJsonSchema() of @valibot/to-json-schema.'],
    ['zod', 'Import z from "zod" 4.2 or later, and not from "zod/mini" or "zod/v3".'],
  ]).get(String(standard.vendor));
  throw cannotImport(
    '#',
    `this schema of ${String(standard.vendor)} has no JSON Schema. ` +
      (remedy ?? 'Its library must implement Standard JSON Schema.'),
  );
}

const [writers, adapters] = [new WeakMap<object, Validator>(), new WeakMap<object, Validator>()];

/** Converts each schema once. A Stipule schema stays as it is. */
function adopt(
  given: unknown,
  known: WeakMap<object, Validator>,
  create: (schema: LibrarySchema) => Validator,
): Validator {
  if (reflection.isSchema(given)) return given;
  checkIsConvertible(given);
  try {
    const schema = known.get(given) ?? create(given);
    known.set(given, schema);
    return schema;
  } catch (error) {
    forgetShared();
    throw error;
  }
}

function createWriter(schema: LibrarySchema): Validator {
  const { json, acceptsAbsent } = convert(schema, 'output');
  const root = Part.of(json);
  const isOptional = acceptsAbsent && !('default' in json);
  const built = outputs.import([root]);
  // Equal schemas have one writer, and so one generated function.
  if (isShared(json) && !isOptional) return built;
  const writeOnly = isOneWay([root], 'writeOnly') || undefined;
  const writer = built.with({ writeOnly }, isOptional ? { optional: true } : {});
  markImported(writer, OUTPUT, [root]);
  return writer;
}

/** The Stipule schema that serializes the output of a library's schema, and reads no input. */
export function toWriter(schema: unknown): Validator {
  return adopt(schema, writers, createWriter);
}

/** Throws if a schema from `fromStandardSchema` cannot be read, or cannot be serialized. */
export function checkDirection(schema: Validator, io: Io): void {
  findImported(schema)?.written(io);
}

/** The Stipule schema for one direction of a library's schema. */
export function adoptFor(schema: StandardSchema, io: Io): Validator {
  const adopted = io === 'output' ? toWriter(schema) : fromStandardSchema(schema);
  checkDirection(adopted, io);
  return adopted;
}

function createAdapter(schema: LibrarySchema): Validator {
  const { json, mayAwait, acceptsAbsent, acceptsAnything } = convert(schema, 'input');
  const root = Part.of(json);
  const shape = inputs.import([root]);
  const unshared = isShared(json) ? [] : partsWithin(root, isShared);
  const decodesJson = unshared.some(isDecoded);
  let decoder: Validator | undefined;
  const createDecoder = (): Validator => lenient([shape, lenients.import([root])]);
  const hasReadOnly = unshared.some(({ keywords }) => keywords.readOnly);
  const demanded = unshared.flatMap(readOnlyFieldsOf).find(({ isRequired }) => isRequired);
  // Not thrown here, since the schema may serve only in a response.
  const checkIsReadable = (): void => {
    if (demanded) throw cannotImport(demanded.pointer, DEMANDS_READ_ONLY);
  };
  const vendor = vendorOf(schema);
  const toOutcome = (result: Result, input: unknown): Outcome =>
    result.issues ? { issues: toIssues(vendor, result.issues, input) } : result;

  const absence = { optional: true, default: root.keywords.default };
  const unmarked = adapted({
    shape:
      acceptsAbsent || acceptsAnything
        ? shape.with({ ...absence, ...(acceptsAnything && { nullable: true }) })
        : shape,
    isAsync: mayAwait,
    decoder: (isText) => (isText || decodesJson ? (decoder ??= createDecoder()) : undefined),
    validate(given, canAwait) {
      checkIsReadable();
      const value = hasReadOnly ? dropFields([root], given, READ_ONLY) : given;
      const result =
        canAwait && vendor.validateAsync
          ? vendor.validateAsync(schema, value)
          : schema['~standard'].validate(value);
      if (!(result instanceof Promise)) return toOutcome(result, value);
      return result.then((settled) => toOutcome(settled, value));
    },
    writer: () => toWriter(schema),
  });
  // As a field of a Stipule object, it is left out where its own mark says so.
  const direction = DIRECTIONS.find((one) => isOneWay([root], one));
  const adapter = direction ? unmarked.with({ [direction]: true }) : unmarked;
  const input = { ...INPUT, originals: [root] };
  importedSchemas.set(adapter, (io) => {
    if (io === 'output') return findImported(toWriter(schema))?.written(io) ?? input;
    checkIsReadable();
    return input;
  });
  return adapter;
}

/**
 * A Stipule schema for one of Zod, Valibot, ArkType or another library with Standard JSON Schema.
 * The library validates input, and Stipule decodes text, filters output and writes the document.
 * A route takes such a schema as it is; this function puts one inside a Stipule schema.
 *
 * @example
 * const Page = nested({ items: list(fromStandardSchema(ZodUser)), total: integer() });
 */
export function fromStandardSchema<Input, Output>(
  schema: StandardSchema<Input, Output>,
): Validator<Output, Input, Output> {
  // Cast: the library's `validate` makes the output.
  return adopt(schema, adapters, createAdapter) as Validator<Output, Input, Output>;
}

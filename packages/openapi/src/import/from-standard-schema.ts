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
  type Outcome,
  UPLOAD_KIND,
} from '@stipule/core/internal';
import { isObject } from '../json-schema/keywords.js';
import type { Io } from '../json-schema/types.js';
import { forgetShared, once } from '../plain/shared.js';
import {
  CHECKS,
  CODEC,
  FIRST,
  findImported,
  importedSchemas,
  UNDECODED,
  NATIVE,
  type Written,
} from '../plain/written.js';
import { Builder, type Direction, either, markImported } from './builder.js';
import type { Conversion } from './conversion.js';
import { cannotImport, Part, withBases } from './parts.js';
import { dropReadOnly, findReadOnly } from './read-only.js';
import type {
  LibraryIssue,
  LibrarySchema,
  Result,
  Run,
  StandardSchema,
} from './standard-schema.js';
import type { Role } from './types.js';
import { vendorOf } from './vendors.js';

type Source = Omit<Written, 'originals'>;

/** The keywords that say how a value is laid out, and so how its text is decoded. */
const LAYOUT = /^(?:patternP|p)roperties$|^prefixItems$|^items$/;

/** The keywords that also help to choose the member of a union. */
const CHOOSING = /^required$|^additionalProperties$|imum$|Length$|Items$|^pattern$/;

/** Stands among the parts of a union's member, whose tags must then match. */
const MEMBER = Part.of({ minProperties: 0 });

const CANNOT_WAIT = 'needs an async refinement, for which a response cannot wait';

const DEMANDS_READ_ONLY =
  'it is readOnly, so no client can send it, and yet required. ' +
  'For a request, omit the field or make it optional.';

const UNBOUNDED = {
  min: undefined,
  max: undefined,
  exclusiveMin: undefined,
  exclusiveMax: undefined,
};

/** For each kind of builder, what it has built of shared JSON Schemas. */
const builtByKind = new Map<unknown, WeakMap<object, Validator>>();

abstract class SharingBuilder extends Builder {
  protected override build(parts: readonly Part[]): Validator {
    const [part] = parts;
    if (part === undefined || parts.length > 1) return super.build(parts);
    let built = builtByKind.get(this.constructor);
    if (built === undefined) builtByKind.set(this.constructor, (built = new WeakMap()));
    return once(built, part.schema, () => super.build(parts));
  }
}

function hasMark(parts: readonly Part[], mark: string): boolean {
  return withBases(parts).some(({ keywords }) => mark in keywords);
}

/** A value that a member takes as it is must not become a date or a bigint for another. */
function nativesLast(members: readonly (readonly Part[])[]): (readonly Part[])[] {
  return members.toSorted((a, b) => Number(hasMark(a, NATIVE)) - Number(hasMark(b, NATIVE)));
}

/** Builds the schema that decodes valid input. It keeps every key, and fills in nothing. */
class InputBuilder extends SharingBuilder {
  /** Whether JSON needs decoding too, since it has a date or a bigint. */
  decodesJson = false;

  protected override counts(keyword: string, _setting: unknown): boolean {
    return LAYOUT.test(keyword) || CHOOSING.test(keyword);
  }

  /** The bounds of a date or a bigint are the library's to check. */
  protected override native(schema: Validator): Validator {
    const isFile = reflection.isValidator(schema, UPLOAD_KIND.module, UPLOAD_KIND.name);
    this.decodesJson ||= !isFile;
    return schema.with(isFile || reflection.getConstants(schema) ? {} : UNBOUNDED);
  }

  protected override keepsOtherKeys(): boolean {
    return true;
  }

  protected override directionOf(): Direction {
    return undefined;
  }

  protected override choose(members: readonly (readonly Part[])[]): Validator {
    return either(nativesLast(members).map((parts) => this.build(parts)));
  }

  protected override create(parts: readonly Part[]): Validator {
    return hasMark(parts, UNDECODED) ? unknown() : super.create(parts);
  }
}

/**
 * Builds the schema that decodes what it can of wrong input, and passes the rest on. The library
 * then reports just the wrong parts, or mends them by its `catch` and `coerce`.
 */
class LenientBuilder extends InputBuilder {
  constructor(
    source: Source,
    private readonly exact: Builder,
  ) {
    super(source);
  }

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
      ...nativesLast(members).map((parts) =>
        this.exact.import(parts.filter((part) => part !== MEMBER)),
      ),
      ...members.map((parts) => this.build([...parts, MEMBER])),
    ]);
  }
}

/** Builds the schema that checks, filters and writes output which the library has encoded. */
class WireBuilder extends SharingBuilder {
  /** A library's idea of a format may be wider than Stipule's, so its pattern or check decides. */
  protected override counts(keyword: string): boolean {
    return keyword !== 'format';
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

/** The schemas with a union that would send the keys of several members. */
const merging = new WeakSet<Validator>();

/** Builds the schema of output, which calls the library for what JSON Schema cannot say. */
class OutputBuilder extends WireBuilder {
  #wire: Builder | undefined;
  /** How many of the `merging` schemas have been met. */
  #merges = 0;

  protected override merge(members: readonly Validator[]): Validator {
    this.#merges++;
    return super.merge(members);
  }

  protected override build(parts: readonly Part[]): Validator {
    const merges = this.#merges;
    const schema = super.build(parts);
    if (this.#merges > merges) merging.add(schema);
    else if (merging.has(schema)) this.#merges++;
    return schema;
  }

  protected override create(parts: readonly Part[]): Validator {
    if (!parts.some(({ applies }) => applies)) return super.create(parts);
    const marks = withBases(parts).map(({ keywords }) => keywords);
    const start = marks.findLastIndex((mark) => CODEC in mark);
    const encode = marks[start]?.[CODEC];
    // The checks before a codec are those of its encoded form.
    const checks = new Set(marks.flatMap((mark, at) => (at < start ? [] : (mark[CHECKS] ?? []))));
    const merges = this.#merges;
    let schema = encode ? this.#encoded(parts, encode) : super.create(parts);
    // Only the library knows which member it takes first, and so which keys it leaves out.
    const first = marks.findLast((mark) => FIRST in mark)?.[FIRST];
    if (first && parts.length === 1 && this.#merges > merges) {
      schema = this.#encoded(parts, first);
      this.#merges = merges;
    }
    return checks.size === 0 ? schema : schema.with({ tests: Array.from(checks, toTest) });
  }

  #encoded(parts: readonly Part[], encode: Run): Validator {
    return codec((this.#wire ??= new WireBuilder(this.source)).import(parts), {
      decode: (wire) => wire,
      encode(value) {
        const result = runNow(encode, value) ?? { issues: [{ message: CANNOT_WAIT }] };
        return result.issues ? toError(result.issues) : result.value;
      },
    });
  }
}

function pathOf({ path = [] }: LibraryIssue): (string | number)[] {
  return Array.from(path, (step) => {
    const key = typeof step === 'object' ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });
}

function toError(issues: readonly LibraryIssue[]): SchemaError {
  return new SchemaError(issues.map((issue) => ({ message: issue.message, path: pathOf(issue) })));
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
    return !issues?.length || toError(issues);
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
  schema: LibrarySchema,
  issues: readonly LibraryIssue[],
  input: unknown,
): Generator<IssueTemplate> {
  for (const issue of issues) {
    const path = pathOf(issue);
    const given = path.reduce((value, key) => Reflect.get(Object(value) as object, key), input);
    const code = [issue.code, issue.type].find((name) => typeof name === 'string') ?? 'custom';
    const wire = typeof given === 'string' ? wireIssue(issue) : undefined;
    for (const own of wire ? [wire] : vendorOf(schema).issuesOf(issue, given)) {
      yield { ...own, code, path: [...path, ...(own.path ?? [])] };
    }
  }
  if (issues.length === 0) yield { code: 'custom', message: 'is not valid' };
}

/** A library's schema as JSON Schema, for one direction. */
function convert(schema: LibrarySchema, io: Io): [Conversion, Source, Part] {
  let conversion: Conversion;
  try {
    conversion = vendorOf(schema).convert(schema, io);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw cannotImport('#', `its library gives no JSON Schema for its ${io}. ${reason}`, cause);
  }
  return [conversion, { dialect: 'draft-2020-12', io }, Part.of(conversion.json)];
}

function checkIsConvertible(given: unknown): asserts given is LibrarySchema {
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
  const [conversion, source, root] = convert(schema, 'output');
  const built = new OutputBuilder(source).import([root]);
  const isOptional = conversion.acceptsAbsent && !('default' in root.keywords);
  const writer = built.with(isOptional ? { optional: true } : {});
  markImported(writer, source, [root]);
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
  const [conversion, source, root] = convert(schema, 'input');
  const { mayAwait, acceptsAbsent, acceptsAnything } = conversion;
  const builder = new InputBuilder(source);
  const shape = builder.import([root]);
  const { decodesJson } = builder;
  let decoder: Validator | undefined;
  const createDecoder = (): Validator =>
    lenient([shape, new LenientBuilder(source, new InputBuilder(source)).import([root])]);
  const readOnly = findReadOnly(root);
  const demanded = readOnly.find(({ isRequired }) => isRequired);
  // Not thrown here, since the schema may serve only in a response.
  const checkIsReadable = (): void => {
    if (demanded) throw cannotImport(demanded.pointer, DEMANDS_READ_ONLY);
  };
  const vendor = vendorOf(schema);
  const toOutcome = (result: Result, input: unknown): Outcome =>
    result.issues ? { issues: toIssues(schema, result.issues, input) } : result;

  const absence = { optional: true, default: root.keywords.default };
  const adapter = adapted({
    shape:
      acceptsAbsent || acceptsAnything
        ? shape.with({ ...absence, ...(acceptsAnything && { nullable: true }) })
        : shape,
    isAsync: mayAwait,
    decoder: (isText) => (isText || decodesJson ? (decoder ??= createDecoder()) : undefined),
    validate(given, canAwait) {
      checkIsReadable();
      const value = readOnly.length === 0 ? given : dropReadOnly([root], given);
      const result =
        canAwait && vendor.validateAsync
          ? vendor.validateAsync(schema, value)
          : schema['~standard'].validate(value);
      if (!(result instanceof Promise)) return toOutcome(result, value);
      return result.then((settled) => toOutcome(settled, value));
    },
    writer: () => toWriter(schema),
  });
  const input = { ...source, originals: [root] };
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

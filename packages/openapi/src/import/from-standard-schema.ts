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
  isPlainObject,
  type IssueTemplate,
  lenient,
  type Outcome,
  UPLOAD_KIND,
} from '@stipule/core/internal';
import { isObject, omitKeywords } from '../json-schema/keywords.js';
import type { Io, JsonSchema, JsonType } from '../json-schema/types.js';
import { locateRoot } from '../plain/references.js';
import { forgetShared, once, shareRoot } from '../plain/shared.js';
import {
  CHECKS,
  CODEC,
  findImported,
  importedSchemas,
  UNDECODED,
  NATIVE,
  type Written,
} from '../plain/written.js';
import { Builder, either, markImported } from './builder.js';
import { cannotImport, type Keywords, Part, PartCache, withBases } from './parts.js';
import { dropReadOnly, findReadOnly } from './read-only.js';
import type { Role } from './types.js';
import {
  type Check,
  Conversion,
  type LibraryIssue,
  type LibrarySchema,
  type Result,
  vendorOf,
} from './vendors.js';

/** A schema of any library that implements Standard Schema. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

type Source = Omit<Written, 'originals'>;

/** The keywords that say how a value is laid out, and so how its text is decoded. */
const LAYOUT = ['properties', 'patternProperties', 'prefixItems', 'items'];

/** The keywords that also help to choose the member of a union. */
const CHOOSING = /^required$|^additionalProperties$|imum$|Length$|Items$|^pattern$/;

/** Stands among the parts of a union's member, whose tags must then match. */
const MEMBER = Part.of({ minProperties: 0 });

const DEMANDS_READ_ONLY =
  'it is readOnly, so no client can send it, and yet required. ' +
  'For a request, omit the field or make it optional.';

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
  protected override keywordsOf({ keywords }: Part): Keywords {
    const kept = Object.keys(keywords).filter(
      (name) => LAYOUT.includes(name) || CHOOSING.test(name),
    );
    return Object.fromEntries(kept.map((name) => [name, keywords[name]]));
  }

  /** Zod writes a union of bare types as one `type`, and the first member that fits must win. */
  protected override typesOf(parts: readonly Part[]): JsonType[] {
    const written = parts.flatMap(({ keywords }) => keywords.type ?? []);
    return super.typesOf(parts).sort((a, b) => written.indexOf(a) - written.indexOf(b));
  }

  protected override keepsOtherKeys(): boolean {
    return true;
  }

  protected override directionOf(): object {
    return {};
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

  protected override keywordsOf({ keywords }: Part): Keywords {
    const { properties, patternProperties, prefixItems, items, additionalProperties } = keywords;
    const others = isObject(additionalProperties) ? additionalProperties : undefined;
    return { properties, patternProperties, prefixItems, items, additionalProperties: others };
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

/** Builds the schema that checks, filters and writes output. */
class OutputBuilder extends SharingBuilder {
  /** Builds what a codec's `encode` returns, in which all that is inside has been encoded. */
  #wire: Builder | undefined;

  constructor(
    source: Source,
    private readonly conversion?: Conversion,
  ) {
    super(source);
  }

  /** A library's idea of a format may be wider than Stipule's, so its pattern or check decides. */
  protected override keywordsOf({ keywords }: Part): Keywords {
    return 'format' in keywords ? omitKeywords(keywords, ['format']) : keywords;
  }

  protected override keepsOtherKeys(parts: readonly Part[]): boolean {
    const names = ({ keywords }: Part): unknown =>
      keywords.properties ?? keywords.patternProperties;
    return !parts.some(names) || parts.some(({ keywords }) => keywords.additionalProperties);
  }

  /** The server sends a `readOnly` field, and this schema reads no input. */
  protected override directionOf(parts: readonly Part[]): object {
    const direction = super.directionOf(parts);
    return 'readOnly' in direction ? {} : direction;
  }

  protected override create(parts: readonly Part[]): Validator {
    const { conversion } = this;
    if (conversion === undefined) return super.create(parts);
    const marks = withBases(parts).map(({ keywords }) => keywords);
    const encode = conversion.encoders[marks.findLast((mark) => CODEC in mark)?.[CODEC] ?? -1];
    const checks = marks.flatMap((mark) => mark[CHECKS] ?? []);
    const tests = [...new Set(checks)]
      .flatMap((index) => conversion.checks[index] ?? [])
      .map(toTest);
    const schema = encode
      ? codec((this.#wire ??= new OutputBuilder(this.source)).import(parts), {
          decode: (wire) => wire,
          encode: (value) => valueOrError(encode(value)),
        })
      : super.create(parts);
    return tests.length === 0 ? schema : schema.with({ tests });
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

function valueOrError(result: Result): unknown {
  return result.issues ? toError(result.issues) : result.value;
}

/** The serializer cannot wait, so it leaves out an async check, as it does Stipule's own. */
function toTest(check: Check): ReturnType<typeof test> {
  return test('custom', (value) => {
    const issues = check(value);
    if (!(issues instanceof Promise)) return !issues?.length || toError(issues);
    issues.catch(() => undefined);
    return true;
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

/** A library's schema as JSON Schema, for one purpose. */
function convert(schema: LibrarySchema, purpose: Io): [Conversion, Source, Part] {
  const conversion = new Conversion(schema, purpose);
  let json: JsonSchema;
  try {
    json = shareRoot(vendorOf(schema).convert(conversion));
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw cannotImport(
      '#',
      `its library gives no JSON Schema for its ${purpose}. ${reason}`,
      cause,
    );
  }
  const source = { dialect: 'draft-2020-12', io: purpose, natives: conversion.natives } as const;
  return [conversion, source, new PartCache(source.dialect).read(locateRoot(json), '#')];
}

/** Whether a value is a schema of another library, and not JSON Schema that one has written. */
export function isLibrarySchema(value: unknown): value is StandardSchema {
  if (reflection.identifyForeign(value)?.source !== 'library') return false;
  // Cast: only an object or a function is identified. `z.toJSONSchema()` hides a `~standard`.
  const schema = value as object;
  return !isPlainObject(schema) || Object.keys(schema).includes('~standard') || '~run' in schema;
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

/** Makes a function of a library's schema that converts each schema once. */
function converter(create: (schema: LibrarySchema) => Validator): (given: unknown) => Validator {
  const known = new WeakMap<object, Validator>();
  return (given) => {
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
  };
}

/** The Stipule schema that serializes the output of a library's schema, and reads no input. */
export const toWriter = converter((schema) => {
  const [conversion, source, root] = convert(schema, 'output');
  const built = new OutputBuilder(source, conversion).import([root]);
  const isOptional = conversion.acceptsAbsent && !('default' in root.keywords);
  const writer = built.with(isOptional ? { optional: true } : {});
  markImported(writer, source, [root]);
  return writer;
});

/** Throws if a schema from `fromStandardSchema` cannot be read, or cannot be serialized. */
export function checkDirection(schema: Validator, io: Io): void {
  findImported(schema)?.written(io);
}

/** The Stipule schema for one direction of a library's schema. */
export function adoptFor(schema: StandardSchema, io: Io): Validator {
  const adopted = io === 'output' ? toWriter(schema) : toAdapter(schema);
  checkDirection(adopted, io);
  return adopted;
}

const toAdapter = converter((schema) => {
  const [conversion, source, root] = convert(schema, 'input');
  const { mayAwait, acceptsAbsent, acceptsAnything } = conversion;
  // The bounds of a date or a bigint are the library's to check.
  const unbounded = {
    min: undefined,
    max: undefined,
    exclusiveMin: undefined,
    exclusiveMax: undefined,
  };
  const isDecoded = (native: Validator): boolean =>
    !reflection.isValidator(native, UPLOAD_KIND.module, UPLOAD_KIND.name);
  const natives = conversion.natives.map((native) =>
    reflection.getConstants(native) || !isDecoded(native) ? native : native.with(unbounded),
  );
  const shape = new InputBuilder({ ...source, natives }).import([root]);
  let decoder: Validator | undefined;
  const createDecoder = (): Validator => {
    const exact = new InputBuilder({ ...source, natives });
    const rest = new LenientBuilder({ ...source, natives }, exact).import([root]);
    return lenient([shape, rest]);
  };
  const readOnly = findReadOnly(root);
  const demanded = readOnly.find(({ isRequired }) => isRequired);
  // Not thrown here, since the schema may serve only in a response.
  const checkIsReadable = (): void => {
    if (demanded) throw cannotImport(demanded.pointer, DEMANDS_READ_ONLY);
  };
  const { validateAsync } = vendorOf(schema);
  const toOutcome = (result: Result, input: unknown): Outcome =>
    result.issues ? { issues: toIssues(schema, result.issues, input) } : result;

  const absence = { optional: true, default: root.keywords.default };
  const adapter = adapted({
    shape:
      acceptsAbsent || acceptsAnything
        ? shape.with({ ...absence, ...(acceptsAnything && { nullable: true }) })
        : shape,
    isAsync: mayAwait,
    decoder: (isText) =>
      isText || natives.some(isDecoded) ? (decoder ??= createDecoder()) : undefined,
    validate(given, canAwait) {
      checkIsReadable();
      const value = readOnly.length === 0 ? given : dropReadOnly([root], given);
      const result =
        canAwait && validateAsync
          ? validateAsync(schema, value)
          : schema['~standard'].validate(value);
      if (!(result instanceof Promise)) return toOutcome(result, value);
      return result.then((settled) => toOutcome(settled, value));
    },
    writer: () => toWriter(schema),
  });
  const input = { ...source, originals: [root] };
  importedSchemas.set(adapter, (io) => {
    if (io === 'output') return importedSchemas.get(toWriter(schema))?.(io) ?? input;
    checkIsReadable();
    return input;
  });
  return adapter;
});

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
  return toAdapter(schema) as Validator<Output, Input, Output>;
}

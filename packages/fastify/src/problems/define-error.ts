import * as Schema from '@stipule/core';
import {
  ANYTHING,
  checkOptions,
  mapProperties,
  optionSpec,
  requiredSpec,
} from '@stipule/core/internal';
import { OpenAPI } from '@stipule/openapi';
import { isLibrarySchema, toWriter } from '@stipule/openapi/internal';
import { invalidOption, OPTION_ERRORS, SOME_TEXT, withErrorContext } from '../errors.js';
import { type Adopted, isRouteSchema, type RouteSchema } from '../schemas/content.js';
import {
  checkProblemOptions,
  isErrorStatus,
  ProblemError,
  type ProblemOptions,
} from './problem.js';

type ErrorShape = Readonly<Record<string, RouteSchema>>;

/** What `defineError()` takes after the name. */
export interface ErrorOptions<Fields extends ErrorShape = ErrorShape> {
  /** From 400 to 599. */
  readonly status: number;
  /** A short summary, the same for every occurrence. */
  readonly title: string;
  /** A URI for this kind of error. Default `/problems/<name>`. */
  readonly type?: string;
  /** Schemas for the members that the body has besides the standard ones. */
  readonly fields?: Fields;
  /** For the document. */
  readonly description?: string;
}

/** What one occurrence of a defined error may add to its fields. */
export interface OccurrenceOptions extends ProblemOptions {
  /** What went wrong this time. */
  readonly detail?: string | undefined;
}

/** An instance of a class that `defineError()` gave. */
export interface DefinedError<Name extends string = string, Fields = unknown> extends ProblemError {
  /** The name that the class was defined with. */
  readonly code: Name;
  /** As they were given. They are checked and filtered when the error is answered. */
  readonly fields: Fields;
}

type NoFields = Record<string, never>;

/** A class that `defineError()` gave. Without fields, its constructor takes only the options. */
export interface ErrorClass<Name extends string = string, Fields = unknown> {
  new (
    ...args: [keyof Fields] extends [never]
      ? [options?: OccurrenceOptions] | [fields: NoFields | undefined, options: OccurrenceOptions]
      : NoFields extends Fields
        ? [fields?: Fields, options?: OccurrenceOptions]
        : [fields: Fields, options?: OccurrenceOptions]
  ): DefinedError<Name, Fields>;
  readonly prototype: DefinedError<Name, Fields>;
}

/** What a class of `defineError()` declares, with the defaults filled in. */
export interface ErrorDefinition {
  readonly name: string;
  readonly status: number;
  readonly title: string;
  readonly type: string;
  /** The schema of the fields alone. */
  readonly fieldsSchema: Schema.Validator;
  /** The schema of the whole body, which is a component under the error's name. */
  readonly bodySchema: Schema.Validator;
}

type FieldValues<Fields extends ErrorShape> = Schema.InferWritten<
  Schema.NestedSchema<{ [Key in keyof Fields]: Adopted<Fields[Key]> }>
>;

/** In the global registry, so that a class from a second copy of this package is known too. */
const DEFINITION = Symbol.for('stipule.errorDefinition');

const SPECS = {
  status: requiredSpec(optionSpec('from 400 to 599', isErrorStatus)),
  title: requiredSpec(SOME_TEXT),
  type: SOME_TEXT,
  description: SOME_TEXT,
  fields: optionSpec(
    'an object of schemas, without nested() or z.object() around them',
    (fields) => !isRouteSchema(fields),
  ),
};
const STANDARD_MEMBERS = ['type', 'title', 'status', 'detail', 'instance', 'code'];

/**
 * Defines an error that routes list in `schema.errors`. It is answered as a problem with its own
 * `code` and fields, and the document describes it.
 *
 * @example
 * const OutOfStock = defineError('OutOfStock', {
 *   status: 409,
 *   title: 'Too little is in stock',
 *   fields: { productId: Schema.integer() },
 * });
 * throw new OutOfStock({ productId: 7 }, { detail: 'Only 2 are left' });
 */
export function defineError<
  const Name extends string,
  Fields extends ErrorShape = Record<never, never>,
>(name: Name, options: ErrorOptions<Fields>): ErrorClass<Name, FieldValues<Fields>> {
  if (typeof name !== 'string' || name === '') {
    throw invalidOption("defineError() takes a name first, such as 'OutOfStock'.");
  }
  const owner = `defineError('${name}')`;
  checkOptions(owner, options, SPECS, OPTION_ERRORS);
  const definition = withErrorContext(owner, () => define(name, options));
  const hasFields = Object.keys(options.fields ?? {}).length > 0;

  class Defined extends ProblemError {
    readonly code = name;

    constructor(first?: object, second?: OccurrenceOptions) {
      const given: OccurrenceOptions = (hasFields ? second : (second ?? first)) ?? {};
      checkProblemOptions(`new ${name}()`, given.detail, given, { detail: ANYTHING });
      super(definition.status, definition.title, given.detail, given);
      this.name = name;
      // Not enumerable, because loggers print what is, and the fields are not filtered yet.
      Object.defineProperty(this, 'fields', { value: hasFields ? (first ?? {}) : {} });
    }
  }
  Object.defineProperty(Defined, 'name', { value: name });
  Object.defineProperty(Defined.prototype, DEFINITION, { value: definition });
  // Cast: the class gets `fields` at run time, and its arguments depend on the type parameter.
  return Defined as unknown as ErrorClass<Name, FieldValues<Fields>>;
}

function define(name: string, options: ErrorOptions): ErrorDefinition {
  const { status, title, type = `/problems/${name}`, description } = options;
  const fields = mapProperties(options.fields ?? {}, (field) =>
    isLibrarySchema(field) ? toWriter(field) : field,
  );
  const fieldsSchema = Schema.nested(fields);
  const taken = STANDARD_MEMBERS.find((member) => Object.hasOwn(fields, member));
  if (taken !== undefined) {
    throw invalidOption(`"${taken}" is a standard member of a problem. Rename the field.`);
  }
  const body = Schema.nested({
    type: Schema.literal(type),
    title: Schema.plugin(Schema.string(), OpenAPI({ examples: [title] })),
    status: Schema.literal(status),
    detail: Schema.string({ optional: true }),
    code: Schema.literal(name),
    ...fields,
  });
  const bodySchema = Schema.plugin(body, OpenAPI({ name, description: description ?? title }));
  return { name, status, title, type, fieldsSchema, bodySchema };
}

/** The definition behind a class of `defineError()`, or an instance of one. */
export function definitionOf(value: unknown): ErrorDefinition | undefined {
  const holder: unknown = typeof value === 'function' ? value.prototype : value;
  if (!(holder instanceof Error) || !(DEFINITION in holder)) return undefined;
  // Cast: only `defineError` writes under this key.
  return holder[DEFINITION] as ErrorDefinition;
}

/** Whether the value is a class that `defineError()` gave. */
export function isDefinedError(value: unknown): boolean {
  return typeof value === 'function' && definitionOf(value) !== undefined;
}

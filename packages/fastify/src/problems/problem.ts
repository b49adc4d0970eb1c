/* Errors that are written for the client, and the RFC 9457 problem for any error. */
import * as Schema from '@stipule/core';
import { type Issue, serializer, StipuleError } from '@stipule/core';
import {
  ANYTHING,
  checkOptions,
  isPlainObject,
  mapProperties,
  optionSpec,
  type OptionSpecs,
  requiredSpec,
} from '@stipule/core/internal';
import { OpenAPI } from '@stipule/openapi';
import { isLibrarySchema, toWriter } from '@stipule/openapi/internal';
import type { FastifySchemaValidationError } from 'fastify';
import { invalidOption, OPTION_ERRORS, SOME_TEXT, withErrorContext } from '../errors.js';
import { STATUS_CODES } from '../node-http.js';
import { type Adopted, isRouteSchema, type RouteSchema } from '../schemas/bodies.js';
import { checkNodes } from '../schemas/check-nodes.js';
import type { Part, Problem } from '../schemas/problem.js';
import { pointerOf, UnformattedError } from './issues.js';

/** Headers to send with a problem, by name. */
export type ProblemHeaders = Readonly<Record<string, string | number | readonly string[]>>;

/** What `problem()` takes after the status and the detail. */
export interface ProblemOptions {
  readonly headers?: ProblemHeaders | undefined;
  /** For the log and the error handler. It is never sent. */
  readonly cause?: unknown;
}

/** In the global registry, so that an error from a second copy of this package is known too. */
const IS_PROBLEM = Symbol.for('stipule.problem');

/** An error that is written for the client, and is answered as an RFC 9457 problem. */
export class ProblemError extends Error {
  override name = 'ProblemError';
  readonly statusCode: number;
  /** What went wrong this time. It is sent whatever the status is. */
  readonly detail: string | undefined;
  declare readonly headers: ProblemHeaders | undefined;

  constructor(status: number, title: string, detail: string | undefined, options: ProblemOptions) {
    super(detail ?? title, options.cause === undefined ? undefined : { cause: options.cause });
    this.statusCode = status;
    this.detail = detail;
    // Not enumerable, because loggers print what is, and a header may be a cookie.
    Object.defineProperty(this, 'headers', { value: options.headers, writable: true });
  }
}
Object.defineProperty(ProblemError.prototype, IS_PROBLEM, { value: true });

/**
 * An error to throw, which is always answered as `application/problem+json`.
 *
 * @example
 * throw problem(404, 'No such order');
 * throw problem(429, 'Try again later', { headers: { 'retry-after': 30 } });
 */
export function problem(
  status: number,
  detail?: string,
  options: ProblemOptions = {},
): ProblemError {
  if (!isErrorStatus(status)) throw invalidOption('problem() takes a status from 400 to 599.');
  checkProblemOptions('problem()', detail, options);
  const error = new ProblemError(status, titleOf(status), detail, options);
  Error.captureStackTrace(error, problem);
  return error;
}

/** Throws unless the detail is a string, and the options are a problem's or among `more`. */
function checkProblemOptions(
  owner: string,
  detail: unknown,
  options: unknown,
  more: OptionSpecs = {},
): void {
  if (detail !== undefined && typeof detail !== 'string') {
    throw invalidOption(`${owner}: the detail must be a string.`);
  }
  const headers = optionSpec('an object of names and values', isPlainObject);
  const specs = { ...more, headers, cause: ANYTHING };
  checkOptions(owner, options, specs, OPTION_ERRORS);
}

/** Whether the value comes from `problem()`, or from a class of `defineError()`. */
export function isProblemError(value: unknown): value is ProblemError {
  return value instanceof Error && IS_PROBLEM in value;
}

function isErrorStatus(status: unknown): status is number {
  return typeof status === 'number' && Number.isInteger(status) && status >= 400 && status <= 599;
}

/** The standard phrase for a status, such as `Not Found`. */
function titleOf(status: number): string {
  return STATUS_CODES[status] ?? 'Error';
}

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

/** An instance of a class from `defineError()`. */
export interface DefinedError<Name extends string = string, Fields = unknown> extends ProblemError {
  /** The name that the class was defined with. */
  readonly code: Name;
  /** As they were given. They are checked and filtered when the error is answered. */
  readonly fields: Fields;
}

type NoFields = Record<string, never>;

/** A class from `defineError()`. Without fields, its constructor takes only the options. */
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

export function isDefinedError(value: unknown): boolean {
  return typeof value === 'function' && definitionOf(value) !== undefined;
}

type ValidationEntry = Partial<FastifySchemaValidationError> & { in?: Part };
export type Members = Readonly<Record<string, unknown>>;

/** What may be read from anything thrown in a Fastify app. */
export interface Thrown {
  readonly statusCode?: unknown;
  readonly status?: unknown;
  readonly expose?: unknown;
  readonly headers?: { readonly date?: unknown } | null;
  readonly message?: unknown;
  readonly validation?: unknown;
  readonly validationContext?: Part;
}

const UNREADABLE: Issue = { path: [], code: 'unreadable', message: 'threw when read', params: {} };

/**
 * The RFC 9457 problem for an error. One with a `statusCode` or `expose` keeps its status, and
 * below 500 its message; any other is a bare 500. A validation error lists its invalid values, and
 * an error from `problem()` or `defineError()` gives its detail and its checked fields.
 *
 * @example
 * app.setErrorHandler((error, _request, reply) => {
 *   const problem = toProblem(error);
 *   return reply.code(problem.status).send(problem);
 * });
 */
export function toProblem(error: unknown): Problem {
  return problemFor(error, clientStatusOf(error) ?? 500);
}

/**
 * The status of an error that is meant for the client. An HTTP client's error has that of another
 * server: as a `status` alone, or beside that server's headers, which include a `date`.
 */
export function clientStatusOf(error: unknown): number | undefined {
  const { statusCode, status, expose, headers }: Thrown = error ?? {};
  if (typeof expose === 'boolean') return [Number(statusCode), status].find(isErrorStatus);
  return headers?.date === undefined ? [Number(statusCode)].find(isErrorStatus) : undefined;
}

/** A problem that says no more than its status, and perhaps a detail. */
export function plainProblem(status: number, detail?: unknown): Problem {
  const problem: Problem = { type: 'about:blank', title: titleOf(status), status };
  if (typeof detail === 'string') problem.detail = detail;
  return problem;
}

export function isProblemShaped(value: unknown): value is Members {
  return isPlainObject(value) && typeof value.title === 'string' && isErrorStatus(value.status);
}

/** The same problem under another status. A title that only named the old status goes with it. */
export function withStatus(problem: Members, status: number): Members {
  if (problem.status === status) return problem;
  const hasPlainTitle = problem.title === titleOf(Number(problem.status));
  return { ...problem, title: hasPlainTitle ? titleOf(status) : problem.title, status };
}

/** The fields of a defined error as plain JSON, or their issues. It never throws. */
export function fieldsOf(
  { fieldsSchema }: ErrorDefinition,
  error: object,
): { fields?: Members; issues?: readonly Issue[] } {
  let issues: readonly Issue[] | undefined;
  try {
    // The boot has checked only the errors that a route lists.
    checkNodes(fieldsSchema, 'response');
    const onIssues = (found: Issue[]): void => void (issues = found);
    const json = serializer(fieldsSchema).text(Reflect.get(error, 'fields'), { onIssues });
    return issues === undefined ? { fields: JSON.parse(json) as Members } : { issues };
  } catch (thrown) {
    const isMistake = thrown instanceof StipuleError;
    return { issues: [isMistake ? { ...UNREADABLE, message: thrown.message } : UNREADABLE] };
  }
}

/** The problem for an error that is meant for the client, under a status that is settled. */
export function problemFor(thrown: unknown, status: number): Problem {
  if (isProblemError(thrown)) {
    const problem = plainProblem(status, thrown.detail);
    const definition = definitionOf(thrown);
    const fields = definition && fieldsOf(definition, thrown).fields;
    // A client that finds the code relies on the fields, so it gets both or neither.
    if (definition === undefined || fields === undefined) return problem;
    const { type, title, name: code } = definition;
    return Object.assign(problem, { type, title, code }, fields);
  }
  const error: Thrown = thrown ?? {};
  // The message of a server error may hold anything, such as a query or an address.
  if (status >= 500 || error.expose === false) return plainProblem(status);
  const problem = plainProblem(status, error.message);
  if (!Array.isArray(error.validation)) return problem;

  // Cast: any validator's entries, so each member that is read has a fallback.
  const entries = error.validation as ValidationEntry[];
  if (error instanceof UnformattedError) {
    const values = entries.length === 1 ? 'value' : 'values';
    problem.detail = `The request has ${entries.length} invalid ${values}.`;
  }
  problem.errors = entries.map((entry) => ({
    in: entry.in ?? error.validationContext ?? 'body',
    pointer: (entry.instancePath ?? '') + missingKeyOf(entry),
    code: entry.keyword ?? 'invalid',
    message: entry.message ?? 'is not valid',
  }));
  return problem;
}

/** Ajv reports a missing key at its parent. */
function missingKeyOf({ params }: ValidationEntry): string {
  return typeof params?.missingProperty === 'string' ? pointerOf([params.missingProperty]) : '';
}

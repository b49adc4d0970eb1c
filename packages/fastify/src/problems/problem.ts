import {
  ANYTHING,
  checkOptions,
  isPlainObject,
  optionSpec,
  type OptionSpecs,
} from '@stipule/core/internal';
import { invalidOption, OPTION_ERRORS } from '../errors.js';
import { STATUS_CODES } from '../node-http.js';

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
export function checkProblemOptions(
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

/** Whether the value is an HTTP status from 400 to 599. */
export function isErrorStatus(status: unknown): status is number {
  return typeof status === 'number' && Number.isInteger(status) && status >= 400 && status <= 599;
}

/** The standard phrase for a status, such as `Not Found`. */
export function titleOf(status: number): string {
  return STATUS_CODES[status] ?? 'Error';
}

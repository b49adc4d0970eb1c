import { StipuleError } from '@stipule/core';
import { withErrorContext } from '../errors/error-context.js';
import type { DocumentationOptions } from '../documentation/index.js';
import { invalidOption } from '../errors/mistakes.js';
import { isPlainObject } from '../plain-object.js';
import type { Limits, LoggingOptions, RequestMessages, Settings } from '../settings.js';
import { readResponse } from '../contract/contract.js';

/** The options of the plugin. */
export interface StipuleOptions extends DocumentationOptions {
  /**
   * With `false`, errors thrown on routes that declare nothing to Stipule, and unknown paths, keep
   * Fastify's format. It is for a service that is moving over. Default true.
   */
  readonly strict?: boolean;
  /** The status for invalid values. A body that cannot be read is always a 400. Default 400. */
  readonly validationStatus?: 400 | 422;
  /** Rewords the issues of a request, for example in the client's language. */
  readonly messages?: RequestMessages;
  /** What a response that breaks its schema becomes: a 500 (default), or only a log line. */
  readonly responses?: 'enforce' | 'log';
  /** What `onSend` hooks get for a JSON response. Default `'string'`. */
  readonly payload?: 'string' | 'buffer';
  /** Generates all code at `ready()`, instead of on each route's first request. */
  readonly precompile?: boolean;
  /** What the app's error handler sends. It is documented, and it filters errors. */
  readonly errorSchema?: unknown;
  /** Writes one line through `request.log` for each failed validation. */
  readonly logging?: boolean | LoggingOptions;
  readonly limits?: Partial<Limits>;
}

const DEFAULT_LIMITS: Limits = { fileSize: 10 * 1024 * 1024, files: 10, fields: 1000, depth: 5 };
const LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace'];
const OWN_OPTIONS = [
  'strict',
  'validationStatus',
  'messages',
  'openapi',
  'docs',
  'responses',
  'payload',
  'precompile',
  'errorSchema',
  'logging',
  'limits',
];
const REGISTER_OPTIONS = ['prefix', 'logLevel', 'logSerializers'];

/** Checks the options and fills in their defaults. */
export function resolveSettings(options: StipuleOptions): Settings {
  const { responses = 'enforce', payload = 'string', precompile = false } = options;
  const { strict = true, validationStatus = 400, messages, errorSchema } = options;
  for (const name of Object.keys(options)) {
    if (!REGISTER_OPTIONS.includes(name)) expectOneOf('An option', name, OWN_OPTIONS);
  }
  expectOneOf('responses', responses, ['enforce', 'log']);
  expectOneOf('payload', payload, ['string', 'buffer']);
  expectOneOf('precompile', precompile, [true, false]);
  expectOneOf('strict', strict, [true, false]);
  expectOneOf('validationStatus', validationStatus, [400, 422]);
  if (messages !== undefined && typeof messages !== 'function') {
    throw invalidSetting('messages must be a function: (issue, request) => string | undefined.');
  }
  checkErrorSchema(errorSchema);
  checkDocs(options.docs);
  return {
    strict,
    validationStatus,
    messages,
    errorSchema,
    responses,
    payload,
    precompile,
    logging: resolveLogging(options.logging),
    limits: resolveLimits(options.limits),
  };
}

function checkErrorSchema(schema: unknown): void {
  if (schema === undefined) return;
  if (typeof schema !== 'object' && typeof schema !== 'function') {
    throw invalidSetting('errorSchema must be a schema, such as nested({ message: string() }).');
  }
  withErrorContext('@stipule/fastify: errorSchema', () => readResponse('400', schema));
}

/** A misspelt `onRequest` would leave the page unguarded. */
function checkDocs(docs: unknown = true): void {
  if (isPlainObject(docs)) {
    for (const name of Object.keys(docs)) expectOneOf('A docs option', name, ['path', 'onRequest']);
  } else {
    expectOneOf('docs, unless it is an object such as { path },', docs, [true, false]);
  }
}

function resolveLogging(logging: unknown = false): LoggingOptions | undefined {
  if (!isPlainObject(logging)) {
    expectOneOf('logging, unless it is an object,', logging, [true, false]);
    return logging === true ? {} : undefined;
  }
  for (const name of Object.keys(logging)) {
    expectOneOf('A logging option', name, ['level', 'successes']);
  }
  expectOneOf('logging.level', logging.level ?? 'warn', LEVELS);
  expectOneOf('logging.successes', logging.successes ?? false, [true, false]);
  return logging;
}

function resolveLimits(given: Partial<Limits> = {}): Limits {
  if (!isPlainObject(given)) throw invalidSetting('limits must be an object, as { files: 4 } is.');
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries<number | undefined>(given)) {
    expectOneOf('A limit', name, Object.keys(DEFAULT_LIMITS));
    if (value === undefined) continue;
    if (!Number.isSafeInteger(value) || value < 0) {
      throw invalidSetting(`limits.${name} must be a whole number, 0 or more.`);
    }
    // Cast: the name was checked above.
    limits[name as keyof Limits] = value;
  }
  return limits;
}

function expectOneOf(subject: string, value: unknown, allowed: readonly unknown[]): void {
  if (allowed.includes(value)) return;
  throw invalidSetting(`${subject} must be one of ${allowed.join(', ')}; not "${String(value)}".`);
}

function invalidSetting(message: string): StipuleError {
  return invalidOption(`@stipule/fastify: ${message}`);
}

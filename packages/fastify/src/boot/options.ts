import {
  ANYTHING,
  checkOptions,
  choiceSpec,
  COUNT,
  FLAG,
  FUNCTION,
  OBJECT,
  optionSpec,
} from '@stipule/core/internal';
import { adoptResponse } from '../contract/libraries.js';
import { withErrorContext } from '../errors/mistakes.js';
import type { DocumentationOptions } from '../documentation/index.js';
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
const CHECK = { code: 'STIPULE_INVALID_OPTION' } as const;
const FLAG_OR_OBJECT = optionSpec(
  'true, false or an object',
  (value) => FLAG.accepts(value) || OBJECT.accepts(value),
);
const OPTIONS = {
  strict: FLAG,
  validationStatus: choiceSpec(400, 422),
  messages: FUNCTION,
  openapi: OBJECT,
  docs: FLAG_OR_OBJECT,
  responses: choiceSpec('enforce', 'log'),
  payload: choiceSpec('string', 'buffer'),
  precompile: FLAG,
  errorSchema: optionSpec('a schema', (value) => Object(value) === value),
  logging: FLAG_OR_OBJECT,
  limits: OBJECT,
  // Fastify hands its own options of `register` to the plugin too.
  prefix: ANYTHING,
  logLevel: ANYTHING,
  logSerializers: ANYTHING,
};
const LOGGING = {
  level: choiceSpec('fatal', 'error', 'warn', 'info', 'debug', 'trace'),
  successes: FLAG,
};
const LIMITS = { fileSize: COUNT, files: COUNT, fields: COUNT, depth: COUNT };

/** Checks the options and fills in their defaults. */
export function resolveSettings(options: StipuleOptions): Settings {
  // A copy, since the check would narrow the type of `options` to a plain dictionary.
  checkOptions('@stipule/fastify', { ...options }, OPTIONS, CHECK);
  const { logging = false, limits = {} } = options;
  if (typeof logging === 'object') checkOptions('The logging option', logging, LOGGING, CHECK);
  checkOptions('The limits option', limits, LIMITS, CHECK);
  const errorSchema = withErrorContext('@stipule/fastify: errorSchema', () => {
    const schema = adoptResponse(options.errorSchema);
    if (schema !== undefined) readResponse('400', schema);
    return schema;
  });
  const givenLimits = Object.entries(limits).filter(([, limit]) => limit !== undefined);
  return {
    strict: options.strict ?? true,
    validationStatus: options.validationStatus ?? 400,
    messages: options.messages,
    errorSchema,
    responses: options.responses ?? 'enforce',
    payload: options.payload ?? 'string',
    precompile: options.precompile ?? false,
    logging: logging === true ? {} : logging || undefined,
    limits: { ...DEFAULT_LIMITS, ...Object.fromEntries(givenLimits) },
  };
}

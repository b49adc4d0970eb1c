/* The plugin and its options. */
import { StipuleError } from '@stipule/core';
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
import type { FastifyInstance, FastifyPluginCallback } from 'fastify';
import { addDefaults, type RouteDefaults } from './boot/route-defaults.js';
import { takeOverRoutes } from './boot/take-over.js';
import { readResponse, toResponseSchema } from './contract/contract.js';
import { checkOtherRoutes, REGISTERED } from './contract/missing-plugin.js';
import { registerDocumentation } from './documentation/index.js';
import type { DocumentationOptions } from './documentation/options.js';
import { OPTION_ERRORS, withErrorContext } from './errors.js';
import { Internals } from './fastify-internals.js';
import { Shutdown } from './lifecycle.js';
import { createRequestHooks } from './request/validate.js';
import { installResponses } from './response/send.js';
import type { Limits, LoggingOptions, RequestMessages, Settings } from './settings.js';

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

function resolveSettings(options: StipuleOptions): Settings {
  // A copy, since the check would narrow the type of `options` to a plain dictionary.
  checkOptions('@stipule/fastify', { ...options }, OPTIONS, OPTION_ERRORS);
  const { logging = false, limits = {}, errorSchema } = options;
  checkOptions('The logging option', FLAG.accepts(logging) ? {} : logging, LOGGING, OPTION_ERRORS);
  checkOptions('The limits option', limits, LIMITS, OPTION_ERRORS);
  const errorResponse = withErrorContext('@stipule/fastify: errorSchema', () =>
    errorSchema === undefined ? undefined : readResponse('default', errorSchema, toResponseSchema),
  );
  const givenLimits = Object.entries(limits).filter(([, limit]) => limit !== undefined);
  return {
    strict: options.strict ?? true,
    validationStatus: options.validationStatus ?? 400,
    messages: options.messages,
    errorResponse,
    responses: options.responses ?? 'enforce',
    payload: options.payload ?? 'string',
    precompile: options.precompile ?? false,
    logging: logging === true ? {} : logging || undefined,
    limits: { ...DEFAULT_LIMITS, ...Object.fromEntries(givenLimits) },
  };
}

const NAME = '@stipule/fastify';
const META = Symbol.for('plugin-meta');

function install(app: FastifyInstance, options: StipuleOptions): void {
  if (REGISTERED in app) {
    throw new StipuleError(
      'STIPULE_ALREADY_REGISTERED',
      'The plugin is already registered on this instance or a parent. Register it once.',
    );
  }
  // On a release that is not known to work, Fastify judges the range, and lets a prerelease pass.
  if (!/^[56]\./.test(app.version)) {
    void app.register(
      Object.assign(async () => {}, { [META]: { name: NAME, fastify: '5.x || 6.x' } }),
    );
  }
  app.decorate(REGISTERED, true);
  const settings = resolveSettings(options);
  const internals = new Internals(app);
  const installation = { settings, internals, shutdown: new Shutdown(app) };

  checkOtherRoutes(app, internals);
  // Untyped, since checking against the declared signature exceeds TypeScript 5's depth limit.
  app.decorate<unknown>('routeDefaults', function (this: FastifyInstance, given: RouteDefaults) {
    addDefaults(this, given, internals);
    return this;
  });
  takeOverRoutes(app, installation, [createRequestHooks, installResponses(app, installation)]);
  if (options.openapi !== undefined || options.docs) registerDocumentation(app, options, settings);
}

/**
 * The plugin. Register it, and await that, before the routes that use Stipule schemas.
 *
 * @example
 * const app = Fastify().withTypeProvider<StipuleTypeProvider>();
 * await app.register(stipule, { openapi: { info: { title: 'Shop', version: '1' } } });
 */
export const stipule: FastifyPluginCallback<StipuleOptions> = Object.assign(
  (app: FastifyInstance, options: StipuleOptions, done: (error?: Error) => void) => {
    if (typeof done !== 'function') {
      throw new StipuleError(
        'STIPULE_INVALID_ARGUMENT',
        'Do not call the plugin. Write `await app.register(stipule, options)`.',
      );
    }
    try {
      install(app, options);
    } catch (error) {
      // Cast: `install` throws only errors.
      return done(error as Error);
    }
    done();
  },
  // What fastify-plugin would set. Loading it, and Fastify's check of a range, slow a cold start.
  {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: NAME,
    [META]: { name: NAME },
  },
);

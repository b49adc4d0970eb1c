/* What the features of the plugin are told about the app, and about each route. */
import type { FastifyInstance, FastifyRequest, LogLevel, RouteOptions } from 'fastify';
import type { ResponseContract, RouteContract } from './contract/contract.js';
import type { Internals } from './fastify-internals.js';
import type { Shutdown } from './lifecycle.js';
import type { RequestIssue } from './problems/issues.js';

/** The limits on forms, uploads and nested keys. */
export interface Limits {
  /** Bytes in one file, unless its `upload()` has a `maxSize`. Default 10 MiB. */
  readonly fileSize: number;
  /** Files in one request, unless its lists declare more with `maxLength`. Default 10. */
  readonly files: number;
  /** Text fields in one form. Default 1000. */
  readonly fields: number;
  /** Pairs of brackets in a key such as `filter[price][min]`. Default 5. */
  readonly depth: number;
}

/** How validations are logged. */
export interface LoggingOptions {
  /** The level of each line. Default `'warn'` for a failure, and `'info'` for a success. */
  readonly level?: Exclude<LogLevel, 'silent'>;
  /** Whether parts that pass are logged too. Default false. */
  readonly successes?: boolean;
}

/** Rewords an issue of a request. Returning `undefined` keeps the message that it has. */
export type RequestMessages = (issue: RequestIssue, request: FastifyRequest) => string | undefined;

/** The options that routes act on, with their defaults filled in. */
export interface Settings {
  readonly strict: boolean;
  readonly validationStatus: 400 | 422;
  readonly messages: RequestMessages | undefined;
  /** What `errorSchema` declares for the error statuses that a route does not. */
  readonly errorResponse: ResponseContract | undefined;
  readonly responses: 'enforce' | 'log';
  readonly payload: 'string' | 'buffer';
  readonly precompile: boolean;
  readonly logging: LoggingOptions | undefined;
  readonly limits: Limits;
}

/** What all routes under one registration of the plugin share. */
export interface Installation {
  readonly settings: Settings;
  readonly internals: Internals;
  readonly shutdown: Shutdown;
}

/** What a feature is told about a route that uses Stipule. */
export interface RouteSetup extends Installation {
  /** The context that declared the route. */
  readonly server: FastifyInstance;
  readonly options: RouteOptions;
  /** Fastify changes `options.url` when it adds the same route with a trailing slash. */
  readonly url: string;
  readonly contract: RouteContract;
}

export type AddedHooks = Pick<RouteOptions, 'onRequest' | 'preParsing' | 'preValidation'>;

/** Gives the hooks that one feature needs on a route. They run after the route's own. */
export type HookFactory = (route: RouteSetup) => AddedHooks;

import type { FastifyRequest, LogLevel } from 'fastify';
import type { Issue } from '@stipule/core';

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

/** An issue, and the part of the request that has it. */
type LocatedIssue = Issue & {
  readonly in: 'params' | 'querystring' | 'headers' | 'cookies' | 'body';
};

/** Rewords an issue of a request. Returning `undefined` keeps the message that it has. */
export type RequestMessages = (issue: LocatedIssue, request: FastifyRequest) => string | undefined;

/** The options that routes act on, with their defaults filled in. */
export interface Settings {
  readonly strict: boolean;
  readonly validationStatus: 400 | 422;
  readonly messages: RequestMessages | undefined;
  /** As it was given: anything that can stand under a status in `schema.response`. */
  readonly errorSchema: unknown;
  readonly responses: 'enforce' | 'log';
  readonly payload: 'string' | 'buffer';
  readonly precompile: boolean;
  readonly logging: LoggingOptions | undefined;
  readonly limits: Limits;
}

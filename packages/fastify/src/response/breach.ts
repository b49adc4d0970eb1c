import { SchemaError, type Issue } from '@stipule/core';
import type { FastifyReply } from 'fastify';
import { internalError, type HttpError } from '../errors/http-error.js';
import { pointerOf } from '../problems/validation-error.js';
import { routeNameOf } from '../contract/declared.js';

/** The ways in which a whole response can break its route's contract. */
const BREACHES = {
  status:
    'the route declares no such status; set one with reply.code(), or add it to schema.response',
  mediaType: 'the status declares no such media type; add it to its content map',
  notEmpty: 'the response is declared as empty(), so it must have no body',
  notBytes: 'the response is declared as binary(), so it must be a stream, a Buffer or a string',
  bytes: 'a stream or Buffer cannot be checked; declare the response as binary()',
  notText: 'only text can be sent under this media type, unless reply.serializer() is set',
} as const;

/** A breach that concerns the whole response. */
export function wholeBreach(code: keyof typeof BREACHES): readonly Issue[] {
  return [{ path: [], code, message: BREACHES[code], params: {} }];
}

/** Writes the log line of a breach: the route, the status and each path, but no value. */
export function logBreach(reply: FastifyReply, status: number, issues: readonly Issue[]): void {
  const { method, routeOptions } = reply.request;
  reply.log.error(
    {
      route: routeNameOf({ method, url: routeOptions.url }),
      status,
      issues: issues.map(({ path, code, message }) => ({ path: pointerOf(path), code, message })),
    },
    'response breaks its schema',
  );
}

/** The 500 for a breach. Headers that describe the withheld body are withdrawn with it. */
export function breachError(reply: FastifyReply, cause: unknown): HttpError {
  for (const name of ['content-encoding', 'content-disposition', 'etag', 'cache-control']) {
    reply.removeHeader(name);
  }
  // Cast: an array here is the issues of a breach.
  const error = Array.isArray(cause) ? new SchemaError(cause as Issue[]) : cause;
  return internalError('STIPULE_RESPONSE_BREACH', error);
}

import { reflection, type Issue, type Validator } from '@stipule/core';
import type { FastifyReply, onSendHookHandler } from 'fastify';
import { findResponse, type ResponseContract } from '../contract/contract.js';
import { RequestContext, TEXT_MODES } from '../fields/step.js';
import type { Settings } from '../settings.js';
import { breachError, logBreach } from './breach.js';
import { isUnlistedRedirect } from './decide.js';
import { withdrawHeaders } from './headers.js';
import { isWebResponse, release } from './payload.js';

/** A header that a response declares with a Stipule schema. The name is in lower case. */
type DeclaredHeader = readonly [name: string, schema: Validator];

/** Fastify or Node adds these after every hook has run. */
const ADDED_LATER = new Set(['content-length', 'transfer-encoding', 'date', 'connection']);

/**
 * The hook that checks a route's declared response headers; undefined if it declares none. It is
 * the last `onSend` hook, because plugins set cookies and ETags in theirs.
 */
export function createHeadersHook(
  responses: readonly ResponseContract[],
  settings: Settings,
): onSendHookHandler | undefined {
  if (responses.every(({ headers }) => headers === undefined)) return undefined;
  const declared = new Map(responses.map((response) => [response, headersOf(response)]));
  if ([...declared.values()].every(({ length }) => length === 0)) return undefined;
  const isEnforcing = settings.strict && settings.responses === 'enforce';

  return function checkResponseHeaders(_request, reply, payload, done) {
    const webResponse = isWebResponse(payload) ? payload : undefined;
    const status = webResponse?.status ?? reply.statusCode;
    const response = findResponse(responses, status);
    if (response === undefined || isUnlistedRedirect(response, status)) return done();
    const issues = (declared.get(response) ?? []).flatMap(([name, schema]) =>
      checkHeader(reply, name, schema, webResponse?.headers.get(name) ?? reply.getHeader(name)),
    );
    if (issues.length === 0) return done();
    logBreach(reply, status, issues);
    if (!isEnforcing || status >= 400) return done();
    release(payload);
    withdrawHeaders(reply, responses, status);
    done(breachError(issues));
  };
}

function headersOf({ headers = {} }: ResponseContract): DeclaredHeader[] {
  return Object.entries(headers).flatMap(([name, schema]): DeclaredHeader[] =>
    reflection.isSchema(schema) ? [[name.toLowerCase(), schema]] : [],
  );
}

function checkHeader(
  reply: FastifyReply,
  name: string,
  schema: Validator,
  value: ReturnType<FastifyReply['getHeader']>,
): Issue[] {
  if (value === undefined) {
    if (ADDED_LATER.has(name) || reflection.acceptsAbsent(schema)) return [];
    return [{ path: [name], code: 'header', message: `header ${name} is required`, params: {} }];
  }
  // As in a body, async tests do not run on a response.
  if (reflection.isAsync(schema)) return [];
  // A header that is set several times is one list, or else several values of the schema.
  const lines = [value].flat().map(String);
  const texts = reflection.readsArray(schema) ? [lines.join(', ')] : lines;
  const context = new RequestContext(reply.request);
  const options = { text: TEXT_MODES.headers, name: `header ${name}`, context };
  return texts
    .flatMap((text) => issuesOf(() => schema.check(text, options).issues ?? []))
    .map((issue) => ({ ...issue, path: [name, ...issue.path], code: 'header' }));
}

function issuesOf(check: () => Issue[]): Issue[] {
  try {
    return check();
  } catch {
    return [{ path: [], code: 'header', message: 'a test of the header threw', params: {} }];
  }
}

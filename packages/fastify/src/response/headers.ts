/* The headers of a response: those that it declares, and those that go with its body. */
import { type Issue, reflection, type Validator } from '@stipule/core';
import type { FastifyReply, onSendHookHandler, RouteOptions } from 'fastify';
import { findResponse, type ResponseContract } from '../contract/contract.js';
import { RequestContext, textModeAt } from '../fields/step.js';
import { validateHeaderName, validateHeaderValue } from '../node-http.js';
import { isUnlistedRedirect, logViolation, type ResponseRoute, violationError } from './plan.js';
import { closeSource } from './streaming.js';

/** Headers that describe the exact bytes of a body, and so are wrong for any other. */
const OF_BODY = new RegExp(
  '^(?:content-(?:type|length|encoding|disposition|language|location|md5|digest)|' +
    '(?:repr-)?digest|etag|last-modified|transfer-encoding|trailer)$',
);
/** Headers that describe the resource, or lead to another. */
const OF_RESOURCE =
  /^(?:accept-ranges|content-range|location|link|refresh|x-accel-redirect|x-sendfile)$/;
/** Headers for caches. Some override `cache-control`, as `cdn-cache-control` does (RFC 9213). */
const FOR_CACHES =
  /-cache-control$|^surrogate-|^(?:age|(?:x-accel-)?expires|edge-control|cache-tag)$/;
/** Headers that concern one connection, and are never passed on (RFC 9110, 7.6.1). */
const HOP_BY_HOP = /^(?:(?:proxy-)?connection|keep-alive|te|transfer-encoding|upgrade)$/;
/** Fastify or Node adds these after every hook has run. */
const ADDED_LATER = new Set(['content-length', 'transfer-encoding', 'date', 'connection']);

/** Removes the headers whose names match: by default, those of a body that another replaces. */
export function removeHeaders(reply: FastifyReply, names: Pick<RegExp, 'test'> = OF_BODY): void {
  for (const name of Object.keys(reply.getHeaders()).filter((one) => names.test(one))) {
    reply.removeHeader(name);
    // Early releases of Fastify 5 leave what was set on the raw response.
    if (!reply.raw.headersSent) reply.raw.removeHeader(name);
  }
}

/** Leaves no trace of a withheld response in the headers of the 500 that replaces it. */
export function withdrawHeaders(
  reply: FastifyReply,
  responses: readonly ResponseContract[],
  status: number,
): void {
  const declared = declaredHeadersOf(responses, status);
  const kept = declaredHeadersOf(responses, 500);
  const isOwn = { test: (name: string) => declared.includes(name) && !kept.includes(name) };
  for (const names of [OF_BODY, OF_RESOURCE, FOR_CACHES, isOwn]) removeHeaders(reply, names);
  reply.header('cache-control', 'no-store');
}

function declaredHeadersOf(responses: readonly ResponseContract[], status: number): string[] {
  const headers = findResponse(responses, status)?.headers ?? {};
  return Object.keys(headers).map((name) => name.toLowerCase());
}

/** Takes over the headers of a web `Response`, as Fastify would. */
export function adoptHeaders(reply: FastifyReply, headers: Headers): void {
  for (const [name, value] of headers) {
    // `fetch` decodes a body, and leaves the length that it had before.
    const isStale = name === 'content-length' && headers.has('content-encoding');
    if (!isStale && !HOP_BY_HOP.test(name)) reply.header(name, value);
  }
}

/**
 * Removes the headers that Node would refuse, and gives an issue for each. Node throws only when
 * the response is written, which may be after an async hook, where nothing catches it.
 */
export function removeInvalidHeaders(
  headers: Readonly<Record<string, unknown>>,
): Issue[] | undefined {
  let issues: Issue[] | undefined;
  for (const name in headers) {
    const value = headers[name];
    try {
      validateHeaderName(name);
      // Cast: Node takes any value, and tests it as text.
      if (Array.isArray(value)) for (const item of value) validateHeaderValue(name, item as string);
      else validateHeaderValue(name, value as string);
    } catch {
      (issues ??= []).push(
        headerIssue(name, 'has a character that HTTP does not allow; encode it'),
      );
      // `reply.removeHeader` may throw for a name that is not valid.
      Reflect.deleteProperty(headers, name);
    }
  }
  return issues;
}

function headerIssue(name: string, complaint: string): Issue {
  return { path: [name], code: 'header', message: `header ${name} ${complaint}`, params: {} };
}

/**
 * Gives a route that declares response headers the hook that checks them. It follows the other
 * `onSend` hooks, because plugins set cookies and ETags in theirs.
 */
export function addHeadersHook(
  options: RouteOptions,
  { responses, settings }: ResponseRoute,
): void {
  const check: onSendHookHandler = function checkResponseHeaders(_request, reply, payload, done) {
    const status = reply.statusCode;
    const response = findResponse(responses, status);
    if (response === undefined || isUnlistedRedirect(response, status)) return done();
    const issues = Object.entries(response.headers ?? {}).flatMap(([name, schema]) =>
      reflection.isSchema(schema) ? checkHeader(reply, name.toLowerCase(), schema) : [],
    );
    if (issues.length === 0) return done();
    logViolation(reply, status, issues);
    if (settings.responses === 'log' || status >= 400) return done();
    void closeSource(payload);
    withdrawHeaders(reply, responses, status);
    done(violationError(issues));
  };
  // A new list, since a route shares its own with its automatic HEAD route.
  const hooks = [options.onSend ?? []].flat();
  // @fastify/otel ends the request's span in this hook, and must see the status that is sent.
  const tracing = hooks.findIndex(({ name }) => name === 'finalizeResponseSpanHook');
  hooks.splice(tracing === -1 ? hooks.length : tracing, 0, check);
  options.onSend = hooks;
}

function checkHeader(reply: FastifyReply, name: string, schema: Validator): Issue[] {
  const value = reply.getHeader(name);
  if (value === undefined) {
    const mayLack = ADDED_LATER.has(name) || reflection.acceptsAbsent(schema);
    return mayLack ? [] : [headerIssue(name, 'is required')];
  }
  // As in a body, async tests do not run on a response.
  if (reflection.isAsync(schema)) return [];
  // A header that is set several times is one list, or else several values of the schema.
  const lines = [value].flat().map(String);
  const texts = reflection.readsArray(schema) ? [lines.join(', ')] : lines;
  const context = new RequestContext(reply.request);
  const options = { text: textModeAt('headers'), name: `header ${name}`, context };
  try {
    return texts
      .flatMap((text) => schema.check(text, options).issues ?? [])
      .map((issue) => ({ ...issue, path: [name, ...issue.path], code: 'header' }));
  } catch {
    return [headerIssue(name, 'has a test that threw')];
  }
}

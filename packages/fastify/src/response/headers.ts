/* The headers of a response: those that it declares, and those that go with its body. */
import { type Issue, reflection, type Validator } from '@stipule/core';
import type { FastifyReply, onSendHookHandler, RouteOptions } from 'fastify';
import { findResponse, type ResponseContract } from '../contract/contents.js';
import { RequestContext, TEXT_MODES } from '../fields/step.js';
import { validateHeaderName, validateHeaderValue } from '../node-http.js';
import {
  describeOutgoing,
  discard,
  isUnlistedRedirect,
  logViolation,
  type ResponseRoute,
  violationError,
} from './plan.js';

/** Headers that describe the exact bytes of a body, and so are wrong for any other. */
const BODY_HEADERS = [
  'content-type',
  'content-length',
  'content-encoding',
  'content-disposition',
  'content-language',
  'content-location',
  'content-digest',
  'content-md5',
  'repr-digest',
  'digest',
  'etag',
  'last-modified',
  'transfer-encoding',
  'trailer',
];

/** Headers that describe the resource, or allow caching. An error must not inherit them. */
const RESOURCE_HEADERS = [
  'accept-ranges',
  'content-range',
  'location',
  'link',
  'refresh',
  'age',
  'expires',
  'edge-control',
  'cache-tag',
  'surrogate-control',
  'surrogate-key',
  'x-accel-expires',
  'x-accel-redirect',
  'x-sendfile',
];

/** Headers that concern one connection, and are never passed on (RFC 9110, 7.6.1). */
const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'upgrade',
];

/** Fastify or Node adds these after every hook has run. */
const ADDED_LATER = new Set(['content-length', 'transfer-encoding', 'date', 'connection']);

/** Removes the headers that described a body which another one replaces. */
export function removeBodyHeaders(reply: FastifyReply, names = BODY_HEADERS): void {
  for (const name of names) removeHeader(reply, name);
}

/** Leaves no trace of a withheld response in the headers of the 500 that replaces it. */
export function withdrawHeaders(
  reply: FastifyReply,
  responses: readonly ResponseContract[],
  status: number,
): void {
  const kept = new Set(declaredHeadersOf(responses, 500));
  const declared = declaredHeadersOf(responses, status).filter((name) => !kept.has(name));
  // These override `cache-control` for one sort of cache, as `cdn-cache-control` does (RFC 9213).
  const targeted = Object.keys(reply.getHeaders()).filter((name) =>
    name.endsWith('-cache-control'),
  );
  removeBodyHeaders(reply);
  for (const name of [...RESOURCE_HEADERS, ...targeted, ...declared]) removeHeader(reply, name);
  reply.header('cache-control', 'no-store');
}

function removeHeader(reply: FastifyReply, name: string): void {
  // Node takes the removal of a header such as `transfer-encoding` as an order never to add it.
  if (!reply.hasHeader(name)) return;
  reply.removeHeader(name);
  // Early releases of Fastify 5 leave what was set on the raw response.
  if (!reply.raw.headersSent) reply.raw.removeHeader(name);
}

function declaredHeadersOf(responses: readonly ResponseContract[], status: number): string[] {
  const headers = findResponse(responses, status)?.headers ?? {};
  return Object.keys(headers).map((name) => name.toLowerCase());
}

/** Takes over the status and headers of a web `Response`, as Fastify would. */
export function adoptResponse(reply: FastifyReply, { status, headers }: Response): void {
  reply.code(status);
  for (const [name, value] of headers) {
    // `fetch` decodes a body, and leaves the length that it had before.
    const isStale = name === 'content-length' && headers.has('content-encoding');
    if (!isStale && !HOP_BY_HOP.includes(name)) reply.header(name, value);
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
    if (isValidHeader(name, headers[name])) continue;
    const message = 'the header has a character that HTTP does not allow; encode it';
    (issues ??= []).push({ path: [name], code: 'header', message, params: {} });
    // `reply.removeHeader` may throw for a name that is not valid.
    Reflect.deleteProperty(headers, name);
  }
  return issues;
}

function isValidHeader(name: string, value: unknown): boolean {
  try {
    validateHeaderName(name);
    // Cast: Node takes any value, and tests it as text.
    if (Array.isArray(value)) for (const item of value) validateHeaderValue(name, item as string);
    else validateHeaderValue(name, value as string);
    return true;
  } catch {
    return false;
  }
}

/**
 * Gives a route that declares response headers the hook that checks them. It follows the other
 * `onSend` hooks, because plugins set cookies and ETags in theirs.
 */
export function addHeadersHook(options: RouteOptions, route: ResponseRoute): void {
  const { responses, app } = route;
  if (responses.every(({ headers }) => headers === undefined)) return;

  const check: onSendHookHandler = function checkResponseHeaders(_request, reply, payload, done) {
    const status = reply.statusCode;
    const response = findResponse(responses, status);
    if (response === undefined || isUnlistedRedirect(response, status)) return done();
    const issues = Object.entries(response.headers ?? {}).flatMap(([name, schema]) =>
      reflection.isSchema(schema) ? checkHeader(reply, name.toLowerCase(), schema) : [],
    );
    if (issues.length === 0) return done();
    logViolation(reply, status, issues);
    if (app.settings.responses === 'log' || status >= 400) return done();
    discard(describeOutgoing(reply, route, payload));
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
  try {
    return texts
      .flatMap((text) => schema.check(text, options).issues ?? [])
      .map((issue) => ({ ...issue, path: [name, ...issue.path], code: 'header' }));
  } catch {
    return [{ path: [name], code: 'header', message: 'a test of the header threw', params: {} }];
  }
}

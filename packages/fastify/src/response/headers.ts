import type { Issue } from '@stipule/core';
import type { FastifyReply } from 'fastify';
import { findResponse, type ResponseContract } from '../contract/contract.js';
import { validateHeaderName, validateHeaderValue } from '../node-http.js';

/** Headers that describe the exact bytes of a body, and so are wrong for any other. */
const BODY_HEADERS = new Set([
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
]);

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

/** Removes the headers that described a body which another one replaces. */
export function removeBodyHeaders(reply: FastifyReply): void {
  for (const name of BODY_HEADERS) removeHeader(reply, name);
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

/** Takes over the status and headers of a web `Response` whose body will not be sent. */
export function adoptResponse(reply: FastifyReply, { status, headers }: Response): void {
  reply.code(status);
  for (const [name, value] of headers) {
    const isOfConnection = name === 'connection' || name === 'keep-alive';
    if (!isOfConnection && !BODY_HEADERS.has(name)) reply.header(name, value);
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

import { parse } from 'cookie';
import type { FastifyRequest } from 'fastify';
import type { FieldPlan } from './fields.js';
import type { Values } from './values.js';

const COOKIES = Symbol('stipule.cookies');

interface Holder {
  [COOKIES]: { readonly cookies: Values; readonly fields: FieldPlan };
}

/**
 * Cookies that @fastify/cookie parses, before or after validation, never replace the validated
 * ones. The undeclared ones stay readable for session and CSRF plugins, but are not listed.
 */
const COOKIES_PROPERTY = {
  configurable: true,
  get(this: Holder): Values {
    return this[COOKIES].cookies;
  },
  set(this: Holder, parsed: Values | null | undefined): void {
    const { cookies, fields } = this[COOKIES];
    for (const [name, value] of Object.entries(parsed ?? {})) {
      if (fields.named.has(name) || name in cookies) continue;
      Object.defineProperty(cookies, name, { value, writable: true, configurable: true });
    }
  },
};

/** What @fastify/cookie has parsed, if the app uses it; otherwise the header's cookies. */
export function readCookies(request: FastifyRequest): unknown {
  return request.cookies ?? parse(request.headers.cookie ?? '');
}

/** Makes the output `request.cookies`. */
export function assignCookies(request: FastifyRequest, output: unknown, fields: FieldPlan): void {
  const parsed = request.cookies;
  // Cast: boot has checked that the schema is one of named values.
  (request as FastifyRequest & Holder)[COOKIES] = { cookies: { ...(output as Values) }, fields };
  Object.defineProperty(request, 'cookies', COOKIES_PROPERTY);
  request.cookies = parsed;
}

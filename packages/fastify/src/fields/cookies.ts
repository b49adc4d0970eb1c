import { parse } from 'cookie';
import type { FastifyRequest } from 'fastify';
import { fieldFor, type FieldPlan } from './fields.js';
import { lazySource, percentDecode, type FieldSource, type Pair } from './source.js';
import { planForTags } from './tagged-plan.js';
import { createValues, isValues, type Values } from './values.js';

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
export function readCookies(request: FastifyRequest, plan: FieldPlan): unknown {
  const cookies: unknown = request.cookies ?? parse(request.headers.cookie ?? '');
  if (!isValues(cookies)) return cookies;
  const picked = planForTags(cookies, plan);
  const lists = Object.keys(cookies).filter((name) => fieldFor(name, picked)?.shape.isList);
  if (lists.length === 0) return cookies;

  // Cookie parsers keep only the first value of a name.
  const source = cookieSourceOf(request);
  const all = Object.assign(createValues(), cookies);
  for (const name of lists) {
    const texts = source.escapedOf(name).map((escaped = '') => source.unescape(escaped));
    if (texts.length > 1 && texts[0] === cookies[name]) all[name] = texts;
  }
  return all;
}

/** The cookies as they were sent. */
export function cookieSourceOf({ raw }: FastifyRequest): FieldSource {
  const readPairs = (): Pair[] =>
    (raw.headers.cookie ?? '')
      .split(';')
      .flatMap((cookie) => Object.entries(parse(cookie, { decode: (escaped) => escaped })));
  return lazySource(readPairs, (escaped) => percentDecode(escaped) ?? escaped);
}

/** Makes the output `request.cookies`. */
export function assignCookies(request: FastifyRequest, output: unknown, fields: FieldPlan): void {
  const parsed = request.cookies;
  // Cast: boot has checked that the schema is one of named values.
  (request as FastifyRequest & Holder)[COOKIES] = { cookies: { ...(output as Values) }, fields };
  Object.defineProperty(request, 'cookies', COOKIES_PROPERTY);
  request.cookies = parsed;
}

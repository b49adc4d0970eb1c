/* Where the path parameters, query, headers and cookies are on a request, and where their output goes. */
import type { Validator } from '@stipule/core';
import type { FastifyRequest } from 'fastify';
import type { TextPart } from '../contract/contract.js';
import { decodeFields, findBadEscapes } from '../fields/decode.js';
import {
  cookiePairs,
  createValues,
  groupByName,
  type Pair,
  percentDecode,
  plain,
  queryPairs,
  toPair,
  type Values,
} from '../fields/pairs.js';
import { FieldPlan } from '../fields/plan.js';
import type { Step } from '../fields/step.js';
import type { RouteSetup } from '../settings.js';

interface Access {
  /** Returns the values as the app's parsers and hooks have left them. */
  read(request: FastifyRequest, plan: FieldPlan): unknown;
  /** Returns the pairs as they were sent. */
  pairsOf(request: FastifyRequest): Pair[];
  assign(request: FastifyRequest, output: unknown, plan: FieldPlan): void;
}

const ACCESS: Record<TextPart, Access> = {
  params: {
    read: (request) => request.params,
    pairsOf: pathPairsOf,
    assign: (request, output) => (request.params = output),
  },
  querystring: {
    read: (request) => request.query,
    pairsOf: (request) => queryPairs(queryOf(request)),
    assign: (request, output) => (request.query = output),
  },
  headers: { read: readHeaders, pairsOf: () => [], assign: assignHeaders },
  cookies: {
    read: readCookies,
    pairsOf: ({ headers }) => cookiePairs(headers.cookie),
    assign: assignCookies,
  },
};

export function createTextStep(part: TextPart, schema: Validator, route: RouteSetup): Step {
  const access = ACCESS[part];
  const plan = new FieldPlan(schema, part);
  return {
    part,
    read(request) {
      const isMisencoded = part === 'querystring' && percentDecode(request.url) === undefined;
      const failure = isMisencoded ? findBadEscapes(queryOf(request), plan, route) : undefined;
      if (failure !== undefined) return failure;
      const flat = access.read(request, plan);
      if (!plan.needsDecoding(flat)) return plan.inputFor(flat);
      return decodeFields(flat, () => access.pairsOf(request), plan, route);
    },
    assign: (request, output) => access.assign(request, output, plan),
  };
}

/** The router returns only decoded values, so this reads each parameter that is a whole segment. */
function pathPairsOf({ url, routeOptions }: FastifyRequest): Pair[] {
  const segments = (url.split('?', 1)[0] ?? '').split('/');
  return (routeOptions.url ?? '').split('/').flatMap((pattern, index) => {
    const name = pattern === '*' ? '*' : /^:([^-.(?]+)/.exec(pattern)?.[1];
    const escaped = pattern === '*' ? segments.slice(index).join('/') : segments[index];
    return name === undefined ? [] : [toPair(name, escaped, percentDecode)];
  });
}

function queryOf({ url }: FastifyRequest): string {
  const start = url.indexOf('?');
  return start === -1 ? '' : url.slice(start + 1);
}

const HEADERS = Symbol('stipule.headers');
const COOKIES = Symbol('stipule.cookies');

interface Holder extends FastifyRequest {
  [HEADERS]: Values;
  [COOKIES]: { readonly cookies: Values; readonly plan: FieldPlan };
}

/** One pair of accessors for all requests: closures would give each request a shape of its own. */
const HEADERS_PROPERTY = {
  configurable: true,
  get(this: Holder): Values {
    return this[HEADERS];
  },
  set(this: Holder, added: Values): void {
    Object.assign(this[HEADERS], added);
  },
};

/** The headers that a schema names, in the case in which it writes their names. */
function readHeaders({ headers }: FastifyRequest, { named, unnamed }: FieldPlan): Values {
  const picked = unnamed === undefined ? createValues() : Object.assign(createValues(), headers);
  for (const name of named.keys()) {
    const lowerCase = name.toLowerCase();
    if (unnamed !== undefined) Reflect.deleteProperty(picked, lowerCase);
    if (Object.hasOwn(headers, lowerCase)) picked[name] = headers[lowerCase];
  }
  return picked;
}

/** Fastify's own setter would make a new object for each read, and so lose every later write. */
function assignHeaders(request: FastifyRequest, output: unknown, { named }: FieldPlan): void {
  const headers: Values = { ...request.headers };
  // Cast: boot has checked that the schema is one of named values.
  const validated = (output ?? {}) as Values;
  for (const name of named.keys()) {
    if (validated[name] === undefined) Reflect.deleteProperty(headers, name.toLowerCase());
  }
  for (const name of Object.keys(validated)) headers[name.toLowerCase()] = validated[name];
  (request as Holder)[HEADERS] = headers;
  Object.defineProperty(request, 'headers', HEADERS_PROPERTY);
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
    const { cookies, plan } = this[COOKIES];
    for (const [name, value] of Object.entries(parsed ?? {})) {
      if (plan.named.has(name) || name in cookies) continue;
      Object.defineProperty(cookies, name, { value, writable: true, configurable: true });
    }
  },
};

/** What @fastify/cookie has parsed, if the app uses it; otherwise the header's cookies. */
function readCookies(request: FastifyRequest, plan: FieldPlan): Values {
  // Cast: a cookie parser returns named values.
  const parsed = request.cookies as Values | null | undefined;
  const cookies = Object.assign(createValues(), parsed);
  for (const [name, sent] of groupByName(cookiePairs(request.headers.cookie))) {
    const texts = sent.map(plain);
    if (!parsed) cookies[name] = texts[0];
    // Of repeated cookies the first counts, as in every parser, but a list takes them all.
    const isList = texts.length > 1 && plan.fieldFor(name)?.shape.isList;
    if (isList && cookies[name] === texts[0]) cookies[name] = texts;
  }
  return cookies;
}

function assignCookies(request: FastifyRequest, output: unknown, plan: FieldPlan): void {
  const parsed = request.cookies;
  // Cast: boot has checked that the schema is one of named values.
  (request as Holder)[COOKIES] = { cookies: { ...(output as Values) }, plan };
  Object.defineProperty(request, 'cookies', COOKIES_PROPERTY);
  request.cookies = parsed;
}

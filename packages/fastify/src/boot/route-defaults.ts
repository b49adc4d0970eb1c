import {
  ANYTHING,
  checkOptions,
  FUNCTION,
  isPlainObject,
  optionSpec,
} from '@stipule/core/internal';
import type { FastifyInstance, FastifyRequest, preHandlerHookHandler } from 'fastify';
import type { RouteAuth } from '../auth/types.js';
import { readContract, type Resolver, type Shared } from '../contract/contract.js';
import { readAuth } from '../contract/security.js';
import {
  invalidAuth,
  invalidOption,
  invalidRoute,
  OPTION_ERRORS,
  withErrorContext,
} from '../errors.js';
import type { Internals } from '../fastify-internals.js';
import { resumeAfter } from '../lifecycle.js';
import type { AddedHooks, RouteSetup } from '../settings.js';

/** The defaults that fill in a route's `schema`. */
export interface SchemaDefaults<Auth = RouteAuth> {
  /** As `schema.auth`. A route's own replaces it. A context can set it only once. */
  readonly auth?: Auth;
  /** Classes from `defineError()`. A route's own are added. */
  readonly errors?: readonly unknown[];
  /** Responses by status, for the statuses that a route lacks. */
  readonly response?: Readonly<Record<string | number, unknown>>;
  /** A route's own are added. */
  readonly tags?: readonly string[];
}

/** What `app.routeDefaults()` takes. */
export interface RouteDefaults<
  Auth = RouteAuth,
  Params = unknown,
  Querystring = unknown,
  Headers = unknown,
  Resolve = Resolver,
> extends SchemaDefaults<Auth> {
  /** Merged into each route's own. */
  readonly params?: Params;
  /** Merged into each route's own. */
  readonly querystring?: Querystring;
  /** Merged into each route's own. */
  readonly headers?: Headers;
  /**
   * Runs after authentication and validation, and before `preHandler` hooks. The object that it
   * returns is `request.resolved`. If it throws, the handler does not run.
   */
  readonly resolve?: Resolve;
}

/** The sum of some calls of `routeDefaults()`. */
export interface Defaults {
  readonly schema: SchemaDefaults;
  readonly shared: Shared;
}

/** The defaults of one context, without its parents'. Every copy of the plugin must see them. */
const OWN_DEFAULTS = Symbol.for('stipule.routeDefaults');
const SHARED_KEYS = ['params', 'querystring', 'headers', 'resolve'] as const;
const OPTIONS = {
  auth: ANYTHING,
  params: ANYTHING,
  querystring: ANYTHING,
  headers: ANYTHING,
  resolve: FUNCTION,
  errors: ANYTHING,
  response: optionSpec('an object of statuses, such as { 404: Problem }', isPlainObject),
  tags: optionSpec(
    'a list of strings',
    (tags) => Array.isArray(tags) && tags.every((tag) => typeof tag === 'string'),
  ),
};

type Context = FastifyInstance & { [OWN_DEFAULTS]?: Defaults };

export function installRouteDefaults(app: FastifyInstance, internals: Internals): void {
  function routeDefaults(this: Context, given: RouteDefaults): Context {
    withErrorContext('routeDefaults()', () => {
      checkOptions('It', given, OPTIONS, OPTION_ERRORS);
      const earlier = ownDefaultsOf(this) ?? { schema: {}, shared: {} };
      checkAuth(given, earlier, defaultsOf(this, internals));
      // `combine` copies the lists, so a later change to the argument has no effect.
      this[OWN_DEFAULTS] = combine(earlier, readDefaults(given));
    });
    return this;
  }
  // Untyped, since checking against the declared signature exceeds TypeScript 5's depth limit.
  app.decorate<unknown>('routeDefaults', routeDefaults);
}

function checkAuth(given: RouteDefaults, earlier: Defaults, inherited: Defaults | undefined): void {
  if (given.auth !== undefined && earlier.schema.auth !== undefined) {
    throw invalidAuth(
      'This context has a default auth already. Give the route an auth of its own, or set the ' +
        'other default in a child context, made with app.register().',
    );
  }
  const keepsInherited = given.auth === undefined && Boolean(inherited?.schema.auth);
  if ('auth' in given && !keepsInherited) readAuth(given.auth);
}

function readDefaults(given: RouteDefaults): Defaults {
  const { auth, errors, response, tags } = given;
  const keys = SHARED_KEYS.filter((key) => key in given);
  const unset = keys.find((key) => given[key] === undefined);
  if (unset !== undefined) {
    throw invalidOption(`Its ${unset} is undefined, so nothing would be checked.`);
  }
  readContract({ errors, response });
  const schema = auth === undefined ? { errors, response, tags } : { auth, errors, response, tags };
  return { schema, shared: Object.fromEntries(keys.map((key) => [key, [given[key]]])) };
}

function combine(outer: Defaults, inner: Defaults): Defaults {
  const lists = SHARED_KEYS.map(
    (key) => [key, [outer.shared[key] ?? [], inner.shared[key] ?? []].flat()] as const,
  );
  return {
    schema: withDefaults(inner.schema, outer.schema),
    shared: Object.fromEntries(lists.filter(([, list]) => list.length > 0)),
  };
}

/** The defaults that a route declared in this context now would get; undefined if there are none. */
export function defaultsOf(server: Context, internals: Internals): Defaults | undefined {
  if (server[OWN_DEFAULTS] === undefined) return undefined;
  return internals
    .lineageOf(server)
    .flatMap((context) => ownDefaultsOf(context) ?? [])
    .reduce(combine);
}

/** A copy of a route's schema, or of a child's defaults, with the defaults filled in. */
export function withDefaults<Own extends object>(own: Own, defaults: SchemaDefaults): Own {
  const merged: Record<string, unknown> = { ...(own as object) };
  // `auth: undefined` is a slip, so it may get a scheme, but never makes a route public.
  const takesDefault = defaults.auth === false ? !('auth' in merged) : merged.auth === undefined;
  if (takesDefault && defaults.auth !== undefined) merged.auth = defaults.auth;
  for (const key of ['errors', 'tags'] as const) {
    const list = joinLists(key, defaults[key], merged[key]);
    if (list !== undefined) merged[key] = list;
  }
  const response = fillResponses(defaults.response, merged.response);
  if (response !== undefined) merged.response = response;
  // Cast: each key has kept its type.
  return merged as Own;
}

/**
 * A hook of Fastify covers the routes above it too, so an app may expect the same of a default.
 * `ownDefaults` are those that the route's context had when the route was declared.
 */
export function checkNotAboveDefaults(
  server: FastifyInstance,
  ownDefaults: Defaults | undefined,
  hasOwnAuth: boolean,
): void {
  const later = ownDefaultsOf(server);
  if (later === undefined || later === ownDefaults) return;
  if (later.schema.auth && ownDefaults?.schema.auth === undefined && !hasOwnAuth) {
    throw invalidAuth(
      'It is declared above routeDefaults({ auth }), which covers only later routes. Move it ' +
        'below that call, or give it an auth of its own. For a public route, write auth: false.',
    );
  }
  const missed = SHARED_KEYS.find(
    (key) => later.shared[key]?.length !== ownDefaults?.shared[key]?.length,
  );
  if (missed === undefined) return;
  throw invalidRoute(
    `It is declared above routeDefaults({ ${missed} }), which covers only later routes. Move it ` +
      'below that call, or make the call in a child context, made with app.register().',
  );
}

export function ownDefaultsOf(context: Context): Defaults | undefined {
  return Object.hasOwn(context, OWN_DEFAULTS) ? context[OWN_DEFAULTS] : undefined;
}

function joinLists(key: string, defaults: readonly unknown[] | undefined, own: unknown): unknown {
  if (own === undefined) return defaults;
  if (Array.isArray(own)) {
    return [...new Set<unknown>([...(defaults ?? []), ...(own as unknown[])])];
  }
  if (defaults === undefined) return own;
  throw invalidRoute(`Its ${key} must be a list, since the default ${key} are added to it.`);
}

function fillResponses(defaults: RouteDefaults['response'], own: unknown): unknown {
  if (own === undefined || own === null) return defaults;
  // Anything else is a mistake, which is reported when the route is read.
  if (!isPlainObject(own)) return own;
  const statuses = Object.keys(own).map((status) => status.toLowerCase());
  const lacking = Object.entries(defaults ?? {}).filter(
    ([status]) => !keysCovering(status.toLowerCase()).some((key) => statuses.includes(key)),
  );
  return { ...Object.fromEntries(lacking), ...own };
}

/** The keys of `response` that stand for a status. `default` is meant for errors. */
function keysCovering(status: string): string[] {
  const keys = [status, `${status.charAt(0)}xx`];
  return /^[45]/.test(status) ? [...keys, 'default'] : keys;
}

/**
 * The hooks that run a route's `resolve` functions. They must come after Fastify's validation of
 * any JSON Schema, and before the app's own `preHandler` hooks, where no route can add a hook. So
 * the first request puts it at the front of the list that Fastify has made.
 */
export function createResolveHooks({ contract: { resolvers }, internals }: RouteSetup): AddedHooks {
  if (resolvers.length === 0) return {};
  const resolve: preHandlerHookHandler = (request, reply, done) =>
    resumeAfter(runResolvers(resolvers, request), reply, done);
  return {
    preValidation(request, _reply, done) {
      const context = internals.contextOf(request);
      if (context.preHandler?.[0] !== resolve) {
        context.preHandler = [resolve, ...(context.preHandler ?? [])];
      }
      // Fastify's own validation may yet replace this error with one about the body.
      done(errorBeforeBody(request));
    },
  };
}

async function runResolvers(
  resolvers: readonly Resolver[],
  request: FastifyRequest,
): Promise<void> {
  const invalid = errorBeforeBody(request);
  if (invalid !== undefined) throw invalid;
  let resolved: object | undefined;
  for (const resolver of resolvers) {
    const result = await resolver(request);
    if (result instanceof Error) throw result;
    if (result !== undefined) resolved = addResult(resolved, result);
    // Not a decorator: the app may have one of that name for its other routes.
    Object.assign(request, { resolved });
  }
}

function addResult(earlier: object | undefined, result: unknown): object {
  // A check that answers `false`, `null` or `[]` has not let the request in.
  if (typeof result !== 'object' || result === null || Array.isArray(result)) {
    throw new TypeError('resolve must return an object or nothing. To refuse a request, throw.');
  }
  if (earlier === undefined) return result;
  // A copy of an ORM's record would lack its getters and methods.
  if (isPlainObject(earlier) && isPlainObject(result)) return { ...earlier, ...result };
  throw new TypeError('Only plain objects can be merged. Have each resolve return { record }.');
}

/**
 * Under `attachValidation`, the handler takes over a request with an invalid body. If any other
 * part is invalid, `resolve` cannot run, and so neither can the handler.
 */
function errorBeforeBody({ validationError }: FastifyRequest): Error | undefined {
  return validationError?.validationContext === 'body' ? undefined : validationError;
}

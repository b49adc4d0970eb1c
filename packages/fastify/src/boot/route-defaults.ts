import type { FastifyInstance, FastifySchema } from 'fastify';
import { readErrors } from '../contract/contract.js';
import { readResponses } from '../contract/responses.js';
import { readAuth } from '../contract/security.js';
import { withErrorContext } from '../errors/error-context.js';
import { invalidAuth, invalidOption, invalidRoute } from '../errors/mistakes.js';
import type { Internals } from '../fastify-internals.js';
import { isPlainObject } from '../plain-object.js';

/** What `app.routeDefaults()` takes. */
export interface RouteDefaults {
  /** As `schema.auth`. A route's own replaces it. A context can set it only once. */
  readonly auth?: FastifySchema['auth'];
  /** Classes from `defineError()`. A route's own are added. */
  readonly errors?: readonly unknown[];
  /** Responses by status, for the statuses that a route lacks. */
  readonly response?: Readonly<Record<string | number, unknown>>;
  /** A route's own are added. */
  readonly tags?: readonly string[];
}

export type Defaults = RouteDefaults;

/** The defaults of one context, without its parents'. Every copy of the plugin must see them. */
const OWN_DEFAULTS = Symbol.for('stipule.routeDefaults');
const KEYS = ['auth', 'errors', 'response', 'tags'];

type Context = FastifyInstance & { [OWN_DEFAULTS]?: RouteDefaults };

/** Gives the app `routeDefaults()`. */
export function installRouteDefaults(app: FastifyInstance, internals: Internals): void {
  function routeDefaults(this: Context, defaults: RouteDefaults): Context {
    withErrorContext('routeDefaults()', () => {
      const earlier = ownDefaultsOf(this) ?? {};
      checkDefaults(defaults, earlier, defaultsOf(this, internals));
      // `withDefaults` copies the lists, so a later change to the argument has no effect.
      this[OWN_DEFAULTS] = withDefaults(defaults, earlier);
    });
    return this;
  }
  // Untyped, since checking against the declared signature exceeds TypeScript 5's depth limit.
  app.decorate<unknown>('routeDefaults', routeDefaults);
}

/** The defaults that a route declared in this context now would get; undefined if there are none. */
export function defaultsOf(server: Context, internals: Internals): RouteDefaults | undefined {
  if (server[OWN_DEFAULTS] === undefined) return undefined;
  return internals
    .lineageOf(server)
    .flatMap((context) => ownDefaultsOf(context) ?? [])
    .reduce((outer, inner) => withDefaults(inner, outer));
}

/** A copy of a route's schema, or of a child's defaults, with the defaults filled in. */
export function withDefaults<Own extends object>(own: Own, defaults: RouteDefaults): Own {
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

/** A hook of Fastify covers the routes above it too, so an app may expect the same of a default. */
export function checkNotAboveDefaults(route: {
  readonly server: FastifyInstance;
  /** The defaults of the route's own context when the route was declared. */
  readonly ownDefaults: Defaults | undefined;
  readonly hasOwnAuth: boolean;
}): void {
  const { server, ownDefaults, hasOwnAuth } = route;
  const later = ownDefaultsOf(server);
  if (later === undefined || later === ownDefaults) return;
  if (later.auth && ownDefaults?.auth === undefined && !hasOwnAuth) {
    throw invalidAuth(
      'It is declared above routeDefaults({ auth }), which covers only later routes. Move it ' +
        'below that call, or give it an auth of its own. For a public route, write auth: false.',
    );
  }
}

/** The defaults that this context has set itself. */
export function ownDefaultsOf(context: Context): RouteDefaults | undefined {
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

function checkDefaults(
  defaults: unknown,
  earlier: RouteDefaults,
  inherited: RouteDefaults | undefined,
): void {
  if (!isPlainObject(defaults) || Object.keys(defaults).some((key) => !KEYS.includes(key))) {
    throw invalidOption(`It takes an object with only ${KEYS.join(', ')}.`);
  }
  const { auth, errors, response, tags = [] } = defaults;
  if (auth !== undefined && earlier.auth !== undefined) {
    throw invalidAuth(
      'This context has a default auth already. Give the route an auth of its own, or set the ' +
        'other default in a child context, made with app.register().',
    );
  }
  const keepsInherited = auth === undefined && Boolean(inherited?.auth);
  if ('auth' in defaults && !keepsInherited) readAuth(auth);
  if (!Array.isArray(tags) || tags.some((tag) => typeof tag !== 'string')) {
    throw invalidOption('tags must be a list of strings.');
  }
  readErrors({ errors });
  readResponses({ response });
  if (response !== undefined && !isPlainObject(response)) {
    throw invalidOption('response must be an object of statuses, such as { 404: Problem }.');
  }
}

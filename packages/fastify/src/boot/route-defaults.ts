/* `routeDefaults()`: what its calls add to the routes that follow them. */
import { allOf, nested, reflection, string, type Validator } from '@stipule/core';
import {
  ANYTHING,
  checkOptions,
  FUNCTION,
  isPlainObject,
  optionSpec,
} from '@stipule/core/internal';
import { fromStandardSchema } from '@stipule/openapi';
import type {
  FastifyInstance,
  FastifyRequest,
  FastifySchema,
  preHandlerHookHandler,
} from 'fastify';
import {
  ownPartOf,
  readContract,
  readTextPart,
  type Resolver,
  type TextPart,
} from '../contract/contract.js';
import { DEFAULTS } from '../contract/missing-plugin.js';
import { readAuth, type RouteAuth } from '../contract/security.js';
import {
  invalidAuth,
  invalidOption,
  invalidRoute,
  OPTION_ERRORS,
  withErrorContext,
} from '../errors.js';
import type { Internals } from '../fastify-internals.js';
import { resumeAfter } from '../lifecycle.js';
import { pathParameters } from '../route-path.js';
import type { AddedHooks, RouteSetup } from '../settings.js';

/** What `app.routeDefaults()` takes. */
export interface RouteDefaults<
  Auth = RouteAuth,
  Params = unknown,
  Querystring = unknown,
  Headers = unknown,
  Resolve = Resolver,
> {
  /** As `schema.auth`. A route's own replaces it. A context can set it only once. */
  readonly auth?: Auth;
  /** Classes from `defineError()`. A route's own are added. */
  readonly errors?: readonly unknown[];
  /** Responses by status, for the statuses that a route lacks. */
  readonly response?: Readonly<Record<string | number, unknown>>;
  /** A route's own are added. */
  readonly tags?: readonly string[];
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

/** Calls of `routeDefaults()` in their order, those of the outermost context first. */
export type Defaults = readonly RouteDefaults[];

const SHARED_PARTS = ['params', 'querystring', 'headers'] as const;
const SHARED_KEYS = [...SHARED_PARTS, 'resolve'] as const;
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

type Context = FastifyInstance & { [DEFAULTS]?: Defaults };

/** Does what `app.routeDefaults()` does. */
export function addDefaults(context: Context, given: RouteDefaults, internals: Internals): void {
  withErrorContext('routeDefaults()', () => {
    checkOptions('It', given, OPTIONS, OPTION_ERRORS);
    const { auth, errors, response, tags }: RouteDefaults = given;
    if (auth !== undefined && ownDefaultsOf(context).some((one) => one.auth !== undefined)) {
      throw invalidAuth(
        'This context has a default auth already. Give the route an auth of its own, or set the ' +
          'other default in a child context, made with app.register().',
      );
    }
    const inherited = defaultsOf(context, internals).findLast((one) => one.auth !== undefined);
    if ('auth' in given) readAuth(auth === undefined && inherited?.auth ? inherited.auth : auth);
    const unset = SHARED_KEYS.find((key) => key in given && given[key] === undefined);
    if (unset !== undefined) {
      throw invalidOption(`Its ${unset} is undefined, so nothing would be checked.`);
    }
    readContract({ errors, response });
    // With copies, a later change to the argument has no effect. Its keys may be inherited.
    const shared = SHARED_KEYS.filter((key) => key in given).map(
      (key) => [key, given[key]] as const,
    );
    const lists = { errors: errors?.slice(), tags: tags?.slice() };
    const call = {
      ...Object.fromEntries(shared),
      ...lists,
      auth,
      response: response && { ...response },
    };
    context[DEFAULTS] = [...ownDefaultsOf(context), call];
  });
}

function ownDefaultsOf(context: Context): Defaults {
  return Object.hasOwn(context, DEFAULTS) ? context[DEFAULTS]! : [];
}

/** The defaults that a route declared in this context now would get. */
export function defaultsOf(context: Context, internals: Internals): Defaults {
  return internals.lineageOf(context).flatMap(ownDefaultsOf);
}

/** A copy of a route's schema with the defaults filled in. */
export function withDefaults(own: FastifySchema, defaults: Defaults, url: string): FastifySchema {
  const schema: FastifySchema & Record<string, unknown> = { ...own };
  const auth = defaults.findLast((one) => one.auth !== undefined)?.auth;
  // `auth: undefined` is a slip, so it may get a scheme, but never makes a route public.
  if (auth ? own.auth === undefined : auth === false && !('auth' in own)) schema.auth = auth;
  for (const { errors, tags, response } of defaults.toReversed()) {
    if (errors) schema.errors = joinLists('errors', errors, schema.errors);
    if (tags) schema.tags = joinLists('tags', tags, schema.tags);
    if (response) schema.response = fillResponses(response, schema.response ?? {});
  }
  for (const part of SHARED_PARTS) {
    const shared = defaults.filter((one) => part in one).map((one) => one[part]);
    if (shared.length === 0) continue;
    schema[part] = withErrorContext(part, () =>
      mergeParts(part, shared, ownPartOf(own, part), url),
    );
    if (part === 'querystring') delete schema.query;
  }
  return schema;
}

/** A hook of Fastify covers the routes above it too, so an app may expect the same of a default. */
export function checkNotAboveDefaults(
  context: Context,
  applied: Defaults,
  hasOwnAuth: boolean,
): void {
  for (const later of ownDefaultsOf(context)) {
    if (applied.includes(later)) continue;
    const above = (key: string): string =>
      `It is declared above routeDefaults({ ${key} }), which covers only later routes. ` +
      'Move it below that call, or';
    if (later.auth && !hasOwnAuth) {
      throw invalidAuth(
        `${above('auth')} give it an auth of its own. For a public route, write auth: false.`,
      );
    }
    const missed = SHARED_KEYS.find((key) => key in later);
    if (missed === undefined) continue;
    throw invalidRoute(
      `${above(missed)} make the call in a child context, made with app.register().`,
    );
  }
}

function joinLists<Item>(key: string, defaults: readonly Item[], own: unknown = []): Item[] {
  if (Array.isArray(own)) return [...new Set([...defaults, ...(own as Item[])])];
  throw invalidRoute(`Its ${key} must be a list, since the default ${key} are added to it.`);
}

function fillResponses(defaults: object, own: unknown): unknown {
  // Anything else is a mistake, which is reported when the route is read.
  if (!isPlainObject(own)) return own;
  const statuses = Object.keys(own).map((status) => status.toLowerCase());
  const lacking = Object.entries(defaults).filter(
    ([status]) => !keysCovering(status.toLowerCase()).some((key) => statuses.includes(key)),
  );
  return { ...Object.fromEntries(lacking), ...own };
}

/** The keys of `response` that stand for a status. `default` is meant for errors. */
function keysCovering(status: string): string[] {
  const keys = [status, `${status.charAt(0)}xx`];
  return /^[45]/.test(status) ? [...keys, 'default'] : keys;
}

/** One schema for a part that defaults share with a route. */
function mergeParts(part: TextPart, shared: unknown[], own: unknown, url: string): Validator {
  const schemas = (own === undefined ? shared : [...shared, own]).map((value) => {
    const { kind, schema } = readTextPart(value, fromStandardSchema);
    if (kind === 'stipule') return schema;
    throw invalidRoute(
      'routeDefaults() shares this part, and cannot merge a JSON Schema. Write it with ' +
        'nested({ ... }), or convert it with fromJsonSchema().',
    );
  });
  const keyOf = ([name]: readonly [string, unknown]): string =>
    part === 'headers' ? name.toLowerCase() : name;
  // The members of one union may each declare a name.
  const names = schemas.flatMap((schema) => [...new Set(reflection.getFields(schema).map(keyOf))]);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) {
    throw invalidRoute(`"${repeated}" is declared by routeDefaults() already. Declare it once.`);
  }
  // The path's other parameters stay what they are without a schema.
  const others = part === 'params' && own === undefined ? pathParameters(url) : [];
  for (const { name, optional } of others) {
    if (!names.includes(name)) schemas.push(nested({ [name]: string({ optional }) }));
  }
  if (schemas.length === 1) return schemas[0]!;
  const nestedId = reflection.getValidatorId(nested({}));
  // One object is quicker to check than several, and is the same unless one of them has options.
  const isBare = (schema: Validator): boolean =>
    reflection.isValidator(schema, nestedId) &&
    Object.keys(reflection.getOptions(schema)).length === 0;
  if (!schemas.every(isBare)) return allOf(schemas);
  return nested(Object.fromEntries(schemas.flatMap(reflection.getFields)));
}

/**
 * The hooks that run a route's `resolve` functions. They must come after Fastify's validation of
 * any JSON Schema, and before the app's own `preHandler` hooks, where no route can add a hook. So
 * the first request puts it at the front of the list that Fastify has made.
 */
export function createResolveHooks({ contract: { resolvers }, internals }: RouteSetup): AddedHooks {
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

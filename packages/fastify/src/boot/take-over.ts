/* The way of a route through the boot. */
import { precompile, reflection, serializer } from '@stipule/core';
import { fromStandardSchema } from '@stipule/openapi';
import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify';
import { createAuthHooks } from '../auth/authenticate.js';
import { notePreflight, skipHooksForPreflights } from '../auth/preflight.js';
import { textModeOf } from '../body/route-body.js';
import {
  contracts,
  isGuarded,
  readContract,
  type RouteContract,
  toResponseSchema,
  usesStipule,
} from '../contract/contract.js';
import { checkNothingMisplaced, ENFORCED_KEYS } from '../contract/misplaced.js';
import { hasDefaults } from '../contract/missing-plugin.js';
import type { SchemeDefinition } from '../contract/security.js';
import { invalidAuth, routeNameOf, withErrorContext } from '../errors.js';
import { isGeneratedHead } from '../fastify-internals.js';
import { textModeAt } from '../fields/step.js';
import type { AddedHooks, HookFactory, Installation, RouteSetup } from '../settings.js';
import { checkResponse, checkRoute } from './check-route.js';
import { replaceOwnSchemas, restoreSchema } from './json-schema-view.js';
import { redactLogs } from './redact.js';
import {
  checkNotAboveDefaults,
  createResolveHooks,
  type Defaults,
  defaultsOf,
  withDefaults,
} from './route-defaults.js';

/** A route as the last `onRoute` hook saw it. */
type NotedRoute = Pick<Route, 'options' | 'url' | 'server' | 'name' | 'defaults'>;

interface Route extends RouteSetup {
  /** As messages name it: `GET /users/:id`. */
  readonly name: string;
  readonly defaults: Defaults;
  /** Its schema without the defaults. */
  readonly own: FastifySchema;
}

type Schemes = Map<string, SchemeDefinition>;

/**
 * Takes each later route through three steps. The last `onRoute` hook notes it. In the next step of
 * the boot, when its context has its compilers, its schema is read and it gets its hooks. At
 * `ready()`, when every `lazy` can be resolved, its schemas are checked.
 */
export function takeOverRoutes(
  app: FastifyInstance,
  { settings, internals, shutdown }: Installation,
  features: readonly HookFactory[],
): void {
  const noted: NotedRoute[] = [];
  const routes: Route[] = [];
  const schemes: Schemes = new Map();

  // Fastify keeps the schema object that is there when the hooks return, and Stipule changes it.
  function note(this: FastifyInstance, options: RouteOptions): void {
    const defaults = hasDefaults(this) ? defaultsOf(this, internals) : [];
    if (options.schema || defaults.length > 0) options.schema = copySchema(options.schema ?? {});
    noted.push({ options, url: options.url, server: this, name: routeNameOf(options), defaults });
    // One step of the boot serves all routes that are declared before it runs.
    // Cast: Fastify's types lack the form that returns a promise.
    if (noted.length === 1) this.after(takeOverNoted as (earlier: Error | null) => void);
  }

  async function takeOverNoted(earlier: Error | null): Promise<void> {
    // The app may yet handle the error of an earlier step, and boot.
    for (const route of noted.splice(0)) withErrorContext(route.name, () => takeOver(route));
    if (earlier) throw earlier;
  }

  function read({ options, url, server, defaults }: NotedRoute, own: FastifySchema): RouteContract {
    const stock = internals.stockCompilersOf(server);
    const request = stock.validator && !options.validatorCompiler ? fromStandardSchema : undefined;
    const response = stock.serializer && !options.serializerCompiler ? toResponseSchema : undefined;
    checkNothingMisplaced(options, own, request !== undefined && response !== undefined);
    // An automatic HEAD route shares the contract of its GET route, unless a hook has changed it.
    const last = routes.at(-1);
    if (isGeneratedHead(options) && last && haveSameEntries(last.own, own)) return last.contract;
    if (defaults.length === 0) return readContract(own, { request, response });
    const resolvers = defaults.flatMap(({ resolve }) => resolve ?? []);
    return readContract(withDefaults(own, defaults, url), { request, response }, resolvers);
  }

  function takeOver(notes: NotedRoute): void {
    const { options, url, server, name, defaults } = notes;
    const schema = options.schema ?? {};
    const own = copySchema(schema);
    const contract = read(notes, own);
    const route = {
      options,
      url,
      server,
      name,
      defaults,
      own,
      contract,
      settings,
      internals,
      shutdown,
    };
    if (defaults.length > 0) Object.assign(schema, contract.schema);
    if (usesStipule(contract)) {
      claimSchemeNames(contract, schemes);
      // Fastify's compilers get the rest. If nothing is left, it builds none.
      replaceOwnSchemas(schema, contract, 'nothing');
      addHooks(route, features);
    }
    routes.push(route);
    contracts.set(options, contract).set(schema, contract);
  }

  app.addHook('onRoute', function runNoteLast(options) {
    // So that a hook's change to one route's schema reaches no route that shares the object.
    options.schema &&= copySchema(options.schema);
    internals.runOnRouteLast(this, note);
  });

  // Without a logger, Fastify's `log` is a stub that has no level.
  const hasLogger = app.log.level !== undefined;
  let withoutSecrets: ReturnType<typeof redactLogs>;
  // In early releases of Fastify 5, each route has copied this handler before `onReady`.
  if (hasLogger) internals.showToDefaultNotFound((request) => withoutSecrets?.(request) ?? request);

  app.addHook('onReady', (done) => {
    for (const route of routes) withErrorContext(route.name, () => check(route, schemes));
    if (hasLogger) withoutSecrets = redactLogs(app, routes);
    // `setNotFoundHandler()` with options alone has put Fastify's own handler in place again.
    if (withoutSecrets) internals.showToDefaultNotFound(withoutSecrets);
    for (const { options, contract } of routes.splice(0)) {
      if (usesStipule(contract)) restoreSchema(options, contract);
    }
    const { errorResponse } = settings;
    if (errorResponse !== undefined) {
      withErrorContext('@stipule/fastify: errorSchema', () => checkResponse(errorResponse));
    }
    done();
  });
}

/** A copy that Stipule may change, since the app's object may be frozen or shared. */
function copySchema(schema: FastifySchema): FastifySchema {
  if (Object.getPrototypeOf(schema) === Object.prototype) return { ...schema };
  // A validator in this position is a mistake, which a copy would hide.
  if (reflection.isSchema(schema) || reflection.identifyForeign(schema)) return schema;
  const inherited = ENFORCED_KEYS.filter((key) => key in schema);
  const entries = inherited.map((key): [string, unknown] => [key, Reflect.get(schema, key)]);
  return { ...schema, ...Object.fromEntries(entries) };
}

function haveSameEntries(one: object, other: object): boolean {
  const keys = Object.keys(one);
  if (keys.length !== Object.keys(other).length) return false;
  return keys.every((key) => key in other && Reflect.get(one, key) === Reflect.get(other, key));
}

function claimSchemeNames({ security }: RouteContract, schemes: Schemes): void {
  for (const scheme of security?.definitions ?? []) {
    const { name } = scheme;
    if ((schemes.get(name) ?? scheme) !== scheme) {
      throw invalidAuth(
        `Two different schemes are named "${name}". Define it once, or rename one.`,
      );
    }
    schemes.set(name, scheme);
  }
}

function addHooks(route: RouteSetup, features: readonly HookFactory[]): void {
  const { options, contract } = route;
  const { security, resolvers } = contract;
  const meetsPreflights = isGuarded(contract) && options.method.includes('OPTIONS');
  if (meetsPreflights) appendHooks(options, { onRequest: notePreflight });
  if (security?.alternatives.length) appendHooks(options, createAuthHooks(route, security));
  for (const createHooks of features) appendHooks(options, createHooks(route));
  if (resolvers.length > 0) appendHooks(options, createResolveHooks(route));
  if (meetsPreflights) skipHooksForPreflights(options);
}

/** Makes new lists, since a route shares the ones that it was given with its automatic HEAD route. */
function appendHooks(route: RouteOptions, hooks: AddedHooks): void {
  for (const name in hooks) {
    const given: unknown = Reflect.get(route, name);
    const hook: unknown = Reflect.get(hooks, name);
    Reflect.set(route, name, given === undefined ? hook : [given, hook].flat());
  }
}

function check(route: Route, schemes: Schemes): void {
  const { options, server, contract, settings, own } = route;
  if (own.security !== undefined) checkSecurityIsOwn(own, schemes);
  if (!usesStipule(contract)) return;
  if (hasDefaults(server)) checkNotAboveDefaults(server, route.defaults, own.auth !== undefined);
  if (isGeneratedHead(options)) return;
  checkRoute(route);
  if (settings.precompile) precompileRoute(contract);
}

/** `security` only describes a check. One that names an `auth` scheme reads as if it made it. */
function checkSecurityIsOwn({ security }: FastifySchema, schemes: Schemes): void {
  const names = [security].flat().flatMap((one) => Object.keys(one ?? {}));
  const scheme = names.find((name) => schemes.has(name));
  if (scheme === undefined) return;
  throw invalidAuth(
    `Its security names the scheme "${scheme}", but only auth enforces it. ` +
      'Write { schema: { auth: ... } } in its place.',
  );
}

/** Generates the code that a route's first request and response would otherwise wait for. */
function precompileRoute(contract: RouteContract): void {
  for (const { part, schema, mediaType = '' } of contract.requestSchemas) {
    precompile(schema, { text: part === 'body' ? textModeOf(mediaType) : textModeAt(part) });
  }
  for (const content of contract.responses.flatMap(({ contents }) => contents)) {
    if (content.kind === 'stipule') serializer(content.schema).precompile();
    if (content.kind !== 'stream') continue;
    for (const schema of content.stream.dataSchemas) serializer(schema).precompile();
  }
  for (const { bodySchema } of contract.errors) serializer(bodySchema).precompile();
}

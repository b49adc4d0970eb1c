import { precompile, reflection, serializer } from '@stipule/core';
import { fromStandardSchema } from '@stipule/openapi';
import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify';
import { notePreflight, skipHooksForPreflights } from '../auth/preflight.js';
import { textModeOf } from '../body/route-body.js';
import { toResponseSchema } from '../contract/contents.js';
import {
  contracts,
  type Conversions,
  isGuarded,
  readContract,
  requestSchemasOf,
  type RouteContract,
  usesStipule,
} from '../contract/contract.js';
import { checkNothingMisplaced, ENFORCED_KEYS } from '../contract/misplaced.js';
import { settled } from '../contract/missing-plugin.js';
import { invalidAuth, invalidRoute, routeNameOf, withErrorContext } from '../errors.js';
import { isGeneratedHead } from '../fastify-internals.js';
import { TEXT_MODES } from '../fields/step.js';
import { NodeChecker } from '../schemas/check-nodes.js';
import type { AddedHooks, HookFactory, Installation, RouteSetup } from '../settings.js';
import { checkResponse, checkRoute } from './check-route.js';
import { leaveForeignOnly, showAsJsonSchema } from './json-schema-view.js';
import type { LogRedactor } from './redact.js';
import {
  checkNotAboveDefaults,
  type Defaults,
  defaultsOf,
  ownDefaultsOf,
  withDefaults,
} from './route-defaults.js';

/** A route as the `onRoute` hook saw it. */
interface WaitingRoute extends Pick<RouteSetup, 'options' | 'url' | 'server'> {
  /** As messages name it: `GET /users/:id`. */
  readonly name: string;
  /** The defaults that applied when the route was declared. */
  readonly defaults: Defaults | undefined;
  /** The part of them that its own context had set. */
  readonly ownDefaults: Defaults | undefined;
}

type SettledRoute = WaitingRoute & RouteSetup & { readonly hasOwnAuth: boolean };

/**
 * Takes each later route through three steps. `onRoute` notes it. Once the `onRoute` hooks of other
 * plugins have run, its schema is read and it gets its hooks. At `ready()`, when every `lazy` can be
 * resolved, its schemas are checked.
 */
export function takeOverRoutes(
  app: FastifyInstance,
  { settings, internals }: Installation,
  features: readonly HookFactory[],
  redactor: LogRedactor,
): void {
  const waiting: WaitingRoute[] = [];
  const taken: SettledRoute[] = [];
  const described: SettledRoute[] = [];
  const reader = new RouteReader();

  function settle(route: WaitingRoute): void {
    const { options, server, defaults } = route;
    const convertsRequest =
      !options.validatorCompiler && internals.hasStockCompiler(server, 'Validator');
    const convertsResponse =
      !options.serializerCompiler && internals.hasStockCompiler(server, 'Serializer');
    checkNothingMisplaced(options, !convertsRequest || !convertsResponse);
    const schema = options.schema ?? {};
    const hasOwnAuth = schema.auth !== undefined;
    const contract = reader.read(schema, route, {
      request: convertsRequest ? fromStandardSchema : undefined,
      response: convertsResponse ? toResponseSchema : undefined,
    });
    contracts.set(options, contract);
    settled().add(options).add(schema);
    if (defaults !== undefined) Object.assign(schema, contract.schema);
    redactor.addRoute(options, contract);
    const setup = { settings, internals, ...route, contract, hasOwnAuth };
    if (contract.schema.security !== undefined) described.push(setup);
    if (!usesStipule(contract)) return;

    leaveForeignOnly(schema, contract);
    const meetsPreflights = options.method.includes('OPTIONS') && isGuarded(contract);
    if (meetsPreflights) appendHooks(options, { onRequest: notePreflight });
    for (const createHooks of features) appendHooks(options, createHooks(setup));
    if (meetsPreflights) skipHooksForPreflights(options);
    taken.push(setup);
  }

  function settleWaiting(): void {
    for (const route of waiting.splice(0)) withErrorContext(route.name, () => settle(route));
  }

  app.addHook('onRoute', function noteRoute(options) {
    const defaults = defaultsOf(this, internals);
    // Fastify keeps the object that is there when the hooks return, so it must exist by then.
    if (options.schema || defaults !== undefined) options.schema = copySchema(options.schema ?? {});
    const [name, ownDefaults] = [routeNameOf(options), ownDefaultsOf(this)];
    waiting.push({ options, url: options.url, name, server: this, defaults, ownDefaults });
    // One step of the boot serves all routes that are declared before it runs.
    if (waiting.length === 1) afterDeclaration(this, settleWaiting);
  });

  app.addHook('onReady', (done) => {
    const nodes = new NodeChecker();
    for (const route of described.splice(0)) checkSecurityIsOwn(route, taken);
    for (const route of taken.splice(0)) {
      withErrorContext(route.name, () => finish(route, nodes, redactor));
    }
    const { errorResponse } = settings;
    if (errorResponse !== undefined) {
      withErrorContext('@stipule/fastify: errorSchema', () => checkResponse(errorResponse, nodes));
    }
    done();
  });
}

/** `security` only describes a check. One that names an `auth` scheme reads as if it made it. */
function checkSecurityIsOwn(
  { name, contract }: SettledRoute,
  routes: readonly SettledRoute[],
): void {
  const named = [contract.schema.security].flat().flatMap((one) => Object.keys(one ?? {}));
  const scheme = named.find((one) =>
    routes.some((route) => route.contract.security?.definitions.some((own) => own.name === one)),
  );
  if (scheme === undefined) return;
  throw invalidAuth(
    `${name}: Its security names the scheme "${scheme}", but only auth enforces it. ` +
      'Write { schema: { auth: ... } } in its place.',
  );
}

/** Runs an action as the next step of the boot, unless an earlier step has failed. */
function afterDeclaration(server: FastifyInstance, action: () => void): void {
  function run(earlier: Error | null, done: (error?: unknown) => void): void {
    if (earlier) return done(earlier);
    try {
      action();
    } catch (error) {
      return done(error);
    }
    done();
  }
  // Cast: Fastify's types lack the documented form with a callback.
  server.after(run as () => void);
}

/** Makes new lists, since a route shares the ones that it was given with its automatic HEAD route. */
function appendHooks(route: RouteOptions, hooks: AddedHooks): void {
  for (const [name, hook] of Object.entries(hooks)) {
    const given: unknown = Reflect.get(route, name);
    Reflect.set(route, name, given === undefined ? [hook] : [given, hook].flat());
  }
}

function finish(route: SettledRoute, nodes: NodeChecker, redactor: LogRedactor): void {
  const { options, contract, settings } = route;
  checkNotAboveDefaults(route.server, route.ownDefaults, route.hasOwnAuth);
  redactor.addSchemas(options, contract);
  if (!isGeneratedHead(options)) {
    checkRoute(route, nodes);
    if (settings.precompile) precompileRoute(contract);
  }
  // Fastify has compiled the other schemas, so `request.routeOptions.schema` can show all again.
  Object.assign(options.schema ?? {}, contract.schema);
  showAsJsonSchema(options, contract);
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

/** Reads the contracts of one app's routes, in the order in which they were declared. */
class RouteReader {
  /** An `onRoute` hook may give several routes one schema object, which the first has changed. */
  readonly #originals = new WeakMap<
    FastifySchema,
    { schema: FastifySchema; defaultResponses: object }
  >();
  #last: { readonly schema: FastifySchema; readonly contract: RouteContract } | undefined;

  /** An automatic HEAD route shares the contract of its GET route, unless a hook has changed it. */
  read(
    schema: FastifySchema,
    { defaults, options, url }: WaitingRoute,
    conversions: Conversions,
  ): RouteContract {
    const original = this.#originalOf(schema, defaults?.schema.response ?? {});
    const last = this.#last;
    if (isGeneratedHead(options) && last && haveSameEntries(last.schema, original)) {
      return last.contract;
    }
    const declared = defaults ? withDefaults(original, defaults.schema) : original;
    const contract = readContract(declared, conversions, defaults?.shared, url);
    if (contract.parts.cookies?.kind === 'foreign') {
      throw invalidRoute(
        'Its cookies are a JSON Schema, which Fastify ignores. Write them with nested({ ... }), ' +
          'or convert them with fromJsonSchema().',
      );
    }
    this.#last = { schema: original, contract };
    return contract;
  }

  #originalOf(schema: FastifySchema, defaultResponses: object): FastifySchema {
    const known = this.#originals.get(schema);
    if (known === undefined) {
      const copy = copySchema(schema);
      this.#originals.set(schema, { schema: copy, defaultResponses });
      return copy;
    }
    // Fastify and the check of responses both know a route by its schema object.
    if (haveSameEntries(known.defaultResponses, defaultResponses)) return known.schema;
    throw invalidRoute(
      'An onRoute hook gave it the schema object of a route with other default responses. ' +
        'Give each route a copy.',
    );
  }
}

function haveSameEntries(one: object, other: object): boolean {
  const keys = Object.keys(one);
  if (keys.length !== Object.keys(other).length) return false;
  return keys.every((key) => key in other && Reflect.get(one, key) === Reflect.get(other, key));
}

/** Generates the code that a route's first request and response would otherwise wait for. */
function precompileRoute(contract: RouteContract): void {
  for (const { part, schema, mediaType = '' } of requestSchemasOf(contract)) {
    precompile(schema, { text: part === 'body' ? textModeOf(mediaType) : TEXT_MODES[part] });
  }
  for (const content of contract.responses.flatMap(({ contents }) => contents)) {
    if (content.kind === 'stipule') serializer(content.schema).precompile();
    if (content.kind !== 'stream') continue;
    for (const schema of content.stream.dataSchemas) serializer(schema).precompile();
  }
  for (const { bodySchema } of contract.errors) serializer(bodySchema).precompile();
}

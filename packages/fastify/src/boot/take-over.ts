import { reflection } from '@stipule/core';
import type { FastifyInstance, FastifySchema, preParsingHookHandler, RouteOptions } from 'fastify';
import { RouteBody } from '../body/route-body.js';
import { checkRoute } from './check-route.js';
import { withErrorContext } from '../errors/error-context.js';
import { precompileRoute } from './precompile.js';
import {
  checkHooksAttached,
  isGeneratedHead,
  type AddedHooks,
  type Internals,
} from '../fastify-internals.js';
import type { Settings } from '../settings.js';
import { createValidationHook } from '../request/validation-hook.js';
import { ResponseWriter } from '../response/response-writer.js';
import { RouteResponses } from '../response/route-responses.js';
import { createSerializationHook, type SendingRoutes } from '../response/sending.js';
import {
  isEnforced,
  isOwn,
  readContract,
  usesStipule,
  validatesRequest,
  type RouteContract,
} from '../contract/contract.js';
import { rememberDeclaration, routeNameOf } from '../contract/declared.js';
import { leaveForeignOnly } from './foreign-schema.js';
import { checkNothingMisplaced } from '../contract/misplaced.js';
import { showAsJsonSchema } from './json-schema-view.js';

/** What all routes under one registration of the plugin share. */
interface Installation {
  readonly settings: Settings;
  readonly internals: Internals;
  readonly sendingRoutes: SendingRoutes;
}

interface TakenRoute {
  readonly route: RouteOptions;
  /** Fastify changes `route.url` for a route's twin with a trailing slash. */
  readonly url: string;
  readonly contract: RouteContract;
}

/** Gives every later route that has Stipule schemas its hooks, and checks it at `ready()`. */
export function takeOverRoutes(app: FastifyInstance, installation: Installation): void {
  const waiting: (() => void)[] = [];
  const taken: TakenRoute[] = [];
  const hooksBySchema = new Map<FastifySchema, AddedHooks>();
  // An onRoute hook may give several routes the same schema object.
  const declaredSchemas = new WeakMap<FastifySchema, FastifySchema>();

  function settle(server: FastifyInstance, route: RouteOptions, url: string): void {
    checkNothingMisplaced(route);
    const { schema } = route;
    if (schema === undefined) return;
    const contract = readContract(declaredSchemas.get(schema) ?? { ...schema });
    rememberDeclaration(route, { contract, server });
    if (!usesStipule(contract)) return;
    declaredSchemas.set(schema, contract.schema);
    leaveForeignOnly(schema, contract);
    const hooks = enforce(server, route, contract, installation);
    appendHooks(route, hooks);
    hooksBySchema.set(schema, hooks);
    taken.push({ route, url, contract });
  }

  app.addHook('onRoute', function (route) {
    const { url } = route;
    if (route.schema && !reflection.isSchema(route.schema)) route.schema = { ...route.schema };
    // Waiting lets the onRoute hooks of later plugins see and extend the schema as it was declared.
    waiting.push(() => {
      withErrorContext(routeNameOf({ method: route.method, url }), () => settle(this, route, url));
    });
    // One step of the boot serves all routes that are declared before it runs.
    if (waiting.length > 1) return;
    afterDeclaration(this, () => {
      for (const action of waiting.splice(0)) action();
    });
  });

  app.addHook('onReady', (done) => {
    checkHooksAttached(app, hooksBySchema);
    for (const route of taken.splice(0)) finish(route, installation.settings);
    done();
  });
}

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

/** Puts the route's replies under the guard, and gives the hooks that do the rest. */
function enforce(
  server: FastifyInstance,
  route: RouteOptions,
  contract: RouteContract,
  { settings, internals, sendingRoutes }: Installation,
): AddedHooks {
  const hooks: AddedHooks = {};
  const { limits } = settings;
  const body = contract.bodies.some(isOwn)
    ? new RouteBody(contract.bodies, { server, internals, limits, routeBodyLimit: route.bodyLimit })
    : undefined;
  if (body !== undefined) {
    const readBody: preParsingHookHandler = (request, reply, payload, done) =>
      body.beforeParsing(request, reply, payload, done);
    hooks.preParsing = readBody;
  }
  const validates = validatesRequest(contract);
  if (validates) {
    hooks.preValidation = createValidationHook({
      options: route,
      contract,
      body,
      limits,
      internals,
    });
  }

  const responses = new RouteResponses(contract.responses);
  const handlesHead = route.method.includes('HEAD') && !isGeneratedHead(route);
  const writer = contract.responses.some(isEnforced)
    ? new ResponseWriter(responses, settings, internals, handlesHead)
    : undefined;
  if (writer !== undefined) hooks.preSerialization = createSerializationHook(writer, internals);
  sendingRoutes.set(route.schema ?? {}, { responses, writer, validatesRequest: validates });
  return hooks;
}

/** Makes new lists, since a route shares the ones that it was given with its HEAD twin. */
function appendHooks(route: RouteOptions, hooks: AddedHooks): void {
  const lists: Partial<Record<keyof AddedHooks, unknown>> = route;
  // Cast: `Object.keys` forgets which keys an object has.
  for (const name of Object.keys(hooks) as (keyof AddedHooks)[]) {
    const given = lists[name];
    lists[name] = given === undefined ? [hooks[name]] : [given, hooks[name]].flat();
  }
}

function finish({ route, url, contract }: TakenRoute, settings: Settings): void {
  withErrorContext(routeNameOf({ method: route.method, url }), () => {
    if (isGeneratedHead(route)) return;
    checkRoute(route, url, contract);
    if (settings.precompile) precompileRoute(contract);
  });
  // Fastify has compiled its share, so `request.routeOptions.schema` can be whole again.
  Object.assign(route.schema ?? {}, contract.schema);
  showAsJsonSchema(route, contract);
}

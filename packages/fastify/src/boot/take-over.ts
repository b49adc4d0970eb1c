import { reflection } from '@stipule/core';
import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify';
import { checkRoute } from './check-route.js';
import { withErrorContext } from '../errors/error-context.js';
import { precompileRoute } from './precompile.js';
import { traceHooks, isGeneratedHead, type AddedHooks } from '../fastify-internals.js';
import type { Settings } from '../settings.js';
import { readContract, usesStipule, type RouteContract } from '../contract/contract.js';
import type { HookFactory, Installation } from '../contract/route-setup.js';
import { rememberDeclaration, routeNameOf } from '../contract/declared.js';
import { leaveForeignOnly } from './foreign-schema.js';
import { checkNothingMisplaced } from '../contract/misplaced.js';
import { showAsJsonSchema } from './json-schema-view.js';

interface TakenRoute {
  readonly route: RouteOptions;
  /** Fastify changes `route.url` for a route's twin with a trailing slash. */
  readonly url: string;
  readonly contract: RouteContract;
}

/** Gives every later route that has Stipule schemas its hooks, and checks it at `ready()`. */
export function takeOverRoutes(
  app: FastifyInstance,
  installation: Installation,
  features: readonly HookFactory[],
): void {
  const waiting: (() => void)[] = [];
  const taken: TakenRoute[] = [];
  let checkHooksAttached: (() => void) | undefined;
  // An onRoute hook may give several routes the same schema object.
  const declaredSchemas = new WeakMap<FastifySchema, FastifySchema>();

  function settle(server: FastifyInstance, route: RouteOptions, url: string): void {
    checkNothingMisplaced(route);
    const { schema } = route;
    if (schema === undefined) return;
    const contract = readContract(declaredSchemas.get(schema) ?? { ...schema });
    rememberDeclaration(route, { contract, server, internals: installation.internals });
    if (!usesStipule(contract)) return;
    declaredSchemas.set(schema, contract.schema);
    leaveForeignOnly(schema, contract);
    const setup = { ...installation, server, options: route, contract };
    const added = features.map((createHooks) => createHooks(setup));
    for (const hooks of added) appendHooks(route, hooks);
    checkHooksAttached ??= traceHooks(app, route, added);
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
    checkHooksAttached?.();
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

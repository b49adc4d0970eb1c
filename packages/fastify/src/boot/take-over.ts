import type { FastifyInstance, RouteOptions } from 'fastify';
import { usesStipule } from '../contract/contract.js';
import { rememberDeclaration, routeNameOf } from '../contract/declared.js';
import { checkNothingMisplaced } from '../contract/misplaced.js';
import type { HookFactory, Installation } from '../contract/route-setup.js';
import { withErrorContext } from '../errors/error-context.js';
import { createWarn } from '../errors/warnings.js';
import { isGeneratedHead, traceHooks, type AddedHooks } from '../fastify-internals.js';
import { NodeChecker } from './check-nodes.js';
import { checkRoute, type DeclaredRoute } from './check-route.js';
import { leaveForeignOnly } from './foreign-schema.js';
import { showAsJsonSchema } from './json-schema-view.js';
import { checkOtherLibraries } from './other-libraries.js';
import { precompileRoute } from './precompile.js';
import { defaultsOf, type RouteDefaults } from './route-defaults.js';
import { copySchema, RouteReader } from './route-reader.js';

/** A route as the `onRoute` hook saw it. */
interface WaitingRoute extends Omit<DeclaredRoute, 'contract'> {
  readonly server: FastifyInstance;
  /** The defaults that applied when the route was declared. */
  readonly defaults: RouteDefaults | undefined;
}

/**
 * Takes each later route through three steps. `onRoute` notes it. Once the `onRoute` hooks of other
 * plugins have run, its schema is read and it gets its hooks. At `ready()`, when every `lazy` can be
 * resolved, its schemas are checked.
 */
export function takeOverRoutes(
  app: FastifyInstance,
  { settings, internals }: Installation,
  features: readonly HookFactory[],
): void {
  const waiting: WaitingRoute[] = [];
  const taken: DeclaredRoute[] = [];
  const reader = new RouteReader();
  const warn = createWarn(app);
  let checkHooksAttached: (() => void) | undefined;

  function settle({ options, url, name, server, defaults }: WaitingRoute): void {
    checkNothingMisplaced(options);
    const schema = options.schema ?? {};
    const contract = reader.read(schema, defaults, isGeneratedHead(options));
    rememberDeclaration(options, { contract, server, internals });
    if (defaults !== undefined) Object.assign(schema, contract.schema);
    const setup = { settings, internals, server, options, contract };
    checkOtherLibraries(setup, name, warn);
    if (!usesStipule(contract)) return;

    leaveForeignOnly(schema, contract);
    const added = features.map((createHooks) => createHooks(setup));
    for (const hooks of added) appendHooks(options, hooks);
    if (options.schema) checkHooksAttached ??= traceHooks(app, options, added);
    taken.push({ options, url, name, contract });
  }

  function settleWaiting(): void {
    for (const route of waiting.splice(0)) withErrorContext(route.name, () => settle(route));
  }

  app.addHook('onRoute', function noteRoute(options) {
    const defaults = defaultsOf(this, internals);
    // Fastify keeps the object that is there when the hooks return, so it must exist by then.
    if (options.schema || defaults !== undefined) options.schema = copySchema(options.schema ?? {});
    waiting.push({ options, url: options.url, name: routeNameOf(options), server: this, defaults });
    // One step of the boot serves all routes that are declared before it runs.
    if (waiting.length === 1) afterDeclaration(this, settleWaiting);
  });

  app.addHook('onReady', (done) => {
    checkHooksAttached?.();
    const nodes = new NodeChecker();
    for (const route of taken.splice(0)) finish(route, nodes, settings.precompile);
    done();
  });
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
  const lists: Partial<Record<keyof AddedHooks, unknown>> = route;
  // Cast: `Object.keys` forgets which keys an object has.
  for (const name of Object.keys(hooks) as (keyof AddedHooks)[]) {
    const given = lists[name];
    lists[name] = given === undefined ? [hooks[name]] : [given, hooks[name]].flat();
  }
}

function finish(route: DeclaredRoute, nodes: NodeChecker, precompile: boolean): void {
  const { options, name, contract } = route;
  if (!isGeneratedHead(options)) {
    withErrorContext(name, () => {
      checkRoute(route, nodes);
      if (precompile) precompileRoute(contract);
    });
  }
  // Fastify has compiled the other schemas, so `request.routeOptions.schema` can show all again.
  Object.assign(options.schema ?? {}, contract.schema);
  showAsJsonSchema(options, contract);
}

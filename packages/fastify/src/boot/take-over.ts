import { reflection } from '@stipule/core';
import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify';
import { readContract, usesStipule } from '../contract/contract.js';
import { rememberDeclaration, routeNameOf } from '../contract/declared.js';
import { checkNothingMisplaced } from '../contract/misplaced.js';
import type { HookFactory, Installation } from '../contract/route-setup.js';
import { withErrorContext } from '../errors/error-context.js';
import { invalidRoute } from '../errors/mistakes.js';
import { createWarn } from '../errors/warnings.js';
import { isGeneratedHead, traceHooks, type AddedHooks } from '../fastify-internals.js';
import { PARTS } from '../schemas/problem.js';
import { NodeChecker } from './check-nodes.js';
import { checkRoute, type DeclaredRoute } from './check-route.js';
import { leaveForeignOnly } from './foreign-schema.js';
import { showAsJsonSchema } from './json-schema-view.js';
import { checkOtherLibraries } from './other-libraries.js';
import { precompileRoute } from './precompile.js';
import { defaultsOf, withDefaults, type RouteDefaults } from './route-defaults.js';

/** A route as the `onRoute` hook saw it. */
interface WaitingRoute extends Omit<DeclaredRoute, 'contract'> {
  readonly server: FastifyInstance;
  /** The defaults that applied when the route was declared. */
  readonly defaults: RouteDefaults | undefined;
}

/** A schema object before Stipule changed it, and the default responses that it was given. */
interface Original {
  readonly schema: FastifySchema;
  readonly defaultResponses: readonly unknown[];
}

const ENFORCED_KEYS = [...PARTS, 'query', 'response', 'auth', 'errors'];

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
  const originals = new WeakMap<FastifySchema, Original>();
  const warn = createWarn(app);
  let checkHooksAttached: (() => void) | undefined;

  function settle({ options, url, name, server, defaults }: WaitingRoute): void {
    checkNothingMisplaced(options);
    const schema = options.schema ?? {};
    const contract = readContract(declaredSchema(schema, defaults, originals), {
      isStrict: settings.strict,
      hasDefaultAuth: defaults?.auth !== undefined,
    });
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
    const nodes = new NodeChecker(settings.strict, warn);
    for (const route of taken.splice(0)) finish(route, nodes, settings.precompile);
    done();
  });
}

/** A copy that Stipule may change, since the app's object may be frozen or shared. */
function copySchema(schema: FastifySchema): FastifySchema {
  if (Object.getPrototypeOf(schema) === Object.prototype) return { ...schema };
  // A validator in this position is a mistake, which a copy would hide.
  if (reflection.isSchema(schema)) return schema;
  if (reflection.identifyForeign(schema)?.source === 'copy') return schema;
  const inherited = ENFORCED_KEYS.filter((key) => key in schema);
  const entries = inherited.map((key): [string, unknown] => [key, Reflect.get(schema, key)]);
  return { ...schema, ...Object.fromEntries(entries) };
}

/** What a route declares, with its defaults. A hook may give several routes one schema object. */
function declaredSchema(
  schema: FastifySchema,
  defaults: RouteDefaults | undefined,
  originals: WeakMap<FastifySchema, Original>,
): FastifySchema {
  const defaultResponses = defaults?.response ? Object.entries(defaults.response).flat() : [];
  let original = originals.get(schema);
  if (original === undefined) {
    original = { schema: copySchema(schema), defaultResponses };
    originals.set(schema, original);
  } else if (!areSameLists(original.defaultResponses, defaultResponses)) {
    throw invalidRoute(
      'An onRoute hook gave it the schema object of a route with other default responses. ' +
        'Give each route a copy.',
    );
  }
  return defaults === undefined ? original.schema : withDefaults(original.schema, defaults);
}

function areSameLists(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.length === other.length && one.every((item, index) => item === other[index]);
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
  // Fastify has compiled its share, so `request.routeOptions.schema` can be whole again.
  Object.assign(options.schema ?? {}, contract.schema);
  showAsJsonSchema(options, contract);
}

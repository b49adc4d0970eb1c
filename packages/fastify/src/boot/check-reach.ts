import { StipuleError } from '@stipule/core';
import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify';
import { readContract, usesStipule } from '../contract/contract.js';
import { isSettled, routeNameOf } from '../contract/declared.js';
import { checkNoSchemeMisplaced, holdsAnythingOfStipule } from '../contract/misplaced.js';
import type { Installation } from '../contract/route-setup.js';
import { withErrorContext } from '../errors/mistakes.js';
import { findDeclaredRoute, isWithin } from '../fastify-internals.js';
import { defaultsOf } from './route-defaults.js';

/** A route that was declared in a context which does not have the plugin's `onRoute` hook. */
interface OutsideRoute {
  readonly route: RouteOptions;
  readonly name: string;
  /** Whether its context is a child of the plugin's, made before the plugin was registered. */
  readonly isInOlderChild: boolean;
  readonly hasDefaults: boolean;
}

/** Makes the app refuse to boot with a route that needs the plugin, but that it cannot reach. */
export function checkReach(app: FastifyInstance, installation: Installation): void {
  checkEarlierRoutes(app);
  watchOtherContexts(app, installation);
}

function checkEarlierRoutes(app: FastifyInstance): void {
  const route = findDeclaredRoute(app, ({ schema, config, server }) => {
    if (schema === undefined || isSettled(schema)) return false;
    return withErrorContext(routeNameOf(config), () => needsPlugin(schema, isWithin(app, server)));
  });
  if (route === undefined) return;
  throw new StipuleError(
    'STIPULE_ROUTE_BEFORE_PLUGIN',
    `${routeNameOf(route.config)}: It was declared before the plugin had loaded, so its schemas ` +
      'would not be enforced. Write `await app.register(stipule)` above it.',
  );
}

/** A context copies its parent's hooks when it is made, so only later children get the plugin's. */
function watchOtherContexts(app: FastifyInstance, { internals }: Installation): void {
  const others = internals.allContexts().filter((context) => context !== app);
  if (others.length === 0) return;
  const outside: OutsideRoute[] = [];

  function collect(this: FastifyInstance, route: RouteOptions): void {
    outside.push({
      route,
      name: routeNameOf(route),
      isInOlderChild: isWithin(app, this),
      hasDefaults: defaultsOf(this, internals) !== undefined,
    });
  }

  for (const context of others) context.addHook('onRoute', collect);
  app.addHook('onReady', (done) => {
    for (const one of outside.splice(0)) {
      // Another registration of the plugin may have it.
      if (isSettled(one.route)) continue;
      withErrorContext(one.name, () => checkOutsideRoute(one));
    }
    done();
  });
}

function checkOutsideRoute(outside: OutsideRoute): void {
  const { route, isInOlderChild, hasDefaults } = outside;
  checkNoSchemeMisplaced(route);
  if (!hasDefaults && !needsPlugin(route.schema, isInOlderChild)) return;
  throw new StipuleError(
    'STIPULE_ROUTE_OUTSIDE_PLUGIN',
    isInOlderChild
      ? 'Its context was made before the plugin had loaded, so its schemas and defaults would ' +
          'not be enforced. Register @stipule/fastify before that context.'
      : 'It is outside the context that has the plugin, so its schemas would not be enforced. ' +
          'Register @stipule/fastify above it.',
  );
}

/** Outside the plugin's context, `auth` and `errors` may be keys of another plugin. */
function needsPlugin(schema: FastifySchema | undefined, isInContext: boolean): boolean {
  if (!schema || !(isInContext || holdsAnythingOfStipule(schema))) return false;
  return usesStipule(readContract(schema));
}

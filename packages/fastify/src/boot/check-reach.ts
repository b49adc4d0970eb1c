import { StipuleError } from '@stipule/core';
import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify';
import { readContract, usesStipule } from '../contract/contract.js';
import { checkNoSchemeMisplaced, holdsAnythingOfStipule } from '../contract/misplaced.js';
import { settled } from '../contract/missing-plugin.js';
import { routeNameOf, withErrorContext } from '../errors.js';
import { findDeclaredRoute, type Internals, isWithin } from '../fastify-internals.js';
import { defaultsOf } from './route-defaults.js';

/** Makes the app refuse to boot with a route that needs the plugin, but that it cannot reach. */
export function checkReach(app: FastifyInstance, internals: Internals): void {
  checkEarlierRoutes(app);
  watchOtherContexts(app, internals);
}

function checkEarlierRoutes(app: FastifyInstance): void {
  const route = findDeclaredRoute(app, ({ schema, config, server }) => {
    if (schema === undefined || settled().has(schema)) return false;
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
function watchOtherContexts(app: FastifyInstance, internals: Internals): void {
  const others = internals.allContexts().filter((context) => context !== app);
  if (others.length === 0) return;
  const checks: (() => void)[] = [];

  function collect(this: FastifyInstance, route: RouteOptions): void {
    const name = routeNameOf(route);
    const hasDefaults = defaultsOf(this, internals) !== undefined;
    checks.push(() =>
      withErrorContext(name, () => checkOutsideRoute(route, isWithin(app, this), hasDefaults)),
    );
  }

  for (const context of others) context.addHook('onRoute', collect);
  app.addHook('onReady', (done) => {
    for (const check of checks.splice(0)) check();
    done();
  });
}

/** An older child is a child of the plugin's context, made before the plugin was registered. */
function checkOutsideRoute(
  route: RouteOptions,
  isInOlderChild: boolean,
  hasDefaults: boolean,
): void {
  // Another registration of the plugin may have it.
  if (settled().has(route)) return;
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

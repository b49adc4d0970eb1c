import { StipuleError } from '@stipule/core';
import type { FastifyInstance, FastifySchema } from 'fastify';
import { findDeclaredRoute } from '../fastify-internals.js';
import { readContract, usesStipule } from '../contract/contract.js';
import { isSettled, routeNameOf } from '../contract/declared.js';
import { withErrorContext } from '../errors/error-context.js';

/** Has the app refuse to boot with a route whose Stipule schemas no `onRoute` hook ever sees. */
export function checkReach(app: FastifyInstance): void {
  refuseUnseenRoutes(
    app,
    'STIPULE_ROUTE_BEFORE_PLUGIN',
    'It was declared before the plugin had loaded, so its schemas would not be enforced. ' +
      'Write `await app.register(stipule)` above it.',
  );
  // A child context inherits from its parent. From the root, every later route is in reach.
  if (Object.getPrototypeOf(app) === Object.prototype) return;
  app.addHook('onReady', (done) => {
    refuseUnseenRoutes(
      app,
      'STIPULE_ROUTE_OUTSIDE_PLUGIN',
      'It is outside the context that has the plugin, so its schemas would not be enforced. ' +
        'Register @stipule/fastify above it.',
    );
    done();
  });
}

function refuseUnseenRoutes(
  app: FastifyInstance,
  code: `STIPULE_${string}`,
  message: string,
): void {
  const route = findDeclaredRoute(app, ({ schema, config }) =>
    withErrorContext(routeNameOf(config), () => isUnseen(schema)),
  );
  if (route !== undefined) throw new StipuleError(code, `${routeNameOf(route.config)}: ${message}`);
}

function isUnseen(schema: FastifySchema | undefined): boolean {
  return schema !== undefined && !isSettled(schema) && usesStipule(readContract(schema));
}

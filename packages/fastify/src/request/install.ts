import type { FastifyInstance, preParsingHookHandler } from 'fastify';
import type { Cleanups } from '../body/lifecycle.js';
import { checkNotBuffered, createUndeclaredBodyHook, RouteBody } from '../body/route-body.js';
import { isOwn, validatesRequest } from '../contract/contract.js';
import { routeNameOf } from '../contract/declared.js';
import type { HookFactory, Installation, RouteSetup } from '../contract/route-setup.js';
import { withErrorContext } from '../errors/mistakes.js';
import type { AddedHooks } from '../fastify-internals.js';
import { createValidationHook } from './validate.js';

/** Prepares an app for reading requests, and returns what gives each route its hooks for that. */
export function installRequests(app: FastifyInstance, _installation: Installation): HookFactory {
  const binaryRoutes: RouteSetup[] = [];
  // A parser can be added after the route that it applies to.
  app.addHook('onReady', (done) => {
    for (const route of binaryRoutes.splice(0)) {
      withErrorContext(routeNameOf(route.options), () => checkNotBuffered(route));
    }
    done();
  });
  // By now the server has waited for the requests that it can wait for.
  const cleanups: Cleanups = new Set();
  app.addHook('onClose', async () => {
    await Promise.all([...cleanups].map(async (cleanUp) => cleanUp()));
  });

  return function createRequestHooks(route) {
    const { contract, options } = route;
    const hooks: AddedHooks = {};
    const body = contract.bodies.some(isOwn) ? new RouteBody(route, cleanups) : undefined;
    if (body !== undefined) {
      const readBody: preParsingHookHandler = (request, reply, payload, done) =>
        body.beforeParsing(request, reply, payload, done);
      hooks.preParsing = readBody;
      if (contract.bodies.some(({ kind }) => kind === 'binary')) binaryRoutes.push(route);
    } else if ([options.method].flat().some(mayHaveBody)) {
      hooks.preParsing = createUndeclaredBodyHook(route);
    }
    if (validatesRequest(contract)) {
      hooks.preValidation = createValidationHook(route, body, cleanups);
    }
    return hooks;
  };
}

function mayHaveBody(method: string): boolean {
  return method !== 'GET' && method !== 'HEAD';
}

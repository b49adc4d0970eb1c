import type { FastifyInstance, preParsingHookHandler } from 'fastify';
import { RouteBody } from '../body/route-body.js';
import { isOwn, validatesRequest } from '../contract/contract.js';
import type { HookFactory, Installation } from '../contract/route-setup.js';
import type { AddedHooks } from '../fastify-internals.js';
import { createValidationHook } from './validation-hook.js';

/** Prepares an app for reading requests, and returns what gives each route its hooks for that. */
export function installRequests(_app: FastifyInstance, { settings }: Installation): HookFactory {
  const { limits } = settings;

  return function createRequestHooks(route) {
    const { contract, options } = route;
    const hooks: AddedHooks = {};
    const body = contract.bodies.some(isOwn)
      ? new RouteBody(contract.bodies, { ...route, limits, routeBodyLimit: options.bodyLimit })
      : undefined;
    if (body !== undefined) {
      const readBody: preParsingHookHandler = (request, reply, payload, done) =>
        body.beforeParsing(request, reply, payload, done);
      hooks.preParsing = readBody;
    }
    if (validatesRequest(contract)) {
      hooks.preValidation = createValidationHook(route, body);
    }
    return hooks;
  };
}

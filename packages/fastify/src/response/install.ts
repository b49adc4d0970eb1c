import type { FastifyInstance } from 'fastify';
import { isEnforced, validatesRequest } from '../contract/contract.js';
import type { HookFactory, Installation } from '../contract/route-setup.js';
import { isGeneratedHead } from '../fastify-internals.js';
import { ResponseWriter } from './response-writer.js';
import { RouteResponses } from './route-responses.js';
import { createSerializationHook, guardSending, type SendingRoutes } from './sending.js';

/** Guards an app's replies, and returns what puts each route under that guard. */
export function installResponses(
  app: FastifyInstance,
  { settings, internals }: Installation,
): HookFactory {
  const sendingRoutes: SendingRoutes = new WeakMap();
  guardSending(app, sendingRoutes, internals);

  return function createResponseHooks({ options, contract }) {
    const responses = new RouteResponses(contract.responses);
    const handlesHead = options.method.includes('HEAD') && !isGeneratedHead(options);
    const writer = contract.responses.some(isEnforced)
      ? new ResponseWriter(responses, settings, internals, handlesHead)
      : undefined;
    sendingRoutes.set(options.schema ?? {}, {
      responses,
      writer,
      validatesRequest: validatesRequest(contract),
    });
    return writer === undefined
      ? {}
      : { preSerialization: createSerializationHook(writer, internals) };
  };
}

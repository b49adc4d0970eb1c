import type { FastifyInstance, FastifySchema } from 'fastify';
import { isEnforced, readResponse, validatesRequest, type Content } from '../contract/contract.js';
import type { HookFactory, Installation } from '../contract/route-setup.js';
import { isGeneratedHead, type AddedHooks } from '../fastify-internals.js';
import { OpenStreams } from '../streams/open-streams.js';
import { contentForForm } from './choose-content.js';
import { createCompressHook } from './compressing.js';
import { createHeadersHook } from './declared-headers.js';
import { noteCallsToNotFound } from './not-found.js';
import type { AppResponses, GuardedRoute } from './outgoing.js';
import { createSerializationHook, guardSending, SENDERS } from './sending.js';
import { guardSerializing, type ReplyLookup } from './serializing.js';

/** Guards an app's replies, and returns what puts each route under that guard. */
export function installResponses(
  server: FastifyInstance,
  { settings, internals }: Installation,
): HookFactory {
  let errorContent: Content | undefined;
  const app: AppResponses = {
    settings,
    internals,
    streams: new OpenStreams(server),
    getErrorContent() {
      if (settings.errorSchema === undefined) return undefined;
      return (errorContent ??= contentForForm(
        readResponse('default', settings.errorSchema),
        'value',
      ));
    },
  };
  // By the schema object that Fastify holds for each route.
  const routes = new WeakMap<FastifySchema, GuardedRoute>();
  const lookup: ReplyLookup = {
    routeOf(reply) {
      const { schema } = internals.contextOf(reply.request);
      return schema && routes.get(schema);
    },
    senderOf: (reply) => SENDERS[internals.errorStageOf(reply)],
  };
  const plainRoute: GuardedRoute = {
    app,
    responses: [],
    errors: [],
    validatesRequest: false,
    hasStreams: false,
    hasHook: false,
    handlesHead: false,
    usualOutcomes: undefined,
  };
  guardSending(server, lookup, plainRoute);
  guardSerializing(server, internals, lookup);
  noteCallsToNotFound(server, internals, lookup);

  return function createResponseHooks({ server: context, options, contract }) {
    const { responses, errors } = contract;
    const route: GuardedRoute = {
      app,
      responses,
      errors,
      validatesRequest: validatesRequest(contract),
      hasStreams: responses.some(({ contents }) => contents.some(({ kind }) => kind === 'stream')),
      hasHook: errors.length > 0 || responses.some(isEnforced),
      handlesHead: options.method.includes('HEAD') && !isGeneratedHead(options),
      usualOutcomes: undefined,
    };
    routes.set(options.schema ?? {}, route);
    const hooks: AddedHooks = {};
    if (route.hasHook) hooks.preSerialization = createSerializationHook(route, lookup);
    if (route.hasHook && context.hasPlugin('@fastify/compress')) {
      hooks.preParsing = createCompressHook(route, lookup);
    }
    const checkHeaders = createHeadersHook(responses, settings);
    if (checkHeaders !== undefined) hooks.onSend = checkHeaders;
    return hooks;
  };
}

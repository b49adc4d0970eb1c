import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  FastifySchema,
  preParsingHookHandler,
} from 'fastify';
import { isEnforced } from '../contract/contents.js';
import type { RouteContract } from '../contract/contract.js';
import { isGeneratedHead } from '../fastify-internals.js';
import type { HookFactory, Installation } from '../settings.js';
import { OpenStreams } from '../streams/connection.js';
import { addHeadersHook } from './headers.js';
import type { AppResponses, ResponseRoute } from './outgoing.js';
import { type Forward, guardSending, sendChecked } from './send.js';
import { guardSerializing } from './serializing.js';

/** Guards an app's replies, and returns what puts each route under that guard. */
export function installResponses(
  server: FastifyInstance,
  { settings, internals }: Installation,
  beforeNotFound: (request: FastifyRequest) => void,
): HookFactory {
  // By the schema object that Fastify holds for each route.
  const routes = new WeakMap<FastifySchema, ResponseRoute>();
  // `reply.callNotFound()` moves a request out of its route, whose declared errors still apply.
  const callers = new WeakMap<FastifyReply, ResponseRoute>();

  function ownRouteOf({ request }: FastifyReply): ResponseRoute | undefined {
    const { schema } = internals.contextOf(request);
    return schema && routes.get(schema);
  }

  const app: AppResponses = {
    settings,
    internals,
    streams: new OpenStreams(server),
    get plainRoute() {
      return plainRoute;
    },
    // A success of the not-found handler, such as a single-page app, is not the caller's to describe.
    routeOf: (reply) =>
      ownRouteOf(reply) ?? (reply.statusCode >= 400 ? callers.get(reply) : undefined) ?? plainRoute,
  };
  const plainRoute: ResponseRoute = {
    ...describeRoute(app, { responses: [], errors: [] }, false),
    isGuarded: false,
  };

  guardSending(server, app);
  guardSerializing(server, app);
  server.decorateReply('callNotFound', function callNotFound(this: FastifyReply): unknown {
    const route = ownRouteOf(this);
    if (route !== undefined) callers.set(this, route);
    beforeNotFound(this.request);
    return internals.reply.callNotFound.call(this);
  });

  return function createResponseHooks({ server: context, options, contract }) {
    const handlesHead = options.method.includes('HEAD') && !isGeneratedHead(options);
    const route = describeRoute(app, contract, handlesHead);
    routes.set(options.schema ?? {}, route);
    addHeadersHook(options, route);
    const canCompress = route.isGuarded && context.hasPlugin('@fastify/compress');
    return canCompress ? { preParsing: createCompressHook(route) } : {};
  };
}

function describeRoute(
  app: AppResponses,
  { responses, errors }: Pick<RouteContract, 'responses' | 'errors'>,
  handlesHead: boolean,
): ResponseRoute {
  const enforced = responses.filter(isEnforced);
  const successes = responses.filter(({ status }) => status.startsWith('2'));
  const only = successes.length === 1 ? Number(successes[0]?.status) : NaN;
  return {
    app,
    responses,
    errors,
    isGuarded: enforced.length > 0 || errors.length > 0 || app.settings.errorResponse !== undefined,
    declaresSuccess: enforced.some(({ status }) => status.startsWith('2')),
    defaultStatus: only > 200 ? only : undefined,
    hasStreams: enforced.some(({ contents }) =>
      contents.some(({ kind }) => kind === 'stream' || kind === 'binary'),
    ),
    handlesHead,
  };
}

/**
 * Makes `reply.compress()` check a payload before it compresses it. @fastify/compress gives each
 * reply that method in an `onRequest` hook, so only a later hook can wrap it.
 */
function createCompressHook(route: ResponseRoute): preParsingHookHandler {
  return function guardCompress(_request, reply: FastifyReply & { compress?: Forward }, _, done) {
    const { compress } = reply;
    if (typeof compress === 'function') {
      reply.compress = (payload) =>
        sendChecked(reply, route, payload, (body) => {
          // It ends by calling `this.send` with compressed bytes, which need no second check.
          const send = route.app.internals.reply.send.bind(reply);
          compress.call(Object.create(reply, { send: { value: send } }) as FastifyReply, body);
        });
    }
    done();
  };
}

import type {
  FastifyInstance,
  FastifyReply,
  FastifySchema,
  preSerializationHookHandler,
} from 'fastify';
import type { ErrorStage, Internals } from '../fastify-internals.js';
import { answerError } from './error-answer.js';
import type { ResponseWriter } from './response-writer.js';
import type { RouteResponses } from './route-responses.js';

/** What `reply.send` needs to know of a route that uses Stipule. */
interface SendingRoute {
  readonly responses: RouteResponses;
  /** Undefined if none of the route's responses is Stipule's. */
  readonly writer: ResponseWriter | undefined;
  readonly validatesRequest: boolean;
}

/** Routes by the schema object that Fastify holds for them. */
export type SendingRoutes = WeakMap<FastifySchema, SendingRoute>;

/** The error stage in which a reply was last given a payload. */
const ANSWERED = Symbol('stipule.answered');

type GuardedReply = FastifyReply & { [ANSWERED]?: ErrorStage };

/**
 * Puts a check in front of `reply.send`. No hook could do this: strings, streams and Buffers skip
 * serialization, and the app's `onSend` hooks have compressed them before a route's hook runs.
 */
export function guardSending(
  app: FastifyInstance,
  routes: SendingRoutes,
  internals: Internals,
): void {
  app.decorateReply(ANSWERED, undefined);
  app.decorateReply('send', function send(this: GuardedReply, payload?: unknown): FastifyReply {
    const { schema } = internals.contextOf(this.request);
    const route = schema && routes.get(schema);
    const isGuarded = route !== undefined && !this.sent && !internals.isThrowing(this);
    if (!isGuarded) return internals.send.call(this, payload);
    const stage = internals.errorStageOf(this);
    // Fastify sends again, with nothing, for an async handler that has sent but not returned
    // `reply`.
    // That is no breach: the first payload is still passing through async hooks.
    if (payload === undefined && this[ANSWERED] === stage && stage !== 'handled') return this;
    this[ANSWERED] = stage;
    return internals.send.call(this, guard(this, payload, route, internals));
  });
}

function guard(
  reply: FastifyReply,
  payload: unknown,
  { responses, writer, validatesRequest }: SendingRoute,
  internals: Internals,
): unknown {
  if (!(payload instanceof Error)) return writer ? writer.beforeSending(reply, payload) : payload;
  if (internals.errorStageOf(reply) !== 'default') return payload;
  // The handler's own serializer was meant for its payload, and not for the error.
  clearSerializer(reply);
  const answer = answerError(
    reply,
    payload,
    responses.forStatus(reply.statusCode),
    validatesRequest,
  );
  // Otherwise an `onSend` hook that throws on this answer would end the process.
  if (answer !== payload) internals.endErrorHandling(reply);
  return answer;
}

/** The route's last `preSerialization` hook, which writes values so that Fastify does not. */
export function createSerializationHook(
  writer: ResponseWriter,
  internals: Internals,
): preSerializationHookHandler {
  return function writeResponse(_request, reply, payload, done) {
    const result = writer.beforeSerialization(reply, payload);
    if (result instanceof Error) return done(result);
    const isWritten = result !== payload && !internals.hasCustomSerializer(reply, true);
    if (result === undefined) reply.serializer(sendNothing);
    else if (isWritten) reply.serializer(sendAsWritten);
    done(null, result);
  };
}

function sendAsWritten(this: FastifyReply, written: string): string {
  clearSerializer(this);
  return written;
}

/** A hook cannot hand on `undefined`: Fastify takes that for "unchanged". */
function sendNothing(this: FastifyReply): string {
  clearSerializer(this);
  this.removeHeader('content-type');
  return '';
}

function clearSerializer(reply: FastifyReply): void {
  // Cast: null is Fastify's "none", though its types do not say so.
  reply.serializer(null as never);
}

// A browser sends a CORS preflight without credentials. On a guarded route it must reach the CORS
// plugin, at whichever stage that runs, and must reach none of the route's own code.
import type {
  FastifyReply,
  FastifyRequest,
  onRequestHookHandler,
  preHandlerHookHandler,
  RouteOptions,
} from 'fastify';

type Hook = (this: unknown, request: FastifyRequest, ...rest: unknown[]) => unknown;

const STAGES = ['onRequest', 'preParsing', 'preValidation', 'preHandler'] as const;
/** The request decorator of @fastify/cors. It is true once that plugin has set a preflight's headers. */
const CORS_FLAG = 'corsPreflightEnabled';

/** The preflights that wait for a CORS hook at a later stage than `onRequest`. */
const waiting = new WeakSet<FastifyRequest>();

/** The hook that goes in front of a route's guards. */
export const notePreflight: onRequestHookHandler = (request, reply, done) => {
  if (!isPreflight(request)) return done();
  if (hasCorsAnswer(request, reply)) return void reply.code(204).send();
  if (CORS_FLAG in request) waiting.add(request);
  done();
};

const endPreflight: preHandlerHookHandler = (request, reply, done) => {
  if (!waiting.has(request)) done();
  else if (hasCorsAnswer(request, reply)) void reply.code(204).send();
  // This is how @fastify/cors answers an origin that it does not serve.
  else reply.callNotFound();
};

/** Makes a waiting preflight skip the route's hooks, and end before its handler. */
export function skipHooksForPreflights(route: RouteOptions): void {
  const lists: Partial<Record<(typeof STAGES)[number], unknown>> = route;
  for (const stage of STAGES) {
    // Cast: Fastify has checked that these are functions.
    const hooks = ([lists[stage] ?? []].flat() as Hook[]).map(unlessWaiting);
    lists[stage] = stage === 'preHandler' ? [...hooks, endPreflight] : hooks;
  }
}

function unlessWaiting(hook: Hook): Hook {
  return function (request, ...rest) {
    // Cast: the last argument of every hook is `done`.
    return waiting.has(request) ? (rest.at(-1) as () => void)() : hook.call(this, request, ...rest);
  };
}

function isPreflight({ method, headers }: FastifyRequest): boolean {
  if (method !== 'OPTIONS' || !headers.origin || !headers['access-control-request-method']) {
    return false;
  }
  // A preflight has no body, and no body is read before authentication.
  return headers['transfer-encoding'] === undefined && !Number(headers['content-length']);
}

function hasCorsAnswer(request: FastifyRequest, reply: FastifyReply): boolean {
  return Reflect.get(request, CORS_FLAG) === true || reply.hasHeader('access-control-allow-origin');
}

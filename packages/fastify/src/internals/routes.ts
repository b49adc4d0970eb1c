import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  FastifySchema,
  preHandlerHookHandler,
  RouteOptions,
} from 'fastify';
import { read, refuse, symbolOf } from './symbols.js';

/** The callback of a body parser. */
type ParserDone = (error: Error | null, body?: unknown) => void;

/** Fastify's record of a body parser. With neither flag, `fn` gets the request's stream. */
export interface Parser {
  readonly asString: boolean;
  readonly asBuffer: boolean;
  readonly bodyLimit: number | undefined;
  fn(this: void, request: FastifyRequest, body: unknown, done: ParserDone): unknown;
}

/** The body parsers that a route uses. */
export interface ParserTable {
  /** By media type; the key of a catch-all is empty. */
  readonly customParsers: ReadonlyMap<string, Parser>;
  getParser(contentType: string): Parser | undefined;
  /** Whether the type has a parser other than the function that Fastify itself put there. */
  existingParser(contentType: string): boolean;
}

/** Fastify's record of a route. */
export interface RouteContext {
  readonly schema: FastifySchema | undefined;
  readonly config: { readonly url: string; readonly method: string | string[] };
  /** The context that declared the route. */
  readonly server: FastifyInstance;
  /** The hooks in force, the app's and the route's own; null if there are none. */
  readonly preSerialization: readonly unknown[] | null;
  readonly onSend: readonly unknown[] | null;
  preHandler: readonly preHandlerHookHandler[] | null;
  contentTypeParser: ParserTable;
  /** The route's handler, which Fastify reads anew for each request. */
  handler: (request: FastifyRequest, reply: FastifyReply) => unknown;
}

/** The hooks that Stipule gives a route. */
export type AddedHooks = Pick<
  RouteOptions,
  | 'onRequest'
  | 'preParsing'
  | 'preValidation'
  | 'preHandler'
  | 'preSerialization'
  | 'onSend'
  | 'onResponse'
  | 'onError'
>;

const EMPTY_ROUTER = '(empty tree)';
const CONTEXT_KEYS = ['schema', 'config', 'server', 'preSerialization', 'onSend'];

/** The first of an app's routes so far that matches. Only the router's printer shows them. */
export function findDeclaredRoute(
  app: FastifyInstance,
  matches: (route: RouteContext) => boolean,
): RouteContext | undefined {
  // Printing is slow, and only an exception stops it.
  const stop = new Error('The route is found');
  let found: RouteContext | undefined;
  let isShown = false;

  function visit({ store }: { store?: RouteContext }): object {
    if (!store || !CONTEXT_KEYS.every((key) => key in store)) refuse(app, 'hides its routes');
    isShown = true;
    if (!matches(store)) return {};
    found = store;
    throw stop;
  }

  try {
    for (const method of app.supportedMethods) {
      const options = { method, includeMeta: true };
      Object.defineProperty(options, 'buildPrettyMeta', { get: () => visit, set: () => undefined });
      if (app.printRoutes(options) !== EMPTY_ROUTER && !isShown) refuse(app, 'hides its routes');
    }
  } catch (error) {
    if (error !== stop) throw error;
  }
  return found;
}

/** The route of a request, in an app that has no plugin to link the internals. */
export function routeContextOf(request: FastifyRequest): RouteContext {
  return read(request, symbolOf(request.server, request, 'context')) as RouteContext;
}

const generatedHeads = new WeakSet<RouteOptions>();

/** Whether Fastify made this HEAD route from a GET route. */
export function isGeneratedHead(route: RouteOptions): boolean {
  return read(route, 'isGeneratedHeadRoute') === true || generatedHeads.has(route);
}

/**
 * Early releases of Fastify 5 do not flag the HEAD routes that they generate. There, one is known
 * by coming straight after its GET route, with an `onSend` hook that drops the body. The app cannot
 * declare a HEAD route in that position: it would be a duplicate.
 */
export function watchHeadRoutes(app: FastifyInstance): void {
  const exposesHeads = read(app.initialConfig, 'exposeHeadRoutes') !== false;
  let pathOfLastGet: string | undefined;

  app.addHook('onRoute', (route) => {
    if ('isGeneratedHeadRoute' in route) return;
    const { method, url, onSend, exposeHeadRoute = exposesHeads }: RouteOptions = route;
    // The route `/` under a prefix gets a HEAD route with a trailing slash and one without.
    const path = url.replace(/\/+$/, '');
    if (method === 'HEAD' && path === pathOfLastGet && onSend !== undefined) {
      generatedHeads.add(route);
      return;
    }
    const methods = [method].flat();
    const getsHead = exposeHeadRoute && methods.includes('GET') && !methods.includes('HEAD');
    pathOfLastGet = getsHead ? path : undefined;
  });
}

/*
 * Everything that Stipule needs from Fastify and that Fastify has no public name for: the casts,
 * and the checks that refuse to boot if any of it has changed. Nothing here depends on a function's
 * name, which a minifier changes.
 */
import { StipuleError } from '@stipule/core';
import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  FastifySchema,
  preHandlerHookHandler,
  RouteOptions,
} from 'fastify';

/** Fastify's record of a body parser. With neither flag, `fn` gets the request's stream. */
export interface Parser {
  readonly asString: boolean;
  readonly asBuffer: boolean;
  readonly bodyLimit: number | undefined;
  fn(
    this: void,
    request: FastifyRequest,
    body: unknown,
    done: (error: Error | null, body?: unknown) => void,
  ): unknown;
}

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
  readonly onError: readonly unknown[] | null;
  preHandler: readonly preHandlerHookHandler[] | null;
  contentTypeParser: ParserTable;
  /** The route's handler, which Fastify reads anew for each request. */
  handler: (request: FastifyRequest, reply: FastifyReply) => unknown;
}

/** What `schemaErrorFormatter` takes. */
export type ErrorFormatter = (errors: unknown[], part: string) => Error;

/** What holds a context's compilers. `setSchemaController()` and each child put one in front. */
interface SchemaController {
  readonly parent?: SchemaController;
  readonly compilersFactory: { buildValidator?: unknown; buildSerializer?: unknown };
  readonly isCustomValidatorCompiler: boolean;
  readonly isCustomSerializerCompiler: boolean;
}

type Hook = (
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: (error?: unknown, payload?: unknown) => void,
) => PromiseLike<unknown> | undefined;

const REPLY_METHODS = [
  'send',
  'callNotFound',
  'serialize',
  'serializeInput',
  'getSerializationFunction',
  'compileSerializationSchema',
] as const;

type ReplyMethods = Record<
  (typeof REPLY_METHODS)[number],
  (this: FastifyReply, ...args: unknown[]) => unknown
>;
type ReplyClass = (new (raw?: object, request?: object) => FastifyReply) & {
  prototype: ReplyMethods;
};
type ErrorHandler = { readonly func?: unknown; readonly isLastResort?: true } | false | undefined;
type Serializer = (value: unknown, status?: number) => unknown;

/** Reads private state by the symbols on the app itself, so any copy of Fastify will do. */
export class Internals {
  /** The methods of `reply` that Stipule wraps, as they were before. */
  readonly reply = {} as ReplyMethods;
  readonly #keys: ReturnType<typeof findKeys>;

  constructor(private readonly app: FastifyInstance) {
    const Reply = hidden(app)[symbolOf(app, app, 'Reply')] as ReplyClass;
    this.#keys = findKeys(app, Reply);
    for (const name of REPLY_METHODS) {
      this.reply[name] = Reply.prototype[name];
      if (typeof this.reply[name] !== 'function') {
        refuse(app, `has no reply.${name} on the prototype`);
      }
    }
    watchHeadRoutes(app);
  }

  contextOf(request: FastifyRequest): RouteContext {
    return hidden(request)[this.#keys.context] as RouteContext;
  }

  /** Whether the payload now being sent was thrown, whatever its type. */
  isThrowing(reply: FastifyReply): boolean {
    return hidden(reply)[this.#keys.isError] === true;
  }

  markThrowing(reply: FastifyReply): void {
    hidden(reply)[this.#keys.isError] = true;
  }

  /** Whether `reply.code()` has been called. */
  hasStatus(reply: FastifyReply): boolean {
    return hidden(reply)[this.#keys.hasStatus] === true;
  }

  /**
   * Who is answering: `none` before any error, `default` at Fastify's own error handler, and
   * otherwise an object that stands for one of the app's error handlers.
   */
  senderOf(reply: FastifyReply): 'none' | 'default' | object {
    const next = hidden(reply)[this.#keys.nextHandler] as ErrorHandler;
    if (next === undefined) return 'none';
    return next && next.func !== undefined && !next.isLastResort ? next : 'default';
  }

  /**
   * Notes that no error handler is left. A later error goes to `lastResort`, or without one to
   * Fastify's fallback, which runs no hook and writes the error's message.
   */
  endErrorHandling(reply: FastifyReply, lastResort?: (error: unknown) => void): void {
    const next: ErrorHandler = lastResort ? { func: lastResort, isLastResort: true } : false;
    hidden(reply)[this.#keys.nextHandler] = next;
  }

  /** The headers set through `reply.header()`, which Node has not checked yet. Not a copy. */
  pendingHeadersOf(reply: FastifyReply): Readonly<Record<string, unknown>> {
    return hidden(reply)[this.#keys.headers] as Record<string, unknown>;
  }

  /** The function given to `reply.serializer()`. */
  replySerializerOf(reply: FastifyReply): Serializer | null {
    return hidden(reply)[this.#keys.replySerializer] as Serializer | null;
  }

  clearSerializer(reply: FastifyReply): void {
    hidden(reply)[this.#keys.replySerializer] = null;
  }

  /** The function given to `setReplySerializer()`. */
  appSerializerOf(request: FastifyRequest): Serializer | null {
    return hidden(this.contextOf(request))[this.#keys.appSerializer] as Serializer | null;
  }

  /** The context and its ancestors, the root first. */
  lineageOf(server: FastifyInstance): FastifyInstance[] {
    const parent = Reflect.getPrototypeOf(server);
    const isChild = parent !== null && this.#keys.children in parent;
    return isChild ? [...this.lineageOf(parent as FastifyInstance), server] : [server];
  }

  /** Every context that the app has so far, parents and siblings included. */
  allContexts(): FastifyInstance[] {
    const contexts = this.lineageOf(this.app).slice(0, 1);
    for (const context of contexts) {
      contexts.push(...(hidden(context)[this.#keys.children] as FastifyInstance[]));
    }
    if (!contexts.includes(this.app)) refuse(this.app, 'lists its contexts in another way');
    return contexts;
  }

  /** Whether the request has reached Fastify's own not-found handler, and not one of the app's. */
  hasDefaultNotFound(request: FastifyRequest): boolean {
    return request.is404 && hidden(request.server)[this.#keys.lacksNotFound] === true;
  }

  /** Fastify's own not-found handler logs the URL in a message, which no serializer sees. */
  showToDefaultNotFound(viewOf: (request: FastifyRequest) => FastifyRequest): void {
    const { notFound, lacksNotFound } = this.#keys;
    const contexts = this.allContexts().map((one) => hidden(one)[notFound] as RouteContext);
    for (const context of new Set(contexts)) {
      const { handler, server } = context;
      if (!hidden(server)[lacksNotFound]) continue;
      context.handler = (request, reply) => handler(viewOf(request), reply);
    }
  }

  errorFormatterOf(server: FastifyInstance): ErrorFormatter | null {
    return hidden(server)[this.#keys.formatter] as ErrorFormatter | null;
  }

  parsersOf(server: FastifyInstance): ParserTable {
    return hidden(server)[this.#keys.parsers] as ParserTable;
  }

  /** Which of a context's compilers are Fastify's own, and so take JSON Schema. */
  stockCompilersOf(server: FastifyInstance): { validator: boolean; serializer: boolean } {
    const own = hidden(server)[this.#keys.controller] as SchemaController;
    let first = own;
    while (first.parent !== undefined) first = first.parent;
    const { buildValidator, buildSerializer } = first.compilersFactory;
    return {
      validator:
        !own.isCustomValidatorCompiler && own.compilersFactory.buildValidator === buildValidator,
      serializer:
        !own.isCustomSerializerCompiler && own.compilersFactory.buildSerializer === buildSerializer,
    };
  }

  /** Call it in an `onRoute` hook. It makes `hook` the last one, from the present route on. */
  runOnRouteLast(server: FastifyInstance, hook: (route: RouteOptions) => void): void {
    // A context's prototype is its parent.
    if (server !== this.app && !Object.prototype.isPrototypeOf.call(this.app, server)) {
      refuse(this.app, 'nests its contexts in another way');
    }
    const { onRoute } = hidden(server)[this.#keys.hooks] as { onRoute: unknown[] };
    if (onRoute.at(-1) === hook) return;
    if (onRoute.includes(hook)) onRoute.splice(onRoute.indexOf(hook), 1);
    onRoute.push(hook);
  }
}

/** Finds Fastify's private symbols, and checks what it keeps under them. */
function findKeys(app: FastifyInstance, Reply: ReplyClass) {
  const sample = new Reply();
  const context = symbolOf(app, sample, 'context');
  const failed = failedReply(Reply, context);
  const keys = {
    context,
    isError: symbolOf(app, sample, 'reply.isError'),
    headers: symbolOf(app, sample, 'reply.headers'),
    replySerializer: symbolOf(app, sample, 'reply.serializer'),
    hasStatus: symbolOf(app, new Reply({}).code(200), 'reply.hasStatusCode'),
    nextHandler: symbolOf(app, failed, 'reply.nextErrorHandler'),
    appSerializer: symbolOf(app, app, 'replySerializerDefault'),
    children: symbolOf(app, app, 'children'),
    formatter: symbolOf(app, app, 'schemaErrorFormatter'),
    lacksNotFound: symbolOf(app, app, 'canSetNotFoundHandler'),
    notFound: symbolOf(app, app, '404ContextKey'),
    parsers: symbolOf(app, app, 'contentTypeParser'),
    hooks: symbolOf(app, app, 'hooks'),
    controller: symbolOf(app, app, 'schemaController'),
  };
  if (hidden(failed)[keys.nextHandler] !== Object.prototype) {
    refuse(app, 'chains its error handlers in another way');
  }
  if (hidden(sample)[keys.replySerializer] !== null) {
    refuse(app, 'marks a reply without a serializer in another way');
  }
  const members = ['compilersFactory', 'isCustomValidatorCompiler', 'isCustomSerializerCompiler'];
  if (!members.every((key) => key in (hidden(app)[keys.controller] as object))) {
    refuse(app, 'keeps its compilers in another way');
  }
  return keys;
}

/** A reply without a request that has been sent an error. Only that sets some of its members. */
function failedReply(Reply: ReplyClass, context: symbol): FastifyReply {
  const route = { onError: null, errorHandler: { func: () => undefined } };
  const reply = new Reply({}, { [context]: route });
  try {
    reply.send(new Error('A test of error handling'));
  } catch {
    // The caller checks the state that is left.
  }
  return reply;
}

/** One of Fastify's private symbols, found by its description on an object that has it. */
function symbolOf(app: FastifyInstance, owner: object | null, name: string): symbol {
  if (owner === null) return refuse(app, `has no "${name}"`);
  const found = Object.getOwnPropertySymbols(owner).find(
    (one) => one.description === `fastify.${name}`,
  );
  return found ?? symbolOf(app, Reflect.getPrototypeOf(owner), name);
}

/** Only a cast. If it also read the key, all keys would share one lookup, which V8 cannot make fast. */
function hidden(owner: object): Record<PropertyKey, unknown> {
  return owner as Record<PropertyKey, unknown>;
}

/** Refuses to boot on a Fastify that differs from what Stipule assumes. */
function refuse(app: FastifyInstance, change: string): never {
  throw new StipuleError(
    'STIPULE_UNSUPPORTED_FASTIFY',
    `Stipule cannot enforce schemas on Fastify ${app.version}, which ${change}. ` +
      'Update @stipule/fastify, or install an earlier Fastify.',
  );
}

/** Runs hooks that take a payload, such as those of `preSerialization`, as Fastify does. */
export function runHooks(
  reply: FastifyReply,
  [hook, ...rest]: readonly unknown[],
  payload: unknown,
  done: (failure: { error: unknown } | undefined, payload: unknown) => void,
): void {
  if (hook === undefined) return done(undefined, payload);
  const fail = (error: unknown): void => done({ error }, payload);
  const next = (result: unknown = payload): void => runHooks(reply, rest, result, done);
  try {
    const pending = (hook as Hook)(reply.request, reply, payload, (error, result) =>
      error ? fail(error) : next(result),
    );
    if (typeof pending?.then === 'function') pending.then(next, fail);
  } catch (error) {
    fail(error);
  }
}

const EMPTY_ROUTER = '(empty tree)';
const CONTEXT_KEYS = ['schema', 'config', 'server', 'preSerialization', 'onError'];

/** The routes that an app has so far. Only the router's printer shows them. */
export function declaredRoutesOf(app: FastifyInstance): RouteContext[] {
  const routes: RouteContext[] = [];

  function visit({ store }: { store?: RouteContext }): object {
    if (!store || !CONTEXT_KEYS.every((key) => key in store)) refuse(app, 'hides its routes');
    routes.push(store);
    return {};
  }

  for (const method of app.supportedMethods) {
    const options = { method, includeMeta: true };
    Object.defineProperty(options, 'buildPrettyMeta', { get: () => visit, set: () => undefined });
    const hasRoutes = app.printRoutes(options) !== EMPTY_ROUTER;
    if (hasRoutes && routes.length === 0) refuse(app, 'hides its routes');
  }
  return routes;
}

/** The route of a request, in an app that has no plugin to link the internals. */
export function routeContextOf(request: FastifyRequest): RouteContext {
  return hidden(request)[symbolOf(request.server, request, 'context')] as RouteContext;
}

/** Whether Fastify made this HEAD route from a GET route. */
export function isGeneratedHead(route: RouteOptions): boolean {
  return hidden(route).isGeneratedHeadRoute === true;
}

/**
 * Early releases of Fastify 5 do not flag the HEAD routes that they generate. There, one is known
 * by coming straight after its GET route, with an `onSend` hook that drops the body. The app cannot
 * declare a HEAD route in that position: it would be a duplicate.
 */
function watchHeadRoutes(app: FastifyInstance): void {
  const exposesHeads = hidden(app.initialConfig).exposeHeadRoutes !== false;
  let pathOfLastGet: string | undefined;

  app.addHook('onRoute', (route) => {
    if ('isGeneratedHeadRoute' in route) return;
    const { method, url, onSend, exposeHeadRoute = exposesHeads }: RouteOptions = route;
    // The route `/` under a prefix gets a HEAD route with a trailing slash and one without.
    const path = url.replace(/\/+$/, '');
    const isGenerated = method === 'HEAD' && path === pathOfLastGet && onSend !== undefined;
    hidden(route).isGeneratedHeadRoute = isGenerated;
    if (isGenerated) return;
    const methods = [method].flat();
    const getsHead = exposeHeadRoute && methods.includes('GET') && !methods.includes('HEAD');
    pathOfLastGet = getsHead ? path : undefined;
  });
}

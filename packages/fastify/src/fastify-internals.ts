/*
 * Everything that Stipule needs from Fastify and that Fastify has no public name for. This is the
 * boundary: the casts are here, and so are the checks that refuse to boot if any of it has changed.
 */
import { StipuleError } from '@stipule/core';
import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  FastifySchema,
  RouteOptions,
} from 'fastify';

/** The callback of a body parser. */
type ParserDone = (error: Error | null, body?: unknown) => void;

/** Fastify's record of a body parser. With neither flag, `fn` gets the request's stream. */
export interface Parser {
  readonly asString: boolean;
  readonly asBuffer: boolean;
  readonly bodyLimit: number | undefined;
  fn(request: FastifyRequest, body: unknown, done: ParserDone): unknown;
}

/** The body parsers that a route uses. */
export interface ParserTable {
  getParser(contentType: string): Parser | undefined;
}

/** Fastify's record of a route. */
interface RouteContext {
  readonly schema: FastifySchema | undefined;
  readonly config: { readonly url: string; readonly method: string | string[] };
  contentTypeParser: ParserTable;
}

/** What `schemaErrorFormatter` takes. */
export type ErrorFormatter = (errors: unknown[], part: string) => Error;

/** `handled` while an app's error handler answers, `default` once Fastify's own does. */
export type ErrorStage = 'none' | 'handled' | 'default';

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

type Send = (this: FastifyReply, payload?: unknown) => FastifyReply;
type Internal = Record<PropertyKey, unknown>;
type Constructor = (new (raw?: object, request?: object) => FastifyReply) & {
  prototype: { send: Send };
};
type ErrorHandler = { readonly func?: unknown } | false | undefined;

const EMPTY_ROUTER = '(empty tree)';

/** The reads of private state, bound to the symbols of one copy of Fastify. */
export interface Internals {
  /** `reply.send` as it was before Stipule. */
  readonly send: Send;
  contextOf(request: FastifyRequest): RouteContext;
  /** Whether the payload now being sent was thrown, whatever its type. */
  isThrowing(reply: FastifyReply): boolean;
  errorStageOf(reply: FastifyReply): ErrorStage;
  /** Notes that no error handler is left, as Fastify does when it writes an error itself. */
  endErrorHandling(reply: FastifyReply): void;
  /** Whether `reply.serializer()` applies, or `setReplySerializer()`, which is only for JSON. */
  hasCustomSerializer(reply: FastifyReply, isJson: boolean): boolean;
  errorFormatterOf(server: FastifyInstance): ErrorFormatter | undefined;
}

function findSymbol(owner: object | null, name: string): symbol | undefined {
  if (owner === null) return undefined;
  const symbols = Object.getOwnPropertySymbols(owner);
  return (
    symbols.find(({ description }) => description === `fastify.${name}`) ??
    findSymbol(Object.getPrototypeOf(owner) as object | null, name)
  );
}

function read(owner: object, key: PropertyKey): unknown {
  return (owner as Internal)[key];
}

function refuse(app: FastifyInstance, change: string): never {
  throw new StipuleError(
    'STIPULE_UNSUPPORTED_FASTIFY',
    `Stipule cannot enforce schemas on Fastify ${app.version}, which ${change}. ` +
      'Update @stipule/fastify, or install an earlier Fastify 5.',
  );
}

/**
 * A reply of no request that has been sent an error, since only that gives it some of its state.
 */
function failedReply(Reply: Constructor, context: symbol): FastifyReply {
  const route = { onError: null, errorHandler: { func: () => undefined } };
  const reply = new Reply({}, { [context]: route });
  try {
    reply.send(new Error('A test of error handling'));
  } catch {
    // The caller judges by the state that is left.
  }
  return reply;
}

/** Finds the symbols on the app itself, so that it does not matter which copy of Fastify it is. */
export function linkInternals(app: FastifyInstance): Internals {
  function symbolOf(owner: object, name: string): symbol {
    return findSymbol(owner, name) ?? refuse(app, `has no "${name}"`);
  }

  const Reply = read(app, symbolOf(app, 'Reply')) as Constructor;
  const sample = new Reply();
  const context = symbolOf(sample, 'context');
  const isError = symbolOf(sample, 'reply.isError');
  const replySerializer = symbolOf(sample, 'reply.serializer');
  const appSerializer = symbolOf(app, 'replySerializerDefault');
  const formatter = symbolOf(app, 'schemaErrorFormatter');
  const failed = failedReply(Reply, context);
  const nextHandler = symbolOf(failed, 'reply.nextErrorHandler');
  const rootHandler = read(app, symbolOf(app, 'errorHandler')) as ErrorHandler;
  if (read(failed, nextHandler) !== Object.prototype || !(rootHandler && rootHandler.func)) {
    refuse(app, 'chains its error handlers in another way');
  }

  return {
    send: Reply.prototype.send,
    contextOf: (request) => read(request, context) as RouteContext,
    isThrowing: (reply) => read(reply, isError) === true,
    errorStageOf(reply) {
      const next = read(reply, nextHandler) as ErrorHandler;
      if (next === undefined) return 'none';
      return next && next.func !== undefined ? 'handled' : 'default';
    },
    endErrorHandling: (reply) => void Object.assign(reply, { [nextHandler]: false }),
    hasCustomSerializer(reply, isJson) {
      if (read(reply, replySerializer)) return true;
      return isJson && Boolean(read(read(reply.request, context) as object, appSerializer));
    },
    errorFormatterOf: (server) => (read(server, formatter) ?? undefined) as ErrorFormatter,
  };
}

/** The first of an app's routes so far that matches. Only the printer of its router shows them. */
export function findDeclaredRoute(
  app: FastifyInstance,
  matches: (route: RouteContext) => boolean,
): RouteContext | undefined {
  // Printing is slow, and only an exception stops it.
  const stop = new Error('The route is found');
  let found: RouteContext | undefined;
  let isShown = false;

  function visit({ store }: { store?: RouteContext }): object {
    if (store?.config === undefined || !('schema' in store)) refuse(app, 'hides its routes');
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

/**
 * Looks, at `ready()`, at what Fastify has made of one of these routes. Stipule adds its hooks
 * after the declaration and finds a route by its schema object; without either, nothing would be
 * checked.
 */
export function checkHooksAttached(
  app: FastifyInstance,
  hooksBySchema: ReadonlyMap<FastifySchema | undefined, AddedHooks>,
): void {
  if (hooksBySchema.size === 0) return;
  const context = findDeclaredRoute(app, ({ schema }) => hooksBySchema.has(schema));
  if (context === undefined) refuse(app, "copies a route's schema");
  for (const [stage, hook] of Object.entries(hooksBySchema.get(context.schema) ?? {})) {
    // Fastify binds each hook, which puts "bound " in front of its name.
    const attached = hookNames(read(context, stage));
    if (hookNames(hook).every((name) => attached.some((one) => one.endsWith(name)))) continue;
    refuse(app, `has dropped a route's ${stage} hook`);
  }
  const table = context.contentTypeParser as Partial<ParserTable> | undefined;
  if (typeof table?.getParser !== 'function') refuse(app, 'hides its body parsers');
}

/** Whether Fastify made this HEAD route from a GET route. Early releases of 5 lack the flag. */
export function isGeneratedHead(route: RouteOptions): boolean {
  if ('isGeneratedHeadRoute' in route) return route.isGeneratedHeadRoute === true;
  return hookNames(route.onSend).includes('headRouteOnSendHandler');
}

function hookNames(hooks: unknown): string[] {
  return ([hooks ?? []].flat() as (() => void)[]).map(({ name }) => name);
}

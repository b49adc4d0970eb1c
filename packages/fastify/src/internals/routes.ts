import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  FastifySchema,
  RouteOptions,
} from 'fastify';
import { prototypeOf, read, refuse } from './symbols.js';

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
  methods: readonly string[] = app.supportedMethods,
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
    for (const method of methods) {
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
 * Stipule adds its hooks after a route's declaration, and finds a route by its schema object. If
 * Fastify stopped allowing either, nothing would be checked. This marks the hooks of one route, and
 * returns the check, for `ready()`, that they have arrived.
 */
export function traceHooks(
  app: FastifyInstance,
  { schema, method }: RouteOptions,
  added: readonly AddedHooks[],
): () => void {
  const marks = added
    .flatMap((hooks) => Object.entries(hooks))
    .flatMap(([stage, hooks]) => [hooks ?? []].flat().map((hook) => ({ stage, mark: mark(hook) })));

  return function checkHooksAttached() {
    const context = findDeclaredRoute(app, (one) => one.schema === schema, [method].flat());
    if (context === undefined) refuse(app, "copies a route's schema");
    for (const { stage, mark } of marks) {
      const attached = (read(context, stage) ?? []) as object[];
      if (attached.some((hook) => Object.prototype.isPrototypeOf.call(mark, hook))) continue;
      refuse(app, `has dropped a route's ${stage} hook`);
    }
    const table = context.contentTypeParser as Partial<ParserTable> | undefined;
    if (typeof table?.getParser !== 'function' || !(table.customParsers instanceof Map)) {
      refuse(app, 'hides its body parsers');
    }
    if (typeof context.handler !== 'function') refuse(app, "hides a route's handler");
  };
}

/** Gives a hook a prototype of its own. Fastify binds each hook, and binding keeps the prototype. */
function mark(hook: object): object {
  const prototype = Object.create(prototypeOf(hook)) as object;
  Object.setPrototypeOf(hook, prototype);
  return prototype;
}

import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { ParserTable } from './routes.js';
import { prototypeOf, read, refuse, symbolOf } from './symbols.js';

/** What `schemaErrorFormatter` takes. */
export type ErrorFormatter = (errors: unknown[], part: string) => Error;

/** Fastify has one schema compiler for requests, and one for responses. */
export type CompilerRole = 'Validator' | 'Serializer';

/** What Stipule reads from an encapsulation context, which is a Fastify instance. */
export interface ContextInternals {
  /** The context and its ancestors, the root first. */
  lineageOf(server: FastifyInstance): FastifyInstance[];
  /** Every context that the app has so far, parents and siblings included. */
  allContexts(): FastifyInstance[];
  /** Whether the request has reached Fastify's own not-found handler, and not one of the app's. */
  hasDefaultNotFound(request: FastifyRequest): boolean;
  /** Whether no not-found handler of the app's covers this context. */
  lacksNotFoundHandler(server: FastifyInstance): boolean;
  errorFormatterOf(server: FastifyInstance): ErrorFormatter | undefined;
  parsersOf(server: FastifyInstance): ParserTable;
  /** Whether the context compiles schemas with Fastify's own compiler, which takes JSON Schema. */
  hasStockCompiler(server: FastifyInstance, role: CompilerRole): boolean;
}

/** What holds a context's compilers. `setSchemaController()` and each child put one in front. */
interface SchemaController {
  readonly parent?: SchemaController;
  readonly compilersFactory: Partial<Record<`build${CompilerRole}`, unknown>>;
}

/** Whether `server` is that context or a descendant. A context's prototype is its parent. */
export function isWithin(context: FastifyInstance, server: FastifyInstance): boolean {
  return server === context || Object.prototype.isPrototypeOf.call(context, server);
}

/** Binds the reads of contexts to the app's copy of Fastify. */
export function linkContexts(app: FastifyInstance): ContextInternals {
  const children = symbolOf(app, app, 'children');
  const formatter = symbolOf(app, app, 'schemaErrorFormatter');
  const lacksNotFound = symbolOf(app, app, 'canSetNotFoundHandler');
  const parsers = symbolOf(app, app, 'contentTypeParser');
  const controller = symbolOf(app, app, 'schemaController');
  const controllerKeys = [
    'compilersFactory',
    'isCustomValidatorCompiler',
    'isCustomSerializerCompiler',
  ];
  if (!controllerKeys.every((key) => key in (read(app, controller) as object))) {
    refuse(app, 'keeps its compilers in another way');
  }
  app.addHook('onRoute', function checkInheritance() {
    if (!isWithin(app, this)) refuse(app, 'nests its contexts in another way');
  });

  function lineageOf(server: FastifyInstance): FastifyInstance[] {
    const parent = prototypeOf(server);
    const isChild = parent !== null && children in parent;
    return isChild ? [...lineageOf(parent as FastifyInstance), server] : [server];
  }

  function allContexts(): FastifyInstance[] {
    const contexts = lineageOf(app).slice(0, 1);
    for (const context of contexts) {
      for (const child of read(context, children) as FastifyInstance[]) contexts.push(child);
    }
    if (!contexts.includes(app)) refuse(app, 'lists its contexts in another way');
    return contexts;
  }

  function hasStockCompiler(server: FastifyInstance, role: CompilerRole): boolean {
    const own = read(server, controller) as SchemaController;
    let first = own;
    while (first.parent !== undefined) first = first.parent;
    const builder = `build${role}` as const;
    const hasFirstBuilder = own.compilersFactory[builder] === first.compilersFactory[builder];
    return hasFirstBuilder && read(own, `isCustom${role}Compiler`) !== true;
  }

  return {
    hasStockCompiler,
    parsersOf: (server) => read(server, parsers) as ParserTable,
    lineageOf,
    allContexts,
    hasDefaultNotFound: (request) => request.is404 && read(request.server, lacksNotFound) === true,
    lacksNotFoundHandler: (server) => lineageOf(server).every((one) => read(one, lacksNotFound)),
    errorFormatterOf: (server) => (read(server, formatter) ?? undefined) as ErrorFormatter,
  };
}

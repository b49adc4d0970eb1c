import type {
  FastifyPluginAsync,
  FastifyPluginOptions,
  FastifyTypeProvider,
  RawServerBase,
  RawServerDefault,
} from 'fastify';
import type { Output, Written } from './contract/inferred.js';

/** Types a route's request parts and responses from its schemas. */
export interface StipuleTypeProvider extends FastifyTypeProvider {
  readonly validator: Output<this['schema']>;
  readonly serializer: Written<this['schema']>;
}

/** A plugin whose routes are typed from their schemas, for routes in files of their own. */
export type StipulePlugin<
  Options extends FastifyPluginOptions = Record<never, never>,
  Server extends RawServerBase = RawServerDefault,
> = FastifyPluginAsync<Options, Server, StipuleTypeProvider>;

/** A base interface, so that @fastify/cookie can declare the same member without a conflict. */
interface WithCookies<Cookies> {
  /** The output of the route's `cookies` schema. */
  cookies: Cookies;
}

declare module 'fastify' {
  interface FastifySchema {
    /** A Stipule schema for the request's cookies. The handler reads `request.cookies`. */
    cookies?: unknown;
  }

  /* eslint-disable @typescript-eslint/no-unused-vars, @typescript-eslint/no-empty-object-type --
     Merged declarations must repeat the type parameters, up to the last one that they use. */
  interface FastifyRequest<
    RouteGeneric,
    RawServer,
    RawRequest,
    SchemaCompiler extends FastifySchema,
    TypeProvider extends FastifyTypeProvider,
  > extends WithCookies<(TypeProvider & { schema: SchemaCompiler['cookies'] })['validator']> {}
  /* eslint-enable */
}

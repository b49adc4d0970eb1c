import type { AnySchema, InferSchema, InferWritten } from '@stipule/core';
import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  FastifyPluginAsync,
  FastifyPluginOptions,
  FastifyTypeProvider,
  FastifyTypeProviderDefault,
  RawServerBase,
  RawServerDefault,
} from 'fastify';
import type { RouteDefaults } from './boot/route-defaults.js';

/** What a handler gets for a part of the request. */
type Output<Schema> = Schema extends AnySchema
  ? InferSchema<Schema>
  : Schema extends { content: infer Contents }
    ? Output<SchemasOf<Contents>>
    : unknown;

/** What a handler may send for a response. */
type Written<Schema> = Schema extends AnySchema
  ? InferWritten<Schema>
  : Schema extends { content: infer Contents }
    ? Written<SchemasOf<Contents>>
    : Schema extends { documentedBody: infer Body }
      ? Written<Body>
      : unknown;

type SchemasOf<Contents> = Contents[keyof Contents] extends { schema: infer Schema }
  ? Schema
  : unknown;

/**
 * Types a route's request parts and responses from its schemas.
 *
 * @example
 * const app = Fastify().withTypeProvider<StipuleTypeProvider>();
 * app.post('/users', { schema: { body: User } }, async (request) => request.body.name);
 */
export interface StipuleTypeProvider extends FastifyTypeProvider {
  readonly validator: Output<this['schema']>;
  readonly serializer: Written<this['schema']>;
}

/**
 * A plugin whose routes are typed from their schemas, for routes in files of their own.
 *
 * @example
 * export const users: StipulePlugin = async (app) => {
 *   app.post('/users', { schema: { body: User } }, async (request) => save(request.body));
 * };
 */
export type StipulePlugin<
  Options extends FastifyPluginOptions = Record<never, never>,
  Server extends RawServerBase = RawServerDefault,
> = FastifyPluginAsync<Options, Server, StipuleTypeProvider>;

/** A base interface, so that @fastify/cookie can declare the same member without a conflict. */
interface WithCookies<Cookies> {
  /** The output of the route's `cookies` schema. */
  cookies: Cookies;
}

/** The provider after `routeDefaults()`. It carries the default `auth`, for `request.principal`. */
type DefaultedProvider<Provider extends FastifyTypeProvider, Defaults> = Defaults extends {
  auth: infer Auth extends object | false;
}
  ? WithoutAuth<Provider> & { readonly auth: Auth }
  : OwnOrStipule<Provider>;

/** An instance that was given no provider gets Stipule's. */
type OwnOrStipule<Provider extends FastifyTypeProvider> =
  FastifyTypeProviderDefault extends Provider ? StipuleTypeProvider : Provider;

/** A mapped type would lose the provider's `this`, so one with an earlier default is replaced. */
type WithoutAuth<Provider extends FastifyTypeProvider> = Provider extends { auth: unknown }
  ? StipuleTypeProvider
  : OwnOrStipule<Provider>;

/** A base interface, so that an app can declare the same member without a conflict. */
interface WithRouteDefaults<
  Server extends RawServerBase,
  Request extends RawRequestDefaultExpression<Server>,
  Reply extends RawReplyDefaultExpression<Server>,
  Logger extends FastifyBaseLogger,
  Provider extends FastifyTypeProvider,
> {
  /**
   * Sets defaults for every later route of this context and its children. It returns the same
   * instance, typed so that `request.principal` follows the default `auth`.
   *
   * @example
   * const api = app.routeDefaults({ auth: Customer, tags: ['orders'] });
   * api.get('/orders', async (request) => ordersOf(request.principal));
   */
  routeDefaults<Defaults extends RouteDefaults>(
    defaults: Defaults & Record<Exclude<keyof Defaults, keyof RouteDefaults>, never>,
  ): FastifyInstance<Server, Request, Reply, Logger, DefaultedProvider<Provider, Defaults>> &
    // Only this half lets the result be passed where a plain `FastifyInstance` is asked for.
    FastifyInstance<Server, Request, Reply, Logger, WithoutAuth<Provider>>;
}

declare module 'fastify' {
  interface FastifySchema {
    /** A Stipule schema for the request's cookies. The handler reads `request.cookies`. */
    cookies?: unknown;
    /** The errors that the route can throw: classes from `defineError()`. */
    errors?: readonly unknown[];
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

  interface FastifyInstance<
    RawServer extends RawServerBase,
    RawRequest extends RawRequestDefaultExpression<RawServer>,
    RawReply extends RawReplyDefaultExpression<RawServer>,
    Logger extends FastifyBaseLogger,
    TypeProvider extends FastifyTypeProvider,
  > extends WithRouteDefaults<RawServer, RawRequest, RawReply, Logger, TypeProvider> {}
  /* eslint-enable */
}

import type { AnySchema, InferSchema, InferWritten } from '@stipule/core';
import type { StandardSchema } from '@stipule/openapi';
import type {
  FastifyBaseLogger,
  FastifyInstance,
  FastifyPluginAsync,
  FastifyPluginOptions,
  FastifyRegisterOptions,
  FastifyRequest,
  FastifySchema,
  FastifyTypeProvider,
  FastifyTypeProviderDefault,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerBase,
  RawServerDefault,
  RouteGenericInterface,
  RouteOptions,
  SafePromiseLike,
} from 'fastify';
import type { RouteDefaults } from './boot/route-defaults.js';
import type { PrincipalOf, RouteAuth } from './contract/security.js';

/** What a handler gets for a part of the request. */
type Output<Schema> = Schema extends AnySchema
  ? InferSchema<Schema>
  : Schema extends { content: infer Contents }
    ? Output<SchemasOf<Contents>>
    : LibraryOutput<Schema>;

/** What a handler may send for a response. */
type Written<Schema> = Schema extends AnySchema
  ? InferWritten<Schema>
  : Schema extends { content: infer Contents }
    ? Written<SchemasOf<Contents>>
    : Schema extends { documentedBody: infer Body }
      ? Written<Body>
      : LibraryOutput<Schema>;

type LibraryOutput<Schema> = Schema extends StandardSchema<unknown, infer Value> ? Value : unknown;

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

/** A base interface, so that an app can declare the same member without a conflict. */
interface WithResolved<Provider> {
  /** What the `resolve` functions of `routeDefaults()` returned, merged. */
  resolved: InheritedFrom<Provider>['resolved'];
  /**
   * It does not exist at run time. It lets TypeScript tell a request under defaults from a plain one
   * at once; otherwise it compares all of Fastify's types, and gives up.
   */
  readonly '~defaults'?: Provider extends { inherited: unknown } ? true : unknown;
}

/** The types that `routeDefaults()` gives a request. Each is `unknown` until a default sets it. */
interface Inherited<
  Principal = unknown,
  Resolved = unknown,
  Params = unknown,
  Querystring = unknown,
  Headers = unknown,
> {
  readonly principal: Principal;
  readonly resolved: Resolved;
  readonly params: Params;
  readonly querystring: Querystring;
  readonly headers: Headers;
}

/** `routeDefaults()` leaves those types on the type provider. */
type InheritedFrom<Provider> = Provider extends { inherited: infer Types extends Inherited }
  ? Types
  : Inherited;

/** An instance that was given no provider gets Stipule's. */
type OwnOrStipule<Provider extends FastifyTypeProvider> =
  FastifyTypeProviderDefault extends Provider ? StipuleTypeProvider : Provider;

/** A mapped type would lose the provider's `this`, so one with earlier defaults is replaced. */
type BaseProvider<Provider extends FastifyTypeProvider> = Provider extends { inherited: unknown }
  ? StipuleTypeProvider
  : OwnOrStipule<Provider>;

/** One object with the members of both. Those of `Inner` win. */
type Merge<Outer, Inner> = unknown extends Outer
  ? Inner
  : unknown extends Inner
    ? Outer
    : Inner extends object
      ? Flat<Omit<Outer, keyof Inner> & Inner>
      : Outer;

type Flat<Type> = { [Key in keyof Type]: Type[Key] } & {};

/** Fastify does not tell a provider which part it types, so shared parts go in as type arguments. */
interface MergedParts<Types extends Inherited, Schema extends FastifySchema> {
  Params: Merge<Types['params'], Output<Schema['params']>>;
  Querystring: Merge<Types['querystring'], Output<Schema['querystring']>>;
  Headers: Merge<Types['headers'], Output<Schema['headers']>>;
}

/** The type arguments of a Fastify instance, as one. */
interface App<Server = RawServerBase, Logger = FastifyBaseLogger, Base = FastifyTypeProvider> {
  readonly server: Server;
  readonly logger: Logger;
  readonly provider: Base;
}

type RawRequest<Of extends App> = RawRequestDefaultExpression<Of['server']>;
type RawReply<Of extends App> = RawReplyDefaultExpression<Of['server']>;
type Provider<Of extends App, Types> = Of['provider'] & { readonly inherited: Types };

/** What `routeDefaults()` returns: a Fastify instance whose requests have these types. */
export type DefaultedInstance<
  Principal = unknown,
  Resolved = unknown,
  Params = unknown,
  Querystring = unknown,
  Headers = unknown,
  Server extends RawServerBase = RawServerDefault,
  Logger extends FastifyBaseLogger = FastifyBaseLogger,
  Base extends FastifyTypeProvider = StipuleTypeProvider,
> = Instance<
  App<Server, Logger, Base>,
  Inherited<Principal, Resolved, Params, Querystring, Headers>
>;

/** Where several of these have a method, that of the first is tried first. */
type Instance<Of extends App, Types extends Inherited> = TypedChildren<Of, Types> &
  (unknown extends Types['params'] & Types['querystring'] & Types['headers']
    ? unknown
    : RoutesWithSharedParts<Of, Types>) &
  FastifyInstance<Of['server'], RawRequest<Of>, RawReply<Of>, Of['logger'], Provider<Of, Types>> &
  // Only this lets the result be passed where a plain `FastifyInstance` is asked for.
  FastifyInstance<Of['server'], RawRequest<Of>, RawReply<Of>, Of['logger'], Of['provider']>;

/** Fastify's own `register` forgets the type provider. `in out` spares TypeScript much work. */
interface TypedChildren<in out Of extends App, in out Types extends Inherited> {
  register<Options extends FastifyPluginOptions = Record<never, never>>(
    plugin: (
      child: Instance<Of, Types>,
      options: Options,
      done: (error?: Error) => void,
    ) => unknown,
    ...options: Record<never, never> extends Options
      ? [FastifyRegisterOptions<Options>?]
      : [FastifyRegisterOptions<Options>]
  ): Instance<Of, Types> & SafePromiseLike<undefined>;
}

type Shorthand = 'get' | 'head' | 'post' | 'put' | 'patch' | 'delete' | 'options' | 'all';

interface RoutesWithSharedParts<
  in out Of extends App,
  in out Types extends Inherited,
> extends Record<Shorthand, SharedShorthand<Of, Types>> {
  route<
    Generic extends RouteGenericInterface = object,
    Config = unknown,
    const Schema extends FastifySchema = FastifySchema,
  >(
    options: Route<Of, Types, Generic, Config, Schema>,
  ): Instance<Of, Types>;
}

/** @fastify/websocket gives such a route a signature of its own, which must get its turn. */
interface NoWebSocket {
  readonly websocket?: false;
}

interface SharedShorthand<in out Of extends App, in out Types extends Inherited> {
  <
    Generic extends RouteGenericInterface = object,
    Config = unknown,
    const Schema extends FastifySchema = FastifySchema,
  >(
    path: string,
    options: Omit<Route<Of, Types, Generic, Config, Schema>, 'method' | 'url' | 'handler'> &
      NoWebSocket,
    handler: Route<Of, Types, Generic, Config, Schema>['handler'],
  ): Instance<Of, Types>;
  <
    Generic extends RouteGenericInterface = object,
    Config = unknown,
    const Schema extends FastifySchema = FastifySchema,
  >(
    path: string,
    optionsOrHandler:
      | Omit<Route<Of, Types, Generic, Config, Schema>, 'method' | 'url'>
      | Route<Of, Types, Generic, Config, Schema>['handler'],
  ): Instance<Of, Types>;
}

type Route<
  Of extends App,
  Types extends Inherited,
  Generic extends RouteGenericInterface,
  Config,
  Schema extends FastifySchema,
> = RouteOptions<
  Of['server'],
  RawRequest<Of>,
  RawReply<Of>,
  NoInfer<Generic & MergedParts<Types, Schema>>,
  Config,
  Schema,
  Provider<Of, Types>,
  Of['logger']
>;

/** The request that a `resolve` gets. */
type ResolveRequest<Of extends App, Types extends Inherited> = FastifyRequest<
  MergedParts<Types, FastifySchema>,
  Of['server'],
  RawRequest<Of>,
  FastifySchema,
  Provider<Of, Types>,
  unknown,
  Of['logger']
>;

/** What `routeDefaults()` reads from the instance that it is called on. */
interface Caller {
  readonly server: RawServerBase;
  readonly log: FastifyBaseLogger;
  readonly '~provider'?: FastifyTypeProvider;
}

type BaseOf<Self extends Caller> = BaseProvider<NonNullable<Self['~provider']>>;

/** The type that the caller has inherited so far. */
type Outer<Self extends Caller, Key extends keyof Inherited> = InheritedFrom<
  NonNullable<Self['~provider']>
>[Key];

type PrincipalAfter<Self extends Caller, Auth> = [Auth] extends [undefined]
  ? Outer<Self, 'principal'>
  : PrincipalOf<Auth>;

type PartAfter<Self extends Caller, Key extends keyof Inherited, Schema> = Merge<
  Outer<Self, Key>,
  Output<Schema>
>;

/** It has no type parameters, so that comparing two instances never has to look into it. */
interface WithRouteDefaults {
  /**
   * Sets defaults for every later route of this context and its children. It returns the same
   * instance, typed so that a request has the shared parts, `principal` and `resolved`.
   *
   * @example
   * const api = app.routeDefaults({
   *   auth: Member,
   *   params: nested({ org: Slug }),
   *   resolve: async ({ params, principal }) => ({ org: await findOrg(params.org, principal) }),
   * });
   * api.get('/orgs/:org/issues', async ({ resolved }) => issuesOf(resolved.org));
   */
  routeDefaults<
    Self extends Caller,
    Auth extends RouteAuth | undefined = undefined,
    Params = unknown,
    Querystring = unknown,
    Headers = unknown,
    Result extends object | void = void,
  >(
    this: Self,
    defaults: RouteDefaults<
      Auth,
      Params,
      Querystring,
      Headers,
      (
        request: NoInfer<
          ResolveRequest<
            App<Self['server'], Self['log'], BaseOf<Self>>,
            Inherited<
              PrincipalAfter<Self, Auth>,
              Outer<Self, 'resolved'>,
              PartAfter<Self, 'params', Params>,
              PartAfter<Self, 'querystring', Querystring>,
              PartAfter<Self, 'headers', Headers>
            >
          >
        >,
      ) => Result | Promise<Result>
    >,
  ): DefaultedInstance<
    PrincipalAfter<Self, Auth>,
    Merge<Outer<Self, 'resolved'>, [Result] extends [void] ? unknown : Result>,
    PartAfter<Self, 'params', Params>,
    PartAfter<Self, 'querystring', Querystring>,
    PartAfter<Self, 'headers', Headers>,
    Self['server'],
    Self['log'],
    BaseOf<Self>
  >;
}

declare module 'fastify' {
  interface FastifySchema {
    /** A Stipule schema for the request's cookies. The handler reads `request.cookies`. */
    cookies?: unknown;
    /** The errors that the route can throw: classes from `defineError()`. */
    errors?: readonly unknown[];
  }

  /* eslint-disable @typescript-eslint/no-unused-vars --
     Merged declarations must repeat the type parameters, up to the last one that they use. */
  interface FastifyRequest<
    RouteGeneric,
    RawServer,
    RawRequest,
    SchemaCompiler extends FastifySchema,
    TypeProvider extends FastifyTypeProvider,
  >
    extends
      WithCookies<(TypeProvider & { schema: SchemaCompiler['cookies'] })['validator']>,
      WithResolved<TypeProvider> {}

  interface FastifyInstance<
    RawServer extends RawServerBase,
    RawRequest extends RawRequestDefaultExpression<RawServer>,
    RawReply extends RawReplyDefaultExpression<RawServer>,
    Logger extends FastifyBaseLogger,
    TypeProvider extends FastifyTypeProvider,
  > extends WithRouteDefaults {
    /** Holds a type for inference. It does not exist at run time. */
    readonly '~provider'?: TypeProvider;
  }
  /* eslint-enable */
}

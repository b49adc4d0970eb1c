import type { FastifyRequest } from 'fastify';

declare const PRINCIPAL: unique symbol;

/** One way to pass a route's `auth`: a scheme, `scopes()`, `all()` or `anonymous`. */
export interface AuthAlternative<Principal = unknown> {
  /** Only a type: what `request.principal` is when this alternative passes. */
  readonly [PRINCIPAL]: Principal;
}

/** A scheme together with the scopes that it needs. */
export interface ScopedAuthScheme<Principal = unknown> extends AuthAlternative<Principal> {
  /** The scheme's key in the document's `securitySchemes`. */
  readonly name: string;
}

/** A way to authenticate, from `auth.bearer()` and its like. */
export interface AuthScheme<
  Principal = unknown,
  Scope extends string = string,
> extends ScopedAuthScheme<Principal> {
  /** The same scheme, for principals that have all of these scopes. It needs `scopesOf`. */
  scopes(...scopes: readonly Scope[]): ScopedAuthScheme<Principal>;
}

/** What `schema.auth` takes: one alternative, a list of them, or `false` for a public route. */
export type RouteAuth = AuthAlternative | readonly AuthAlternative[] | false;

/** The type of `request.principal` under a given `auth`. */
export type PrincipalOf<Auth> = Auth extends false
  ? undefined
  : Auth extends readonly (infer Listed)[]
    ? PrincipalOfOne<Listed>
    : PrincipalOfOne<Auth>;

type PrincipalOfOne<One> = One extends AuthAlternative<infer Principal> ? Principal : unknown;

/** The results of `verify` that let a request in. A user with a `name` and `message` is no Error. */
export type Verified<Result> = Result extends
  false | 0 | 0n | '' | null | undefined | void | ((...args: never[]) => unknown)
  ? never
  : Result extends Error
    ? 'stack' extends keyof Result
      ? never
      : Result
    : Result;

/** What every scheme takes. */
export interface SchemeOptions<Credential, Result, Scope extends string = string> {
  /** Returns the principal, or refuses with a falsy value, no rows or an `Error`. It may be async. */
  readonly verify: (credential: Credential, request: FastifyRequest) => Result;
  /** The scopes that a principal has. `scopes()` needs it, and takes only what its type allows. */
  readonly scopesOf?: (
    principal: Verified<Awaited<Result>>,
  ) => readonly Scope[] | ReadonlySet<Scope>;
  /** For the document. */
  readonly description?: string;
}

/** The options of `auth.bearer()`. */
export interface BearerOptions<Result, Scope extends string = string> extends SchemeOptions<
  string,
  Result,
  Scope
> {
  /** A hint for the document, such as `JWT`. */
  readonly format?: string;
  /** The word in front of the token, if it is not `Bearer`. */
  readonly prefix?: string;
}

/** What `verify` gets from `auth.basic()`. */
export interface BasicCredentials {
  readonly username: string;
  readonly password: string;
}

/** The options of `auth.apiKey()`. */
export interface ApiKeyOptions<Result, Scope extends string = string> extends SchemeOptions<
  string,
  Result,
  Scope
> {
  readonly in: 'header' | 'query' | 'cookie';
  /** The name of the header, query parameter or cookie. */
  readonly key: string;
}

type Flow<Urls extends string> = Readonly<Record<Urls, string>> & {
  readonly refreshUrl?: string;
  /** The description of each scope, by its name. */
  readonly scopes: Readonly<Record<string, string>>;
  readonly [extension: `x-${string}`]: unknown;
};

/** An OpenAPI OAuth Flows Object. */
export interface OAuthFlows {
  readonly implicit?: Flow<'authorizationUrl'>;
  readonly password?: Flow<'tokenUrl'>;
  readonly clientCredentials?: Flow<'tokenUrl'>;
  readonly authorizationCode?: Flow<'authorizationUrl' | 'tokenUrl'>;
  /** New in OpenAPI 3.2. */
  readonly deviceAuthorization?: Flow<'deviceAuthorizationUrl' | 'tokenUrl'>;
  readonly [extension: `x-${string}`]: unknown;
}

/** The options of `auth.oauth2()`. */
export interface OAuth2Options<Result, Scope extends string = string> extends SchemeOptions<
  string,
  Result,
  Scope
> {
  /** How a client gets a token. They are only documented. */
  readonly flows: OAuthFlows;
}

/** The options of `auth.openIdConnect()`. */
export interface OpenIdConnectOptions<Result, Scope extends string = string> extends SchemeOptions<
  string,
  Result,
  Scope
> {
  /** The provider's discovery document. It is only documented, and never fetched. */
  readonly url: string;
}

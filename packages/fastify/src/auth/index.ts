/* The schemes that an app can declare, and the types that they give a request. */
import {
  checkOptions,
  choiceSpec,
  FUNCTION,
  mapProperties,
  OBJECT,
  optionSpec,
  type OptionSpecs,
  requiredSpec,
  TEXT,
} from '@stipule/core/internal';
import type { FastifyRequest, FastifyTypeProvider } from 'fastify';
import { watchOlderApps } from '../contract/missing-plugin.js';
import {
  ALTERNATIVE,
  alternativeOf,
  type AuthAlternative,
  type AuthScheme,
  type PrincipalOf,
  type RouteAuth,
  type SchemeDefinition,
  type ScopedAuthScheme,
  type ScopedScheme,
  type SecuritySchemeObject,
} from '../contract/security.js';
import { invalidAuth, invalidOption, OPTION_ERRORS, SOME_TEXT } from '../errors.js';
import {
  type BasicCredentials,
  readAuthorization,
  readBasic,
  readCookie,
  readHeader,
  readQuery,
} from './credentials.js';

export type {
  AuthAlternative,
  AuthScheme,
  BasicCredentials,
  PrincipalOf,
  RouteAuth,
  ScopedAuthScheme,
};

/** The results of `verify` that let a request in. A user with a `name` and `message` is no Error. */
type Verified<Result> = Result extends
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

type SchemeOf<Result, Scope extends string> = AuthScheme<Verified<Awaited<Result>>, Scope>;

/** The part of a definition in which the sorts of scheme differ. */
type Transport = Omit<SchemeDefinition, 'name' | 'verify' | 'scopesOf'>;

const KEY_READERS = { header: readHeader, query: readQuery, cookie: readCookie };

/** What OpenAPI allows as the key of a component. */
const COMPONENT_NAME = /^[\w.-]+$/;
/** What HTTP allows as the name of a header, a cookie or an authentication scheme. */
const HTTP_TOKEN = optionSpec(
  'one word, without spaces or separators such as ":"',
  (value) => typeof value === 'string' && /^[\w!#$%&'*+.^`|~-]+$/.test(value),
);
const SHARED_OPTIONS = { verify: requiredSpec(FUNCTION), scopesOf: FUNCTION, description: TEXT };
const NEEDED_URL = requiredSpec(SOME_TEXT);
const ANY_FLOW = {
  scopes: requiredSpec(OBJECT),
  refreshUrl: SOME_TEXT,
  authorizationUrl: SOME_TEXT,
  tokenUrl: SOME_TEXT,
};
const FLOWS = {
  implicit: { ...ANY_FLOW, authorizationUrl: NEEDED_URL },
  password: { ...ANY_FLOW, tokenUrl: NEEDED_URL },
  clientCredentials: { ...ANY_FLOW, tokenUrl: NEEDED_URL },
  authorizationCode: { ...ANY_FLOW, authorizationUrl: NEEDED_URL, tokenUrl: NEEDED_URL },
  deviceAuthorization: { ...ANY_FLOW, deviceAuthorizationUrl: NEEDED_URL, tokenUrl: NEEDED_URL },
};

/**
 * Reads `Authorization: Bearer <token>`.
 *
 * @example
 * const Customer = auth.bearer('customer', { verify: (token) => sessions.get(token) });
 */
function bearer<Result, Scope extends string = string>(
  name: string,
  options: BearerOptions<Result, Scope>,
): SchemeOf<Result, Scope> {
  return define('bearer', name, options, { format: SOME_TEXT, prefix: HTTP_TOKEN }, () => {
    const { format, prefix = 'Bearer' } = options;
    if (prefix.toLowerCase() === 'bearer') {
      const hint = format === undefined ? {} : { bearerFormat: format };
      return tokenTransport(name, { type: 'http', scheme: 'bearer', ...hint });
    }
    // OpenAPI's `http` type is only for the schemes that IANA lists.
    const description = `Send \`${prefix} <${format ?? 'token'}>\`.`;
    const documented = { type: 'apiKey', in: 'header', name: 'Authorization', description };
    return tokenTransport(name, { ...documented, 'x-stipule-prefix': prefix }, prefix);
  });
}

/**
 * Reads `Authorization: Basic …`, in UTF-8.
 *
 * @example
 * const Staff = auth.basic('staff', { verify: ({ username, password }) => signIn(username, password) });
 */
function basic<Result, Scope extends string = string>(
  name: string,
  options: SchemeOptions<BasicCredentials, Result, Scope>,
): SchemeOf<Result, Scope> {
  return define('basic', name, options, {}, () => ({
    documented: { type: 'http', scheme: 'basic' },
    challenge: `Basic realm="${name}", charset="UTF-8"`,
    hasErrorCodes: false,
    credentialOf: readBasic,
  }));
}

/**
 * Reads a header, a query parameter or a cookie.
 *
 * @example
 * const Partner = auth.apiKey('partner', { in: 'header', key: 'X-Api-Key', verify: findPartner });
 */
function apiKey<Result, Scope extends string = string>(
  name: string,
  options: ApiKeyOptions<Result, Scope>,
): SchemeOf<Result, Scope> {
  const specs = {
    in: requiredSpec(choiceSpec(...Object.keys(KEY_READERS))),
    key: requiredSpec(options?.in === 'query' ? SOME_TEXT : HTTP_TOKEN),
  };
  return define('apiKey', name, options, specs, () => {
    const { in: location, key } = options;
    const read = KEY_READERS[location];
    const lookedUp = location === 'header' ? key.toLowerCase() : key;
    return {
      documented: { type: 'apiKey', in: location, name: key },
      // Every 401 needs a challenge, and no standard has one for an API key.
      challenge: `ApiKey realm="${name}"`,
      hasErrorCodes: false,
      queryKey: location === 'query' ? key : undefined,
      credentialOf: (request) => read(request, lookedUp),
    };
  });
}

/** Reads a bearer token, and documents the OAuth 2 flows that issue it. */
function oauth2<Result, Scope extends string = string>(
  name: string,
  options: OAuth2Options<Result, Scope>,
): SchemeOf<Result, Scope> {
  return define('oauth2', name, options, { flows: requiredSpec(OBJECT) }, () => {
    checkFlows(options.flows);
    return tokenTransport(name, { type: 'oauth2', flows: options.flows });
  });
}

/** Reads a bearer token, and documents the OpenID Connect provider that issues it. */
function openIdConnect<Result, Scope extends string = string>(
  name: string,
  options: OpenIdConnectOptions<Result, Scope>,
): SchemeOf<Result, Scope> {
  return define('openIdConnect', name, options, { url: NEEDED_URL }, () =>
    tokenTransport(name, { type: 'openIdConnect', openIdConnectUrl: options.url }),
  );
}

/** Throws unless the flows make a valid document. */
function checkFlows(flows: unknown): void {
  const owner = 'auth.oauth2(): flows';
  const check = { ...OPTION_ERRORS, extensions: true };
  const objects = mapProperties(FLOWS, () => OBJECT);
  checkOptions(owner, flows, objects, check);
  const given = Object.entries(FLOWS).filter(([name]) => flows[name] !== undefined);
  for (const [name, specs] of given) checkOptions(`${owner}.${name}`, flows[name], specs, check);
  if (given.length > 0) return;
  throw invalidOption(`${owner} must have at least one of ${Object.keys(FLOWS).join(', ')}.`);
}

function tokenTransport(
  name: string,
  documented: SecuritySchemeObject,
  word = 'Bearer',
): Transport {
  const lowerCaseWord = word.toLowerCase();
  return {
    documented,
    challenge: `${word} realm="${name}"`,
    hasErrorCodes: true,
    credentialOf: (request) => readAuthorization(request, lowerCaseWord),
  };
}

function define<Credential, Result, Scope extends string>(
  sort: string,
  name: string,
  options: SchemeOptions<Credential, Result, Scope>,
  ownOptions: OptionSpecs,
  createTransport: () => Transport,
): SchemeOf<Result, Scope> {
  if (typeof name !== 'string' || !COMPONENT_NAME.test(name)) {
    throw invalidOption(
      `auth.${sort}(): The first argument is a name of letters, digits, ".", "-" and "_".`,
    );
  }
  checkOptions(`auth.${sort}()`, options, { ...ownOptions, ...SHARED_OPTIONS }, OPTION_ERRORS);
  const transport = createTransport();
  const { documented } = transport;
  const description = [options.description, documented.description].filter(Boolean).join('\n\n');
  const scheme: SchemeDefinition = {
    ...transport,
    name,
    documented: description === '' ? documented : { ...documented, description },
    // Cast: `verify` gets only what `credentialOf` gave, and `scopesOf` only what `verify` gave.
    verify: options.verify.bind(options) as SchemeDefinition['verify'],
    scopesOf: options.scopesOf?.bind(options) as SchemeDefinition['scopesOf'],
  };

  function scopes(...needed: readonly string[]): ScopedAuthScheme {
    if (scheme.scopesOf === undefined) {
      throw invalidAuth(`scopes() needs the option scopesOf, which the scheme "${name}" lacks.`);
    }
    if (needed.length === 0 || !needed.every((scope) => SOME_TEXT.accepts(scope))) {
      throw invalidAuth("scopes() takes one or more names, as in scopes('read', 'write').");
    }
    return toAlternative([{ scheme, scopes: [...new Set(needed)] }], false, { name });
  }

  return toAlternative([{ scheme, scopes: [] }], false, { name, scopes: markUncalled(scopes) });
}

function markUncalled(maker: object): object {
  return Object.defineProperty(maker, ALTERNATIVE, {});
}

/** Cast: the principal exists only in types, so the caller's signature supplies it. */
function toAlternative(members: ScopedScheme[], isTuple: boolean, properties?: object): never {
  return Object.freeze({ ...properties, [ALTERNATIVE]: { members, isTuple } }) as never;
}

/** In a list, it lets in a request that sends none of the listed credentials. */
const anonymous: AuthAlternative<undefined> = toAlternative([], false);

/**
 * Needs every one of these schemes. The principal is the tuple of theirs.
 *
 * @example
 * const schema = { auth: auth.all(Partner, Customer.scopes('orders')) };
 */
function all<Schemes extends readonly [ScopedAuthScheme, ...ScopedAuthScheme[]]>(
  ...schemes: Schemes
): AuthAlternative<{ -readonly [Index in keyof Schemes]: PrincipalOf<Schemes[Index]> }> {
  if (schemes.length === 0) throw invalidAuth('auth.all() needs at least one scheme.');
  return toAlternative(schemes.map(toMember), true);
}

function toMember(value: unknown): ScopedScheme {
  const alternative = alternativeOf(value);
  const member = alternative?.isTuple === false ? alternative.members[0] : undefined;
  if (member !== undefined) return member;
  throw invalidAuth(
    'auth.all() takes only schemes, with or without scopes: no list, anonymous or other all(). ' +
      'To make it optional, write [auth.all(A, B), auth.anonymous].',
  );
}

[bearer, basic, apiKey, oauth2, openIdConnect, all].forEach(markUncalled);
watchOlderApps();

/**
 * Declares how a route's clients authenticate. Stipule reads the credential, picks the status and
 * writes the document; your `verify` decides.
 *
 * @example
 * const Customer = auth.bearer('customer', { verify: (token) => sessions.get(token) });
 * app.get('/me', { schema: { auth: Customer } }, async (request) => request.principal);
 */
export const auth = Object.freeze({ bearer, basic, apiKey, oauth2, openIdConnect, all, anonymous });

/** A base interface, so that an app can declare the same member without a conflict. */
interface WithPrincipal<Principal> {
  /** What `verify` returned. It is set only on routes with Stipule's `auth`. */
  principal: Principal;
}

/** `routeDefaults()` leaves the default's principal on the type provider. */
type DefaultPrincipal<Provider> = Provider extends { inherited: { principal: infer Principal } }
  ? Principal
  : unknown;

type RoutePrincipal<Schema, Provider> = Schema extends { auth: infer Auth }
  ? Auth extends undefined
    ? DefaultPrincipal<Provider>
    : PrincipalOf<Auth>
  : DefaultPrincipal<Provider>;

declare module 'fastify' {
  /* eslint-disable @typescript-eslint/no-unused-vars, @typescript-eslint/no-empty-object-type --
     Merged declarations must repeat the type parameters, up to the last one that they use. */
  interface FastifySchema {
    /** Who may call the route: a scheme, a list of alternatives, or `false` for anybody. */
    auth?: RouteAuth;
  }

  interface FastifyRequest<
    RouteGeneric,
    RawServer,
    RawRequest,
    SchemaCompiler extends FastifySchema,
    TypeProvider extends FastifyTypeProvider,
  > extends WithPrincipal<RoutePrincipal<SchemaCompiler, TypeProvider>> {}
  /* eslint-enable */
}

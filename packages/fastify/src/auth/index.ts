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
import type { FastifyTypeProvider } from 'fastify';
import { watchNewApps, watchOlderApps } from '../contract/missing-plugin.js';
import {
  type Alternative,
  ALTERNATIVE,
  alternativeOf,
  type SchemeDefinition,
  type ScopedScheme,
  type SecuritySchemeObject,
} from '../contract/security.js';
import { invalidAuth, invalidOption, OPTION_ERRORS, SOME_TEXT } from '../errors.js';
import { readAuthorization, readBasic, readCookie, readHeader, readQuery } from './credentials.js';
import type {
  ApiKeyOptions,
  AuthAlternative,
  AuthScheme,
  BasicCredentials,
  BearerOptions,
  OAuth2Options,
  OpenIdConnectOptions,
  PrincipalOf,
  RouteAuth,
  SchemeOptions,
  ScopedAuthScheme,
  Verified,
} from './types.js';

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
const URLS_BY_FLOW = {
  implicit: ['authorizationUrl'],
  password: ['tokenUrl'],
  clientCredentials: ['tokenUrl'],
  authorizationCode: ['authorizationUrl', 'tokenUrl'],
  deviceAuthorization: ['deviceAuthorizationUrl', 'tokenUrl'],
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
    read: readBasic,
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
      read: (request) => read(request, lookedUp),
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
  return define('openIdConnect', name, options, { url: requiredSpec(SOME_TEXT) }, () =>
    tokenTransport(name, { type: 'openIdConnect', openIdConnectUrl: options.url }),
  );
}

/** Throws unless the flows make a valid document. */
function checkFlows(flows: unknown): void {
  const names = Object.keys(URLS_BY_FLOW);
  const check = { ...OPTION_ERRORS, extensions: true };
  const flowSpecs = mapProperties(URLS_BY_FLOW, () => OBJECT);
  checkOptions('auth.oauth2(): flows', flows, flowSpecs, check);
  const given = Object.entries(URLS_BY_FLOW).filter(([name]) => flows[name] !== undefined);
  if (given.length === 0) {
    throw invalidOption(`auth.oauth2(): flows must have at least one of ${names.join(', ')}.`);
  }
  for (const [name, needed] of given) {
    const specs = {
      scopes: requiredSpec(OBJECT),
      refreshUrl: SOME_TEXT,
      authorizationUrl: SOME_TEXT,
      tokenUrl: SOME_TEXT,
    };
    const urls = Object.fromEntries(needed.map((url) => [url, requiredSpec(SOME_TEXT)]));
    checkOptions(`auth.oauth2(): flows.${name}`, flows[name], { ...specs, ...urls }, check);
  }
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
    read: (request) => readAuthorization(request, lowerCaseWord),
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
  return toScheme({
    ...transport,
    name,
    documented: description === '' ? documented : { ...documented, description },
    // Cast: `verify` gets only what `read` gave, and `scopesOf` only what `verify` gave.
    verify: options.verify.bind(options) as SchemeDefinition['verify'],
    scopesOf: options.scopesOf?.bind(options) as SchemeDefinition['scopesOf'],
  });
}

/** Marks a function or namespace, so that boot refuses it where its result belongs. */
function markUncalled<Target extends object>(target: Target): Target {
  return Object.defineProperty(target, ALTERNATIVE, { value: null });
}

/** Cast: the principal exists only in types, so the caller's signature supplies it. */
function toPublicValue(alternative: Alternative, members: object = {}): never {
  return Object.freeze({ ...members, [ALTERNATIVE]: alternative }) as never;
}

/** The `AuthScheme` for a definition. */
function toScheme(scheme: SchemeDefinition): never {
  const { name } = scheme;

  function scopes(...needed: readonly unknown[]): ScopedAuthScheme {
    if (scheme.scopesOf === undefined) {
      throw invalidAuth(`scopes() needs the option scopesOf, which the scheme "${name}" lacks.`);
    }
    if (needed.length === 0 || !needed.every(isScope)) {
      throw invalidAuth("scopes() takes one or more names, as in scopes('read', 'write').");
    }
    const members = [{ scheme, scopes: [...new Set(needed)] }];
    return toPublicValue({ members, isTuple: false }, { name });
  }

  const members = [{ scheme, scopes: [] }];
  return toPublicValue({ members, isTuple: false }, { name, scopes: markUncalled(scopes) });
}

function isScope(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

/** In a list, it lets in a request that sends none of the listed credentials. */
const anonymous: AuthAlternative<undefined> = toPublicValue({ members: [], isTuple: false });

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
  return toPublicValue({ members: schemes.map(toMember), isTuple: true });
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

export type {
  ApiKeyOptions,
  AuthAlternative,
  AuthScheme,
  BasicCredentials,
  BearerOptions,
  OAuth2Options,
  OAuthFlows,
  OpenIdConnectOptions,
  PrincipalOf,
  RouteAuth,
  SchemeOptions,
  ScopedAuthScheme,
} from './types.js';

const makers = { bearer, basic, apiKey, oauth2, openIdConnect, all };
Object.values(makers).forEach(markUncalled);
watchNewApps();
watchOlderApps();

/**
 * Declares how a route's clients authenticate. Stipule reads the credential, picks the status and
 * writes the document; your `verify` decides.
 *
 * @example
 * const Customer = auth.bearer('customer', { verify: (token) => sessions.get(token) });
 * app.get('/me', { schema: { auth: Customer } }, async (request) => request.principal);
 */
export const auth = Object.freeze(markUncalled({ ...makers, anonymous }));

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

import type { SchemeDefinition, SecuritySchemeObject } from '../contract/schemes.js';
import { withErrorContext } from '../errors/error-context.js';
import { invalidOption } from '../errors/mistakes.js';
import { toScheme } from './alternatives.js';
import { checkFlows, checkHttpToken, checkScheme, checkText } from './check-options.js';
import { readAuthorization, readBasic, readCookie, readHeader, readQuery } from './credentials.js';
import type {
  ApiKeyOptions,
  AuthScheme,
  BasicCredentials,
  BearerOptions,
  OAuth2Options,
  OpenIdConnectOptions,
  SchemeOptions,
  Verified,
} from './types.js';

type SchemeOf<Result> = AuthScheme<Verified<Awaited<Result>>>;

/** The part of a definition in which the sorts of scheme differ. */
type Transport = Omit<SchemeDefinition, 'name' | 'verify' | 'scopesOf'>;

const KEY_READERS = { header: readHeader, query: readQuery, cookie: readCookie };

/**
 * Reads `Authorization: Bearer <token>`.
 *
 * @example
 * const Customer = auth.bearer('customer', { verify: (token) => sessions.get(token) });
 */
export function bearer<Result>(name: string, options: BearerOptions<Result>): SchemeOf<Result> {
  return define('bearer', name, options, ['format', 'prefix'], () => {
    const { format, prefix = 'Bearer' } = options;
    checkHttpToken('prefix', prefix);
    if (format !== undefined) checkText('format', format);
    if (prefix.toLowerCase() === 'bearer') {
      const hint = format === undefined ? {} : { bearerFormat: format };
      return tokenTransport(name, { type: 'http', scheme: 'bearer', ...hint });
    }
    // OpenAPI's `http` type is only for the schemes that IANA lists.
    const description = `Send \`${prefix} <${format ?? 'token'}>\`.`;
    const documented = { type: 'apiKey', in: 'header', name: 'Authorization', description };
    return tokenTransport(name, documented, prefix);
  });
}

/**
 * Reads `Authorization: Basic …`, in UTF-8.
 *
 * @example
 * const Staff = auth.basic('staff', { verify: ({ username, password }) => signIn(username, password) });
 */
export function basic<Result>(
  name: string,
  options: SchemeOptions<BasicCredentials, Result>,
): SchemeOf<Result> {
  return define('basic', name, options, [], () => ({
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
export function apiKey<Result>(name: string, options: ApiKeyOptions<Result>): SchemeOf<Result> {
  return define('apiKey', name, options, ['in', 'key'], () => {
    const { in: location, key } = options;
    if (typeof location !== 'string' || !Object.hasOwn(KEY_READERS, location)) {
      throw invalidOption("in must be 'header', 'query' or 'cookie'.");
    }
    if (location === 'query') checkText('key', key);
    else checkHttpToken('key', key);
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
export function oauth2<Result>(name: string, options: OAuth2Options<Result>): SchemeOf<Result> {
  return define('oauth2', name, options, ['flows'], () => {
    checkFlows(options.flows);
    return tokenTransport(name, { type: 'oauth2', flows: options.flows });
  });
}

/** Reads a bearer token, and documents the OpenID Connect provider that issues it. */
export function openIdConnect<Result>(
  name: string,
  options: OpenIdConnectOptions<Result>,
): SchemeOf<Result> {
  return define('openIdConnect', name, options, ['url'], () => {
    checkText('url', options.url);
    return tokenTransport(name, { type: 'openIdConnect', openIdConnectUrl: options.url });
  });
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

function define<Credential, Result>(
  sort: string,
  name: string,
  options: SchemeOptions<Credential, Result>,
  ownOptions: readonly string[],
  createTransport: () => Transport,
): SchemeOf<Result> {
  return withErrorContext(`auth.${sort}()`, () => {
    checkScheme(name, options, ownOptions);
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
  });
}

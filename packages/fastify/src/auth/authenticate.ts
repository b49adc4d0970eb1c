/* Guards a route with its `auth`. */
import { isNativeError, isPromise, isSet } from 'node:util/types';
import { reflection } from '@stipule/core';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { RouteContract } from '../contract/contract.js';
import type {
  Alternative,
  SchemeDefinition,
  ScopedScheme,
  SecurityContract,
} from '../contract/security.js';
import { invalidAuth } from '../errors.js';
import { resumeAfter } from '../lifecycle.js';
import { problem } from '../problems/problem.js';
import type { HookFactory } from '../settings.js';

const CHALLENGE = 'www-authenticate';

/** Returns what gives each route with `auth` its last `onRequest` hook. */
export function installAuth(): HookFactory {
  const schemesByName = new Map<string, SchemeDefinition>();

  function claimName(scheme: SchemeDefinition): void {
    const holder = schemesByName.get(scheme.name) ?? scheme;
    schemesByName.set(scheme.name, holder);
    if (holder === scheme) return;
    throw invalidAuth(
      `Two different schemes are named "${scheme.name}". Define it once, or rename one.`,
    );
  }

  return function createAuthHooks({ contract }) {
    const { security } = contract;
    if (security === undefined || security.alternatives.length === 0) return {};
    security.definitions.forEach(claimName);
    const hiddenKeys = undeclaredQueryKeys(security.definitions, contract);

    const admit = async (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
      const principal = await authenticate(request, reply, security);
      // Not a decorator: the app may have one of that name for its other routes.
      Object.assign(request, { principal });
      for (const key of hiddenKeys) Reflect.deleteProperty(Object(request.query) as object, key);
    };

    return { onRequest: (request, reply, done) => resumeAfter(admit(request, reply), reply, done) };
  };
}

/** The API keys that the route's query schema does not know, and might refuse as unknown keys. */
function undeclaredQueryKeys(
  schemes: readonly SchemeDefinition[],
  { parts: { querystring } }: RouteContract,
): string[] {
  const keys = schemes.flatMap(({ queryKey }) => queryKey ?? []);
  if (keys.length === 0 || querystring?.kind !== 'stipule') return [];
  const declared = reflection.getFields(querystring.schema).map(([name]) => name);
  return keys.filter((key) => !declared.includes(key));
}

/** Resolves to the request's principal. Rejects with the 401 or 403, or with what `verify` threw. */
async function authenticate(
  request: FastifyRequest,
  reply: FastifyReply,
  { alternatives, isOptional, definitions: schemes }: SecurityContract,
): Promise<unknown> {
  const credentials = new Credentials(request);
  let lackingScopes: ScopedScheme[] | undefined;
  try {
    for (const alternative of alternatives) {
      const principals = await credentials.verifyAll(alternative);
      if (principals === undefined) continue;
      const lacking = alternative.members.filter((one, at) => !hasScopes(one, principals[at]));
      if (lacking.length === 0) return alternative.isTuple ? principals : principals[0];
      lackingScopes ??= lacking;
    }
  } catch (thrown) {
    // A 401 from `verify` has a reason of its own, and the client still needs the challenges.
    if (Reflect.get(Object(thrown) as object, 'statusCode') === 401) {
      reply.header(CHALLENGE, credentials.challengesFor(schemes));
    }
    throw thrown;
  }
  if (lackingScopes !== undefined) throw forbidden(lackingScopes);
  if (isOptional && !schemes.some((scheme) => credentials.isSent(scheme))) return undefined;
  const isRefused = schemes.some((scheme) => credentials.isRefused(scheme));
  const detail = isRefused ? 'The credentials are not valid.' : 'Credentials are required.';
  throw problem(401, detail, { headers: { [CHALLENGE]: credentials.challengesFor(schemes) } });
}

/** The credentials of one request. Each is verified once, however many alternatives name it. */
class Credentials {
  /** The principal of each scheme that has been verified; undefined if `verify` refused. */
  readonly #principals = new Map<SchemeDefinition, unknown>();

  constructor(private readonly request: FastifyRequest) {}

  /** The principals of an alternative's schemes; undefined if one is missing or refused. */
  async verifyAll(alternative: Alternative): Promise<unknown[] | undefined> {
    // All are read first, so that no `verify` runs for an alternative that cannot pass.
    const values = new Map<SchemeDefinition, unknown>();
    const schemes = alternative.members.map(({ scheme }) => scheme);
    for (const scheme of schemes) {
      const credential = scheme.read(this.request);
      if (credential.state !== 'present') return undefined;
      values.set(scheme, credential.value);
    }
    for (const [scheme, value] of values) {
      if (!this.#principals.has(scheme)) {
        // The credential counts as refused if `verify` throws.
        this.#principals.set(scheme, undefined);
        const result: unknown = await scheme.verify(value, this.request);
        if (isPrincipal(result, scheme)) this.#principals.set(scheme, result);
      }
      if (this.#principals.get(scheme) === undefined) return undefined;
    }
    return schemes.map((scheme) => this.#principals.get(scheme));
  }

  isSent(scheme: SchemeDefinition): boolean {
    return scheme.read(this.request).state !== 'absent';
  }

  isRefused(scheme: SchemeDefinition): boolean {
    if (this.#principals.has(scheme)) return this.#principals.get(scheme) === undefined;
    return scheme.read(this.request).state === 'malformed';
  }

  /** The challenges of a 401. Only that of a refused token has an error code. */
  challengesFor(schemes: readonly SchemeDefinition[]): string | string[] {
    return asHeader(
      schemes.map((scheme) =>
        scheme.hasErrorCodes && this.isRefused(scheme)
          ? `${scheme.challenge}, error="invalid_token"`
          : scheme.challenge,
      ),
    );
  }
}

/** `users[token]` finds a function for the token `constructor`, and a prototype for `__proto__`. */
function isPrincipal(result: unknown, { scopesOf }: SchemeDefinition): boolean {
  if (typeof result !== 'object' || result === null) {
    return !!result && typeof result !== 'function';
  }
  // An empty list is a query that found no rows, unless a caller's scopes are the principal.
  if (Array.isArray(result)) return result.length > 0 || scopesOf?.(result) === result;
  // `instanceof` misses an error from another realm, and `isNativeError` misses a DOMException.
  if (result instanceof Error || isNativeError(result)) return false;
  return typeof result.constructor !== 'function' || result.constructor.prototype !== result;
}

function hasScopes({ scheme, scopes }: ScopedScheme, principal: unknown): boolean {
  if (scopes.length === 0) return true;
  const granted = scheme.scopesOf?.(principal);
  if (Array.isArray(granted)) return scopes.every((scope) => granted.includes(scope));
  if (isSet(granted)) return scopes.every((scope) => granted.has(scope));
  // Nobody will await it, and an unhandled rejection would end the process.
  if (isPromise(granted)) granted.catch(() => undefined);
  const cause = new TypeError(`scopesOf of "${scheme.name}" must return an array or a Set.`);
  throw problem(500, undefined, { cause });
}

/** What RFC 6750 allows in the name of a scope. An app's roles may have other characters. */
const SCOPE_TOKEN = /^[\x21\x23-\x5B\x5D-\x7E]+$/;

function forbidden(lacking: readonly ScopedScheme[]): Error {
  const needed = new Set(lacking.flatMap(({ scopes }) => scopes));
  const detail = `The credentials need these scopes: ${[...needed].join(', ')}.`;
  const challenges = lacking.filter(({ scheme }) => scheme.hasErrorCodes).map(scopeChallenge);
  const headers = challenges.length === 0 ? undefined : { [CHALLENGE]: asHeader(challenges) };
  return problem(403, detail, { headers });
}

/** Each challenge gets a line of its own, since some clients read only the first of a line. */
function asHeader(challenges: string[]): string | string[] {
  return challenges.length === 1 ? challenges.join() : challenges;
}

function scopeChallenge({ scheme, scopes }: ScopedScheme): string {
  const challenge = `${scheme.challenge}, error="insufficient_scope"`;
  const fitsHeader = scopes.every((scope) => SCOPE_TOKEN.test(scope));
  return fitsHeader ? `${challenge}, scope="${scopes.join(' ')}"` : challenge;
}

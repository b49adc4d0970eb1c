/* Guards a route with its `auth`. */
import { isNativeError, isPromise, isSet } from 'node:util/types';
import { reflection } from '@stipule/core';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { SchemeDefinition, ScopedScheme, SecurityContract } from '../contract/security.js';
import { resumeAfter } from '../lifecycle.js';
import { problem } from '../problems/problem.js';
import type { AddedHooks, RouteSetup } from '../settings.js';

const CHALLENGE = 'www-authenticate';

/** The last `onRequest` hook of a route with `auth`. */
export function createAuthHooks({ contract }: RouteSetup, security: SecurityContract): AddedHooks {
  // The query's schema might refuse an API key that it does not declare, as an unknown key.
  const query = contract.parts.querystring;
  const hiddenKeys = security.definitions
    .flatMap(({ queryKey }) => queryKey ?? [])
    .filter(
      (key) =>
        query?.kind === 'stipule' &&
        reflection.getFields(query.schema).every(([name]) => name !== key),
    );

  async function admit(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const principal = await authenticate(request, reply, security);
    // Not a decorator: the app may have one of that name for its other routes.
    Object.assign(request, { principal });
    for (const key of hiddenKeys) Reflect.deleteProperty(Object(request.query) as object, key);
  }

  return { onRequest: (request, reply, done) => resumeAfter(admit(request, reply), reply, done) };
}

/** Resolves to the request's principal. Rejects with the 401 or 403, or with what `verify` threw. */
async function authenticate(
  request: FastifyRequest,
  reply: FastifyReply,
  { alternatives, isOptional, definitions: schemes }: SecurityContract,
): Promise<unknown> {
  // Each scheme is verified once, however many alternatives name it. Undefined is a refusal.
  const verified = new Map<SchemeDefinition, unknown>();
  const isRefused = (scheme: SchemeDefinition): boolean =>
    verified.has(scheme)
      ? verified.get(scheme) === undefined
      : scheme.credentialOf(request) === null;
  let lackingScopes: ScopedScheme[] | undefined;
  try {
    for (const { members, isTuple } of alternatives) {
      // All are read first, so that no `verify` runs for an alternative that cannot pass.
      const credentials = members.map(({ scheme }) => scheme.credentialOf(request));
      if (!credentials.every(Boolean)) continue;
      const principals: unknown[] = [];
      for (const { scheme } of members) {
        if (!verified.has(scheme)) {
          // The credential counts as refused if `verify` throws.
          verified.set(scheme, undefined);
          const result: unknown = await scheme.verify(credentials[principals.length], request);
          if (isPrincipal(result, scheme)) verified.set(scheme, result);
        }
        if (isRefused(scheme)) break;
        principals.push(verified.get(scheme));
      }
      if (principals.length < members.length) continue;
      const lacking = members.filter((member, at) => !hasScopes(member, principals[at]));
      if (lacking.length === 0) return isTuple ? principals : principals[0];
      lackingScopes ??= lacking;
    }
  } catch (thrown) {
    // A 401 from `verify` has a reason of its own, and the client still needs the challenges.
    if (Reflect.get(Object(thrown) as object, 'statusCode') === 401) {
      reply.header(CHALLENGE, challengesOf(schemes, isRefused));
    }
    throw thrown;
  }
  if (lackingScopes !== undefined) throw forbidden(lackingScopes);
  if (isOptional && schemes.every((one) => one.credentialOf(request) === undefined)) return;
  const detail = schemes.some(isRefused)
    ? 'The credentials are not valid.'
    : 'Credentials are required.';
  throw problem(401, detail, { headers: { [CHALLENGE]: challengesOf(schemes, isRefused) } });
}

/** The challenges of a 401. Only that of a refused token has an error code. */
function challengesOf(
  schemes: readonly SchemeDefinition[],
  isRefused: (scheme: SchemeDefinition) => boolean,
): string | string[] {
  const codeOf = (scheme: SchemeDefinition): string =>
    scheme.hasErrorCodes && isRefused(scheme) ? ', error="invalid_token"' : '';
  return asHeader(schemes.map((scheme) => scheme.challenge + codeOf(scheme)));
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

import { types } from 'node:util';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Alternative, SchemeDefinition, ScopedScheme } from '../contract/schemes.js';
import type { SecurityContract } from '../contract/security.js';
import { problem } from '../problems/problem.js';
import { forbidden, unauthorized } from './refusals.js';

/** Resolves to the request's principal. Rejects with the 401 or 403, or with what `verify` threw. */
export async function authenticate(
  request: FastifyRequest,
  reply: FastifyReply,
  { alternatives, isOptional }: SecurityContract,
): Promise<unknown> {
  const credentials = new Credentials(request);
  let lackingScopes: ScopedScheme[] | undefined;
  for (const alternative of alternatives) {
    const principals = await credentials.verifyAll(alternative);
    if (principals === undefined) continue;
    const lacking = alternative.members.filter((one, index) => !hasScopes(one, principals[index]));
    if (lacking.length === 0) return alternative.isTuple ? principals : principals[0];
    lackingScopes ??= lacking;
  }
  if (lackingScopes !== undefined) throw forbidden(reply, lackingScopes);

  const schemes = [...new Set(alternatives.flatMap(schemesOf))];
  if (isOptional && !schemes.some((scheme) => credentials.isSent(scheme))) return undefined;
  throw unauthorized(reply, schemes, (scheme) => credentials.isRefused(scheme));
}

function schemesOf({ members }: Alternative): SchemeDefinition[] {
  return members.map(({ scheme }) => scheme);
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
    const schemes = schemesOf(alternative);
    for (const scheme of schemes) {
      const credential = scheme.read(this.request);
      if (credential.state !== 'present') return undefined;
      values.set(scheme, credential.value);
    }
    for (const [scheme, value] of values) {
      if (!this.#principals.has(scheme)) {
        const result: unknown = await scheme.verify(value, this.request);
        this.#principals.set(scheme, isRefusal(result) ? undefined : result);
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
}

function isRefusal(result: unknown): boolean {
  // `instanceof` misses an error from another realm, and `isNativeError` misses a DOMException.
  return !result || result instanceof Error || types.isNativeError(result);
}

function hasScopes({ scheme, scopes }: ScopedScheme, principal: unknown): boolean {
  if (scopes.length === 0) return true;
  const granted = scheme.scopesOf?.(principal);
  if (Array.isArray(granted)) return scopes.every((scope) => granted.includes(scope));
  if (types.isSet(granted)) return scopes.every((scope) => granted.has(scope));
  // Nobody will await it, and an unhandled rejection would end the process.
  if (types.isPromise(granted)) granted.catch(() => undefined);
  const cause = new TypeError(`scopesOf of "${scheme.name}" must return an array or a Set.`);
  throw problem(500, undefined, { cause });
}

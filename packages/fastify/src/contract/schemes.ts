import type { FastifyRequest } from 'fastify';

/** An OpenAPI Security Scheme Object. */
export type SecuritySchemeObject = Readonly<Record<string, unknown>> & { readonly type: string };

/** What a request holds for a scheme. `malformed` is empty, repeated or unreadable. */
export type Credential =
  | { readonly state: 'absent' | 'malformed' }
  | { readonly state: 'present'; readonly value: unknown };

/** One way to authenticate. Plain data and functions, so that any copy of the package can run it. */
export interface SchemeDefinition {
  readonly name: string;
  readonly documented: SecuritySchemeObject;
  /** Its challenge in `WWW-Authenticate`, without an error code. */
  readonly challenge: string;
  /** Whether the challenge takes the error codes of RFC 6750. */
  readonly hasErrorCodes: boolean;
  /** The query parameter that carries the credential, if one does. */
  readonly queryKey?: string | undefined;
  readonly read: (request: FastifyRequest) => Credential;
  readonly verify: (credential: unknown, request: FastifyRequest) => unknown;
  readonly scopesOf: ((principal: unknown) => unknown) | undefined;
}

/** A scheme, and the scopes that its principal must have. */
export interface ScopedScheme {
  readonly scheme: SchemeDefinition;
  readonly scopes: readonly string[];
}

/** One alternative of a route's `auth`. Each member must pass; `auth.anonymous` has none. */
export interface Alternative {
  readonly members: readonly ScopedScheme[];
  /** Whether the principal is the list of the members' principals, as with `auth.all()`. */
  readonly isTuple: boolean;
}

/**
 * The key under which a value from `auth` holds its `Alternative`; its functions hold `null`, so
 * that an uncalled one is noticed. It is in the global registry, which all copies of the package share.
 */
export const ALTERNATIVE = Symbol.for('stipule.auth');

/** Whether the value comes from `auth`, even if it cannot stand in a route as it is. */
export function isAuthValue(value: unknown): value is { [ALTERNATIVE]: Alternative | null } {
  const canHaveKeys = typeof value === 'function' || (typeof value === 'object' && value !== null);
  return canHaveKeys && ALTERNATIVE in value;
}

/** What a scheme, `scopes()`, `all()` or `anonymous` stands for; undefined for anything else. */
export function alternativeOf(value: unknown): Alternative | undefined {
  return isAuthValue(value) ? (value[ALTERNATIVE] ?? undefined) : undefined;
}

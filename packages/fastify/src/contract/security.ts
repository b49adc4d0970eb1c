import type { FastifyRequest, FastifySchema } from 'fastify';
import { invalidAuth } from '../errors.js';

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

export type SecuritySchemeObject = Readonly<Record<string, unknown>> & { readonly type: string };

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
  /** Undefined if the request has none, and null if it is empty, repeated or unreadable. */
  readonly credentialOf: (request: FastifyRequest) => unknown;
  readonly verify: (credential: unknown, request: FastifyRequest) => unknown;
  readonly scopesOf: ((principal: unknown) => unknown) | undefined;
}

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
 * The key under which a value from `auth` holds its `Alternative`, in any copy of the package. Its
 * functions have the key with no value, so that an uncalled one is noticed.
 */
export const ALTERNATIVE = Symbol.for('stipule.auth');

/** What a scheme, `scopes()`, `all()` or `anonymous` stands for; undefined for anything else. */
export function alternativeOf(value: unknown): Alternative | undefined {
  return (value as { [ALTERNATIVE]?: Alternative } | undefined)?.[ALTERNATIVE];
}

/** It reads no member, since an app's proxy may throw for an unknown one, or make one up. */
export function isAuthValue(value: unknown): boolean {
  return ALTERNATIVE in Object(value);
}

type Requirement = Readonly<Record<string, readonly string[]>>;

/** What a route's `auth` says. */
export interface SecurityContract {
  /** In the order in which they are tried, without `anonymous`. Empty for `auth: false`. */
  readonly alternatives: readonly Alternative[];
  /** Each scheme of the alternatives, once. */
  readonly definitions: readonly SchemeDefinition[];
  /** Whether a request without any credential passes. */
  readonly isOptional: boolean;
  /** The operation's `security`: empty for `auth: false`, and with `{}` if it is optional. */
  readonly requirements: readonly Requirement[];
}

/** Reads `schema.auth`. Even `auth: undefined` is refused, since it would leave the route open. */
export function readSecurity(schema: FastifySchema): SecurityContract | undefined {
  if (!('auth' in schema)) return undefined;
  if (Reflect.get(schema, 'security') !== undefined) {
    throw invalidAuth(
      'It has both auth, of its own or as a default, and security. Remove security: ' +
        'the document gets it from auth.',
    );
  }
  if ('scopes' in schema) {
    throw invalidAuth("Nothing would enforce schema.scopes. Write auth: scheme.scopes('name').");
  }
  return readAuth(schema.auth);
}

export function readAuth(value: unknown): SecurityContract {
  if (value === false) {
    return { alternatives: [], definitions: [], isOptional: true, requirements: [] };
  }
  // `Array.from` also visits the holes of a sparse list.
  const listed = Array.from(Array.isArray(value) ? value : [value], readAlternative);
  const alternatives = listed.filter(({ members }) => members.length > 0);
  if (alternatives.length === 0) {
    throw invalidAuth('Its auth lists no scheme. For a public route, write auth: false.');
  }
  const members = alternatives.flatMap((alternative) => alternative.members);
  return {
    alternatives,
    definitions: [...new Set(members.map(({ scheme }) => scheme))],
    isOptional: alternatives.length < listed.length,
    requirements: listed.map(toRequirement),
  };
}

function readAlternative(value: unknown): Alternative {
  const alternative = alternativeOf(value);
  if (alternative !== undefined) return alternative;
  throw invalidAuth(
    `Its auth has ${describe(value)} where a scheme belongs. Give a scheme from auth, such as ` +
      'auth.bearer(name, options), or a list of alternatives. For a public route, write auth: false.',
  );
}

function describe(value: unknown): string {
  if (value === undefined || value === null || typeof value === 'boolean') return String(value);
  if (typeof value === 'function') return 'a function that was not called';
  if (Array.isArray(value)) return 'a list within a list';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

function toRequirement({ members }: Alternative): Requirement {
  const scopesOf = (scheme: SchemeDefinition): readonly string[] =>
    members.flatMap((member) => (member.scheme === scheme ? member.scopes : []));
  return Object.fromEntries(
    members.map(({ scheme }) => [scheme.name, [...new Set(scopesOf(scheme))]]),
  );
}

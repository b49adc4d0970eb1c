import {
  ALTERNATIVE,
  alternativeOf,
  type Alternative,
  type SchemeDefinition,
  type ScopedScheme,
} from '../contract/schemes.js';
import { invalidAuth } from '../errors/mistakes.js';
import type { AuthAlternative, PrincipalOf, ScopedAuthScheme } from './types.js';

/** Marks a function or namespace, so that boot refuses it where its result belongs. */
export function markUncalled<Target extends object>(target: Target): Target {
  return Object.defineProperty(target, ALTERNATIVE, { value: null });
}

/** Cast: the principal exists only in types, so the caller's signature supplies it. */
function toPublicValue(alternative: Alternative, members: object = {}): never {
  return Object.freeze({ ...members, [ALTERNATIVE]: alternative }) as never;
}

/** The `AuthScheme` for a definition. */
export function toScheme(scheme: SchemeDefinition): never {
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
export const anonymous: AuthAlternative<undefined> = toPublicValue({ members: [], isTuple: false });

/**
 * Needs every one of these schemes. The principal is the tuple of theirs.
 *
 * @example
 * const schema = { auth: auth.all(Partner, Customer.scopes('orders')) };
 */
export function all<Schemes extends readonly [ScopedAuthScheme, ...ScopedAuthScheme[]]>(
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

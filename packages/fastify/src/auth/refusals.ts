import type { FastifyReply } from 'fastify';
import type { SchemeDefinition, ScopedScheme } from '../contract/schemes.js';
import { problem } from '../problems/problem.js';

/** What RFC 6750 allows in the name of a scope. An app's roles may have other characters. */
const SCOPE_TOKEN = /^[\x21\x23-\x5B\x5D-\x7E]+$/;

/** The 401, with a challenge for each scheme. Only a refused token's has an error code. */
export function unauthorized(
  reply: FastifyReply,
  schemes: readonly SchemeDefinition[],
  isRefused: (scheme: SchemeDefinition) => boolean,
): Error {
  const refused = schemes.filter(isRefused);
  const challenges = schemes.map((scheme) =>
    scheme.hasErrorCodes && refused.includes(scheme)
      ? `${scheme.challenge}, error="invalid_token"`
      : scheme.challenge,
  );
  const detail =
    refused.length > 0 ? 'The credentials are not valid.' : 'Credentials are required.';
  return refusal(reply, 401, detail, challenges);
}

/** The 403 for good credentials that lack scopes. */
export function forbidden(reply: FastifyReply, lacking: readonly ScopedScheme[]): Error {
  const needed = new Set(lacking.flatMap(({ scopes }) => scopes));
  const detail = `The credentials need these scopes: ${[...needed].join(', ')}.`;
  const challenges = lacking.filter(({ scheme }) => scheme.hasErrorCodes).map(scopeChallenge);
  return refusal(reply, 403, detail, challenges);
}

function refusal(
  reply: FastifyReply,
  status: number,
  detail: string,
  challenges: readonly string[],
): Error {
  if (challenges.length === 0) return problem(status, detail);
  const headers = { 'www-authenticate': challenges.join(', ') };
  // Only Fastify's default error handler copies an error's headers; an app's own seldom does.
  reply.headers(headers);
  return problem(status, detail, { headers });
}

function scopeChallenge({ scheme, scopes }: ScopedScheme): string {
  const challenge = `${scheme.challenge}, error="insufficient_scope"`;
  const fitsHeader = scopes.every((scope) => SCOPE_TOKEN.test(scope));
  return fitsHeader ? `${challenge}, scope="${scopes.join(' ')}"` : challenge;
}

import { reflection } from '@stipule/core';
import type { FastifyReply, FastifyRequest, onRequestHookHandler } from 'fastify';
import { resumeRequest } from '../body/resume.js';
import type { RouteContract } from '../contract/contract.js';
import type { HookFactory } from '../contract/route-setup.js';
import type { SchemeDefinition } from '../contract/schemes.js';
import { invalidAuth } from '../errors/mistakes.js';
import { authenticate } from './authenticate.js';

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
    const schemes = security.alternatives.flatMap(({ members }) =>
      members.map((one) => one.scheme),
    );
    schemes.forEach(claimName);
    const hiddenKeys = undeclaredQueryKeys(schemes, contract);

    const admit = async (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
      const principal = await authenticate(request, reply, security);
      // Not a decorator: the app may have one of that name for its other routes.
      Object.assign(request, { principal });
      for (const key of hiddenKeys) Reflect.deleteProperty(Object(request.query) as object, key);
    };

    const onRequest: onRequestHookHandler = (request, reply, done) => {
      admit(request, reply).then(
        () => resumeRequest(reply, done),
        (thrown: unknown) => resumeRequest(reply, done, asHookError(thrown)),
      );
    };
    return { onRequest };
  };
}

/** Fastify takes a falsy error for success. Cast: it handles any other thrown value as an error. */
function asHookError(thrown: unknown): Error {
  return thrown ? (thrown as Error) : new Error(`Authentication threw ${String(thrown)}.`);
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

import type { FastifyError, FastifyReply } from 'fastify';
import { HttpError } from '../errors/http-error.js';
import { isPlainObject } from '../plain-object.js';
import { definitionOf, type ErrorDefinition } from '../problems/define-error.js';
import { isProblemError, type ProblemError } from '../problems/problem.js';
import { problemFor } from '../problems/to-problem.js';
import { validMembersOf } from '../problems/valid-members.js';
import { logBreach, routeOf } from './breach.js';
import type { Sender } from './decide.js';
import type { GuardedRoute } from './outgoing.js';
import { decodeJson, isProblemShaped } from './repair.js';

/** The codes with which Fastify and @fastify/compress refuse a body. */
const BODY_REFUSAL = /^FST_(?:ERR_CTP_|ERR_ROUTE_MISSING_CONTENT|CP_ERR_)/;

/** The last error from `problem()` or `defineError()` that was thrown on each reply. */
const thrownOn = new WeakMap<FastifyReply, ProblemError>();

/**
 * Sets an error's headers and logs what is wrong with it, once, before any error handler runs: an
 * app's own handler would do neither.
 */
export function noteThrown(reply: FastifyReply, route: GuardedRoute, error: ProblemError): void {
  if (thrownOn.get(reply) === error) return;
  thrownOn.set(reply, error);
  for (const [name, value] of Object.entries(error.headers ?? {})) {
    // The default handler sets them all again, and cookies would add up.
    if (name.toLowerCase() !== 'set-cookie') reply.header(name, value);
  }
  const definition = definitionOf(error);
  if (definition === undefined) return;
  if (!route.errors.includes(definition)) {
    const line = { route: routeOf(reply), status: definition.status, code: definition.name };
    reply.log.warn(line, 'undeclared error: add it to schema.errors');
  }
  const { issues } = validMembersOf(definition.fieldsSchema, Reflect.get(error, 'fields'));
  if (issues.length > 0) logBreach(reply, definition.status, issues);
}

/** The problem that a payload with an error status stands for, whatever the route declares. */
export function problemIn(
  reply: FastifyReply,
  route: GuardedRoute,
  sender: Sender,
  payload: unknown,
): object | undefined {
  const status = reply.statusCode;
  if (payload instanceof Error) {
    const isProblem =
      payload instanceof HttpError || isProblemError(payload) || isRefusal(route, payload, status);
    return isProblem ? problemFor(payload, status) : undefined;
  }
  if (sender === 'defaultHandler' || !isPlainObject(payload)) return undefined;
  const { settings, internals } = route.app;
  if (
    settings.strict &&
    payload.statusCode === 404 &&
    internals.hasDefaultNotFound(reply.request)
  ) {
    return problemFor(payload, status);
  }
  if (!isProblemShaped(payload, status)) return undefined;
  const definition = [definitionOf(thrownOn.get(reply)), ...route.errors].find(
    (one) => one?.status === status && one.name === payload.code && one.type === payload.type,
  );
  return definition && checkErrorBody(definition, payload);
}

/** Whether Fastify, or a plugin, has refused the request of a route that Stipule validates. */
function isRefusal(route: GuardedRoute, error: Partial<FastifyError>, status: number): boolean {
  if (!route.validatesRequest || status >= 500) return false;
  return Array.isArray(error.validation) || BODY_REFUSAL.test(String(error.code));
}

/** The body of a defined error that is sent as an object, as `toProblem` gave it or changed. */
function checkErrorBody({ bodySchema }: ErrorDefinition, body: Record<string, unknown>): object {
  const { members } = validMembersOf(bodySchema, decodeJson(bodySchema, body));
  return typeof body.instance === 'string' ? { ...members, instance: body.instance } : members;
}

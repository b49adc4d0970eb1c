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
import { parseJsonBody } from './payload.js';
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
  if (sender === 'defaultHandler') return undefined;
  if (isDefaultNotFound(reply, route, payload)) return notFoundProblem(reply, status);

  const thrown = definitionOf(thrownOn.get(reply));
  const definitions = [thrown ?? [], route.errors].flat().filter((one) => one.status === status);
  if (definitions.length === 0) return undefined;
  const body = parseJsonBody(payload) ?? payload;
  if (!isProblemShaped(body, status)) return undefined;
  const definition = definitions.find(({ name, type }) => name === body.code && type === body.type);
  return definition && checkErrorBody(definition, body);
}

/** Whether the payload is Fastify's own answer to an unknown path, which `strict` replaces. */
function isDefaultNotFound(reply: FastifyReply, { app }: GuardedRoute, payload: unknown): boolean {
  if (!app.settings.strict || !isPlainObject(payload) || payload.statusCode !== 404) return false;
  return app.internals.hasDefaultNotFound(reply.request);
}

/** Fastify's message has the whole URL. A query, after `?` or `;`, may hold an API key. */
function notFoundProblem({ request }: FastifyReply, status: number): object {
  const [path] = request.url.split(/[?;#]/, 1);
  return problemFor({ message: `Route ${request.method}:${path} not found` }, status);
}

/** Whether Fastify, or a plugin, has refused the request of a route that Stipule validates. */
function isRefusal(route: GuardedRoute, error: Partial<FastifyError>, status: number): boolean {
  if (!route.validatesRequest || status >= 500) return false;
  return Array.isArray(error.validation) || BODY_REFUSAL.test(String(error.code));
}

/** The body of a defined error that the app sends itself, as `toProblem` gave it or changed. */
function checkErrorBody({ bodySchema }: ErrorDefinition, body: Record<string, unknown>): object {
  const { members } = validMembersOf(bodySchema, decodeJson(bodySchema, body));
  return typeof body.instance === 'string' ? { ...members, instance: body.instance } : members;
}

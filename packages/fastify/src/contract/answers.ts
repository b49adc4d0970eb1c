import * as Schema from '@stipule/core';
import type { RouteOptions } from 'fastify';
import { MULTIPART_TYPE, PROBLEM_TYPE } from '../media-type.js';
import type { ErrorDefinition } from '../problems/define-error.js';
import { Problem } from '../schemas/problem.js';
import type { Settings } from '../settings.js';
import {
  findResponse,
  isOwn,
  readResponse,
  type Content,
  validatesRequest,
  type ResponseContract,
  type RouteContract,
} from './contract.js';
import { contractOf, hasOwnErrorHandler } from './declared.js';

/** What Fastify's default error handler sends on a route that Stipule does not validate. */
const FASTIFY_ERROR = {
  type: 'object',
  required: ['statusCode', 'error', 'message'],
  properties: {
    statusCode: { type: 'integer' },
    code: { type: 'string' },
    error: { type: 'string' },
    message: { type: 'string' },
  },
};

/** The settings that decide how a request is refused. */
export type RefusalSettings = Pick<Settings, 'errorSchema' | 'strict' | 'validationStatus'>;

/** A status with which a request can be refused before the handler runs. */
interface Refusal {
  readonly status: number;
  readonly description: string;
  /** Whether the default error handler answers it with a problem, and not in Fastify's form. */
  readonly isProblem: boolean;
  readonly headers?: ResponseContract['headers'];
}

const CHALLENGE = { 'WWW-Authenticate': { type: 'string' } };

/** Every response of a route: those it declares, its refusals, and the errors that it lists. */
export function responsesOf(route: RouteOptions, settings: RefusalSettings): ResponseContract[] {
  const contract = contractOf(route);
  const responses = new Map(contract.responses.map((response) => [response.status, response]));

  for (const refusal of refusalsOf(contract, settings)) {
    const { description, isProblem, headers } = refusal;
    const status = String(refusal.status);
    const declared = responses.get(status);
    if (declared === undefined) {
      const range = responses.get('4xx') ?? responses.get('default');
      // Fastify writes its own errors through a route's JSON Schema for 4xx or default.
      if (!isProblem && range !== undefined) continue;
      const body = settings.errorSchema ?? (isProblem ? Problem : FASTIFY_ERROR);
      // The app's error handler is held to the range, and may also hand the error on.
      const added =
        range !== undefined && hasOwnErrorHandler(route)
          ? withProblem(range)
          : readResponse(status, body);
      responses.set(status, withHeaders({ ...added, status, description }, headers));
    } else if (isProblem && !hasOwnErrorHandler(route)) {
      responses.set(status, withHeaders(withProblem(declared), headers));
    }
  }

  const { errors } = contract;
  for (const status of new Set(errors.map((error) => error.status))) {
    const listed = errors.filter((error) => error.status === status);
    const known = responses.get(String(status)) ?? handledResponseOf(route, status, settings);
    responses.set(String(status), withErrors(known, status, listed));
  }
  return [...responses.values()];
}

/** What the app's error handler may send in place of a listed error's problem. */
function handledResponseOf(
  route: RouteOptions,
  status: number,
  { errorSchema }: RefusalSettings,
): ResponseContract | undefined {
  if (!hasOwnErrorHandler(route)) return undefined;
  const range = findResponse(contractOf(route).responses, status);
  if (range !== undefined) return { ...range, status: String(status) };
  return errorSchema === undefined ? undefined : readResponse(String(status), errorSchema);
}

function refusalsOf(contract: RouteContract, settings: RefusalSettings): Refusal[] {
  const { bodies, security } = contract;
  const isProblem = settings.strict || validatesRequest(contract);
  const refusals = invalidRequestsOf(contract, settings).map(([status, description]): Refusal => ({
    status,
    description,
    isProblem,
  }));
  if (security?.refusals.includes(401)) {
    const description = 'The credential is missing or was refused.';
    refusals.push({ status: 401, description, isProblem: true, headers: CHALLENGE });
  }
  if (security?.refusals.includes(403)) {
    refusals.push({ status: 403, description: 'The credential lacks a scope.', isProblem: true });
  }
  if (bodies.some(({ kind, mediaType }) => kind === 'stipule' && mediaType === MULTIPART_TYPE)) {
    const description = 'A part is too large, or there are too many.';
    refusals.push({ status: 413, description, isProblem });
  }
  if (bodies.length > 0) {
    const description = 'The media type of the body is not accepted.';
    refusals.push({ status: 415, description, isProblem });
  }
  return refusals;
}

function invalidRequestsOf(
  contract: RouteContract,
  { validationStatus }: RefusalSettings,
): [status: number, description: string][] {
  const schemas = [...contract.bodies, ...Object.values(contract.parts)];
  const description = 'The request is not valid.';
  if (schemas.length === 0) return [];
  if (validationStatus === 400 || !validatesRequest(contract)) return [[400, description]];
  const statuses: [number, string][] = [[validationStatus, description]];
  // Fastify answers for the parts that have another kind of schema, and always with a 400.
  if (!schemas.every(isOwn)) statuses.push([400, description]);
  else if (contract.bodies.length > 0) statuses.push([400, 'The body cannot be read.']);
  return statuses;
}

function withHeaders(response: ResponseContract, added: Refusal['headers']): ResponseContract {
  if (added === undefined) return response;
  const own = new Set(Object.keys(response.headers ?? {}).map((name) => name.toLowerCase()));
  const missing = Object.entries(added).filter(([name]) => !own.has(name.toLowerCase()));
  if (missing.length === 0) return response;
  return { ...response, headers: { ...response.headers, ...Object.fromEntries(missing) } };
}

function withErrors(
  response: ResponseContract | undefined,
  status: number,
  errors: readonly ErrorDefinition[],
): ResponseContract {
  const titles = errors.map(({ title }) => title);
  const description = [response?.description ?? [], titles].flat().join('\n\n');
  const base = { status: String(status), contents: [], isBare: false, ...response, description };
  return withProblems(
    base,
    errors.map(({ bodySchema }) => bodySchema),
  );
}

function withProblem(response: ResponseContract): ResponseContract {
  return response.contents.some(isProblemContent) ? response : withProblems(response, [Problem]);
}

/** Adds bodies under `application/problem+json`, in one union with any that is there. */
function withProblems(response: ResponseContract, bodies: Schema.Validator[]): ResponseContract {
  const own = response.contents.find(isProblemContent);
  // A JSON Schema cannot join the union, so `Problem` stands in for it.
  const members =
    own === undefined ? bodies : [...bodies, own.kind === 'stipule' ? own.schema : Problem];
  const [first, second] = members;
  const content: Content = {
    kind: 'stipule',
    mediaType: PROBLEM_TYPE,
    contentType: PROBLEM_TYPE,
    details: own?.details,
    schema: first !== undefined && second === undefined ? first : Schema.union(members),
  };
  return { ...response, contents: [...response.contents.filter((one) => one !== own), content] };
}

function isProblemContent({ mediaType }: Content): boolean {
  return mediaType === PROBLEM_TYPE;
}

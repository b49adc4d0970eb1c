import type { RouteOptions } from 'fastify';
import { MULTIPART_TYPE, PROBLEM_TYPE } from '../media-type.js';
import { Problem } from '../schemas/problem.js';
import {
  readResponse,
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

/** Every response of a route: those it declares, and the refusals that validation adds. */
export function answersOf(route: RouteOptions, errorSchema?: unknown): ResponseContract[] {
  const contract = contractOf(route);
  const answers = new Map(contract.responses.map((answer) => [answer.status, answer]));
  const sendsProblems = validatesRequest(contract);
  const format = errorSchema ?? (sendsProblems ? Problem : FASTIFY_ERROR);

  for (const [status, description] of refusalsOf(contract)) {
    const declared = answers.get(status);
    if (declared === undefined) {
      // Fastify writes its own errors through a route's JSON Schema for 4xx or default.
      if (!sendsProblems && (answers.has('4xx') || answers.has('default'))) continue;
      answers.set(status, { ...readResponse(status, format), description });
    } else if (sendsProblems && !hasOwnErrorHandler(route)) {
      answers.set(status, withProblem(declared));
    }
  }
  return [...answers.values()];
}

function refusalsOf({ parts, bodies }: RouteContract): [status: string, description: string][] {
  const refusals: [string, string][] = [];
  if (bodies.length > 0 || Object.keys(parts).length > 0) {
    refusals.push(['400', 'The request is not valid.']);
  }
  if (bodies.some(({ kind, mediaType }) => kind === 'stipule' && mediaType === MULTIPART_TYPE)) {
    refusals.push(['413', 'A part is too large, or there are too many.']);
  }
  if (bodies.length > 0) refusals.push(['415', 'The media type of the body is not accepted.']);
  return refusals;
}

/** Without an error handler a refusal is a problem, whatever else the handler sends. */
function withProblem(declared: ResponseContract): ResponseContract {
  if (declared.contents.some(({ mediaType }) => mediaType === PROBLEM_TYPE)) return declared;
  const { contents } = readResponse(declared.status, Problem);
  return { ...declared, contents: [...declared.contents, ...contents] };
}

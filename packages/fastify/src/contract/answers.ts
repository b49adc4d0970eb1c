/* Every answer that a route can give, for the document: what it declares, and the problems. */
import * as Schema from '@stipule/core';
import { getOpenAPI, OpenAPI } from '@stipule/openapi';
import type { RouteOptions } from 'fastify';
import { MULTIPART_TYPE, PROBLEM_TYPE } from '../media-type.js';
import { Problem } from '../schemas/problem.js';
import type { Settings } from '../settings.js';
import {
  findResponse,
  isOwn,
  readResponse,
  usesStipule,
  validatesRequest,
  type Content,
  type ResponseContract,
  type RouteContract,
} from './contract.js';
import { contractOf } from './declared.js';

/** The settings that decide how an error is answered. */
export type AnswerSettings = Pick<Settings, 'errorSchema' | 'strict' | 'validationStatus'>;

/** A status that a route can answer without declaring it in `schema.response`. */
interface ImpliedStatus {
  readonly status: number;
  readonly description: string;
  readonly headers?: ResponseContract['headers'];
}

/** What Fastify's default error handler sends. */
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

const ANY_BODY = { content: { '*/*': { schema: {} } } };
const NO_BODY: ResponseContract = { status: 'default', contents: [], isBare: false };
const CHALLENGE = { 'WWW-Authenticate': { type: 'string' } };

/** Stands in for `Problem` where the app's `errorSchema` has taken that name. */
let renamedProblem: Schema.Validator | undefined;

let problemWithoutCode: Schema.Validator | undefined;

/** The responses that the document lists for a route. */
export function responsesOf(route: RouteOptions, settings: AnswerSettings): ResponseContract[] {
  const contract = contractOf(route);
  const sendsProblems = settings.strict || usesStipule(contract);
  const errorBody = settings.errorSchema ?? (sendsProblems ? undefined : FASTIFY_ERROR);
  const undeclared = errorBody === undefined ? NO_BODY : readResponse('default', errorBody);
  const responses = new Map(contract.responses.map((response) => [response.status, response]));

  for (const { status, description, headers } of rejectionsOf(contract, settings)) {
    const key = String(status);
    const covering = findResponse(contract.responses, status) ?? undeclared;
    const response = covering.status === key ? covering : { ...covering, status: key, description };
    responses.set(key, withHeaders(response, headers));
  }

  for (const { status, title } of contract.errors) {
    const key = String(status);
    const known = responses.get(key);
    const description = known?.description ? `${known.description}\n\n${title}` : title;
    const covering = known ?? findResponse(contract.responses, status) ?? undeclared;
    responses.set(key, { ...covering, status: key, description });
  }

  if (!responses.has('default')) {
    // Error responses alone would read as if the route could never succeed.
    const isOpen = !contract.responses.some(({ status }) => status.startsWith('2'));
    const description = isOpen ? 'Any other answer' : 'An error';
    responses.set('default', {
      ...(isOpen ? readResponse('default', ANY_BODY) : undeclared),
      description,
    });
  }

  if (!sendsProblems) return [...responses.values()];
  const plain = plainProblemFor(settings);
  return [...responses.values()].map((response) =>
    /^(?:4|5|default)/.test(response.status) ? withProblems(response, contract, plain) : response,
  );
}

function plainProblemFor({ errorSchema }: AnswerSettings): Schema.Validator {
  if (errorSchema === Problem || !Schema.reflection.isSchema(errorSchema)) return Problem;
  if (getOpenAPI(errorSchema).name !== 'Problem') return Problem;
  return (renamedProblem ??= Schema.plugin(Problem, OpenAPI({ name: 'StipuleProblem' })));
}

/** The statuses with which a request can be rejected before the handler runs. */
function rejectionsOf(contract: RouteContract, settings: AnswerSettings): ImpliedStatus[] {
  const { bodies, security } = contract;
  const rejections = invalidRequestsOf(contract, settings);
  if (security?.refusals.includes(401)) {
    const description = 'The credential is missing or was refused.';
    rejections.push({ status: 401, description, headers: CHALLENGE });
  }
  if (security?.refusals.includes(403)) {
    rejections.push({ status: 403, description: 'The credential lacks a scope.' });
  }
  if (bodies.some(({ kind, mediaType }) => kind === 'stipule' && mediaType === MULTIPART_TYPE)) {
    rejections.push({ status: 413, description: 'A part is too large, or there are too many.' });
  }
  if (bodies.length > 0) {
    rejections.push({ status: 415, description: 'The media type of the body is not accepted.' });
  }
  return rejections;
}

function invalidRequestsOf(
  contract: RouteContract,
  { validationStatus }: AnswerSettings,
): ImpliedStatus[] {
  const schemas = [...contract.bodies, ...Object.values(contract.parts)];
  if (schemas.length === 0) return [];
  const invalid = { status: 400, description: 'The request is not valid.' };
  if (validationStatus === 400 || !validatesRequest(contract)) return [invalid];
  const statuses = [{ ...invalid, status: validationStatus as number }];
  // Fastify answers for the parts that have another kind of schema, and always with a 400.
  if (!schemas.every(isOwn)) statuses.push(invalid);
  else if (contract.bodies.length > 0) {
    statuses.push({ status: 400, description: 'The body cannot be read.' });
  }
  return statuses;
}

function withHeaders(
  response: ResponseContract,
  added: ImpliedStatus['headers'] = {},
): ResponseContract {
  const own = new Set(Object.keys(response.headers ?? {}).map((name) => name.toLowerCase()));
  const missing = Object.entries(added).filter(([name]) => !own.has(name.toLowerCase()));
  if (missing.length === 0) return response;
  return { ...response, headers: { ...response.headers, ...Object.fromEntries(missing) } };
}

/** Any error status can be answered with a plain problem, or with an error listed for it. */
function withProblems(
  response: ResponseContract,
  { errors }: RouteContract,
  plain: Schema.Validator,
): ResponseContract {
  const own = response.contents.find(({ mediaType }) => mediaType === PROBLEM_TYPE);
  const members = new Set<Schema.Validator>();
  for (const { status, bodySchema } of errors) {
    if (String(status) === response.status) members.add(bodySchema);
  }
  const other = members.size === 0 ? plain : getProblemWithoutCode();
  // A JSON Schema cannot join the union, so `Problem` stands in for it.
  if (own?.kind === 'stipule') members.add(own.schema);
  members.delete(plain);
  const problems: Content = {
    kind: 'stipule',
    mediaType: PROBLEM_TYPE,
    contentType: PROBLEM_TYPE,
    details: own?.details,
    schema: members.size === 0 ? plain : Schema.union([...members, other]),
  };
  return { ...response, contents: [...response.contents.filter((one) => one !== own), problems] };
}

/** Beside listed errors, a plain problem must mention `code`, or no client could narrow by it. */
function getProblemWithoutCode(): Schema.Validator {
  const code = Schema.literal(null, { optional: true, detail: 'Never present.' });
  const description = 'A problem that is none of the errors listed for its status.';
  return (problemWithoutCode ??= Schema.plugin(
    Schema.extend(Problem, { code }),
    OpenAPI({ name: 'ProblemWithoutCode', description }),
  ));
}

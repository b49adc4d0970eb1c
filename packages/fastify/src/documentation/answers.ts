/* Every answer that a route can give, for the document: what it declares, and the problems. */
import * as Schema from '@stipule/core';
import { entryIn, writeProperty } from '@stipule/core/internal';
import { getOpenAPI, OpenAPI, type OperationResponse } from '@stipule/openapi';
import {
  type Content,
  findResponse,
  isOwn,
  readResponse,
  type ResponseContract,
  type RouteContract,
  usesStipule,
  validatesRequest,
} from '../contract/contract.js';
import { MULTIPART_TYPE, PROBLEM_TYPE } from '../media-type.js';
import { Problem } from '../schemas/problem.js';
import type { Settings } from '../settings.js';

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

/** Stands in for `Problem` where the app's `errorSchema` has taken that name. */
let renamedProblem: Schema.Validator | undefined;

let problemWithoutCode: Schema.Validator | undefined;

/** The responses that are only a plain problem, by description. Operations share these objects. */
const plainResponses = new Map<string | undefined, OperationResponse>();

/** A route's responses by status, each as `describe` gives it. */
export function responsesOf(
  contract: RouteContract,
  settings: Settings,
  method: string,
  describe: (response: ResponseContract) => OperationResponse,
): Record<string, OperationResponse> {
  const { responses, errors } = contract;
  const sendsProblems = settings.strict || usesStipule(contract);
  const undeclared =
    settings.errorResponse ?? (sendsProblems ? NO_BODY : readResponse('default', FASTIFY_ERROR));
  // Error responses alone would read as if the route could never succeed.
  const isOpen = !responses.some(({ status }) => status.startsWith('2'));
  const reasons = rejectionsOf(contract, settings);
  reasons.set('default', isOpen ? 'Any other answer' : 'An error');

  const responseFor = (status: string): OperationResponse => {
    const own = responses.find((response) => response.status === status);
    const other = isOpen && status === 'default' ? readResponse(status, ANY_BODY) : undeclared;
    const covering = own ?? findResponse(responses, Number(status)) ?? other;
    const listed = errors.filter((error) => String(error.status) === status);
    let { headers, contents } = covering;
    let description = own ? own.description : reasons.get(status);
    for (const { title } of listed) {
      description = description ? `${description}\n\n${title}` : title;
    }
    if (status === '401' && reasons.has(status)) headers = withChallenge(headers);
    if (covering === NO_BODY && listed.length === 0 && !headers && method !== 'HEAD') {
      const make = (): OperationResponse => ({ description, content: { [PROBLEM_TYPE]: Problem } });
      return entryIn(plainResponses, description, make);
    }
    if (sendsProblems && /^(?:4|5|default)/.test(status)) {
      contents = withProblems(contents, listed, plainProblemFor(settings));
    }
    return describe({ ...covering, status, description, headers, contents });
  };

  const described: Record<string, OperationResponse> = {};
  const declared = [...responses, ...errors].map(({ status }) => String(status));
  for (const status of new Set([...declared, ...reasons.keys()])) {
    // Plain assignment would make V8 store the key 400 in an array of 400 slots.
    writeProperty(described, status, responseFor(status));
  }
  return described;
}

function plainProblemFor({ errorResponse }: Settings): Schema.Validator {
  const takesName = ({ kind, schema }: Content): boolean =>
    kind === 'stipule' && schema !== Problem && getOpenAPI(schema).name === 'Problem';
  if (!errorResponse?.contents.some(takesName)) return Problem;
  return (renamedProblem ??= Schema.plugin(Problem, OpenAPI({ name: 'StipuleProblem' })));
}

/** The statuses with which a request can be rejected before the handler runs, and why. */
function rejectionsOf(contract: RouteContract, settings: Settings): Map<string, string> {
  const { parts, bodies, security } = contract;
  const rejections = new Map<string, string>();
  const invalid = 'The request is not valid.';
  if (bodies.length > 0) {
    rejections.set('400', 'The body cannot be read.');
    rejections.set('415', 'The media type of the body is not accepted.');
  }
  if (validatesRequest(contract)) rejections.set(String(settings.validationStatus), invalid);
  // Fastify answers for the parts that have another kind of schema, and always with a 400.
  if (![...bodies, ...Object.values(parts)].every(isOwn)) rejections.set('400', invalid);
  for (const { scopes } of security?.alternatives.flatMap(({ members }) => members) ?? []) {
    rejections.set('401', 'The credential is missing or was refused.');
    if (scopes.length > 0) rejections.set('403', 'The credential lacks a scope.');
  }
  if (bodies.some(({ kind, mediaType }) => kind === 'stipule' && mediaType === MULTIPART_TYPE)) {
    rejections.set('413', 'A part is too large, or there are too many.');
  }
  return rejections;
}

function withChallenge(headers: ResponseContract['headers'] = {}): typeof headers {
  const isDeclared = Object.keys(headers).some((name) => name.toLowerCase() === 'www-authenticate');
  return isDeclared ? headers : { ...headers, 'WWW-Authenticate': { type: 'string' } };
}

/** Any error status can be answered with a plain problem, or with an error listed for it. */
function withProblems(
  contents: readonly Content[],
  listed: RouteContract['errors'],
  plain: Schema.Validator,
): Content[] {
  const own = contents.find(({ mediaType }) => mediaType === PROBLEM_TYPE);
  const members = listed.map(({ bodySchema }) => bodySchema);
  // A JSON Schema cannot join the union, so `Problem` stands in for it.
  if (own?.kind === 'stipule' && own.schema !== plain) members.push(own.schema);
  const other = listed.length === 0 ? plain : getProblemWithoutCode();
  const problems: Content = {
    kind: 'stipule',
    mediaType: PROBLEM_TYPE,
    contentType: PROBLEM_TYPE,
    details: own?.details,
    schema: members.length === 0 ? plain : Schema.union([...new Set(members), other]),
  };
  return [...contents.filter((one) => one !== own), problems];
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

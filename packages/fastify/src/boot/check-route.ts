import { reflection, StipuleError, type Validator } from '@stipule/core';
import { toNode, verifiedRoot } from '@stipule/core/internal';
import type { FastifyInstance, RouteOptions } from 'fastify';
import { locationOf } from '../body/route-body.js';
import {
  isEnforced,
  isOwn,
  requestSchemasOf,
  validatesRequest,
  type Content,
  type ResponseContract,
  type RouteContract,
} from '../contract/contract.js';
import { checkSameCopy } from '../contract/misplaced.js';
import { invalidRoute, withErrorContext } from '../errors/mistakes.js';
import { pathParameters } from '../route-path.js';
import { isMarked, type NodeChecker } from '../schemas/check-nodes.js';
import { checkContextRefs } from './check-refs.js';
import { checkTextCarries } from './check-text.js';

/** A route that uses Stipule, as it was declared. */
export interface DeclaredRoute {
  readonly options: RouteOptions;
  /** Fastify changes `options.url` when it adds the same route with a trailing slash. */
  readonly url: string;
  /** As messages name it: `GET /users/:id`. */
  readonly name: string;
  /** The context that declared it. */
  readonly server: FastifyInstance;
  readonly contract: RouteContract;
}

/** Throws a coded error for the first mistake in a route's schemas. It generates no code. */
export function checkRoute(route: DeclaredRoute, nodes: NodeChecker): void {
  const { options, url, contract } = route;
  checkCompilers(options, contract);
  for (const { part, schema, mediaType } of requestSchemasOf(contract)) {
    withErrorContext(part, () => {
      verifiedRoot(toNode(schema, 'verify'), 'readOnly');
      checkContextRefs(schema, part, route);
      const location = part === 'body' ? locationOf(mediaType) : part;
      nodes.checkRequest(schema, location === 'multipart');
      if (location !== undefined) checkTextCarries(schema, location);
      if (part === 'params') checkParams(schema, url);
    });
  }
  for (const response of contract.responses) {
    withErrorContext(`response ${response.status}`, () => checkResponse(response, nodes));
  }
  for (const error of contract.errors) {
    withErrorContext(`error ${error.name}`, () => checkResponseSchema(error.bodySchema, nodes));
  }
}

/** Throws for the first mistake in the schemas of one response. */
export function checkResponse(response: ResponseContract, nodes: NodeChecker): void {
  if (!isEnforced(response)) return;
  for (const content of response.contents) checkResponseContent(content, nodes);
  checkSameCopy(response.headers);
  for (const header of Object.values(response.headers ?? {})) {
    checkSameCopy(header);
    if (reflection.isSchema(header)) nodes.checkResponse(header);
  }
}

function checkResponseSchema(schema: Validator, nodes: NodeChecker): void {
  verifiedRoot(toNode(schema, 'verify'), 'writeOnly');
  nodes.checkResponse(schema);
}

function checkResponseContent({ kind, schema, mediaType }: Content, nodes: NodeChecker): void {
  if (kind === 'stipule' || kind === 'stream') {
    checkResponseSchema(schema, nodes);
  } else if (kind === 'foreign' && mediaType.endsWith('/*') && mediaType !== '*/*') {
    throw invalidRoute(
      `Fastify never applies a JSON Schema under ${mediaType}, so every field would be sent. ` +
        'Name the media type in full.',
    );
  }
}

/** Refuses a compiler in the route's own options that would get nothing to compile. */
function checkCompilers(route: RouteOptions, contract: RouteContract): void {
  const { parts, bodies, responses } = contract;
  if (route.validatorCompiler !== undefined && validatesRequest(contract)) {
    if ([...Object.values(parts), ...bodies].every(isOwn)) {
      throw compilerConflict('validatorCompiler');
    }
  }
  if (route.serializerCompiler !== undefined && responses.length > 0) {
    if (responses.every(isEnforced)) throw compilerConflict('serializerCompiler');
  }
}

function compilerConflict(option: string): StipuleError {
  return new StipuleError(
    'STIPULE_COMPILER_CONFLICT',
    `It has a ${option} of its own, which cannot read Stipule schemas. Remove that option.`,
  );
}

function checkParams(schema: Validator, url: string): void {
  const inPath = pathParameters(url);
  const fields = reflection.getFields(schema);
  for (const [name] of fields) {
    if (inPath.some((parameter) => parameter.name === name)) continue;
    const names = inPath.map((parameter) => parameter.name).join(', ') || 'none';
    throw mismatch(
      `"${name}" is not in the path, whose parameters are: ${names}. ` +
        `Rename it, or write :${name} in the path.`,
    );
  }
  for (const { name, optional } of inPath) {
    const variants = fields.filter(([fieldName]) => fieldName === name);
    if (variants.length === 0 && !takesAnyName(schema)) {
      throw mismatch(`The path has "${name}", which the handler would never get. Declare it.`);
    }
    if (variants.some(([, field]) => isMarked(field, 'readOnly'))) {
      throw mismatch(
        `"${name}" is readOnly, so the handler would never get it. Declare it without that option.`,
      );
    }
    if (optional && variants.some(([, field]) => !reflection.acceptsAbsent(field))) {
      throw mismatch(`"${name}" is optional in the path. Give it optional: true, or a default.`);
    }
  }
}

function takesAnyName(schema: Validator): boolean {
  if (reflection.getUnnamedFields(schema).length > 0) return true;
  return reflection.getConcrete(schema).some((one) => reflection.getLayout(one) !== 'object');
}

function mismatch(message: string): StipuleError {
  return new StipuleError('STIPULE_PARAMS_MISMATCH', message);
}

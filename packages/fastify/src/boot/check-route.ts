import { reflection, StipuleError, verify, type Validator } from '@stipule/core';
import { getOpenAPI } from '@stipule/openapi';
import type { RouteOptions } from 'fastify';
import { locationOf } from '../body/route-body.js';
import {
  isEnforced,
  isOwn,
  requestSchemasOf,
  validatesRequest,
  type Content,
  type RouteContract,
} from '../contract/contract.js';
import { checkSameCopy } from '../contract/misplaced.js';
import { withErrorContext } from '../errors/error-context.js';
import { invalidRoute } from '../errors/mistakes.js';
import { pathParameters } from '../route-path.js';
import { binaryTypeOf, empty, isEmpty } from '../schemas/raw-bodies.js';
import { streamOf } from '../schemas/stream.js';
import { isUpload } from '../schemas/upload.js';
import { checkTextCarries } from './check-text.js';

/** A route that uses Stipule, as it was declared. */
export interface DeclaredRoute {
  readonly options: RouteOptions;
  /** Fastify changes `options.url` when it adds the same route with a trailing slash. */
  readonly url: string;
  /** As messages name it: `GET /users/:id`. */
  readonly name: string;
  readonly contract: RouteContract;
}

/** Throws a coded error for the first mistake in a route's schemas. It generates no code. */
export function checkRoute({ options, url, contract }: DeclaredRoute, nodes: NodeChecker): void {
  checkCompilers(options, contract);
  for (const { part, schema, mediaType } of requestSchemasOf(contract)) {
    withErrorContext(part, () => {
      verify(schema);
      const location = part === 'body' ? locationOf(mediaType) : part;
      nodes.checkRequest(schema, location === 'multipart');
      if (location !== undefined) checkTextCarries(schema, location);
      if (part === 'params') checkParams(schema, url);
    });
  }
  for (const response of contract.responses) {
    if (!isEnforced(response)) continue;
    withErrorContext(`response ${response.status}`, () => {
      for (const content of response.contents) checkResponseContent(content, nodes);
      if (response.headers) {
        [response.headers, ...Object.values(response.headers)].forEach(checkSameCopy);
      }
    });
  }
  for (const error of contract.errors) {
    withErrorContext(`error ${error.name}`, () => checkResponseSchema(error.bodySchema, nodes));
  }
}

function checkResponseSchema(schema: Validator, nodes: NodeChecker): void {
  verify(schema);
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

/** The module of the kinds that this package defines: uploads, raw bodies and streams. */
const HTTP_MODULE = reflection.getValidatorModule(empty());

/** In a large model, the path to a field can have thousands of keys. */
const LONGEST_PATH = 120;

/** A quick search that spares nearly every route the walk, which also works out the fields' names. */
const needsCheck = reflection.createSearch((node) => {
  const { readOnly, writeOnly } = getOpenAPI(node);
  return (
    readOnly === true || writeOnly === true || isHttpKind(node) || !reflection.hasJsonForm(node)
  );
});

/** Checks every schema inside those of an app's routes. One that routes share is entered once. */
export class NodeChecker {
  readonly #inRequests = new Set<Validator>();
  readonly #inMultipart = new Set<Validator>();
  readonly #inResponses = new Set<Validator>();

  /** Throws for what no request can or should send. */
  checkRequest(schema: Validator, isMultipart: boolean): void {
    if (!needsCheck(schema) || binaryTypeOf(schema) !== undefined) return;
    const visit = (node: Validator, name: string): void => {
      if (isHttpKind(node)) checkHttpKindInRequest(node, name, isMultipart);
      if (name !== '' && getOpenAPI(node).readOnly === true && !reflection.acceptsAbsent(node)) {
        throw new StipuleError(
          'STIPULE_READ_ONLY_IN_REQUEST',
          `${subject(name)} is readOnly, yet required here. ${omitRemedy(name)}`,
        );
      }
    };
    reflection.walkValue(schema, visit, isMultipart ? this.#inMultipart : this.#inRequests);
  }

  /** Throws for what no response can or should carry. */
  checkResponse(schema: Validator): void {
    if (needsCheck(schema)) reflection.walkValue(schema, checkResponseNode, this.#inResponses);
  }
}

function checkHttpKindInRequest(node: Validator, name: string, isMultipart: boolean): void {
  if (isWholeBody(node)) {
    throw invalidRoute(
      `${subject(name)} is binary() or empty(), which stand only for a whole body or response. ` +
        'Use upload() for a file, or bytes() for base64.',
    );
  }
  if (streamOf(node) !== undefined) {
    throw invalidRoute(
      `${subject(name)} is events() or jsonLines(), which stand only for a response.`,
    );
  }
  if (!isMultipart && isUpload(node)) {
    throw new StipuleError(
      'STIPULE_NOT_TEXT',
      `${subject(name)} is an upload(), which only a multipart body can carry. ` +
        'Write body: multipart(nested({ ... })).',
    );
  }
}

function checkResponseNode(node: Validator, name: string): void {
  if (getOpenAPI(node).writeOnly === true) {
    throw new StipuleError(
      'STIPULE_WRITE_ONLY_IN_RESPONSE',
      `${subject(name)} is writeOnly, yet it would be sent. ${omitRemedy(name)}`,
    );
  }
  if (!reflection.hasJsonForm(node) || (isHttpKind(node) && isNeverJson(node))) {
    const kind = streamOf(node) ? 'a stream' : `${reflection.getValidatorName(node)}()`;
    throw new StipuleError(
      'STIPULE_RESPONSE_NOT_WRITABLE',
      `${subject(name)} is ${kind}, which has no form in JSON. Describe it with nested() or ` +
        'codec(); binary(), empty(), events() and jsonLines() stand only for a whole response.',
    );
  }
}

function isHttpKind(node: Validator): boolean {
  return reflection.getValidatorModule(node) === HTTP_MODULE;
}

function isNeverJson(node: Validator): boolean {
  return isUpload(node) || isWholeBody(node) || streamOf(node) !== undefined;
}

function isWholeBody(node: Validator): boolean {
  return binaryTypeOf(node) !== undefined || isEmpty(node);
}

/** `name` is the dotted path of a field, and empty for the root. */
function subject(name: string): string {
  if (name === '') return 'The schema';
  return name.length > LONGEST_PATH ? `"…${name.slice(-LONGEST_PATH)}"` : `"${name}"`;
}

function omitRemedy(name: string): string {
  return `Leave it out with omit(schema, ['${name.slice(name.lastIndexOf('.') + 1)}']).`;
}

import { reflection, StipuleError, type Validator } from '@stipule/core';
import { checkIsWritable } from '@stipule/openapi/internal';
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
import { binaryTypeOf, empty, isEmpty } from '../schemas/raw-bodies.js';
import { streamOf } from '../schemas/stream.js';
import { isUpload } from '../schemas/upload.js';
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

/** The module of the kinds that this package defines: uploads, raw bodies and streams. */
const HTTP_MODULE = reflection.getValidatorModule(empty());

/** In a large model, the path to a field can have thousands of keys. */
const LONGEST_PATH = 120;

/** These options of any kind decide whether it may stand in a request or a response. */
interface Marks {
  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;
  readonly replace?: unknown;
  readonly transforms?: readonly { readonly name?: string }[];
}

/** A quick search that spares nearly every route the walk, which also works out the fields' names. */
const needsCheck = reflection.createSearch(
  (node) => isHttpKind(node) || isAdapted(node) || !reflection.hasJsonForm(node) || mayMask(node),
);

/** Checks every schema inside those of an app's routes. One that routes share is entered once. */
export class NodeChecker {
  readonly #inRequests = new Set<Validator>();
  readonly #inMultipart = new Set<Validator>();
  readonly #inResponses = new Set<Validator>();

  /** Throws for what no request can send. */
  checkRequest(schema: Validator, isMultipart: boolean): void {
    if (binaryTypeOf(schema) !== undefined) return;
    const entered = isMultipart ? this.#inMultipart : this.#inRequests;
    checkNodes(schema, 'readOnly', entered, (node, name) => {
      if (isHttpKind(node)) checkHttpKindInRequest(node, name, isMultipart);
    });
  }

  /** Throws for what no response can or should carry. */
  checkResponse(schema: Validator): void {
    checkNodes(schema, 'writeOnly', this.#inResponses, checkResponseNode);
  }
}

/** Checks each node of a schema, but for the fields that do not travel in this direction. */
function checkNodes(
  schema: Validator,
  leftOut: 'readOnly' | 'writeOnly',
  entered: Set<Validator>,
  check: (node: Validator, name: string) => void,
): void {
  if (isMarked(schema, leftOut)) {
    throw invalidRoute(
      `The whole schema is ${leftOut}, so nothing is left of it. Mark its fields.`,
    );
  }
  if (!needsCheck(schema)) return;
  // The walk does not go into a schema that counts as entered.
  const visit = (node: Validator, name: string): unknown =>
    isMarked(node, leftOut) ? entered.add(node) : check(node, name);
  reflection.walkValue(schema, visit, entered);
}

function isMarked(schema: Validator, option: 'readOnly' | 'writeOnly'): boolean {
  return reflection.getLayers(schema).some((layer) => reflection.getOptions<Marks>(layer)[option]);
}

/** Whether the schema rewrites a value in a way that its author may count on to hide something. */
function mayMask(node: Validator): boolean {
  const { replace, transforms } = reflection.getOptions<Marks>(node);
  const isFreeForm = ({ name = 'replace' }: { name?: string }): boolean => name === 'replace';
  return replace !== undefined || transforms?.some(isFreeForm) === true;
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
      `${subject(name)} is events() or jsonLines(), which stand only for a whole body or response.`,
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
  if (isAdapted(node)) withErrorContext(subject(name), () => checkIsWritable(node));
  if (mayMask(node)) {
    throw new StipuleError(
      'STIPULE_RESPONSE_NOT_WRITABLE',
      `${subject(name)} has a transform or a replace, which does not run on a response. Use ` +
        'codec(schema, { decode, encode }), or give the response a schema without it.',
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

function isAdapted(node: Validator): boolean {
  return reflection.isValidator(node, 'imported.standard');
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

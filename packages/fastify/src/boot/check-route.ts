/* The checks of a route's schemas at `ready()`, when every `lazy` can be resolved. */
import { reflection, StipuleError, type Validator } from '@stipule/core';
import { type ContextRef, contextRefsOf, toNode, verifiedRoot } from '@stipule/core/internal';
import type { RouteOptions } from 'fastify';
import { checkNotBuffered, locationOf } from '../body/route-body.js';
import {
  isEnforced,
  isOwn,
  type ResponseContract,
  type RouteContract,
} from '../contract/contract.js';
import { invalidRoute, withErrorContext } from '../errors.js';
import { checkTextCarries } from '../fields/check.js';
import { pathParameters } from '../route-path.js';
import { checkNodes, isMarked, needsChecks, requestNeedsChecks } from '../schemas/check-nodes.js';
import { type Part, PARTS } from '../schemas/problem.js';
import type { RouteSetup } from '../settings.js';

/** Throws a coded error for the first mistake in a route's schemas. It generates no code. */
export function checkRoute(route: RouteSetup): void {
  const { options, url, contract } = route;
  checkCompilers(options, contract);
  if (contract.bodies.some(({ kind }) => kind === 'binary')) checkNotBuffered(route);
  for (const { part, schema, mediaType } of contract.requestSchemas) {
    withErrorContext(part, () => {
      const location = part === 'body' ? locationOf(mediaType) : part;
      if (requestNeedsChecks(schema)) {
        verifiedRoot(toNode(schema, 'verify'), 'readOnly');
        checkContextRefs(schema, part, route);
        checkNodes(schema, location === 'multipart' ? location : 'request');
      }
      if (location !== undefined) checkTextCarries(schema, location);
      if (part === 'params') checkParams(schema, url);
    });
  }
  for (const response of contract.responses) {
    withErrorContext(`response ${response.status}`, () => checkResponse(response));
  }
  for (const error of contract.errors) {
    withErrorContext(`error ${error.name}`, () => checkResponseSchema(error.bodySchema));
  }
}

export function checkResponse(response: ResponseContract): void {
  if (!isEnforced(response)) return;
  for (const { kind, schema, mediaType } of response.contents) {
    if (kind === 'stipule' || kind === 'stream') checkResponseSchema(schema);
    if (kind !== 'foreign' || !mediaType.endsWith('/*') || mediaType === '*/*') continue;
    throw invalidRoute(
      `Fastify never applies a JSON Schema under ${mediaType}, so every field would be sent. ` +
        'Name the media type in full.',
    );
  }
  for (const header of Object.values(response.headers ?? {})) {
    if (reflection.isSchema(header)) checkNodes(header, 'response');
  }
}

function checkResponseSchema(schema: Validator): void {
  if (!needsChecks(schema)) return;
  verifiedRoot(toNode(schema, 'verify'), 'writeOnly');
  checkNodes(schema, 'response');
}

/** Refuses a compiler in the route's own options that would get nothing to compile. */
function checkCompilers(route: RouteOptions, { parts, bodies, responses }: RouteContract): void {
  const request = route.validatorCompiler && [...Object.values(parts), ...bodies];
  const isIdleValidator = request?.length && request.every(isOwn);
  const isIdleSerializer =
    route.serializerCompiler && responses.length && responses.every(isEnforced);
  if (!isIdleValidator && !isIdleSerializer) return;
  const option = isIdleValidator ? 'validatorCompiler' : 'serializerCompiler';
  throw new StipuleError(
    'STIPULE_COMPILER_CONFLICT',
    `It has a ${option} of its own, which cannot read Stipule schemas. Remove that option.`,
  );
}

function checkParams(schema: Validator, url: string): void {
  const inPath = pathParameters(url);
  const fields = reflection.getFields(schema);
  for (const [name, field] of fields) {
    const parameter = inPath.find((one) => one.name === name);
    if (parameter === undefined) {
      const names = inPath.map((one) => one.name).join(', ') || 'none';
      throw mismatch(
        `"${name}" is not in the path, whose parameters are: ${names}. ` +
          `Rename it, or write :${name} in the path.`,
      );
    }
    if (isMarked(field, 'readOnly')) {
      throw mismatch(
        `"${name}" is readOnly, so the handler would never get it. Remove that option.`,
      );
    }
    if (parameter.optional && !reflection.acceptsAbsent(field)) {
      throw mismatch(`"${name}" is optional in the path. Give it optional: true, or a default.`);
    }
  }
  const lost = inPath.find(({ name }) => !fields.some((field) => field[0] === name));
  if (lost === undefined || takesAnyName(schema)) return;
  throw mismatch(`The path has "${lost.name}", which the handler would never get. Declare it.`);
}

function takesAnyName(schema: Validator): boolean {
  if (reflection.getUnnamedFields(schema).length > 0) return true;
  return reflection.getConcrete(schema).some((one) => reflection.getLayout(one) !== 'object');
}

function mismatch(message: string): StipuleError {
  return new StipuleError('STIPULE_PARAMS_MISMATCH', message);
}

/** The parts by their names on a request. */
const PARTS_BY_MEMBER = new Map(PARTS.map((part) => [part.replace('querystring', 'query'), part]));

/** The members that Fastify sets on each request, and not on their prototype. */
const OWN_MEMBERS = ['id', 'raw', 'log'];

/**
 * Throws for a ref whose target will not be there, or not be validated: it would set no bound. The
 * context of a route's validation is `{ request }`, so each `$request.…` ref can be followed at boot.
 */
function checkContextRefs(schema: Validator, part: Part, { contract, server }: RouteSetup): void {
  for (const ref of contextRefsOf(schema)) {
    const [root, member = ''] = ref.keys;
    const target = PARTS_BY_MEMBER.get(member);
    if (root !== 'request') {
      throw unknownRef(ref, "A route's context has only the request. Start with $request.");
    } else if (target !== undefined) {
      checkRefToPart(ref, target, part, contract);
    } else if (member === 'principal' && contract.security !== undefined) {
      if (!contract.security.isOptional || !ref.isRequired) continue;
      throw unknownRef(ref, 'The route takes anonymous callers. Test the principal with when().');
    } else if (!OWN_MEMBERS.includes(member) && !server.hasRequestDecorator(member)) {
      throw unknownRef(
        ref,
        `During validation, a request has no "${member}". Name params, query, headers or cookies, ` +
          'the principal of a route with auth, or a member from decorateRequest().',
      );
    }
  }
}

function checkRefToPart(ref: ContextRef, target: Part, from: Part, { parts }: RouteContract): void {
  if (target === 'body' || PARTS.indexOf(target) >= PARTS.indexOf(from)) {
    throw unknownRef(
      ref,
      `Parts are validated in the order ${PARTS.join(', ')}, and a ref sees only earlier ones. ` +
        "For a field of the same part, write ref('name').",
    );
  }
  const declared = parts[target];
  if (declared?.kind !== 'stipule') {
    throw unknownRef(ref, `The route has no Stipule schema for ${target}. Declare the field.`);
  }
  const { schema } = declared;
  // A transform of the whole part may give its output other keys.
  if (reflection.getLayers(schema).some((one) => reflection.getOptions(one).transforms)) return;
  const [name, ...inner] = ref.keys.slice(2);
  if (name === undefined) return;
  if (target !== 'headers') return ref.verifyAgainst(schema, [name, ...inner]);
  if (name !== name.toLowerCase()) throw unknownRef(ref, "Write a header's name in lower case.");
  const names = reflection.getFields(schema).map(([declaredName]) => declaredName);
  ref.verifyAgainst(schema, [names.find((one) => one.toLowerCase() === name) ?? name, ...inner]);
}

function unknownRef({ path }: ContextRef, reason: string): StipuleError {
  return new StipuleError('STIPULE_UNKNOWN_REF', `The ref "${path}" leads nowhere. ${reason}`);
}

import { reflection, StipuleError, verify, type Validator } from '@stipule/core';
import type { RouteOptions } from 'fastify';
import { locationOf } from '../body/route-body.js';
import { invalidRoute } from '../errors/mistakes.js';
import { pathParameters } from '../route-path.js';
import {
  isEnforced,
  requestSchemasOf,
  validatesRequest,
  type Content,
  type RouteContract,
} from '../contract/contract.js';
import { formsOf, isObjectForm, propertiesOf, unnamedFieldsOf } from '../schemas/shape.js';
import { checkRequestNodes, checkResponseNodes } from './check-nodes.js';
import { checkTextCarries } from './check-text.js';
import { withErrorContext } from '../errors/error-context.js';

/** Throws a coded error for the first mistake in a route's schemas. It generates no code. */
export function checkRoute(route: RouteOptions, url: string, contract: RouteContract): void {
  checkCompilers(route, contract);
  for (const { part, schema, mediaType } of requestSchemasOf(contract)) {
    withErrorContext(part, () => {
      verify(schema);
      const location = part === 'body' ? locationOf(mediaType) : part;
      checkRequestNodes(schema, location === 'multipart');
      if (location !== undefined) checkTextCarries(schema, location);
      if (part === 'params') checkParams(schema, url);
    });
  }
  for (const { status, contents } of contract.responses.filter(isEnforced)) {
    withErrorContext(`response ${status}`, () => contents.forEach(checkResponseContent));
  }
}

function checkResponseContent({ kind, schema, mediaType }: Content): void {
  if (kind === 'stipule') {
    verify(schema);
    checkResponseNodes(schema);
  } else if (kind === 'foreign' && mediaType.endsWith('/*') && mediaType !== '*/*') {
    throw invalidRoute(
      `Fastify never applies a JSON Schema under ${mediaType}, so every field would be sent. ` +
        'Name the media type in full.',
    );
  }
}

/** A compiler that was set for this very route, but that would be given nothing to compile. */
function checkCompilers(route: RouteOptions, contract: RouteContract): void {
  const { parts, bodies, responses } = contract;
  const hasForeignPart = [...Object.values(parts), ...bodies].some((one) => one.kind === 'foreign');
  if (route.validatorCompiler !== undefined && validatesRequest(contract) && !hasForeignPart) {
    throw compilerConflict('validatorCompiler');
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
  const fields = propertiesOf(schema);
  const takesAnyName = unnamedFieldsOf(schema).length > 0 || !formsOf(schema).every(isObjectForm);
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
    if (variants.length === 0 && !takesAnyName) {
      throw mismatch(`The path has "${name}", which the handler would never get. Declare it.`);
    }
    if (optional && variants.some(([, field]) => !reflection.acceptsAbsent(field))) {
      throw mismatch(`"${name}" is optional in the path. Give it optional: true, or a default.`);
    }
  }
}

function mismatch(message: string): StipuleError {
  return new StipuleError('STIPULE_PARAMS_MISMATCH', message);
}

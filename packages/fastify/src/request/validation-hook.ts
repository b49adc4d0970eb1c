import { reflection } from '@stipule/core';
import type { FastifyRequest, preValidationHookHandler, RouteOptions } from 'fastify';
import type { RouteBody } from '../body/route-body.js';
import { internalError } from '../errors/http-error.js';
import { createValidationError } from '../problems/validation-error.js';
import type { ErrorFormatter, Internals } from '../fastify-internals.js';
import type { Limits } from '../settings.js';
import { requestSchemasOf, type RouteContract } from '../contract/contract.js';
import type { Step } from '../fields/step.js';
import { createTextStep } from './text-steps.js';
import { validateAsync, validateSync, type Failure } from './validate.js';

/** What the hook needs to know of its route. */
interface ValidatedRoute {
  readonly options: RouteOptions;
  readonly contract: RouteContract;
  readonly body: RouteBody | undefined;
  readonly limits: Limits;
  readonly internals: Internals;
}

/**
 * The route's last `preValidation` hook. A validator compiler could not do this job: Fastify drops
 * its async results, stops at the first part that fails, and does not show it the request.
 */
export function createValidationHook(route: ValidatedRoute): preValidationHookHandler {
  let steps: Step[] | undefined;
  let isAsync = false;

  return function validateRequest(request, _reply, done) {
    if (steps === undefined) {
      isAsync = requestSchemasOf(route.contract).some(({ schema }) => reflection.isAsync(schema));
      steps = stepsOf(route);
    }
    if (isAsync) {
      validateAsync(steps, request)
        .then((failure) => errorFor(failure, request, route))
        .then(done, (cause: unknown) => done(internalError('STIPULE_VALIDATION_CRASHED', cause)));
      return;
    }
    let error: Error | undefined;
    try {
      error = errorFor(validateSync(steps, request), request, route);
    } catch (cause) {
      error = internalError('STIPULE_VALIDATION_CRASHED', cause);
    }
    done(error);
  };
}

function stepsOf({ contract, body, limits }: ValidatedRoute): Step[] {
  const steps = requestSchemasOf(contract).flatMap(({ part, schema }) =>
    part === 'body' ? [] : [createTextStep(part, schema, limits.depth)],
  );
  return body === undefined ? steps : [...steps, body];
}

function errorFor(
  failure: Failure,
  request: FastifyRequest,
  { options, internals }: ValidatedRoute,
): Error | undefined {
  if (failure === undefined) return undefined;
  // Cast: Fastify's type lacks the part `cookies`.
  const routeFormatter = options.schemaErrorFormatter as ErrorFormatter | undefined;
  const formatter = routeFormatter ?? internals.errorFormatterOf(request.server);
  const error = createValidationError(failure, formatter);
  if (options.attachValidation !== true) return error;
  request.validationError = error;
  return undefined;
}

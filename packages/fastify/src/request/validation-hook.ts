import { reflection } from '@stipule/core';
import type { FastifyRequest, preValidationHookHandler } from 'fastify';
import { resumeRequest } from '../body/resume.js';
import type { RouteBody } from '../body/route-body.js';
import { requestSchemasOf } from '../contract/contract.js';
import type { RouteSetup } from '../contract/route-setup.js';
import { internalError } from '../errors/http-error.js';
import { invalidOption } from '../errors/mistakes.js';
import type { ErrorFormatter } from '../fastify-internals.js';
import { decodeSettingsOf } from '../fields/decoding.js';
import type { Step } from '../fields/step.js';
import { createValidationError, type RequestIssue } from '../problems/validation-error.js';
import { createTextStep } from './text-steps.js';
import { validateAsync, validateSync, type Failure } from './validate.js';

/**
 * The route's last `preValidation` hook. A validator compiler could not do this job: Fastify drops
 * its async results, stops at the first part that fails, and does not show it the request.
 */
export function createValidationHook(
  route: RouteSetup,
  body: RouteBody | undefined,
): preValidationHookHandler {
  let steps: Step[] | undefined;
  let isAsync = false;

  return function validateRequest(request, reply, done) {
    if (steps === undefined) {
      isAsync = requestSchemasOf(route.contract).some(({ schema }) => reflection.isAsync(schema));
      steps = stepsOf(route, body);
    }
    if (isAsync) {
      void validateAsync(steps, request)
        .then((failure) => errorFor(failure, request, route))
        .catch(crashError)
        .then((error) => resumeRequest(reply, done, error));
      return;
    }
    let error: Error | undefined;
    try {
      error = errorFor(validateSync(steps, request), request, route);
    } catch (cause) {
      error = crashError(cause);
    }
    done(error);
  };
}

function crashError(cause: unknown): Error {
  return internalError('STIPULE_VALIDATION_CRASHED', cause);
}

function stepsOf(route: RouteSetup, body: RouteBody | undefined): Step[] {
  const settings = decodeSettingsOf(route.server, route.settings);
  const steps = requestSchemasOf(route.contract).flatMap(({ part, schema }) =>
    part === 'body' ? [] : [createTextStep(part, schema, settings)],
  );
  return body === undefined ? steps : [...steps, body];
}

function errorFor(
  failure: Failure,
  request: FastifyRequest,
  { options, internals, settings }: RouteSetup,
): Error | undefined {
  if (failure === undefined) return undefined;
  // Cast: Fastify's type lacks the part `cookies`.
  const routeFormatter = options.schemaErrorFormatter as ErrorFormatter | undefined;
  const error = createValidationError(failure, {
    status: settings.validationStatus,
    format: routeFormatter ?? internals.errorFormatterOf(request.server),
    word: (issue) => messageOr(settings.messages?.(issue, request), issue),
  });
  if (options.attachValidation !== true) return error;
  request.validationError = error;
  return undefined;
}

function messageOr(reworded: unknown, { message }: RequestIssue): string {
  if (typeof reworded === 'string') return reworded;
  if (reworded === undefined || reworded === null) return message;
  // Nobody else holds the promise of an async function, so its rejection would be unhandled.
  if (reworded instanceof Promise) reworded.catch(() => undefined);
  throw invalidOption('messages must return a string or undefined, and cannot be async.');
}

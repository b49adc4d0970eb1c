/* Runs the schemas of a request's parts, in order. */
import {
  any,
  type Issue,
  reflection,
  type RunOptions,
  SchemaError,
  test,
  type Validator,
} from '@stipule/core';
import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  preValidationHookHandler,
} from 'fastify';
import { createUndeclaredBodyHook, RouteBody } from '../body/route-body.js';
import { isOwn } from '../contract/contents.js';
import { requestSchemasOf, validatesRequest } from '../contract/contract.js';
import { internalError, invalidOption, malformed, routeNameOf } from '../errors.js';
import type { ErrorFormatter } from '../fastify-internals.js';
import { FieldsWithJson, RequestContext, type Step, SyntaxIssues } from '../fields/step.js';
import { type Cleanups, onClose, resumeAfter } from '../lifecycle.js';
import {
  boundIssues,
  createValidationError,
  pointerOf,
  type RequestIssue,
} from '../problems/issues.js';
import type { Part } from '../schemas/problem.js';
import type { AddedHooks, HookFactory, LoggingOptions, RouteSetup } from '../settings.js';
import { createTextStep } from './text-parts.js';

/** Prepares an app for reading requests, and returns what gives each route its hooks for that. */
export function installRequests(app: FastifyInstance): HookFactory {
  // By now the server has waited for the requests that it can wait for.
  const cleanups: Cleanups = new Set();
  app.addHook('onClose', async () => {
    await Promise.all([...cleanups].map(async (cleanUp) => cleanUp()));
  });

  return function createRequestHooks(route) {
    const { contract, options } = route;
    const hooks: AddedHooks = {};
    const body = contract.bodies.some(isOwn) ? new RouteBody(route, cleanups) : undefined;
    const mayHaveBody = [options.method].flat().some((one) => one !== 'GET' && one !== 'HEAD');
    if (body !== undefined) hooks.preParsing = body.beforeParsing;
    else if (mayHaveBody) hooks.preParsing = createUndeclaredBodyHook(route);
    if (validatesRequest(contract)) {
      hooks.preValidation = createValidationHook(route, body, cleanups);
    }
    return hooks;
  };
}

type Result = { ok: true; value: unknown } | { ok: false; issues: readonly Issue[] };
type Runner<Outcome> = (schema: Validator, value: unknown, run: RunOptions) => Outcome;

const runSync: Runner<Result> = (schema, value, run) => schema.check(value, run);
const runAsync: Runner<Promise<Result>> = (schema, value, run) => schema.checkAsync(value, run);

/** Fails with the issues of a malformed part, so that runtime plugins see them like any others. */
const MALFORMED: Validator = any({
  // Cast: this schema is only ever run on syntax issues.
  tests: [test('text', (found) => new SchemaError((found as SyntaxIssues).issues))],
});

/**
 * The route's last `preValidation` hook. A validator compiler could not do this job: Fastify drops
 * its async results, stops at the first part that fails, and does not show it the request.
 */
function createValidationHook(
  route: RouteSetup,
  body: RouteBody | undefined,
  cleanups: Cleanups,
): preValidationHookHandler {
  let steps: Step[] | undefined;
  let isAsync = false;

  return function validateRequest(request, reply, done) {
    if (steps === undefined) {
      const schemas = requestSchemasOf(route.contract);
      isAsync = schemas.some(({ schema }) => reflection.isAsync(schema));
      steps = schemas.flatMap(({ part, schema }) =>
        part === 'body' ? [] : createTextStep(part, schema, route),
      );
      if (body !== undefined) steps.push(body);
    }
    if (isAsync) resumeAfter(validateAsync(steps, reply, route, cleanups), reply, done);
    else done(validateSync(steps, request, route));
  };
}

/** Validates every part in turn, and returns the error that is to answer the request, if any. */
function validateSync(
  steps: readonly Step[],
  request: FastifyRequest,
  route: RouteSetup,
): Error | undefined {
  const context = new RequestContext(request);
  const issues: RequestIssue[] = [];
  try {
    for (const step of steps) settle(step, start(step, context, runSync), request, issues, route);
    return errorFor(issues, request, route);
  } catch (cause) {
    return internalError('STIPULE_VALIDATION_CRASHED', cause);
  }
}

/** `validateSync` for async schemas, whose tests stop once nobody waits for the answer. */
async function validateAsync(
  steps: readonly Step[],
  reply: FastifyReply,
  route: RouteSetup,
  cleanups: Cleanups,
): Promise<Error | undefined> {
  const { request } = reply;
  const context = new RequestContext(request);
  const issues: RequestIssue[] = [];
  const controller = new AbortController();
  const { signal } = controller;
  const abort = (): void => controller.abort();
  const stopWatching = onClose(reply, abort);
  cleanups.add(abort);
  try {
    for (const step of steps) {
      settle(step, await start(step, context, runAsync, signal), request, issues, route);
    }
    signal.throwIfAborted();
    return errorFor(issues, request, route);
  } catch (cause) {
    if (signal.aborted) return malformed('The request ended before it was validated.');
    return internalError('STIPULE_VALIDATION_CRASHED', cause);
  } finally {
    stopWatching();
    cleanups.delete(abort);
  }
}

function start<Outcome>(
  step: Step,
  context: RequestContext,
  run: Runner<Outcome>,
  signal?: AbortSignal,
): Outcome | undefined {
  const validator = step.validatorFor(context.request);
  if (validator === undefined) return undefined;
  const input = validator.read(context.request);
  const schema = input instanceof SyntaxIssues ? MALFORMED : validator.schema;
  const decoded = input instanceof FieldsWithJson ? input : undefined;
  const options = { context, text: validator.text, json: decoded?.json, name: step.part, signal };
  return run(schema, decoded ? decoded.values : input, options);
}

/** Gives the request the output of a part that has passed, or adds the part's issues to the list. */
function settle(
  step: Step,
  result: Result | undefined,
  request: FastifyRequest,
  issues: RequestIssue[],
  { settings: { logging } }: RouteSetup,
): void {
  if (result === undefined) return;
  if (logging) logValidation(request, step.part, result, logging);
  if (result.ok) step.assign(request, result.value);
  else issues.push(...result.issues.map((issue) => ({ in: step.part, ...issue })));
}

function errorFor(
  issues: RequestIssue[],
  request: FastifyRequest,
  { options, internals, settings }: RouteSetup,
): Error | undefined {
  if (issues.length === 0) return undefined;
  // Cast: Fastify's type lacks the part `cookies`.
  const routeFormatter = options.schemaErrorFormatter as ErrorFormatter | undefined;
  const format = routeFormatter ?? internals.errorFormatterOf(request.server);
  const worded = boundIssues(issues, (one) => messageOr(settings.messages?.(one, request), one));
  const error = createValidationError(worded, settings.validationStatus, format);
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

/** Bytes of JSON for the pointers of one line. A client chooses the keys in them. */
const POINTERS_BUDGET = 12 * 1024;

/** Writes the line for one validated part of a request. */
function logValidation(
  request: FastifyRequest,
  part: Part,
  result: Result,
  { level, successes }: LoggingOptions,
): void {
  if (result.ok && successes !== true) return;
  const line = {
    route: routeNameOf({ method: request.method, url: request.routeOptions.url }),
    part,
  };
  if (result.ok) return request.log[level ?? 'info'](line, 'request validation passed');
  const issues = boundIssues(result.issues, () => '', POINTERS_BUDGET);
  const codes = issues.map(({ code }) => code);
  const pointers = issues.map(({ path }) => pointerOf(path));
  request.log[level ?? 'warn']({ ...line, codes, pointers }, 'request validation failed');
}

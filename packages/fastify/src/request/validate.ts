/* Runs the schemas of a request's parts, in order. */
import { type CheckResult, reflection, type RunOptions } from '@stipule/core';
import type { FastifyReply, FastifyRequest, preValidationHookHandler } from 'fastify';
import { createUndeclaredBodyHook, RouteBody } from '../body/route-body.js';
import { isOwn, validatesRequest } from '../contract/contract.js';
import { internalError, invalidOption, malformed } from '../errors.js';
import type { ErrorFormatter } from '../fastify-internals.js';
import { type Input, RequestContext, type Step } from '../fields/step.js';
import { onClose, resumeAfter, routeNameFor } from '../lifecycle.js';
import {
  boundIssues,
  createValidationError,
  pointerOf,
  type RequestIssue,
} from '../problems/issues.js';
import type { AddedHooks, RouteSetup } from '../settings.js';
import { createTextStep } from './text-parts.js';

/** The hooks with which a route reads and validates its requests. */
export function createRequestHooks(route: RouteSetup): AddedHooks {
  const { contract, options } = route;
  const hooks: AddedHooks = {};
  const body = contract.bodies.some(isOwn) ? new RouteBody(route) : undefined;
  const mayHaveBody = [options.method].flat().some((one) => one !== 'GET' && one !== 'HEAD');
  if (body !== undefined) hooks.preParsing = body.beforeParsing;
  else if (mayHaveBody) hooks.preParsing = createUndeclaredBodyHook(route);
  if (validatesRequest(contract)) hooks.preValidation = createValidationHook(route, body);
  return hooks;
}

/**
 * The route's last `preValidation` hook. A validator compiler could not do this job: Fastify drops
 * its async results, stops at the first part that fails, and does not show it the request.
 */
function createValidationHook(route: RouteSetup, body?: RouteBody): preValidationHookHandler {
  let steps: Step[] | undefined;
  let isAsync = false;

  return function validateRequest(request, reply, done) {
    if (steps === undefined) {
      const schemas = route.contract.requestSchemas;
      isAsync = schemas.some(({ schema }) => reflection.isAsync(schema));
      steps = schemas.flatMap(({ part, schema }) =>
        part === 'body' ? [] : createTextStep(part, schema, route),
      );
      if (body !== undefined) steps.push(body);
    }
    const validation = new Validation(request, route);
    if (isAsync) resumeAfter(validation.runAsync(steps, reply), reply, done);
    else done(validation.run(steps));
  };
}

/** Bytes of JSON for the pointers of one log line. A client chooses the keys in them. */
const POINTERS_BUDGET = 12 * 1024;

/** Validates every part of one request in turn, and returns the error that is to answer it, if any. */
class Validation {
  readonly #issues: RequestIssue[] = [];
  readonly #context: RequestContext;

  constructor(
    private readonly request: FastifyRequest,
    private readonly route: RouteSetup,
  ) {
    this.#context = new RequestContext(request);
  }

  run(steps: readonly Step[]): Error | undefined {
    try {
      for (const step of steps) {
        const input = step.read(this.request);
        if (input) this.#settle(step, input.schema.check(input.value, this.#options(step, input)));
      }
      return this.#finish();
    } catch (cause) {
      return internalError('STIPULE_VALIDATION_CRASHED', cause);
    }
  }

  /** Async tests stop once nobody waits for the answer. */
  async runAsync(steps: readonly Step[], reply: FastifyReply): Promise<Error | undefined> {
    const { cleanups } = this.route.shutdown;
    const controller = new AbortController();
    const { signal } = controller;
    const abort = (): void => controller.abort();
    const stopWatching = onClose(reply, abort);
    cleanups.add(abort);
    try {
      for (const step of steps) {
        const input = step.read(this.request);
        const pending = input?.schema.checkAsync(input.value, this.#options(step, input, signal));
        if (pending) this.#settle(step, await pending);
      }
      signal.throwIfAborted();
      return this.#finish();
    } catch (cause) {
      if (signal.aborted) return malformed('The request ended before it was validated.');
      return internalError('STIPULE_VALIDATION_CRASHED', cause);
    } finally {
      stopWatching();
      cleanups.delete(abort);
    }
  }

  #options({ part }: Step, { text, json }: Input, signal?: AbortSignal): RunOptions {
    return { context: this.#context, text, json, name: part, signal };
  }

  /** Gives the request the output of a part that has passed, or adds the part's issues to the list. */
  #settle(step: Step, result: CheckResult<unknown>): void {
    const { request } = this;
    const { logging } = this.route.settings;
    if (result.ok) step.assign(request, result.value);
    else this.#issues.push(...result.issues.map((issue) => ({ in: step.part, ...issue })));

    if (logging === undefined || (result.ok && logging.successes !== true)) return;
    const line = { route: routeNameFor(request), part: step.part };
    if (result.ok) return request.log[logging.level ?? 'info'](line, 'request validation passed');
    const issues = boundIssues(result.issues, () => '', POINTERS_BUDGET);
    const codes = issues.map(({ code }) => code);
    const pointers = issues.map(({ path }) => pointerOf(path));
    request.log[logging.level ?? 'warn']({ ...line, codes, pointers }, 'request validation failed');
  }

  #finish(): Error | undefined {
    if (this.#issues.length === 0) return undefined;
    const { request } = this;
    const { options, internals, settings } = this.route;
    // Cast: Fastify's type lacks the part `cookies`.
    const routeFormatter = options.schemaErrorFormatter as ErrorFormatter | undefined;
    const format = routeFormatter ?? internals.errorFormatterOf(request.server);
    const word = (one: RequestIssue): string => messageOr(settings.messages?.(one, request), one);
    const error = createValidationError(
      boundIssues(this.#issues, word),
      settings.validationStatus,
      format,
    );
    if (options.attachValidation !== true) return error;
    request.validationError = error;
    return undefined;
  }
}

function messageOr(reworded: unknown, { message }: RequestIssue): string {
  if (typeof reworded === 'string') return reworded;
  if (reworded === undefined || reworded === null) return message;
  // Nobody else holds the promise of an async function, so its rejection would be unhandled.
  if (reworded instanceof Promise) reworded.catch(() => undefined);
  throw invalidOption('messages must return a string or undefined, and cannot be async.');
}

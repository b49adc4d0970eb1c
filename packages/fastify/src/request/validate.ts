import type { Issue, RunOptions, Validator } from '@stipule/core';
import type { FastifyRequest } from 'fastify';
import type { RequestIssue } from '../problems/validation-error.js';
import { REFUSE, Refusal } from '../fields/refusal.js';
import { DecodedFields, RequestContext, type Step } from '../fields/step.js';

/** The issues of a request, or undefined if it has none. */
export type Failure = [RequestIssue, ...RequestIssue[]] | undefined;

type Result = { ok: true; value: unknown } | { ok: false; issues: readonly Issue[] };
type Runner<Outcome> = (schema: Validator, value: unknown, run: RunOptions) => Outcome;

const runSync: Runner<Result> = (schema, value, run) => schema.check(value, run);
const runAsync: Runner<Promise<Result>> = (schema, value, run) => schema.checkAsync(value, run);

/** Validates every part in turn, and gives the request the output of each that passes. */
export function validateSync(steps: readonly Step[], request: FastifyRequest): Failure {
  const context = new RequestContext(request);
  let failure: Failure;
  for (const step of steps) {
    failure = settle(step, request, start(step, context, runSync), failure);
  }
  return failure;
}

/** `validateSync` for a route that has an async schema. */
export async function validateAsync(
  steps: readonly Step[],
  request: FastifyRequest,
): Promise<Failure> {
  const context = new RequestContext(request);
  let failure: Failure;
  for (const step of steps) {
    failure = settle(step, request, await start(step, context, runAsync), failure);
  }
  return failure;
}

function start<Outcome>(
  step: Step,
  context: RequestContext,
  run: Runner<Outcome>,
): Outcome | undefined {
  const validator = step.validatorFor(context.request);
  if (validator === undefined) return undefined;
  const input = validator.read(context.request);
  const schema = input instanceof Refusal ? REFUSE : validator.schema;
  const decoded = input instanceof DecodedFields ? input : undefined;
  const value = decoded === undefined ? input : decoded.values;
  if (schema !== REFUSE) validator.removeReadOnly?.(value);
  context.enter(step.part, schema);
  const text = decoded?.text ?? validator.text;
  return run(schema, value, { context, text, json: decoded?.json, name: step.part });
}

function settle(
  step: Step,
  request: FastifyRequest,
  result: Result | undefined,
  failure: Failure,
): Failure {
  if (result === undefined) return failure;
  if (result.ok) {
    step.assign(request, result.value);
    return failure;
  }
  const issues = result.issues.map((issue) => ({ in: step.part, ...issue }));
  // Cast: a result that is not ok has an issue.
  return [...(failure ?? []), ...issues] as Failure;
}

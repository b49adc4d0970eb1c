import * as Schema from '@stipule/core';
import { OpenAPI } from '@stipule/openapi';

/** The parts of a request, in the order in which they are validated. */
export const PARTS = ['params', 'querystring', 'headers', 'cookies', 'body'] as const;

export type Part = (typeof PARTS)[number];

const invalidValue = Schema.nested({
  in: Schema.oneOf(PARTS, { detail: 'The part of the request that holds the value.' }),
  pointer: Schema.string({ detail: 'A JSON Pointer to the value, within that part.' }),
  code: Schema.string({ detail: 'The name of the rule that the value breaks.' }),
  message: Schema.string({ detail: 'What was expected.' }),
});

const problemFields = {
  type: Schema.string({ default: 'about:blank', detail: 'A URI for the kind of problem.' }),
  title: Schema.string({ detail: 'A short name for the kind of problem.' }),
  status: Schema.integer({ min: 100, max: 599, detail: 'The HTTP status code.' }),
  detail: Schema.string({ optional: true, detail: 'What went wrong this time.' }),
  instance: Schema.string({ optional: true, detail: 'A URI for this occurrence.' }),
  errors: Schema.list(invalidValue, { optional: true, detail: 'Each invalid value.' }),
};

// The types below are written out so that the compiler prints their names, and not their members.
// They are aliases because an interface is not assignable to `Record<string, unknown>`.

/** One invalid value of a request. */
export type InvalidValue = { in: Part; pointer: string; code: string; message: string };

/** RFC 9457 problem details. */
export type Problem = {
  type: string;
  title: string;
  status: number;
  detail?: string | undefined;
  instance?: string | undefined;
  errors?: InvalidValue[] | undefined;
};

/** What a handler sends for `Problem`: it may leave out `type`. */
export type ProblemBody = {
  type?: string | undefined;
  title: string;
  status: number;
  detail?: string | undefined;
  instance?: string | undefined;
  errors?: readonly InvalidValue[] | undefined;
};

/** The type of the schema `Problem`. */
export interface ProblemSchema extends Schema.NestedSchema<typeof problemFields> {
  readonly '~types': {
    readonly output: Problem;
    readonly input: Schema.InferInput<Schema.NestedSchema<typeof problemFields>>;
    readonly written: ProblemBody;
  };
}

/**
 * RFC 9457 problem details. As a response schema it is sent as `application/problem+json`.
 *
 * @example
 * app.get('/orders/:id', { schema: { response: { 200: Order, 404: Problem } } }, handler);
 */
export const Problem: ProblemSchema = Schema.plugin(
  Schema.nested(problemFields),
  OpenAPI({ name: 'Problem', description: 'Problem details (RFC 9457).' }),
);

/** Whether the schema is `Problem`, or a copy of it. */
export function isProblem(schema: Schema.Validator): boolean {
  if (schema === Problem) return true;
  const origin = Schema.reflection.getOrigin(schema);
  return origin !== undefined && isProblem(origin);
}

import type { RunOptions, Validator } from '@stipule/core';
import type { FastifyRequest } from 'fastify';
import type { Part } from '../schemas/problem.js';

/** Named values that have their structure, and what their schema must know of how they got it. */
export class DecodedFields {
  constructor(
    readonly values: unknown,
    readonly json: RunOptions['json'],
    /** Replaces the part's usual text mode. */
    readonly text?: RunOptions['text'],
  ) {}
}

/** A schema, and how the value that it checks is written. */
export interface PartValidator {
  readonly schema: Validator;
  readonly text: RunOptions['text'];
  /** The value for the schema, `DecodedFields`, or a `Refusal`. */
  read(request: FastifyRequest): unknown;
  /** Under `strict`, deletes the `readOnly` fields of that value. */
  readonly removeReadOnly: ((value: unknown) => void) | undefined;
}

/** The validation of one part of a route's requests. */
export interface Step {
  readonly part: Part;
  /** Undefined when this request's part is Fastify's to validate. */
  validatorFor(request: FastifyRequest): PartValidator | undefined;
  /** Hands the output to the handler. */
  assign(request: FastifyRequest, output: unknown): void;
}

/** Core's text mode for each part: with `commas`, it splits lists itself. */
export const TEXT_MODES = {
  params: 'commas',
  querystring: 'fields',
  headers: 'commas',
  cookies: 'fields',
} as const;

/** The run context of a request's validation, which `ref('$request.…')` reads. */
export class RequestContext {
  #part: Part = 'params';
  #root: Validator | undefined;

  constructor(readonly request: FastifyRequest) {}

  /** Notes that this schema is about to check this part. */
  enter(part: Part, root: Validator): void {
    this.#part = part;
    this.#root = root;
  }

  /** The part that the schema is checking; undefined if a user's test ran it in this context. */
  partCheckedBy(root: Validator): Part | undefined {
    return root === this.#root ? this.#part : undefined;
  }
}

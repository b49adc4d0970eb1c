import type { RunOptions, Validator } from '@stipule/core';
import type { FastifyRequest } from 'fastify';
import type { Part } from '../schemas/problem.js';

/** A schema, and how the value that it checks is spelled. */
export interface PartValidator {
  readonly schema: Validator;
  readonly text: RunOptions['text'];
  /** The value for the schema, or a `Refusal`. */
  read(request: FastifyRequest): unknown;
}

/** The validation of one part of a route's requests. */
export interface Step {
  readonly part: Part;
  /** Undefined when this request's part is Fastify's to validate. */
  checkFor(request: FastifyRequest): PartValidator | undefined;
  /** Hands the output to the handler. */
  assign(request: FastifyRequest, output: unknown): void;
}

/** How lists are spelled in each part that is text. */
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

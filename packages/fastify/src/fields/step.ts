/* The steps of a request's validation, and what each gives its schema. */
import type { RunOptions, Validator } from '@stipule/core';
import type { FastifyRequest } from 'fastify';
import type { Part } from '../schemas/problem.js';

/** The validation of one part of a route's requests. */
export interface Step {
  readonly part: Part;
  /** Undefined when this request's part is Fastify's to validate. */
  read(request: FastifyRequest): Input | undefined;
  /** Hands the output to the handler. */
  assign(request: FastifyRequest, output: unknown): void;
}

/** A value for a schema, and how it is written. */
export interface Input extends Pick<RunOptions, 'text' | 'json'> {
  readonly schema: Validator;
  readonly value: unknown;
}

/** Core's text mode for named texts. With `commas`, it splits lists itself. */
export function textModeAt(location: string): RunOptions['text'] {
  return location === 'headers' ? 'commas' : 'fields';
}

/** The run context of a request's validation, which `ref('$request.…')` reads. */
export class RequestContext {
  constructor(readonly request: FastifyRequest) {}

  /** Tells core that a ref leads into a request part, which may lack the value or be invalid. */
  [Symbol.for('stipule.holdsInput')]([root, part = '']: readonly string[]): boolean {
    return root === 'request' && ['params', 'query', 'headers', 'cookies', 'body'].includes(part);
  }
}

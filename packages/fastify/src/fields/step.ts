import type { Issue, Path, RunOptions, Validator } from '@stipule/core';
import { shorten } from '@stipule/core/internal';
import type { FastifyRequest } from 'fastify';
import type { Part } from '../schemas/problem.js';
import type { FieldPlan } from './plan.js';

const MOST_ISSUES = 100;
const LONGEST_LABEL = 100;

/** The validation of one part of a route's requests. */
export interface Step {
  readonly part: Part;
  /** Undefined when this request's part is Fastify's to validate. */
  validatorFor(request: FastifyRequest): PartValidator | undefined;
  /** Hands the output to the handler. */
  assign(request: FastifyRequest, output: unknown): void;
}

/** A schema, and how the value that it checks is written. */
export interface PartValidator {
  readonly schema: Validator;
  readonly text: RunOptions['text'];
  /** Returns the value for the schema, `FieldsWithJson`, or `SyntaxIssues`. */
  read(request: FastifyRequest): unknown;
}

/** Decoded fields, and which of them came from JSON. */
export class FieldsWithJson {
  constructor(
    readonly values: unknown,
    readonly json: RunOptions['json'],
  ) {}
}

/** The mistakes in a part whose text is so malformed that there is no value for its schema. */
export class SyntaxIssues {
  readonly issues: Issue[] = [];

  constructor(private readonly plan: FieldPlan) {}

  get isFull(): boolean {
    return this.issues.length === MOST_ISSUES;
  }

  /**
   * Adds an issue whose message reads "<name> <expectation>". `params.reason` tells apart the
   * issues of one code, for an app that words them itself.
   */
  add(path: Readonly<Path>, code: string, expectation: string, params: Issue['params'] = {}): void {
    if (this.isFull) return;
    const shown = this.plan.hideKeys(path);
    const message = `${this.labelOf(path)} ${expectation}`;
    // Each name of one field may have the same mistake.
    const last = this.issues.at(-1);
    if (last?.message === message && String(last.path) === String(shown)) return;
    this.issues.push({ path: shown, code, message, params });
  }

  /** The last name in a path, for a message. */
  labelOf(path: Readonly<Path>): string {
    const name = this.plan.hideKeys(path).findLast((key) => typeof key === 'string');
    return shorten(name ?? 'each name', LONGEST_LABEL);
  }
}

/** Core's text mode for each part: with `commas`, it splits lists itself. */
export const TEXT_MODES = {
  params: 'fields',
  querystring: 'fields',
  headers: 'commas',
  cookies: 'fields',
} as const;

/** The run context of a request's validation, which `ref('$request.…')` reads. */
export class RequestContext {
  constructor(readonly request: FastifyRequest) {}

  /** Tells core that a ref leads into a request part, which may lack the value or be invalid. */
  [Symbol.for('stipule.holdsInput')]([root, part = '']: readonly string[]): boolean {
    return root === 'request' && ['params', 'query', 'headers', 'cookies', 'body'].includes(part);
  }
}

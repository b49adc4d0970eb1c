import type { Verdict } from '../compiler/rule.js';
import { SchemaError } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { issuesInError } from '../runtime/issues.js';
import type { RunOptions } from '../runtime/run.js';
import type { Rule, RuleOptions } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import type { Loose } from '../types/options.js';
import type { Validator } from '../types/validator.js';
import { isObject, isPlainObject } from '../values/objects.js';
import { Type } from '../values/type-mask.js';
import { makeRule } from './make-rule.js';

/** What a custom test learns besides the value. */
export interface TestContext<Context = Loose> {
  /** The schema that the test belongs to. */
  readonly schema: Validator;
  /** The options of the current call, with its context. */
  readonly options: RunOptions & { readonly context: Context };
}

/** A custom test. It passes with `true`, and words its own issues with a `SchemaError`. */
export type TestFunction<Value = Loose, Context = Loose> = (
  value: Value,
  context: TestContext<Context>,
) => boolean | SchemaError | PromiseLike<boolean | SchemaError>;

/** The options of a custom test. */
export interface TestOptions extends RuleOptions {
  /** Marks a function that returns a promise without being declared `async`. */
  readonly async?: boolean;
}

const NO_RUN_OPTIONS = Object.freeze({});

/**
 * Makes a rule from a function. It never sees null or an absent value.
 *
 * @example
 * const even = test('even', (value: number) => value % 2 === 0);
 * integer({ tests: [even] });
 */
export function test<Value = Loose, Context = Loose>(
  name: string,
  check: TestFunction<Value, Context>,
  options: TestOptions = {},
): Rule {
  if (typeof name !== 'string') throw invalidArgument('test', 'a name first', name);
  if (typeof check !== 'function') {
    throw invalidArgument('test', 'a function after the name', check);
  }
  if (!isPlainObject(options)) throw invalidArgument('test', 'an option object last', options);
  const isAsync = options.async === true || check.constructor.name === 'AsyncFunction';
  const parts = {
    type: 'custom',
    name,
    options: isAsync ? { ...options, async: true } : options,
    flags: ['async'],
    arguments: [check],
    types: Type.present,
    phrase: (): string => `pass the test "${name}"`,
  };
  return makeRule(parts, (host, issuesFor) => (value, run) => {
    const isLeftOut = isAsync && !host.isAsync;
    if (isLeftOut || value === undefined || value === null) return 'skip';
    const toVerdict = (result: unknown): Verdict => {
      if (result instanceof SchemaError) {
        return issuesFor(value).flatMap((own) => issuesInError(result, own));
      }
      if (result && result !== true) throw unclearResult(name, result);
      return result ? 'pass' : issuesFor(value);
    };
    // Cast: the schema has checked the value's type, and only the user knows the context's.
    const context = { schema: host.node, options: run.options ?? NO_RUN_OPTIONS } as never;
    const result = check(value as Value, context);
    if (!isThenable(result)) return toVerdict(result);
    const promise = Promise.resolve(result);
    if (host.isAsync) return promise.then(toVerdict);
    promise.catch(() => undefined);
    throw unexpectedPromise(name);
  });
}

function isThenable(value: unknown): boolean {
  return isObject(value) && typeof value.then === 'function';
}

function unclearResult(name: string, result: unknown): StipuleError {
  const isFromCopy = isObject(result) && result.code === 'STIPULE_INVALID_VALUE';
  const what = isFromCopy
    ? 'a SchemaError from a second copy of @stipule/core'
    : `a value of type ${typeof result}`;
  return new StipuleError(
    'STIPULE_INVALID_TEST_RESULT',
    `The test "${name}" returned ${what}. Return true, false, or new SchemaError(message).`,
  );
}

function unexpectedPromise(name: string): StipuleError {
  return new StipuleError(
    'STIPULE_ASYNC_SCHEMA',
    `The test "${name}" returned a promise in a sync call. Declare it async, or give it ` +
      '{ async: true }, and call validateAsync, checkAsync or isValid.',
  );
}

// Makes rules: the built-in ones from their parts, and a user's from a function.
import { needIn } from '../analysis/refs.js';
import { typesForRules } from '../compiler/emit-checks.js';
import { type Kind, kindOf } from '../compiler/kind.js';
import {
  type BoundRule,
  type RuleBehaviour,
  type RuleHost,
  type Verdict,
  RunnableRule,
} from '../compiler/rule.js';
import { SchemaError } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { issuesInError } from '../runtime/issues.js';
import type { IssueTemplate, Run, RunOptions } from '../runtime/run.js';
import { type Scope, resolveNeeded } from '../runtime/scope.js';
import { findForeign } from '../schema/foreign.js';
import type { Rule, RuleOptions, SchemaNode } from '../schema/node.js';
import {
  FLAG,
  MESSAGE,
  OBJECT,
  TEXT,
  checkOptions,
  invalidArgument,
} from '../schema/option-specs.js';
import { isReference } from '../schema/ref.js';
import { asParam } from '../schema/wording.js';
import type { Loose } from '../types/options.js';
import type { Validator } from '../types/validator.js';
import { isArray, isObject, isPlainObject, mapProperties } from '../values/objects.js';
import { Type, typeOf } from '../values/type-mask.js';

/** What a rule is made from. */
interface RuleParts extends Pick<RuleBehaviour, 'types' | 'phrase'> {
  readonly type: string;
  readonly name?: string;
  readonly arguments?: readonly unknown[];
  readonly rules?: readonly Rule[];
  readonly options: Rule['options'];
  /** The options that it takes beyond `name`, `params` and `message`. */
  readonly flags?: readonly string[];
  readonly params?: Readonly<Record<string, unknown>>;
  /** What the rule measures in a value with these `Type` bits, for the issue's `params`. */
  readonly unitFor?: (types: number) => string | undefined;
  /** The whole message, in place of "must" and the phrase. */
  readonly message?: string;
}

const RULE_OPTIONS = { name: TEXT, params: OBJECT, message: MESSAGE };

/** Makes the rule's issue for a value that failed it. */
export type IssueMaker = (value: unknown) => IssueTemplate[];

/** Makes a rule from the function that binds it to a node. */
export function makeRule(
  parts: RuleParts,
  bind: (host: RuleHost, issuesFor: IssueMaker) => BoundRule,
): Rule {
  const { type, options, types, phrase, rules = [] } = parts;
  const flags = Object.fromEntries((parts.flags ?? []).map((flag) => [flag, FLAG]));
  const owner = type === 'custom' ? 'test()' : `rules.${type}()`;
  checkOptions(owner, parts.options, { ...RULE_OPTIONS, ...flags });
  // A ref from a second copy of core would otherwise be compared with the value, as data.
  if (findForeign(parts.arguments)?.source === 'copy') {
    throw invalidArgument(`rules.${type}`, 'a value or a ref', parts.arguments);
  }
  const name = options.name ?? parts.name ?? type;
  const issueMakerFor = ({ isSecret, node }: RuleHost): IssueMaker => {
    const own = mapProperties(parts.params ?? {}, asParam);
    const listsValues = phrase(types, true) !== phrase(types, false);
    const fixed = Object.freeze({ ...(isSecret && listsValues ? {} : own), ...options.params });
    return (value) => {
      const found = typesForRules(node, typeOf(value));
      const message = parts.message ?? `must ${phrase(found, isSecret)}`;
      const unit = parts.unitFor?.(found);
      const params = unit ? { unit, ...fixed } : fixed;
      return [{ code: name, message, params, wording: options.message }];
    };
  };
  return new RunnableRule(
    { type, name, arguments: parts.arguments ?? [], options, rules },
    { types, phrase, bind: (host) => bind(host, issueMakerFor(host)) },
  );
}

/**
 * Makes a rule from a function of the value and the rule's argument, with refs resolved. It
 * returns `undefined` if the rule does not apply to the value.
 */
export function simpleRule(
  parts: RuleParts,
  holds: (
    value: unknown,
    argument: unknown,
    run: Run,
    kind: Kind,
    node: SchemaNode,
  ) => boolean | undefined,
): Rule {
  const [written] = parts.arguments ?? [];
  const hasRefs = [written].flat().some(isReference);
  return makeRule(parts, ({ node }, issuesFor) => {
    const need = hasRefs ? needIn(node, parts.type, true) : undefined;
    const resolve = (run: Run, scope: Scope | undefined): unknown => {
      const resolveOne = (entry: unknown): unknown =>
        isReference(entry) ? resolveNeeded(entry, need, run, scope) : entry;
      return isArray(written) ? written.map(resolveOne) : resolveOne(written);
    };
    return (value, run, scope) => {
      if (!(typesForRules(node, typeOf(value)) & parts.types)) return 'skip';
      const argument = hasRefs ? resolve(run, scope) : written;
      const result = holds(value, argument, run, kindOf(node), node);
      if (result === undefined) return 'skip';
      return result ? 'pass' : issuesFor(value);
    };
  });
}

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

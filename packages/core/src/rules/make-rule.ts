// Makes rules: the built-in ones from their parts, and a user's from a function.
import { needIn } from '../analysis/refs.js';
import { typesForRules } from '../compiler/emit-checks.js';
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

/** What a rule is made from, apart from its type and its options. */
export interface RuleParts extends Pick<RuleBehaviour, 'phrase'> {
  /** The `Type` bits of the values that it applies to. By default, all that are present. */
  readonly types?: number;
  readonly name?: string;
  readonly arguments?: readonly unknown[];
  readonly rules?: readonly Rule[];
  /** The option that it takes beyond `name`, `params` and `message`. */
  readonly flag?: string;
  readonly params?: Readonly<Record<string, unknown>>;
  /** What the rule measures in a value with these `Type` bits, for the issue's `params`. */
  readonly unitFor?: (types: number) => string | undefined;
  /** The whole message, in place of "must" and the phrase. */
  readonly message?: string;
}

const RULE_OPTIONS = { name: TEXT, params: OBJECT, message: MESSAGE };

/** Makes the rule's issue for a value that failed it. */
type IssueMaker = (value: unknown) => IssueTemplate[];

/** Makes a rule from the function that binds it to a node. */
export function makeRule(
  type: string,
  options: Rule['options'],
  parts: RuleParts,
  bind: (host: RuleHost, issuesFor: IssueMaker) => BoundRule,
): Rule {
  const { types = Type.present, phrase, rules = [], flag } = parts;
  const owner = type === 'custom' ? 'test()' : `rules.${type}()`;
  const given: unknown = options;
  checkOptions(owner, given, flag ? { ...RULE_OPTIONS, [flag]: FLAG } : RULE_OPTIONS);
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

/** A rule that only looks at the value and at its one argument, which may be or hold refs. */
interface SimpleParts extends RuleParts {
  /** Gets the argument with its refs resolved. Returns `undefined` if the rule does not apply. */
  holds(value: unknown, argument: unknown, run: Run, node: SchemaNode): boolean | undefined;
}

/** Makes a rule whose `params` are by default its argument, under its type. */
export function simpleRule(type: string, options: RuleOptions, parts: SimpleParts): Rule {
  const { types = Type.present, arguments: [written] = [] } = parts;
  const hasRefs = [written].flat().some(isReference);
  const params = parts.arguments && { [type]: written };
  return makeRule(type, options, { params, ...parts }, ({ node }, issuesFor) => {
    const need = hasRefs ? needIn(node, type, true) : undefined;
    const resolve = (run: Run, scope: Scope | undefined): unknown => {
      const resolveOne = (entry: unknown): unknown =>
        isReference(entry) ? resolveNeeded(entry, need, run, scope) : entry;
      return isArray(written) ? written.map(resolveOne) : resolveOne(written);
    };
    return (value, run, scope) => {
      if (!(typesForRules(node, typeOf(value)) & types)) return 'skip';
      const result = parts.holds(value, hasRefs ? resolve(run, scope) : written, run, node);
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
    name,
    flag: 'async',
    arguments: [check],
    phrase: () => `pass the test "${name}"`,
  };
  const marked = isAsync ? { ...options, async: true } : options;
  return makeRule('custom', marked, parts, (host, issuesFor) => (value, run) => {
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
    const result: unknown = check(value as Value, context);
    if (!isObject(result) || typeof result.then !== 'function') return toVerdict(result);
    const promise = Promise.resolve(result);
    if (host.isAsync) return promise.then(toVerdict);
    promise.catch(() => undefined);
    throw new StipuleError(
      'STIPULE_ASYNC_SCHEMA',
      `The test "${name}" returned a promise in a sync call. Declare it async, or give it ` +
        '{ async: true }, and call validateAsync, checkAsync or isValid.',
    );
  });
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

import { needIn } from '../analysis/refs.js';
import { typesForRules } from '../compiler/emit-checks.js';
import { type Kind, kindOf } from '../compiler/kind.js';
import {
  type BoundRule,
  type RuleBehaviour,
  type RuleHost,
  RunnableRule,
} from '../compiler/rule.js';
import type { IssueTemplate, Run } from '../runtime/run.js';
import { type Scope, resolveNeeded } from '../runtime/scope.js';
import { findForeign } from '../schema/foreign.js';
import type { Rule } from '../schema/node.js';
import {
  FLAG,
  MESSAGE,
  OBJECT,
  TEXT,
  checkOptions,
  invalidArgument,
} from '../schema/option-specs.js';
import { type Need, isReference } from '../schema/ref.js';
import { asParam } from '../schema/wording.js';
import { isArray, mapProperties } from '../values/objects.js';
import { typeOf } from '../values/type-mask.js';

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
  /** More params, for a value with these `Type` bits. */
  readonly paramsFor?: (types: number) => Readonly<Record<string, unknown>> | undefined;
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
  verifyOptions(parts);
  // A ref from a second copy of core would otherwise be compared with the value, as data.
  if (findForeign(parts.arguments)?.source === 'copy') {
    throw invalidArgument(`rules.${type}`, 'a value or a ref', parts.arguments);
  }
  const name = options.name ?? parts.name ?? type;
  const issueMakerFor = ({ isSecret, node }: RuleHost): IssueMaker => {
    const own = mapProperties(parts.params ?? {}, asParam);
    const listsValues = phrase(types, true) !== phrase(types, false);
    const params = Object.freeze({ ...(isSecret && listsValues ? {} : own), ...options.params });
    return (value) => {
      const found = typesForRules(node, typeOf(value));
      const message = parts.message ?? `must ${phrase(found, isSecret)}`;
      const more = parts.paramsFor?.(found);
      return [
        {
          code: name,
          message,
          params: more ? { ...more, ...params } : params,
          wording: options.message,
        },
      ];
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
  holds: (value: unknown, argument: unknown, run: Run, kind: Kind) => boolean | undefined,
): Rule {
  const [written] = parts.arguments ?? [];
  const hasRefs = [written].flat().some(isReference);
  return makeRule(parts, ({ node }, issuesFor) => {
    const need = hasRefs ? needIn(node, parts.type, true) : undefined;
    return (value, run, scope) => {
      if (!(typesForRules(node, typeOf(value)) & parts.types)) return 'skip';
      const argument = hasRefs ? resolved(written, need, run, scope) : written;
      const result = holds(value, argument, run, kindOf(node));
      if (result === undefined) return 'skip';
      return result ? 'pass' : issuesFor(value);
    };
  });
}

function resolved(
  argument: unknown,
  need: Need | undefined,
  run: Run,
  scope: Scope | undefined,
): unknown {
  const resolveOne = (entry: unknown): unknown =>
    isReference(entry) ? resolveNeeded(entry, need, run, scope) : entry;
  return isArray(argument) ? argument.map(resolveOne) : resolveOne(argument);
}

function verifyOptions({ type, options, flags = [] }: RuleParts): void {
  const specs = { ...RULE_OPTIONS, ...Object.fromEntries(flags.map((flag) => [flag, FLAG])) };
  checkOptions(type === 'custom' ? 'test()' : `rules.${type}()`, options, specs);
}

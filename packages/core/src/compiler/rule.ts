import type { Callable, Eventually } from '../runtime/attempts.js';
import type { IssueTemplate, Run } from '../runtime/run.js';
import type { Scope } from '../runtime/scope.js';
import { brandInstances } from '../schema/foreign.js';
import type { Rule, SchemaNode } from '../schema/node.js';

/** A rule gives `skip` for a type of value that it does not apply to. `negate` keeps a `skip`. */
export type Verdict = 'pass' | 'skip' | readonly IssueTemplate[];

/** A rule, ready to run. */
export type BoundRule = (value: unknown, run: Run, scope: Scope | undefined) => Eventually<Verdict>;

/** The node that a rule is a test of, in one mode. */
export interface RuleHost {
  readonly node: SchemaNode;
  /** Whether promises are awaited. */
  readonly isAsync: boolean;
  /** Whether messages must not list values, since the given one may be among them. */
  readonly isSecret: boolean;
  compile(node: SchemaNode): Callable;
}

/** What a rule does. */
export interface RuleBehaviour {
  /** The `Type` bits of the values that it applies to. */
  readonly types: number;
  /** What follows "must", for a value with these `Type` bits: "be at least 3". */
  phrase(types: number, isSecret: boolean): string;
  bind(host: RuleHost): BoundRule;
}

/** The one implementation of `Rule`. Reflection sees its data; its behaviour is private. */
export class RunnableRule implements Rule {
  readonly type: string;
  readonly name: string;
  readonly arguments: readonly unknown[];
  readonly options: Rule['options'];
  readonly rules: readonly Rule[];
  readonly #behaviour: RuleBehaviour;

  constructor(data: Rule, behaviour: RuleBehaviour) {
    this.type = data.type;
    this.name = data.name;
    this.arguments = Object.freeze(data.arguments);
    this.options = Object.freeze({ ...data.options });
    this.rules = Object.freeze([...data.rules]);
    this.#behaviour = behaviour;
    Object.freeze(this);
  }

  get behaviour(): RuleBehaviour {
    return this.#behaviour;
  }
}

brandInstances(RunnableRule.prototype, 'rule');

/** A rule's behaviour. Cast: options only ever hold a `RunnableRule`. */
export function behaviourOf(rule: Rule): RuleBehaviour {
  return (rule as RunnableRule).behaviour;
}

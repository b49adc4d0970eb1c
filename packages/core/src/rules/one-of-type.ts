import { expectedType } from '../analysis/expected.js';
import type { Verdict } from '../compiler/rule.js';
import { type Eventually, andThen, attempt } from '../runtime/attempts.js';
import type { Rule, RuleOptions } from '../schema/node.js';
import { toNodes } from '../schema/variants.js';
import { alternatives } from '../schema/wording.js';
import type { AnySchema } from '../types/validator.js';
import { Type, typeOf } from '../values/type-mask.js';
import { makeRule } from './make-rule.js';

/** The untyped value passes one of these schemas. It is not changed by them. */
export function oneOfType(schemas: readonly AnySchema[], options: RuleOptions = {}): Rule {
  const nodes = toNodes(schemas, 'rules.oneOfType');
  const phrase = (_: number, isSecret: boolean): string =>
    `be ${alternatives(nodes.map((node) => expectedType(node, isSecret)))}`;
  const parts = { type: 'oneOfType', options, types: Type.present, arguments: [nodes], phrase };
  return makeRule(parts, (host, issuesFor) => {
    const candidates = nodes.map((node) => host.compile(node));
    return (value, run, scope) => {
      const from = (index: number): Eventually<Verdict> => {
        const candidate = candidates[index];
        if (candidate === undefined) return issuesFor(value);
        return andThen(attempt(candidate, value, run, scope), ({ failures }) =>
          failures ? from(index + 1) : 'pass',
        );
      };
      return typeOf(value) & Type.present ? from(0) : 'skip';
    };
  });
}

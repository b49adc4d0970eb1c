import { leavesOf } from '../analysis/graph.js';
import { demandsValue } from '../analysis/presence.js';
import type { IssueTemplate } from '../runtime/run.js';
import type { Rule, SchemaNode } from '../schema/node.js';

/**
 * The issue for a missing or null value, with the message, code and params of the node's
 * `rules.required()` if it has any. The value is refused before that rule could run.
 */
export function withRequiredRule(issue: IssueTemplate, node: SchemaNode): IssueTemplate {
  const withMembers = new Set<SchemaNode>();
  leavesOf(node, withMembers);
  const rule = findCustomized([...withMembers].flatMap(({ options }) => options.tests ?? []));
  if (rule === undefined) return issue;
  const { name = issue.code, message, params } = rule.options;
  return { ...issue, code: name, params: { ...params }, wording: issue.wording ?? message };
}

function findCustomized(rules: readonly Rule[]): Rule | undefined {
  for (const rule of rules.filter(demandsValue)) {
    const { name, message, params } = rule.options;
    const found = (name ?? message ?? params) === undefined ? findCustomized(rule.rules) : rule;
    if (found) return found;
  }
  return undefined;
}

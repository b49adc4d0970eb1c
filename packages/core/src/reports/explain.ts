import type { Issue } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { HIDDEN, type IssueDetail, detailsOf } from '../runtime/issues.js';
import type { SchemaNode } from '../schema/node.js';
import { isArray, isObject } from '../values/objects.js';
import { describeNode } from './describe.js';
import { preview } from './preview.js';
import { printable, printablePath } from '../errors/printable.js';

/**
 * A report for people on each issue: its message, its path, the given value and what was expected.
 * The value and the expectation need an error that `validate` or a serializer threw.
 *
 * @example
 * try {
 *   Config.validate(input);
 * } catch (error) {
 *   if (error instanceof SchemaError) console.error(explain(error));
 * }
 */
export function explain(error: { readonly issues: readonly Issue[] }): string {
  if (!isObject(error) || !isArray(error.issues)) {
    throw new StipuleError(
      'STIPULE_INVALID_ARGUMENT',
      'explain() takes a SchemaError, or another object with issues.',
    );
  }
  const details = detailsOf(error);
  const firstIssues = new Map<SchemaNode, number>();
  const expectation = ({ node, isSecret }: IssueDetail, number: number): string[] => {
    const first = firstIssues.get(node);
    if (first !== undefined) return [`Expected: The same as in ${first}.`];
    const lines = `Expected: ${describeNode(node, isSecret)}`.split('\n');
    if (lines.length > 1) firstIssues.set(node, number);
    return lines;
  };
  const reports = error.issues.map(({ message, path }, index) => {
    const detail = details[index];
    const lead = `${index + 1}. `;
    const lines = [
      printable(message),
      `At path: ${printablePath(path)}`,
      ...(detail ? [`Given: ${given(detail)}`, ...expectation(detail, index + 1)] : []),
    ];
    return lead + lines.join(`\n${' '.repeat(lead.length)}`);
  });
  return reports.join('\n\n');
}

function given({ value, isHidden }: IssueDetail): string {
  if (isHidden) return HIDDEN;
  return value === undefined ? 'nothing' : preview(value);
}

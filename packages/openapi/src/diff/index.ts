import { printable } from '@stipule/core/internal';
import { readDocument } from '../read-document.js';
import { both, type Change, Findings, type Verdict } from './findings.js';
import { listValues } from './gaps.js';
import { OperationRules } from './operations.js';

export type { Change, Verdict };

/** The changes between two documents, the worst first, and the verdict of the worst. */
export interface DocumentDiff {
  readonly verdict: Verdict;
  readonly changes: readonly Change[];
}

const MAX_EXAMPLE_LENGTH = 400;
const INDENT = ' '.repeat('breaking  '.length);
const WORST_FIRST: readonly Verdict[] = ['breaking', 'unknown', 'safe'];

/**
 * Lists the changes from one OpenAPI 3 document to another, and says for each whether it breaks the
 * clients of the old one. It throws `STIPULE_OPENAPI_INVALID_DOCUMENT` for any other value.
 */
export function diffDocuments(oldDocument: unknown, newDocument: unknown): DocumentDiff {
  const [old, current] = both([oldDocument, newDocument], readDocument);
  const findings = new Findings([old, current]);
  const rules = new OperationRules([old, current], findings);
  rules.compare([old.operations, current.operations], '');
  rules.compare([old.webhooks, current.webhooks], 'webhook ');
  const changes = findings
    .list()
    .sort((one, other) => WORST_FIRST.indexOf(one.verdict) - WORST_FIRST.indexOf(other.verdict));
  return { verdict: changes[0]?.verdict ?? 'safe', changes };
}

function describeExample({ operation, location, example }: Change): string {
  const isReversed = /^(webhook|callback) /.test(operation);
  const isInput = location.startsWith('response') === isReversed;
  const label = isInput ? 'was accepted, and is now refused' : 'was ruled out, and can now be sent';
  const text = JSON.stringify(example);
  if (text.length <= MAX_EXAMPLE_LENGTH) return `${label}: ${text}`;
  return `${label}: ${text.slice(0, MAX_EXAMPLE_LENGTH)}… (--json has all of it)`;
}

/** A change as the command prints it: one line, then any example and further operations. */
export function formatChange(change: Change): string {
  const { verdict, operation, location, message, operations } = change;
  const place = [operation, location].filter(Boolean).join('  ');
  const lines = [`${verdict.padEnd(INDENT.length)}${place}: ${message}`];
  if ('example' in change) lines.push(INDENT + describeExample(change));
  if (operations) {
    lines.push(`${INDENT}also in ${listValues(operations.slice(1), String)}`);
  }
  // A document's text must not start a line of its own, or drive the terminal.
  return lines.map((line) => printable(line, Infinity)).join('\n');
}

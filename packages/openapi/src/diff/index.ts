import { DocumentReader } from '../read-document.js';
import { Findings } from './findings.js';
import { OperationRules } from './operations.js';
import type { DocumentDiff, Verdict } from './report.js';

export { type Change, type DocumentDiff, formatChange, type Verdict } from './report.js';

const WORST_FIRST: readonly Verdict[] = ['breaking', 'unknown', 'safe'];

/**
 * Lists the changes from one OpenAPI 3 document to another, and says for each whether it breaks the
 * clients of the old one. It throws `STIPULE_OPENAPI_INVALID_DOCUMENT` for any other value.
 */
export function diffDocuments(oldDocument: unknown, newDocument: unknown): DocumentDiff {
  const [old, current] = [new DocumentReader(oldDocument), new DocumentReader(newDocument)];
  const findings = new Findings([old, current]);
  const rules = new OperationRules([old, current], findings);
  rules.compare([old.operations, current.operations], '');
  rules.compare([old.webhooks, current.webhooks], 'webhook ');
  const changes = findings
    .list()
    .sort((one, other) => WORST_FIRST.indexOf(one.verdict) - WORST_FIRST.indexOf(other.verdict));
  return { verdict: changes[0]?.verdict ?? 'safe', changes };
}

import { printable, printablePath } from './printable.js';
import { StipuleError } from './stipule-error.js';

/** Where a value sits in the input: property names and list indexes, outermost first. */
export type Path = (string | number)[];

/** One thing that is wrong with a value. It says what was expected, never what was given. */
export interface Issue {
  path: Path;
  /** The name of the rule or option that failed. */
  code: string;
  message: string;
  params: Readonly<Record<string, unknown>>;
}

/** An issue as a custom test reports it. The path is relative to the tested value. */
export type ReportedIssue = Partial<Issue> & { message: string };

const ISSUES_IN_MESSAGE = 5;

/**
 * A value that does not fit its schema. A custom test returns one to word its own issues.
 *
 * @example
 * new SchemaError([{ path: ['total'], message: 'The total is off' }]);
 */
export class SchemaError extends Error {
  override readonly name: string = 'SchemaError';
  readonly code = 'STIPULE_INVALID_VALUE';
  readonly issues: Issue[];

  constructor(issues: string | readonly ReportedIssue[]) {
    const complete = (typeof issues === 'string' ? [{ message: issues }] : issues).map(toIssue);
    super(summarize(complete));
    this.issues = complete;
  }
}

/** The code of a reported issue that names none. The test's name takes its place. */
export const UNNAMED_CODE = 'custom';

function toIssue({ path = [], code = UNNAMED_CODE, message, params = {} }: ReportedIssue): Issue {
  return { path, code, message, params };
}

function summarize(issues: readonly Issue[]): string {
  const shown = issues.slice(0, ISSUES_IN_MESSAGE).map(locate).join('; ');
  const more = issues.length - ISSUES_IN_MESSAGE;
  return more > 0 ? `${shown}; and ${more} more` : shown;
}

/** The input's keys are in both parts, and an error's message ends up in logs. */
function locate({ message, path }: Issue): string {
  const text = printable(String(message));
  return path.length > 1 ? `${text} (at ${printablePath(path)})` : text;
}

const MISTAKES_IN_MESSAGE = 10;

/**
 * Thrown for a definition with mistakes, or for a schema that cannot be written as a definition.
 * Each issue's path leads into the definition.
 */
export class DefinitionError extends StipuleError {
  override readonly name: string = 'DefinitionError';
  readonly issues: Issue[];

  constructor(code: `STIPULE_${string}`, headline: string, issues: Issue[]) {
    const lines = issues
      .slice(0, MISTAKES_IN_MESSAGE)
      .map(({ path, message }) => `${printablePath(path)}: ${printable(message)}`);
    if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
    super(code, [headline, ...lines].join('\n  '));
    this.issues = issues;
  }
}

import { printable } from '@stipule/core/internal';

/** What a change means for existing clients. */
export type Verdict = 'safe' | 'unknown' | 'breaking';

/** One difference between two documents. */
export interface Change {
  readonly verdict: Verdict;
  /** Such as `POST /notes`, or `webhook POST noteCreated`. */
  readonly operation: string;
  /** Such as `body /title` or `response 200 /pinned`. Empty for the operation as a whole. */
  readonly location: string;
  readonly message: string;
  /** A whole body, item or parameter that one document allows and the other refuses. */
  readonly example?: unknown;
  /** Every operation that a change in a shared schema reaches, if there are several. */
  readonly operations?: readonly string[];
}

/** The changes between two documents, the worst first, and the verdict of the worst. */
export interface DocumentDiff {
  readonly verdict: Verdict;
  readonly changes: readonly Change[];
}

const MAX_EXAMPLE_LENGTH = 400;
const MAX_OPERATIONS_SHOWN = 5;
const INDENT = ' '.repeat('breaking  '.length);

function describeExample({ operation, location, example }: Change): string {
  const isReversed = /^(webhook|callback) /.test(operation);
  const isInput = location.startsWith('response') === isReversed;
  const label = isInput ? 'was accepted, and is now refused' : 'was ruled out, and can now be sent';
  const text = JSON.stringify(example);
  if (text.length <= MAX_EXAMPLE_LENGTH) return `${label}: ${text}`;
  return `${label}: ${text.slice(0, MAX_EXAMPLE_LENGTH)}… (--json has all of it)`;
}

function describeReach([, ...others]: readonly string[]): string {
  const more = others.length - MAX_OPERATIONS_SHOWN;
  const shown = others.slice(0, MAX_OPERATIONS_SHOWN).join(', ');
  return `also in ${shown}${more > 0 ? ` and ${more} more` : ''}`;
}

/** A change as the command prints it: one line, then any example and further operations. */
export function formatChange(change: Change): string {
  const { verdict, operation, location, message, operations } = change;
  const place = [operation, location].filter(Boolean).join('  ');
  const lines = [
    `${verdict.padEnd(INDENT.length)}${place}: ${message}`,
    ...('example' in change ? [INDENT + describeExample(change)] : []),
    ...(operations ? [INDENT + describeReach(operations)] : []),
  ];
  // A document's text must not start a line of its own, or drive the terminal.
  return lines.map((line) => printable(line, Infinity)).join('\n');
}

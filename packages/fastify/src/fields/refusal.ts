import { any, SchemaError, test, type Issue, type Path, type Validator } from '@stipule/core';
import { shorten } from '../problems/issue-bounds.js';
import { hideKeys } from './hidden-keys.js';
import type { ValueShape } from './value-shape.js';

const MOST_ISSUES = 100;
const LONGEST_LABEL = 100;

/** Stands in for a part whose text is so malformed that its schema cannot be asked. */
export class Refusal {
  readonly issues: Issue[] = [];

  constructor(private readonly part: ValueShape) {}

  /**
   * Adds an issue whose message reads "<name> <expectation>". `params.reason` tells apart the
   * issues of one code, for an app that words them itself.
   */
  add(path: Readonly<Path>, code: string, expectation: string, params: Issue['params'] = {}): void {
    if (this.issues.length === MOST_ISSUES) return;
    const shown = hideKeys(path, this.part);
    const message = `${lastNameIn(shown)} ${expectation}`;
    // Each name of one field may have the same mistake.
    const last = this.issues.at(-1);
    if (last?.message === message && String(last.path) === String(shown)) return;
    this.issues.push({ path: shown, code, message, params });
  }

  /** The last name in a path, for a message. */
  labelOf(path: Readonly<Path>): string {
    return lastNameIn(hideKeys(path, this.part));
  }
}

function lastNameIn(path: Readonly<Path>): string {
  return shorten(path.findLast((key) => typeof key === 'string') ?? 'each name', LONGEST_LABEL);
}

/** Fails with a refusal's issues, so that runtime plugins see them like any others. */
export const REFUSE: Validator = any({
  // Cast: this schema is only ever run on a refusal.
  tests: [test('text', (refusal) => new SchemaError((refusal as Refusal).issues))],
});

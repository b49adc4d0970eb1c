import { any, SchemaError, test, type Issue, type Validator } from '@stipule/core';

/** Stands in for a part whose text is so malformed that its schema cannot be asked. */
export class Refusal {
  readonly issues: Issue[] = [];

  /** Adds an issue whose message reads "<name> <expectation>". */
  add(path: readonly string[], code: string, expectation: string): void {
    const label = path.at(-1) ?? 'each name';
    this.issues.push({ path: [...path], code, message: `${label} ${expectation}`, params: {} });
  }
}

/** Fails with a refusal's issues, so that runtime plugins see them like any others. */
export const REFUSE: Validator = any({
  // Cast: this schema is only ever run on a refusal.
  tests: [test('text', (refusal) => new SchemaError((refusal as Refusal).issues))],
});

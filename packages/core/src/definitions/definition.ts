import type { Issue } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { printable, printablePath } from '../errors/printable.js';
import type { TestFunction } from '../rules/custom.js';
import type { Rule } from '../schema/node.js';
import type { Loose } from '../types/options.js';

/** A schema as data. `toDefinition` gives one that JSON can hold. */
export interface Definition {
  /** The kind, in the form where a value is optional unless it is required. */
  schema?: string;
  /** The kind, in the form where a value is required unless it is optional. */
  type?: string;
  /** The name of one of the `definitions`, in place of a kind. */
  use?: string;
  definitions?: Record<string, Definition>;
  /** The kind's parts, such as `of` and `shape`, and its options. */
  [key: string]: unknown;
}

/** The code that a definition can name in its `tests` and `transforms`. */
export interface NamedCode {
  /** A rule or a test function; for an entry with arguments, a function that makes a rule. */
  readonly tests?: Readonly<Record<string, Rule | TestFunction | ((...args: Loose[]) => Rule)>>;
  /** A function of the value, and then of the entry's arguments. */
  readonly transforms?: Readonly<Record<string, (value: Loose, ...args: Loose[]) => unknown>>;
}

/** The newest version of the stored format. A definition that names none is of version 1. */
export const FORMAT_VERSION = 1;

/** How many levels of objects and arrays a definition may have. Each `use` is a level too. */
export const MAX_DEFINITION_DEPTH = 256;

/** The setting of `optional` that leaves an absent value to the members of a union or the like. */
export const LEFT_TO_MEMBERS = 'members';

const ISSUES_IN_MESSAGE = 10;

/**
 * Thrown for a definition with mistakes, or for a schema that cannot be written as a definition.
 * Each issue's path leads into the definition.
 */
export class DefinitionError extends StipuleError {
  override readonly name: string = 'DefinitionError';
  readonly issues: Issue[];

  constructor(code: `STIPULE_${string}`, headline: string, issues: Issue[]) {
    const lines = issues
      .slice(0, ISSUES_IN_MESSAGE)
      .map(({ path, message }) => `${printablePath(path)}: ${printable(message)}`);
    if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
    super(code, [headline, ...lines].join('\n  '));
    this.issues = issues;
  }
}

import { nearestName, suggestName } from '../errors/nearest-name.js';
import type { Issue, Path } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { preview } from '../reports/preview.js';
import { identifyForeign } from '../schema/foreign.js';
import type { KindInfo, SchemaNode } from '../schema/node.js';
import { type Dictionary, isArray, isPlainObject } from '../values/objects.js';
import { MAX_DEFINITION_DEPTH, type NamedCode, type Slot } from './definition.js';

/** The code of an issue in a definition. */
type MistakeCode =
  | 'unknownKind'
  | 'unknownKey'
  | 'unknownRule'
  | 'unknownTransform'
  | 'unknownDefinition'
  | 'unknownTag'
  | 'unknownRef'
  | 'circularRef'
  | 'skippedRule'
  | 'missing'
  | 'invalid'
  | 'reservedKey'
  | 'circular'
  | 'depth'
  | 'size'
  | 'version';

/** The keys of an object in a definition. A reader deletes those that it has dealt with. */
export type DefinitionKeys = Map<string, ReadCursor>;

/** A shared object is counted at each use, since a few of them can expand to an enormous tree. */
const MAX_VALUES = 1_000_000;

/** Shared by all cursors into one definition. */
interface Shared {
  readonly mistakes: Issue[];
  valuesLeft: number;
}

/**
 * Points at one value of a definition that is being read, and collects the mistakes found there.
 */
export class ReadCursor {
  private constructor(
    readonly value: unknown,
    readonly key: string | number | undefined,
    private readonly parent: ReadCursor | undefined,
    readonly depth: number,
    private readonly shared: Shared,
  ) {}

  /** The cursor of a whole definition. */
  static root(definition: unknown): ReadCursor {
    return new ReadCursor(definition, undefined, undefined, 0, {
      mistakes: [],
      valuesLeft: MAX_VALUES,
    });
  }

  get path(): Path {
    const outer = this.parent?.path ?? [];
    if (this.key !== undefined) outer.push(this.key);
    return outer;
  }

  /** The mistakes of the whole definition so far. */
  get mistakes(): Issue[] {
    return this.shared.mistakes;
  }

  /** The value's name in messages. */
  get subject(): string {
    if (typeof this.key === 'string') return preview(this.key);
    if (this.parent === undefined) return 'The definition';
    return this.key === undefined ? this.parent.subject : 'This entry';
  }

  /** A copy whose depth continues from `user`, the `use` that leads here. */
  reachedFrom(user: ReadCursor): ReadCursor {
    return new ReadCursor(this.value, this.key, this.parent, user.depth + 1, this.shared);
  }

  /** A cursor with the same path, for another value. */
  holding(value: unknown): ReadCursor {
    return new ReadCursor(value, undefined, this, this.depth, this.shared);
  }

  /** The issue for a mistake here. */
  issue(code: MistakeCode, message: string, params: Dictionary = {}): Issue {
    return { path: this.path, code, message, params };
  }

  report(code: MistakeCode, message: string, params?: Dictionary): undefined {
    this.mistakes.push(this.issue(code, message, params));
    return undefined;
  }

  /** Reports that the value is not what belongs here. It may be a secret, so it is not shown. */
  expect(expected: string): undefined {
    return this.report('invalid', `${this.subject} must be ${expected}.`, { expected });
  }

  /** Reports a name that is not known, and returns the one that it most likely misspells. */
  reportUnknown(
    code: MistakeCode,
    message: string,
    name: string,
    known: readonly string[],
    otherwise?: string,
  ): string | undefined {
    const suggestion = nearestName(name, known);
    const advice = (suggestion === undefined && otherwise) || suggestName(name, known);
    this.report(code, `${message} ${advice}`, suggestion === undefined ? {} : { suggestion });
    return suggestion;
  }

  /** Runs `make`, and reports a `StipuleError` that it throws as a mistake at this path. */
  attempt<Result>(make: () => Result): Result | undefined {
    const result = outcomeOf(make);
    return result instanceof StipuleError ? this.report('invalid', result.message) : result;
  }

  /** Runs `read`. Returns `[result]`, or `[]` if it reported a mistake. */
  ifValid<Result>(read: () => Result): Result[] {
    const before = this.mistakes.length;
    const result = read();
    return this.mistakes.length === before && this.shared.valuesLeft >= 0 ? [result] : [];
  }

  /** A cursor for each key. If the value is not an object, that is reported. */
  fields(expected: string): DefinitionKeys | undefined {
    const { value } = this;
    const foreign = identifyForeign(value);
    if (foreign) {
      return this.report('invalid', `${this.subject} is ${foreign.description}. ${foreign.remedy}`);
    }
    if (!isPlainObject(value)) return this.expect(expected);
    const keys = Object.keys(value);
    if (!this.mayOpen(keys.length)) return undefined;
    const fields = new Map(keys.map((key) => [key, this.child(key, value[key])]));
    fields.get('__proto__')?.report('reservedKey', 'A definition cannot have the key "__proto__".');
    fields.delete('__proto__');
    return fields;
  }

  /** A cursor for each item. If the value is not an array, that is reported. */
  items(expected: string): ReadCursor[] | undefined {
    const { value } = this;
    if (!isArray(value)) return this.expect(expected);
    if (!this.mayOpen(value.length)) return undefined;
    return Array.from(value, (item, index) => this.child(index, item));
  }

  private child(key: string | number, value: unknown): ReadCursor {
    return new ReadCursor(value, key, this, this.depth + 1, this.shared);
  }

  private mayOpen(size: number): boolean {
    const { shared } = this;
    if (shared.valuesLeft < 0) return false;
    shared.valuesLeft -= size + 1;
    if (shared.valuesLeft < 0) {
      this.report('size', `The definition has more than ${MAX_VALUES} values.`);
    } else if (this.depth >= MAX_DEFINITION_DEPTH) {
      this.report('depth', `The definition nests more than ${MAX_DEFINITION_DEPTH} levels deep.`);
    } else if (this.parent?.isWithin(this.value)) {
      const remedy = 'For a recursive schema, name it in "definitions" and write { "use": name }.';
      this.report('circular', `${this.subject} contains itself. ${remedy}`);
    } else {
      return true;
    }
    return false;
  }

  private isWithin(container: unknown): boolean {
    return this.value === container || (this.parent?.isWithin(container) ?? false);
  }
}

/** The result of `make`, or the `StipuleError` that it throws. */
export function outcomeOf<Result>(make: () => Result): Result | StipuleError {
  try {
    return make();
  } catch (error) {
    if (error instanceof StipuleError) return error;
    throw error;
  }
}

/** Takes a key out of the fields, and returns its cursor unless it is set to `undefined`. */
export function take(fields: DefinitionKeys, key: string): ReadCursor | undefined {
  const cursor = fields.get(key);
  fields.delete(key);
  return cursor?.value === undefined ? undefined : cursor;
}

/** The state of one `createSchema` or `selfcheck` call, apart from the mistakes. */
export interface ReadState {
  readonly code: NamedCode;
  /** Where each schema, rule and ref was written. */
  readonly cursors: Map<unknown, ReadCursor>;
  /** Mistakes that `selfcheck` reports, and that do not stop `createSchema`. */
  readonly warnings: Issue[];
}

/** Reads the parts of a definition, and resolves `use` among the enclosing `definitions`. */
export interface Reader {
  readonly state: ReadState;
  /** The schema for a definition, or a placeholder if it has a mistake. */
  schema(cursor: ReadCursor): SchemaNode;
  /** A function that returns the schema, once the whole definition is read. */
  deferred(cursor: ReadCursor): () => SchemaNode;
  /** Reads a key's value into the form that a constructor takes. `kind` is the option's owner. */
  slot(slot: Slot, cursor: ReadCursor, kind?: KindInfo): unknown;
}

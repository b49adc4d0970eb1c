import { nearestName, suggestName } from '../errors/nearest-name.js';
import type { Issue, Path } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { preview } from '../reports/preview.js';
import { identifyForeign } from '../schema/foreign.js';
import { type Dictionary, isArray, isPlainObject } from '../values/objects.js';
import { DEEPEST_DEFINITION } from './definition.js';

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
export type DefinitionKeys = Map<string, Place>;

/** An object that is used twice counts twice, so a small graph can be an enormous tree. */
const MOST_VALUES = 1_000_000;

/** What all places of one definition share. */
interface Findings {
  readonly mistakes: Issue[];
  room: number;
}

/** A value in a definition, which knows where it is and takes note of its mistakes. */
export class Place {
  private constructor(
    readonly value: unknown,
    readonly key: string | number | undefined,
    private readonly parent: Place | undefined,
    readonly depth: number,
    private readonly findings: Findings,
  ) {}

  /** The place of a whole definition. */
  static root(definition: unknown): Place {
    return new Place(definition, undefined, undefined, 0, { mistakes: [], room: MOST_VALUES });
  }

  get path(): Path {
    const outer = this.parent?.path ?? [];
    if (this.key !== undefined) outer.push(this.key);
    return outer;
  }

  /** The mistakes of the whole definition so far. */
  get mistakes(): Issue[] {
    return this.findings.mistakes;
  }

  /** How a message names this place. */
  get subject(): string {
    if (typeof this.key === 'string') return preview(this.key);
    if (this.parent === undefined) return 'The definition';
    return this.key === undefined ? this.parent.subject : 'This entry';
  }

  /** The same place, as deep as it is when `user` leads to it. */
  reachedFrom(user: Place): Place {
    return new Place(this.value, this.key, this.parent, user.depth + 1, this.findings);
  }

  /** The same place, holding another value. */
  holding(value: unknown): Place {
    return new Place(value, undefined, this, this.depth, this.findings);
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

  /** Reports a name that is not known, and gives the one that it most likely misspells. */
  reportUnknown(
    code: MistakeCode,
    problem: string,
    name: string,
    known: readonly string[],
    otherwise?: string,
  ): string | undefined {
    const suggestion = nearestName(name, known);
    const advice = (suggestion === undefined && otherwise) || suggestName(name, known);
    this.report(code, `${problem} ${advice}`, suggestion === undefined ? {} : { suggestion });
    return suggestion;
  }

  /** What `make` gives. If it throws one of core's coded errors, that is the mistake here. */
  attempt<Result>(make: () => Result): Result | undefined {
    const result = outcomeOf(make);
    return result instanceof StipuleError ? this.report('invalid', result.message) : result;
  }

  /** What `read` gives, in a list that is empty if it found a mistake. */
  flawless<Result>(read: () => Result): Result[] {
    const before = this.mistakes.length;
    const result = read();
    return this.mistakes.length === before && this.findings.room >= 0 ? [result] : [];
  }

  /** The keys of the object that must be here. */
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

  /** The items of the array that must be here. */
  items(expected: string): Place[] | undefined {
    const { value } = this;
    if (!isArray(value)) return this.expect(expected);
    if (!this.mayOpen(value.length)) return undefined;
    return Array.from(value, (item, index) => this.child(index, item));
  }

  private child(key: string | number, value: unknown): Place {
    return new Place(value, key, this, this.depth + 1, this.findings);
  }

  private mayOpen(size: number): boolean {
    const { findings } = this;
    if (findings.room < 0) return false;
    findings.room -= size + 1;
    if (findings.room < 0) {
      this.report('size', `The definition has more than ${MOST_VALUES} values.`);
    } else if (this.depth >= DEEPEST_DEFINITION) {
      this.report('depth', `The definition nests more than ${DEEPEST_DEFINITION} levels deep.`);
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

/** What `make` gives, or the coded error that it throws. */
export function outcomeOf<Result>(make: () => Result): Result | StipuleError {
  try {
    return make();
  } catch (error) {
    if (error instanceof StipuleError) return error;
    throw error;
  }
}

/** Takes a key out of the fields, and gives its place unless it is set to `undefined`. */
export function take(fields: DefinitionKeys, key: string): Place | undefined {
  const place = fields.get(key);
  fields.delete(key);
  return place?.value === undefined ? undefined : place;
}

import { nearestName, suggestName } from '../errors/nearest-name.js';
import type { Issue, Path } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { preview } from '../reports/preview.js';
import { identifyForeign } from '../schema/foreign.js';
import { type Dictionary, isArray, isPlainObject } from '../values/objects.js';
import type { NamedCode } from './definition.js';

/** A shared object is counted at each use, since a few of them can expand to an enormous tree. */
const MAX_VALUES = 1_000_000;

/** The state of one call that reads or writes a definition, which all of its cursors share. */
export class Walk {
  readonly mistakes: Issue[] = [];
  /** Where each schema, rule and ref was first met. */
  readonly origins = new Map<unknown, Cursor>();
  /** Thrown to give up on a part whose mistake is already recorded. */
  readonly givenUp = new Error('A part of the definition has a mistake.');
  valuesLeft = MAX_VALUES;

  constructor(
    readonly code: NamedCode,
    readonly maxDepth: number,
  ) {}
}

/** The keys of an object in a definition. A reader deletes those that it has dealt with. */
export type Fields = Map<string, Cursor>;

/** One value of a definition that is being read or written, and its place there. */
export class Cursor {
  constructor(
    readonly value: unknown,
    readonly walk: Walk,
    readonly parent?: Cursor,
    readonly key: string | number = '',
    readonly depth = 0,
  ) {}

  get path(): Path {
    return this.parent ? [...this.parent.path, this.key] : [];
  }

  /** The value's name in messages. */
  get #subject(): string {
    if (this.parent === undefined) return 'The definition';
    return typeof this.key === 'string' ? preview(this.key) : 'This entry';
  }

  /** A cursor at the same place. A cursor among the value's entries keeps its own place. */
  holding(value: unknown, depth = this.depth): Cursor {
    return new Cursor(value, this.walk, this.parent, this.key, depth);
  }

  /** The cursor for an entry of this value. It throws past the limits on size and depth. */
  at(key: string | number, value: unknown): Cursor {
    const { walk } = this;
    if (value instanceof Cursor) return value;
    if (--walk.valuesLeft === -1) {
      this.report('size', `The definition has more than ${MAX_VALUES} values.`);
    }
    if (walk.valuesLeft < 0) throw walk.givenUp;
    if (this.depth < walk.maxDepth) return new Cursor(value, walk, this, key, this.depth + 1);
    throw this.report('depth', `The definition nests more than ${walk.maxDepth} levels deep.`);
  }

  /** A cursor for each item. It throws unless the value is an array. */
  items(expected = 'an array'): Cursor[] {
    if (!isArray(this.value)) throw this.expect(expected);
    this.#refuseCircle();
    return Array.from(this.value, (item, index) => this.at(index, item));
  }

  /** A cursor for each key. It throws unless the value is a plain object. */
  fields(expected = 'an object'): Fields {
    const { value } = this;
    const foreign = identifyForeign(value);
    if (foreign) {
      throw this.report('invalid', `${this.#subject} is ${foreign.description}. ${foreign.remedy}`);
    }
    if (!isPlainObject(value)) throw this.expect(expected);
    this.#refuseCircle();
    const fields = new Map(Object.keys(value).map((key) => [key, this.at(key, value[key])]));
    take(fields, '__proto__')?.report('reservedKey', 'A definition cannot have this key.');
    return fields;
  }

  /** The array with each item converted. An item with a mistake is left out. */
  mapItems<Result>(convert: (item: Cursor) => Result): Result[] {
    return this.items().flatMap((item) => item.attempt(convert));
  }

  /** The object with each field converted. A field with a mistake is left out. */
  mapFields(convert: (field: Cursor, key: string) => unknown): Dictionary {
    const entries = [...this.fields()].flatMap(([key, field]) =>
      field.attempt(() => [key, convert(field, key)] as const),
    );
    return Object.fromEntries(entries);
  }

  /** Returns `[result]`, or `[]` if `convert` gives up. A `StipuleError` is a mistake here. */
  attempt<Result>(convert: (cursor: Cursor) => Result): Result[] {
    try {
      return [convert(this)];
    } catch (error) {
      if (error instanceof StipuleError) this.report('invalid', error.message);
      else if (error !== this.walk.givenUp) throw error;
      return [];
    }
  }

  /** Runs `convert`, and then gives up if it found a mistake, so that one does not cause others. */
  whole<Result>(convert: () => Result): Result {
    const { walk } = this;
    const before = walk.mistakes.length;
    const result = convert();
    if (walk.mistakes.length > before || walk.valuesLeft < 0) throw walk.givenUp;
    return result;
  }

  /** Records a mistake here. Throw the result to give up, as far as the nearest `attempt`. */
  report(code: string, message: string, params: Dictionary = {}): Error {
    this.walk.mistakes.push({ path: this.path, code, message, params });
    return this.walk.givenUp;
  }

  /** Reports that the value is not what belongs here. It may be a secret, so it is not shown. */
  expect(expected: string): Error {
    return this.report('invalid', `${this.#subject} must be ${expected}.`, { expected });
  }

  /** Reports a name that is not known, with the one that it most likely misspells. */
  reportUnknown(code: string, lead: string, name: string, known: readonly string[]): Error {
    const suggestion = nearestName(name, known);
    const message = `${lead} ${preview(name)}. ${suggestName(name, known)}`;
    return this.report(code, message, suggestion === undefined ? {} : { suggestion });
  }

  #refuseCircle(): void {
    for (let outer = this.parent; outer; outer = outer.parent) {
      if (outer.value !== this.value) continue;
      const remedy = 'For a recursive schema, name it in "definitions" and write { "use": name }.';
      throw this.report('circular', `${this.#subject} contains itself. ${remedy}`);
    }
  }
}

/** Takes a key out of the fields, and returns its cursor unless it is set to `undefined`. */
export function take(fields: Fields, key: string): Cursor | undefined {
  const cursor = fields.get(key);
  fields.delete(key);
  return cursor?.value === undefined ? undefined : cursor;
}

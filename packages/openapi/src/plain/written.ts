import { reflection, type Validator } from '@stipule/core';
import { asSchema } from '../json-schema/combine.js';
import type { Io, JsonSchema, Target } from '../json-schema/types.js';

/** A plain schema, with what its own references are resolved against. */
export interface Located {
  readonly schema: unknown;
  /** The outermost schema that holds it. */
  readonly root: JsonSchema;
  /** The address of the nearest schema that has an `$id`. */
  readonly base: string;
}

/** A schema inside a document, and the reference that names it, if any does. */
export interface Original extends Located {
  readonly reference?: string | undefined;
}

/** The JSON Schemas that an imported schema was made from. Its values pass all of them. */
export interface Written {
  readonly originals: readonly Original[];
  readonly dialect: Target;
  /** Set where a library writes one JSON Schema for input and another for output. */
  readonly io?: Io | undefined;
}

/** The keyword that holds, in a library's JSON Schema, what JSON Schema cannot say. */
export const MARKS = 'stipuleMarks';

/** The marks that a document needs. */
export interface DocumentedMarks {
  /** The Stipule schema that stands for a value beyond JSON, such as a date. */
  readonly native?: Validator;
  /** What the `$ref` beside it leads to. */
  readonly target?: { readonly schema: JsonSchema | undefined };
  /** The key that tells the members of `oneOf` apart, and the member for each of its values. */
  readonly tag?: { readonly key: string; readonly indexes: Readonly<Record<string, number>> };
}

/** The marks of a schema, which none but a library's has. */
export function marksOf(schema: unknown): DocumentedMarks {
  return asSchema(schema)[MARKS] ?? {};
}

/** Options that never change which JSON passes. */
export const NEUTRAL_OPTIONS = [
  ...['title', 'detail', 'label', 'meta', 'typeError'],
  ...['fromDatabase', 'readOnly', 'writeOnly'],
];

/** Options that a copy can change and still be described by what was written. */
const ADDED_OPTIONS = new Set([...NEUTRAL_OPTIONS, 'optional', 'default', 'sensitive']);

/** The names of the options in which a copy differs from its original. */
export function changedOptions(copy: Validator, original: Validator): string[] {
  const [own, theirs] = [reflection.getOptions(copy), reflection.getOptions(original)];
  return Object.keys({ ...own, ...theirs }).filter((name) => own[name] !== theirs[name]);
}

/** The imported schemas, each with what it was made from. */
export const importedSchemas = new WeakMap<Validator, (io: Io) => Written>();

/** An imported schema, and how one that is or copies it differs from it. */
interface Imported {
  readonly written: (io: Io) => Written;
  readonly addsNull: boolean;
  /** Whether the copy takes other values than the JSON Schema does, apart from null. */
  readonly isChanged: boolean;
}

/** The imported schema that this one is or copies. */
export function findImported(schema: Validator): Imported | undefined {
  for (let next: Validator | undefined = schema; next; next = reflection.getOrigin(next)) {
    const written = importedSchemas.get(next);
    if (written === undefined) continue;
    if (next === schema) return { written, addsNull: false, isChanged: false };
    const changed = changedOptions(schema, next);
    const addsNull =
      changed.includes('nullable') && reflection.getOptions(schema).nullable === true;
    const isAdded = (name: string): boolean =>
      name === 'nullable' ? addsNull : ADDED_OPTIONS.has(name);
    return { written, addsNull, isChanged: !changed.every(isAdded) };
  }
  return undefined;
}

// Every route asks `isLibrarySchema`, so this stands apart from the importer, which is loaded on use.
import { reflection } from '@stipule/core';
import { isPlainObject } from '@stipule/core/internal';
import type { Io, JsonSchema } from '../json-schema/types.js';

/** A schema of any library that implements Standard Schema. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** An issue of Standard Schema, with what some libraries add. */
export interface LibraryIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
  readonly code?: unknown;
  readonly type?: unknown;
  readonly keys?: readonly string[];
  readonly expected?: unknown;
  readonly received?: unknown;
}

/** What a library makes of a value. */
export type Result =
  | { readonly value: unknown; readonly issues?: undefined }
  | { readonly issues: readonly LibraryIssue[] };

/** A call into a library, which returns a promise if it meets an async refinement. */
export type Run = (value: unknown) => Result | Promise<Result>;

/** A schema with both Standard Schema and Standard JSON Schema. */
export interface LibrarySchema {
  readonly '~standard': {
    readonly vendor: string;
    readonly validate: Run;
    readonly jsonSchema: Record<Io, (options: object) => JsonSchema>;
  };
}

/** Whether it is of Zod 4.2 or later. Zod makes a `~standard` on first use, which is slow. */
export function isZod(value: unknown): boolean {
  // Cast: any value can be asked for a property.
  return (
    (value as { _zod?: { processJSONSchema?: unknown } } | null | undefined)?._zod
      ?.processJSONSchema !== undefined
  );
}

/** Whether a value is a schema of another library, and not JSON Schema that one has written. */
export function isLibrarySchema(value: unknown): value is StandardSchema {
  if (isZod(value)) return true;
  if (reflection.identifyForeign(value)?.source !== 'library') return false;
  // Cast: only an object or a function is identified. `z.toJSONSchema()` hides a `~standard`.
  const schema = value as object;
  return !isPlainObject(schema) || Object.keys(schema).includes('~standard') || '~run' in schema;
}

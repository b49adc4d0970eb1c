import { never, reflection } from '@stipule/core';
import { isPlainObject, mapProperties } from '@stipule/core/internal';
import { fromStandardSchema, type StandardSchema } from '@stipule/openapi';
import { isLibrarySchema, toWriter } from '@stipule/openapi/internal';
import type { FastifySchema } from 'fastify';
import { invalidRoute, withErrorContext } from '../errors/mistakes.js';
import { PARTS } from '../schemas/problem.js';
import { empty } from '../schemas/raw-bodies.js';
import { contentMapOf } from './contents.js';
import { findInside } from './misplaced.js';

// A schema of Zod, Valibot or the like becomes a Stipule schema here, and nothing later knows of it.

const NEVER = reflection.getValidatorId(never());

/** The directions in which the app has a compiler of its own, which then gets such schemas. */
export interface OwnCompilers {
  readonly requests: boolean;
  readonly responses: boolean;
}

/** Converts a schema, or those of a content map. JSON Schema stays as it is. */
function adopt(value: unknown, convert: (schema: StandardSchema) => unknown): unknown {
  if (isLibrarySchema(value)) return convert(value);
  if (findInside(value, isLibrarySchema) === undefined) return value;
  const entries = contentMapOf(value);
  if (entries === undefined) {
    throw invalidRoute(
      "A plain object is read as JSON Schema, yet this one holds another library's schemas. " +
        "Wrap them in that library's object, such as z.object({ ... }).",
    );
  }
  const content = mapProperties(entries, (entry, mediaType) => {
    if (isLibrarySchema(entry)) {
      throw invalidRoute(`The content entry ${mediaType} is a schema. Write { schema: ... }.`);
    }
    return isPlainObject(entry) ? { ...entry, schema: adopt(entry.schema, convert) } : entry;
  });
  return { ...(value as object), content };
}

/** A part of a request, with Stipule's schemas for those of other libraries. */
export function adoptRequest(value: unknown): unknown {
  return adopt(value, fromStandardSchema);
}

/** A response's body or header, with Stipule's schemas for those of other libraries. */
export function adoptResponse(value: unknown): unknown {
  return adopt(value, (schema) => {
    const writer = toWriter(schema);
    // This is `z.void()` or `z.undefined()`.
    return reflection.isValidator(writer, NEVER) ? empty() : writer;
  });
}

/** A copy of a route's schema, with Stipule's schemas for those of other libraries. */
export function adoptRoute(schema: FastifySchema, compilers: OwnCompilers): FastifySchema {
  const adopted: Record<string, unknown> = { ...schema };
  for (const part of [...PARTS, 'query']) {
    // No compiler of Fastify's ever gets the cookies.
    if (adopted[part] === undefined || (compilers.requests && part !== 'cookies')) continue;
    adopted[part] = withErrorContext(part, () => adoptRequest(adopted[part]));
  }
  const { response } = schema;
  if (compilers.responses) return adopted;
  if (isLibrarySchema(response)) {
    throw invalidRoute('Its response has no status. Write response: { 200: schema }.');
  }
  if (!isPlainObject(response) || contentMapOf(response) !== undefined) return adopted;
  adopted.response = mapProperties(response, (value, status) =>
    withErrorContext(`response ${status}`, () => adoptResponse(value)),
  );
  return adopted;
}

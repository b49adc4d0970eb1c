import type { AnySchema, InferSchema, InferWritten } from '@stipule/core';

/** What a handler gets for a part of the request. */
export type Output<Schema> = Schema extends AnySchema
  ? InferSchema<Schema>
  : Schema extends { content: infer Contents }
    ? Output<SchemasOf<Contents>>
    : unknown;

/** What a handler may send for a response. */
export type Written<Schema> = Schema extends AnySchema
  ? InferWritten<Schema>
  : Schema extends { content: infer Contents }
    ? Written<SchemasOf<Contents>>
    : Schema extends { documentedBody: infer Body }
      ? Written<Body>
      : unknown;

type SchemasOf<Contents> = Contents[keyof Contents] extends { schema: infer Schema }
  ? Schema
  : unknown;

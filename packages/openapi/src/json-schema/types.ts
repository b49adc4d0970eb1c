/** A JSON Schema object, with the keywords that Stipule writes. */
export interface JsonSchema {
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
  type?: JsonType | JsonType[];
  title?: string;
  description?: string;
  format?: string;
  pattern?: string;
  enum?: unknown[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  allOf?: JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  not?: JsonSchema;
  /** What the server checks here beyond the other keywords, in plain sentences. */
  'x-stipule-rules'?: string[];
  [keyword: string]: unknown;
}

/** A value of the `type` keyword. */
export type JsonType = 'null' | 'boolean' | 'integer' | 'number' | 'string' | 'array' | 'object';

/** Which side of a schema to describe: what it reads, or what its serializer writes. */
export type Io = 'input' | 'output';

/** The direction of a response to a request, or of a callback to an operation. */
export function opposite(io: Io): Io {
  return io === 'input' ? 'output' : 'input';
}

/** The dialect of JSON Schema to write. */
export type Target = 'draft-2020-12' | 'draft-07' | 'openapi-3.0';

/** Options of `toJsonSchema`. */
export interface JsonSchemaOptions {
  /** Defaults to `'input'`. */
  io?: Io;
  /** Defaults to `'draft-2020-12'`. */
  target?: Target;
}

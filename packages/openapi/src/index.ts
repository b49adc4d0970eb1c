export { checkDocument, createNameCheck, type NameCheck } from './document/check-document.js';
export { createDocument } from './document/create-document.js';
export { resolveStyle, takesBrackets } from './document/resolve-style.js';
export type { ResolvedStyle, StyleFacts, StyleLocation } from './document/resolve-style.js';
export type * from './document/types.js';
export { toYaml } from './document/yaml.js';
export {
  withJsonSchema,
  type StandardJsonSchema,
  type StandardJsonSchemaOptions,
  toJsonSchema,
} from './convert/to-json-schema.js';
export { fromJsonSchema, type FromJsonSchemaOptions } from './import/from-json-schema.js';
export { fromStandardSchema } from './import/from-standard-schema.js';
export type { StandardSchema } from './import/standard-schema.js';
export type { Io, JsonSchema, JsonSchemaOptions, JsonType, Target } from './json-schema/types.js';
export { getOpenAPI, OpenAPI } from './metadata.js';
export type { Extensions, OpenAPIMetadata, ParameterStyle } from './metadata.js';

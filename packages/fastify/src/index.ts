export { stipule, stipule as default, type StipuleOptions } from './plugin.js';
export { injectFetch } from './inject-fetch.js';
export type { RouteDefaults } from './boot/route-defaults.js';
export type { Limits, LoggingOptions, RequestMessages } from './settings.js';
export type { DocsOptions, OpenAPIOptions } from './documentation/options.js';
export type { DefaultedInstance, StipulePlugin, StipuleTypeProvider } from './type-provider.js';

export {
  binary,
  empty,
  type BinaryPayload,
  type BinaryStreamOptions,
} from './schemas/raw-bodies.js';
export { upload, type UploadOptions } from './schemas/upload.js';
export { isValidationError } from './problems/validation-error.js';
export type { RequestIssue, RequestValidationError } from './problems/validation-error.js';

export { form, multipart, response } from './schemas/content.js';
export type { ContentMap, DocumentedResponse, ResponseDetails } from './schemas/content.js';

export { Problem } from './schemas/problem.js';
export type { InvalidValue, ProblemBody, ProblemSchema } from './schemas/problem.js';
export { defineError } from './problems/define-error.js';
export type {
  DefinedError,
  ErrorClass,
  ErrorOptions,
  OccurrenceOptions,
} from './problems/define-error.js';
export { problem } from './problems/problem.js';
export type { ProblemError, ProblemHeaders, ProblemOptions } from './problems/problem.js';
export { toProblem } from './problems/to-problem.js';

export { event, events, jsonLines } from './streams/formats.js';
export type {
  EventFields,
  EventsOptions,
  EventsSchema,
  InferEvent,
  JsonLinesOptions,
  JsonLinesSchema,
  NamedEvent,
  UnnamedEvent,
} from './streams/formats.js';
export { streamSignal } from './streams/connection.js';

export { stipule, stipule as default, type StipuleOptions } from './plugin.js';
export { injectFetch } from './inject-fetch.js';
export type { RouteDefaults } from './boot/route-defaults.js';
export type { Limits, LoggingOptions, RequestMessages } from './settings.js';
export type { DocsOptions, OpenAPIOptions } from './documentation/options.js';
export type { DefaultedInstance, StipulePlugin, StipuleTypeProvider } from './type-provider.js';

export { binary, empty, form, multipart, response, upload } from './schemas/bodies.js';
export type {
  BinaryPayload,
  BinaryStreamOptions,
  ContentMap,
  DocumentedResponse,
  ResponseDetails,
  UploadOptions,
} from './schemas/bodies.js';

export { Problem } from './schemas/problem.js';
export type { InvalidValue, ProblemBody, ProblemSchema } from './schemas/problem.js';
export { isValidationError } from './problems/issues.js';
export type { RequestIssue, RequestValidationError } from './problems/issues.js';
export { defineError, problem, toProblem } from './problems/problem.js';
export type {
  DefinedError,
  ErrorClass,
  ErrorOptions,
  OccurrenceOptions,
  ProblemError,
  ProblemHeaders,
  ProblemOptions,
} from './problems/problem.js';

export { event, events, jsonLines } from './schemas/stream.js';
export type {
  EventFields,
  EventsOptions,
  EventsSchema,
  InferEvent,
  JsonLinesOptions,
  JsonLinesSchema,
  NamedEvent,
  UnnamedEvent,
} from './schemas/stream.js';
export { streamSignal } from './lifecycle.js';

export { stipule, stipule as default } from './plugin.js';
export type { StipuleOptions } from './boot/options.js';
export type { Limits, LoggingOptions } from './settings.js';
export type { DocsOptions, OpenAPIOptions } from './documentation/index.js';
export type { StipulePlugin, StipuleTypeProvider } from './type-provider.js';

export { form, multipart, response } from './schemas/content.js';
export type { ContentMap, DocumentedResponse, ResponseDetails } from './schemas/content.js';
export { binary, empty, type BinaryPayload } from './schemas/raw-bodies.js';
export { upload, type UploadOptions } from './schemas/upload.js';

export { Problem } from './schemas/problem.js';
export { toProblem } from './problems/to-problem.js';
export { isValidationError } from './problems/validation-error.js';
export type { RequestIssue, RequestValidationError } from './problems/validation-error.js';

export {
  binary,
  empty,
  type BinaryPayload,
  type BinaryStreamOptions,
} from '../schemas/raw-bodies.js';
export { upload, type UploadOptions } from '../schemas/upload.js';
export { isValidationError } from '../problems/validation-error.js';
export type { RequestIssue, RequestValidationError } from '../problems/validation-error.js';

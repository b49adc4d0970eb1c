import { StipuleError } from '@stipule/core';

const STATUS_BY_CODE = {
  STIPULE_MALFORMED_BODY: 400,
  STIPULE_BODY_TOO_LARGE: 413,
  STIPULE_UNSUPPORTED_MEDIA_TYPE: 415,
  STIPULE_UNSUPPORTED_CHARSET: 415,
  STIPULE_VALIDATION_CRASHED: 500,
  STIPULE_RESPONSE_BREACH: 500,
  STIPULE_UPLOAD_NOT_STORED: 500,
  STIPULE_BODY_ALREADY_READ: 500,
} as const;

type Code = keyof typeof STATUS_BY_CODE;

/** The codes that are answered with a 500. */
type InternalCode = { [One in Code]: (typeof STATUS_BY_CODE)[One] extends 500 ? One : never }[Code];

/** A failure of one request, with the status that answers it. Its message is fit for the client. */
export class HttpError extends StipuleError {
  readonly statusCode: number;

  constructor(code: Code, message: string, options?: { cause?: unknown }) {
    super(code, message, options);
    this.statusCode = STATUS_BY_CODE[code];
  }
}

/** The 400 for a body that cannot be read. */
export function malformed(message: string): HttpError {
  return new HttpError('STIPULE_MALFORMED_BODY', message);
}

/** The 413 for a body, or a part of one, that is past a limit. */
export function tooLarge(message: string): HttpError {
  return new HttpError('STIPULE_BODY_TOO_LARGE', message);
}

/** A 500 that tells the client nothing; the log and the error handler have its `cause`. */
export function internalError(code: InternalCode, cause: unknown): HttpError {
  return new HttpError(code, 'Internal Server Error', { cause });
}

const LONGEST_NAME = 64;

/** A name that the client chose, cut short and quoted for a message. */
export function quoteName(name: string): string {
  return JSON.stringify(name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name);
}

/* The errors of this package: a developer's mistakes, and the failures of one request. */
import { StipuleError } from '@stipule/core';
import { optionSpec, shorten, TEXT } from '@stipule/core/internal';

export { withErrorContext } from '@stipule/core/internal';

export function invalidOption(message: string): StipuleError {
  return new StipuleError('STIPULE_INVALID_OPTION', message);
}

/** Options as this package checks them: any mistake has the same code, also an unknown name. */
export const OPTION_ERRORS = { code: 'STIPULE_INVALID_OPTION' } as const;

export const SOME_TEXT = optionSpec(
  'text that is not empty',
  (text) => TEXT.accepts(text) && text !== '',
);

export function invalidRoute(message: string): StipuleError {
  return new StipuleError('STIPULE_ROUTE_SCHEMA', message);
}

/** The error for an `auth` that is wrong, and so would leave a route unguarded. */
export function invalidAuth(message: string): StipuleError {
  return new StipuleError('STIPULE_INVALID_AUTH', message);
}

/** A route as messages and log lines name it: `GET /users/:id`. */
export function routeNameOf(route: { method: string | string[]; url: string | undefined }): string {
  return `${route.method.toString()} ${route.url}`;
}

/** A failure of one request, with the status that answers it. Its message is fit for the client. */
class HttpError extends StipuleError {
  constructor(
    readonly statusCode: number,
    ...rest: ConstructorParameters<typeof StipuleError>
  ) {
    super(...rest);
  }
}

/** The 400 for a body that cannot be read. */
export function malformed(message: string): Error {
  return new HttpError(400, 'STIPULE_MALFORMED_BODY', message);
}

/** The 413 for a body, or a part of one, that is past a limit. */
export function tooLarge(message: string): Error {
  return new HttpError(413, 'STIPULE_BODY_TOO_LARGE', message);
}

/** The 415 for a body in a form that the route does not take. */
export function unsupported(
  message: string,
  code: StipuleError['code'] = 'STIPULE_UNSUPPORTED_MEDIA_TYPE',
): Error {
  return new HttpError(415, code, message);
}

/** A 500 that tells the client nothing; the log and the error handler have its `cause`. */
export function internalError(code: StipuleError['code'], cause: unknown): Error {
  return new HttpError(500, code, 'Internal Server Error', { cause });
}

/** A name that the client chose, cut short and quoted for a message. */
export function quoteName(name: string): string {
  return JSON.stringify(shorten(name, 64));
}

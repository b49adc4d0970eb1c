import type { FastifyInstance } from 'fastify';

/** Takes a warning about the app's routes or documentation. */
export type Warn = (warning: { readonly code: string; readonly message: string }) => void;

/** Gives each warning once: in the app's log, or as a process warning if the logger is off. */
export function createWarn(app: FastifyInstance): Warn {
  const given = new Set<string>();
  return ({ code, message }) => {
    if (given.has(message)) return;
    given.add(message);
    // Without a logger, Fastify's `log` is a stub that has no level.
    if (app.log.level === undefined) process.emitWarning(message, { type: 'StipuleWarning', code });
    else app.log.warn({ code }, message);
  };
}

import type { FastifyReply } from 'fastify';

/**
 * Calls a hook's `done` from a promise. The rest of the request runs inside that call and can
 * throw, as `reply.send` does for an invalid header. Fastify catches that only if the hook is
 * still on the stack; here it would be an unhandled rejection, and end the process.
 */
export function resumeRequest(
  reply: FastifyReply,
  done: (error?: Error) => void,
  error?: Error,
): void {
  try {
    done(error);
  } catch (thrown) {
    try {
      done(thrown instanceof Error ? thrown : new Error(String(thrown)));
    } catch (err) {
      reply.log.error({ err }, 'the error could not be sent');
      reply.raw.destroy();
    }
  }
}

import { createApp, logged } from './app.js';

export const BREACH = 'response breaks its schema';
export const PROBLEM_HEADER = 'application/problem+json; charset=utf-8';

/** Serves one request from a route with these responses, whose handler is `send(reply)`. */
export async function serve(t, response, send, { options, setUp, errors, ...request } = {}) {
  const app = await createApp(t, options);
  await setUp?.(app);
  const schema = errors === undefined ? { response } : { response, errors };
  app.get('/', { schema }, (_request, reply) => void send(reply));
  const answer = await app.inject({ url: '/', ...request });
  const type = answer.headers['content-type'];
  return Object.assign(answer, { type, log: logged(app, BREACH), lines: app.lines });
}

/** A handler that throws this. */
export function throwing(thrown) {
  return () => {
    throw thrown;
  };
}

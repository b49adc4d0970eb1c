import { STATUS_CODES } from 'node:http';
import type { Problem } from 'stipule/fastify';

/** The body of an error answer, in the same form as Stipule's own. */
export function problem(status: number, detail: string): Problem {
  return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail };
}

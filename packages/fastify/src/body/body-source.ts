import type { FastifyRequest } from 'fastify';
import { UNESCAPED, type FieldSource } from '../fields/source.js';

const SOURCE = Symbol('stipule.source');

type WithSource = FastifyRequest & { [SOURCE]?: FieldSource };

/** Keeps how the fields of a form were sent, from parsing until validation. */
export function rememberSource(request: WithSource, source: FieldSource): void {
  request[SOURCE] = source;
}

/** How the fields of the request's form were sent, as far as that is known. */
export function bodySourceOf(request: WithSource): FieldSource {
  return request[SOURCE] ?? UNESCAPED;
}

import type { FastifyRequest } from 'fastify';
import type { FieldPlan } from './fields.js';
import { createValues, type Values } from './values.js';

const HEADERS = Symbol('stipule.headers');

interface Holder {
  [HEADERS]: Values;
}

/** One pair of accessors for all requests: closures would give each request a shape of its own. */
const HEADERS_PROPERTY = {
  configurable: true,
  get(this: Holder): Values {
    return this[HEADERS];
  },
  set(this: Holder, added: Values): void {
    Object.assign(this[HEADERS], added);
  },
};

/** The headers that a schema names, in the case in which it writes their names. */
export function readHeaders({ headers }: FastifyRequest, { named, unnamed }: FieldPlan): Values {
  const picked = unnamed === undefined ? createValues() : Object.assign(createValues(), headers);
  for (const name of named.keys()) {
    const lowerCase = name.toLowerCase();
    if (unnamed !== undefined) Reflect.deleteProperty(picked, lowerCase);
    if (Object.hasOwn(headers, lowerCase)) picked[name] = headers[lowerCase];
  }
  return picked;
}

/** Fastify's own setter would make a new object for each read, and so lose every later write. */
export function assignHeaders(
  request: FastifyRequest,
  output: unknown,
  { named }: FieldPlan,
): void {
  const headers: Values = { ...request.headers };
  // Cast: boot has checked that the schema is one of named values.
  const validated = (output ?? {}) as Values;
  for (const name of named.keys()) {
    if (validated[name] === undefined) Reflect.deleteProperty(headers, name.toLowerCase());
  }
  for (const name of Object.keys(validated)) headers[name.toLowerCase()] = validated[name];
  (request as FastifyRequest & Holder)[HEADERS] = headers;
  Object.defineProperty(request, 'headers', HEADERS_PROPERTY);
}

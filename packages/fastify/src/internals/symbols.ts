import { StipuleError } from '@stipule/core';
import type { FastifyInstance } from 'fastify';

/** Reads a member that Fastify's types do not show. */
export function read(owner: object, key: PropertyKey): unknown {
  return (owner as Record<PropertyKey, unknown>)[key];
}

/** An object's prototype, with a type. */
export function prototypeOf(owner: object): object | null {
  return Object.getPrototypeOf(owner) as object | null;
}

/** Refuses to boot on a Fastify that differs from what Stipule assumes. */
export function refuse(app: FastifyInstance, change: string): never {
  throw new StipuleError(
    'STIPULE_UNSUPPORTED_FASTIFY',
    `Stipule cannot enforce schemas on Fastify ${app.version}, which ${change}. ` +
      'Update @stipule/fastify, or install an earlier Fastify.',
  );
}

/** One of Fastify's private symbols, found by its description on an object that has it. */
export function symbolOf(app: FastifyInstance, owner: object, name: string): symbol {
  const wanted = `fastify.${name}`;
  for (let holder: object | null = owner; holder !== null; holder = prototypeOf(holder)) {
    const found = Object.getOwnPropertySymbols(holder).find((one) => one.description === wanted);
    if (found !== undefined) return found;
  }
  return refuse(app, `has no "${name}"`);
}

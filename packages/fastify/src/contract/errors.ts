import type { FastifySchema } from 'fastify';
import { invalidRoute } from '../errors/mistakes.js';
import { definitionOf, isDefinedError, type ErrorDefinition } from '../problems/define-error.js';

/** A base interface, so that an app can declare an `errors` of its own without a conflict. */
interface WithErrors {
  /** The errors that the route can throw: classes from `defineError()`. */
  errors?: unknown;
}

declare module 'fastify' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- It adds the base interface.
  interface FastifySchema extends WithErrors {}
}

const NONE: readonly ErrorDefinition[] = Object.freeze([]);

/**
 * The errors that a route lists. A value with no defined error in it may be the app's own, and is
 * left alone unless the app is strict.
 */
export function readErrors(
  { errors }: FastifySchema,
  isStrict: boolean,
): readonly ErrorDefinition[] {
  if (errors === undefined) return NONE;
  const members = [errors].flat(Infinity);
  if (!isStrict && !members.some((member) => definitionOf(member) !== undefined)) return NONE;
  if (!Array.isArray(errors) || !errors.every(isDefinedError)) {
    throw invalidRoute('Its errors must be a list of classes from defineError(): [OutOfStock].');
  }
  const definitions = [...new Set(errors.flatMap((member) => definitionOf(member) ?? []))];
  const names = definitions.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) {
    throw invalidRoute(`It lists two different errors named ${repeated}. Rename one.`);
  }
  return definitions;
}

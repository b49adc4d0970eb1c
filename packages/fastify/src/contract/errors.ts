import { invalidRoute } from '../errors/mistakes.js';
import { definitionOf, isDefinedError, type ErrorDefinition } from '../problems/define-error.js';

declare module 'fastify' {
  interface FastifySchema {
    /** The errors that the route can throw: classes from `defineError()`. */
    errors?: readonly unknown[];
  }
}

const NONE: readonly ErrorDefinition[] = Object.freeze([]);

/** The errors that a route lists. */
export function readErrors({ errors }: { errors?: unknown }): readonly ErrorDefinition[] {
  if (errors === undefined) return NONE;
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

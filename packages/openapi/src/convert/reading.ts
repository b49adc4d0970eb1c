import { reflection, type Validator } from '@stipule/core';
import type { Node, Options, Reading } from './types.js';

/** JSON input, without coercion. Conditions and rules are converted this way for output too. */
export const PLAIN_INPUT: Reading = { io: 'input', coerce: false };

/** A schema's options. */
export const optionsOf = reflection.getOptions<Options>;

/** Whether the JSON is what a client sent: input, or output that is the unchanged input. */
export function isAsSent({ reading }: Node): boolean {
  return reading.io === 'input' || reading.asGiven === true;
}

/** Whether a schema's output is the JSON unchanged, so that its checks can become keywords. */
export function outputIsJson(schema: Validator, { io, coerce, asGiven }: Reading): boolean {
  if (io === 'output') return !asGiven && reflection.keepsOutput(schema);
  return coerce !== true && reflection.keepsInput(schema, coerce === 'decoded');
}

/** Whether the JSON may lack a value. */
export function mayLack(schema: Validator, { io, asGiven }: Reading): boolean {
  if (io === 'input') return reflection.acceptsAbsent(schema);
  if (!asGiven) return reflection.mayOmit(schema);
  // Under `raw` or `base` the input is written as it came: no default is filled, and no test runs.
  if (reflection.acceptsAbsent(schema) || reflection.mayOmit(schema)) return true;
  return reflection.getLayers(schema).some(reflection.demandsValue);
}

/** Whether a user's function is among a schema's transforms. */
export function hasCustomTransform({ transforms }: Options): boolean {
  return transforms?.some(({ name }) => name === undefined) === true;
}

// The parameters of generated functions. All other variables get their names from the builder.
import { identifier } from './code.js';

/** The function's input. */
export const VALUE = identifier('value');

/** The `Run`, with the call's options and its failures so far. The fast path has none. */
export const RUN = identifier('run');

/** The `Scope` of the nearest enclosing object whose fields a ref can read. */
export const SCOPE = identifier('scope');

/** In the `write` task, the index in the output buffer where the next byte goes. */
export const POSITION = identifier('position');

/** In a function for some fields of a wide object, the object that takes their outputs. */
export const TARGET = identifier('target');

import type { Site } from '../runtime/run.js';
import type { NodeOptions, SchemaNode } from '../schema/node.js';
import { Code, join, js, quote } from './code.js';
import type { FunctionBuilder } from './function-builder.js';
import { type Mode, isWriting } from './mode.js';
import { RUN } from './names.js';

/** What surrounds a value in the JSON that is being written. */
interface Framing {
  /** Emits what precedes a value that is present: a comma, a key. */
  before(): void;
  /** Emits what is written in place of an absent one. */
  absent?(): void;
}

/** One use of a schema in a generated function: its input, its path and its surroundings. */
export interface Placement {
  readonly node: SchemaNode;
  readonly mode: Mode;
  readonly input: Code;
  /** Relative to the function's own input. */
  readonly path: readonly (string | number | Code)[];
  readonly scope: Code;
  /** The label of an enclosing node that has the same value. */
  readonly label?: NodeOptions['label'];
  readonly framing?: Framing;
  /** Keeps the code in a function of its own. */
  readonly separate?: boolean;
}

/** Whether the value is written under `fromDatabase`. */
export function isFromDatabase({ node, mode }: Placement): boolean {
  return isWriting(mode) && (mode.fromDatabase === true || node.options.fromDatabase === true);
}

/**
 * Emits a call to other generated code, and moves the failures that it records under the
 * placement's path. Gives the variable with the call's result.
 */
export function emitCall(
  builder: FunctionBuilder,
  placement: Placement,
  site: Site | Code,
  call: Code,
): Code {
  const path = pathCode(placement.path);
  const mark = builder.variable(js`${RUN}.last`);
  const outerPath = placement.mode.observed && builder.variable(js`${RUN}.remember().path`);
  if (outerPath) builder.emit(js`${RUN}.memory.path = ${outerPath}.concat(${path});`);
  const result = builder.variable(call);
  if (outerPath) builder.emit(js`${RUN}.memory.path = ${outerPath};`);
  builder.emit(js`if (${RUN}.last !== ${mark}) ${RUN}.nest(${site}, ${path}, ${mark});`);
  return result;
}

/** A path as an array: a constant one, unless a key or an index is only known at run time. */
export function pathCode(path: Placement['path']): Code {
  if (!path.some((key) => key instanceof Code)) return js`${path}`;
  const keys = path.map((key) => (typeof key === 'string' ? quote(key) : js`${key}`));
  return js`[${join(keys, js`, `)}]`;
}

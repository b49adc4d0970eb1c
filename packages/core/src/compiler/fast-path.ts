import { anywhere } from '../analysis/graph.js';
import type { SchemaNode } from '../schema/node.js';
import { type FastFunction, compileFast, isWorthMemoizing } from './compile.js';
import * as modes from './mode.js';

// V8 compares with a module's own constant directly, and with an imported one through a call.
const { FAST_PATH_FAILED } = modes;

/** After this many failures in a row, the fast path is skipped for `CALLS_IN_PAUSE` calls. */
const FAILURES_BEFORE_PAUSE = 3;
const CALLS_IN_PAUSE = 32;

/** Whether a node calls a user's function, which would run twice if the fast path gave up. */
function callsUserCode({ kind, options }: SchemaNode): boolean {
  const mayHoldFunction = kind.opaque ?? options.transforms ?? options.tests ?? options.conditions;
  return Boolean(mayHoldFunction) || typeof options.default === 'function';
}

const needsFullCode = anywhere(
  (node) =>
    callsUserCode(node) ||
    node.kind.recurs === true ||
    node.kind.isAsync?.(node) === true ||
    isWorthMemoizing(node),
);

const alwaysFail: FastFunction = () => FAST_PATH_FAILED;

/**
 * A schema's code for valid values. It records no issues, so it is a fraction of the size of the
 * full function, which is only generated once this one gives up.
 */
export class FastPath {
  readonly #code: FastFunction;
  #failuresInRow = 0;
  #callsToSkip = 0;

  constructor(node: SchemaNode, mode: modes.Mode) {
    const code = needsFullCode(node) ? undefined : compileFast(node, { ...mode, fastPath: true });
    this.#code = code ?? alwaysFail;
  }

  /** The output, or `FAST_PATH_FAILED` for a value that is invalid or needs the full function. */
  run(value: unknown): unknown {
    if (this.#failuresInRow !== 0) return this.#runAfterFailure(value);
    const output = this.#code(value);
    if (output === FAST_PATH_FAILED) this.#failuresInRow = 1;
    return output;
  }

  #runAfterFailure(value: unknown): unknown {
    if (this.#callsToSkip > 0) {
      this.#callsToSkip--;
      return FAST_PATH_FAILED;
    }
    const output = this.#code(value);
    if (output !== FAST_PATH_FAILED) this.#failuresInRow = 0;
    else if (++this.#failuresInRow >= FAILURES_BEFORE_PAUSE) this.#callsToSkip = CALLS_IN_PAUSE;
    return output;
  }
}

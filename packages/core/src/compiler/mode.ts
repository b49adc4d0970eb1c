import type { OneWay } from '../analysis/traits.js';
import { type SchemaNode, numberOf } from '../schema/node.js';

/** One way of running a schema. Each has its own generated code. */
export interface Mode {
  /**
   * `parse` reads input; `cast` does so without constraints and tests; `encode` checks and filters output for
   * `JSON.stringify`; `write` does the same straight into bytes.
   */
  readonly task: 'parse' | 'cast' | 'encode' | 'write';
  /** The value is on its way to JSON, also where a part of it is tested in the `parse` task. */
  readonly serializing?: boolean;
  /** Without it, async steps are left out. */
  readonly async?: boolean;
  readonly coerce?: boolean;
  /** The input is the text of a query, a header or a form. */
  readonly text?: 'fields' | 'commas';
  /** Set if another member of an enclosing union accepts any string: lenient coercions are off. */
  readonly strictText?: boolean;
  /** An enclosing node with the same value has already decided whether its text means null. */
  readonly nullTextDecided?: boolean;
  /** The output is a database row: kinds convert what drivers return. Only set while writing. */
  readonly fromDatabase?: boolean;
  /** Runtime plugins see every node. */
  readonly observed?: boolean;
  /**
   * Set under `raw` or `base`, where the output is the unparsed input: only its type is checked.
   */
  readonly asGiven?: boolean;
  /** The value is sensitive, or would reveal a sensitive one. */
  readonly secret?: boolean;
  /** The code has no run to report to, and gives up at the first failure. */
  readonly fastPath?: boolean;
  /** The other object schemas of an enclosing `allOf`, whose keys do not count as unknown here. */
  readonly peers?: readonly SchemaNode[];
}

/** The serializer's two modes. */
export const ENCODING: Mode = { task: 'encode', serializing: true };
export const WRITING: Mode = { task: 'write', serializing: true };

/** What the fast path returns for a value that it leaves to the full function. */
export const FAST_PATH_FAILED = Symbol('fast path failed');

/** A cache key: modes that generate the same code have the same one. */
export function modeKey(mode: Mode): string {
  const flags = [
    mode.serializing,
    mode.async,
    mode.coerce,
    mode.strictText,
    mode.nullTextDecided,
    mode.fromDatabase,
    mode.observed,
    mode.asGiven,
    mode.secret,
    mode.fastPath,
  ];
  const peers = mode.peers?.map(numberOf).join() ?? '';
  return `${mode.task} ${flags.map((flag) => (flag ? 1 : 0)).join('')} ${mode.text ?? ''} ${peers}`;
}

/** True for the serializer's two tasks. */
export function isWriting({ task }: Mode): boolean {
  return task === 'encode' || task === 'write';
}

/** True when serializing a parsed value, not a `raw` one. */
export function holdsOutput(mode: Mode): boolean {
  return isWriting(mode) && !mode.asGiven;
}

/** The option of the fields that the mode leaves out. */
export function leftOutBy({ serializing }: Mode): OneWay {
  return serializing ? 'writeOnly' : 'readOnly';
}

/** Whether the mode applies constraints and tests. */
export function checksConstraints({ task, asGiven }: Mode): boolean {
  return task !== 'cast' && !asGiven;
}

/** The mode for testing a value that is already decoded. The output is not used. */
export function verdictMode({ async, task, secret, serializing }: Mode): Mode {
  return { task: 'parse', async: async && task === 'parse', secret, serializing };
}

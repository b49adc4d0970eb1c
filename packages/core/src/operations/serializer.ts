import { verifyRefs } from '../analysis/verify-refs.js';
import { compile, compileWriter } from '../compiler/compile.js';
import { FastPath } from '../compiler/fast-path.js';
import { FAST_PATH_FAILED } from '../compiler/mode.js';
import { forced } from '../writing/method.js';
import type { Issue } from '../errors/schema-error.js';
import { errorOf, hasFailed, issuesOf } from '../runtime/issues.js';
import { Run, type RunOptions } from '../runtime/run.js';
import { type SchemaNode, memoizeByNode } from '../schema/node.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema, InferWritten } from '../types/validator.js';
import { claimOutput, releaseOutput, takeBytes, takeText, toBytes } from '../writing/output.js';

/** Settings for one call of a serializer. */
export interface WriteOptions extends Pick<
  RunOptions,
  'context' | 'maxIssues' | 'name' | 'messages'
> {
  /** Takes the issues in place of a throw. The declared keys are then written, less wrong types. */
  readonly onIssues?: (issues: Issue[]) => void;
}

/** A `Buffer` where Node's types are present. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer NodeBuffer } }
  ? NodeBuffer
  : Uint8Array;

/** Checks, filters and encodes an output, and gives UTF-8 JSON. An absent one gives no bytes. */
export interface Serializer<Written> {
  (output: Written, run?: WriteOptions): Bytes;
  /** The same JSON, as text. */
  text(output: Written, run?: WriteOptions): string;
  /** Generates the code now, and not at the first call. */
  precompile(): void;
}

type Writer = (value: unknown, run: Run, position: number) => number;

/** How JSON becomes a result: from the buffer, or from text. */
interface Form<Result> {
  readonly take: (position: number) => Result;
  readonly from: (json: string) => Result;
}

const AS_BYTES: Form<Uint8Array> = { take: takeBytes, from: toBytes };
const AS_TEXT: Form<string> = { take: takeText, from: (json) => json };

class Writing {
  #writer: Writer | undefined;
  #fastPath: FastPath | undefined;

  constructor(readonly node: SchemaNode) {}

  writer(): Writer {
    if (this.#writer) return this.#writer;
    verifyRefs(this.node);
    // Cast: generated code has the type of its head.
    return (this.#writer = compileWriter(this.node) as Writer);
  }

  write<Result>(value: unknown, options: WriteOptions | undefined, form: Form<Result>): Result {
    if (forced === 'stringify') {
      const encoded = (this.#fastPath ??= new FastPath(this.node, { task: 'encode' })).run(value);
      return form.from(encoded === FAST_PATH_FAILED ? this.#stringify(value, options) : JSON.stringify(encoded) ?? '');
    }
    const writer = this.writer();
    if (!claimOutput()) return form.from(this.#stringify(value, options));
    const run = new Run(options);
    try {
      const position = writer(value, run, 0);
      if (!hasFailed(run)) return form.take(position);
    } finally {
      releaseOutput();
    }
    if (options?.onIssues === undefined) throw errorOf(run);
    return form.from(this.#stringify(value, options));
  }

  /**
   * The way without the buffer: for a call from within another, and for leaving out what is wrong.
   */
  #stringify(value: unknown, options: WriteOptions | undefined): string {
    const run = new Run(options);
    const encoded = compile(this.node, { task: 'encode' }).run(value, run, undefined);
    if (hasFailed(run)) {
      if (options?.onIssues === undefined) throw errorOf(run);
      options.onIssues(issuesOf(run));
    }
    return encoded === undefined ? '' : JSON.stringify(encoded);
  }
}

const serializerOf = memoizeByNode((node: SchemaNode): Serializer<unknown> => {
  const writing = new Writing(node);
  // Cast: where there is a `Buffer`, the bytes are one.
  const write = (output: unknown, run?: WriteOptions): Bytes =>
    writing.write(output, run, AS_BYTES) as Bytes;
  return Object.assign(write, {
    text: (output: unknown, run?: WriteOptions): string => writing.write(output, run, AS_TEXT),
    precompile: (): void => void writing.writer(),
  });
});

/** The function that writes a schema's outputs as JSON. A wrong value throws a `SchemaError`. */
export function serializer<Schema extends AnySchema>(
  schema: Schema,
): Serializer<InferWritten<Schema>> {
  return serializerOf(toNode(schema, 'serializer'));
}

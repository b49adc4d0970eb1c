import { FastPath, compile, compileWriter, streams } from '../compiler/compile.js';
import * as modes from '../compiler/mode.js';
import type { Issue } from '../errors/schema-error.js';
import { errorOf, issuesOf } from '../runtime/issues.js';
import { Run, type RunOptions, hasFailed } from '../runtime/run.js';
import type { Program } from '../runtime/scope.js';
import { type SchemaNode, memoizeByNode } from '../schema/node.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema, InferWritten } from '../types/validator.js';
import { verifiedRoot } from '../validator/validator.js';
import { MethodChooser } from '../writing/method.js';
import {
  type OutputForm,
  claimOutput,
  releaseOutput,
  takeBytes,
  takeText,
  toBytes,
} from '../writing/output.js';

// V8 compares with a module's own constant directly, and with an imported one through a call.
const { FAST_PATH_FAILED } = modes;

/** Settings for one call of a serializer. */
export interface WriteOptions extends Pick<
  RunOptions,
  'context' | 'maxIssues' | 'name' | 'messages'
> {
  /** Gets the issues in place of a throw. The output is then written without values of a wrong type. */
  readonly onIssues?: (issues: Issue[]) => void;
}

type Chooser = Pick<MethodChooser, 'next' | 'record'>;
type BufferWriter = (value: unknown, run: Run, position: number) => number;

/** Writes one schema's outputs as JSON, by either method. Each function is generated on first use. */
export class JsonWriter {
  #root: SchemaNode | undefined;
  #fastPath: FastPath | undefined;
  #encoder: Program | undefined;
  #bufferWriter: BufferWriter | undefined;
  #streams: boolean | undefined;

  constructor(private readonly schema: SchemaNode) {}

  get #node(): SchemaNode {
    return (this.#root ??= verifiedRoot(this.schema, 'writeOnly'));
  }

  text(value: unknown, options: WriteOptions | undefined, chooser: Chooser): string {
    const text = this.#tryBuffer(value, options, chooser, 'text', takeText);
    return text ?? this.#stringify(value, options, chooser);
  }

  bytes(value: unknown, options: WriteOptions | undefined, chooser: Chooser): Uint8Array {
    const bytes = this.#tryBuffer(value, options, chooser, 'bytes', takeBytes);
    return bytes ?? toBytes(this.#stringify(value, options, chooser));
  }

  /** Generates the code that the first calls need, for valid and for invalid values. */
  precompile(): void {
    this.#getFastPath();
    this.#getEncoder();
  }

  /** Writes through the byte buffer. Returns nothing if `JSON.stringify` should write this call. */
  #tryBuffer<Result>(
    value: unknown,
    options: WriteOptions | undefined,
    chooser: Chooser,
    form: OutputForm,
    take: (position: number) => Result,
  ): Result | undefined {
    if (chooser.next() !== 'buffer') return undefined;
    // A root that needs its whole value would only copy the result of `JSON.stringify`.
    if (!(this.#streams ??= streams(this.#node, modes.WRITING))) return undefined;
    // Cast: generated code has the type that its parameters suggest.
    const write = (this.#bufferWriter ??= compileWriter(this.#node) as BufferWriter);
    const run = new Run(options);
    if (!claimOutput(form)) return undefined;
    try {
      const position = write(value, run, 0);
      if (!hasFailed(run)) return take(position);
    } finally {
      releaseOutput();
    }
    // A wrong value cannot be taken out of the bytes, so `onIssues` needs a second pass.
    if (options?.onIssues === undefined) throw errorOf(run);
    return undefined;
  }

  #stringify(value: unknown, options: WriteOptions | undefined, chooser: Chooser): string {
    let encoded = this.#getFastPath().run(value);
    if (encoded === FAST_PATH_FAILED) encoded = this.#encode(value, options);
    const json = encoded === undefined ? '' : JSON.stringify(encoded);
    chooser.record(encoded, json.length);
    return json;
  }

  #encode(value: unknown, options: WriteOptions | undefined): unknown {
    const run = new Run(options);
    run.keepsOutput = options?.onIssues !== undefined;
    const encoded = this.#getEncoder()(value, run, undefined);
    if (hasFailed(run)) {
      if (options?.onIssues === undefined) throw errorOf(run);
      options.onIssues(issuesOf(run));
    }
    return encoded;
  }

  #getFastPath(): FastPath {
    return (this.#fastPath ??= new FastPath(this.#node, modes.ENCODING));
  }

  #getEncoder(): Program {
    return (this.#encoder ??= compile(this.#node, modes.ENCODING).run);
  }
}

/** A `Buffer` where Node's types are present. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer NodeBuffer } }
  ? NodeBuffer
  : Uint8Array;

/** Checks, filters and encodes an output, and gives UTF-8 JSON. An absent one gives no bytes. */
export interface Serializer<Written> {
  (output: Written, run?: WriteOptions): Bytes;
  /** The same JSON, as a string. */
  text(output: Written, run?: WriteOptions): string;
  /** Generates the code now, and not at the first call. */
  precompile(): void;
}

const serializerOf = memoizeByNode((node: SchemaNode): Serializer<unknown> => {
  const writer = new JsonWriter(node);
  const forBytes = new MethodChooser('bytes');
  const forText = new MethodChooser('text');
  // Cast: where there is a `Buffer`, the bytes are one.
  const write = (output: unknown, run?: WriteOptions): Bytes =>
    writer.bytes(output, run, forBytes) as Bytes;
  return Object.assign(write, {
    text: (output: unknown, run?: WriteOptions): string => writer.text(output, run, forText),
    precompile: (): void => writer.precompile(),
  });
});

/**
 * The function that writes a schema's outputs as JSON, with only the declared keys. A wrong value
 * throws a `SchemaError`.
 *
 * @example
 * const write = serializer(nested({ name: string() }));
 * const row = { name: 'Ada', passwordHash: 'secret' };
 * write.text(row); // {"name":"Ada"}
 */
export function serializer<Schema extends AnySchema>(
  schema: Schema,
): Serializer<InferWritten<Schema>> {
  return serializerOf(toNode(schema, 'serializer'));
}

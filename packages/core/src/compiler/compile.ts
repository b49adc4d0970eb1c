// Generates and caches a schema's functions, and decides which schemas inside it are inlined.
import { allRules, anywhere, childSchemas } from '../analysis/graph.js';
import { mayLoseValue, mayOmit } from '../analysis/presence.js';
import { targetsIn } from '../analysis/refs.js';
import { mayAwait } from '../analysis/traits.js';
import { type Callable, memoized } from '../runtime/attempts.js';
import type { Site } from '../runtime/run.js';
import type { Program } from '../runtime/scope.js';
import { type SchemaNode, entryIn, memoizeByNode } from '../schema/node.js';
import { hasJsonForm } from '../values/objects.js';
import { type Code, FunctionBuilder, POSITION, RUN, SCOPE, VALUE, js } from './code.js';
import { emitOutput } from './emit-bytes.js';
import { emitNode, masksOf } from './emit-node.js';
import { kindOf } from './kind.js';
import { type Mode, WRITING, modeKey } from './mode.js';
import * as modes from './mode.js';
import {
  type Compiler,
  type Placement,
  Step,
  buildProgram,
  emitProgramCall,
  isFromDatabase,
} from './step.js';

// V8 compares with a module's own constant directly, and with an imported one through a call.
const { FAST_PATH_FAILED } = modes;

/** Past this depth a function waits for its first call, so that a long chain overflows no stack. */
const MOST_NESTED_COMPILATIONS = 32;
let nestedCompilations = 0;

/**
 * The function that runs a schema in a mode. In the `write` task it takes the position in the
 * output as a fourth argument, and returns the next one. In the fast path it takes only the value.
 */
class Compiled implements Callable {
  readonly isAsync: boolean;
  state: 'new' | 'pending' | 'generated' = 'new';
  /** False once the code is known to work without a `Run`, as the fast path must. */
  needsRun = true;
  /** Until the code is generated, a stand-in that does so. A recursive schema links to that. */
  run: Program = (...args) => {
    if (this.state !== 'generated') this.#generate();
    return this.run(...args);
  };

  constructor(
    private readonly node: SchemaNode,
    private readonly mode: Mode,
  ) {
    this.isAsync = mode.async === true;
  }

  /** Generates the code ahead of the first call. */
  prepare(): this {
    if (this.state !== 'new') return this;
    this.state = 'pending';
    if (nestedCompilations < MOST_NESTED_COMPILATIONS) this.#generate();
    return this;
  }

  #generate(): void {
    const { node, mode } = this;
    const builder = new FunctionBuilder();
    this.state = 'pending';
    nestedCompilations++;
    try {
      const scope = mode.fastPath ? js`undefined` : SCOPE;
      const output = inline(builder, { node, mode, input: VALUE, path: [], scope });
      const run = buildProgram(builder, mode, output);
      this.run = isWorthMemoizing(node)
        ? memoized({ run, isAsync: this.isAsync }, siteOf(node, mode), targetsIn(node))
        : run;
      this.needsRun = builder.needsRun;
      this.state = 'generated';
    } finally {
      nestedCompilations--;
      // After an error, as from a `lazy`, the next use tries anew.
      if (this.state === 'pending') this.state = 'new';
    }
  }
}

const functionsOf = memoizeByNode(() => new Map<string, Compiled>());

function functionFor(node: SchemaNode, wanted: Mode, fastPath = false): Compiled {
  const mode = { ...wanted, async: wanted.async === true && mayAwait(node), fastPath };
  return entryIn(functionsOf(node), modeKey(mode), () => new Compiled(node, mode));
}

/** The function that runs a schema in a mode, and records its failures. */
export function compile(node: SchemaNode, mode: Mode): Callable {
  return functionFor(node, mode).prepare();
}

const compiler: Compiler = { emit, compile, compileOnUse: functionFor };

/** Generates the function that writes a whole value, which may be absent, into the output buffer. */
export function compileWriter(node: SchemaNode): unknown {
  const builder = new FunctionBuilder();
  emit(builder, { node, mode: WRITING, input: VALUE, path: [], scope: js`undefined` });
  builder.emit(js`return ${POSITION};`);
  return builder.build([VALUE, RUN, POSITION]);
}

function inline(builder: FunctionBuilder, placement: Placement): Code {
  builder.size++;
  const step = new Step(compiler, builder, placement);
  emitNode(step);
  return step.value;
}

function inlineOrCall(builder: FunctionBuilder, placement: Placement): Code {
  const { node, mode } = placement;
  if (!placement.separate && fitsInline(builder, node, mode)) return inline(builder, placement);
  const callee = functionFor(node, mode, mode.fastPath).prepare();
  builder.needsRun ||= callee.needsRun;
  const program = callee.state === 'generated' ? js`${callee.run}` : js`${callee}.run`;
  const site = { ...siteOf(node, mode), label: placement.label };
  return emitProgramCall(builder, placement, site, callee.isAsync ? js`await ${program}` : program);
}

function siteOf(node: SchemaNode, mode: Mode): Site {
  return { node, label: undefined, secret: mode.secret === true };
}

/** A schema with more nodes gets a function of its own, which all its uses share. */
const LARGEST_INLINED_SCHEMA = 40;
/** V8 optimizes a long function late, and a very long one never. */
const LARGEST_FUNCTION = 120;
/** A node that writes bytes takes about three times the code. */
const LARGEST_WRITING_FUNCTION = 48;

/** Whether to inline a schema's code in the current function. One without children always is. */
function fitsInline(builder: FunctionBuilder, node: SchemaNode, mode: Mode): boolean {
  if (!node.kind.children && !node.options.tests) return true;
  if (isWorthMemoizing(node)) return false;
  const size = countNodes(node, LARGEST_INLINED_SCHEMA + 1);
  const budget = mode.task === 'write' ? LARGEST_WRITING_FUNCTION : LARGEST_FUNCTION;
  return size === 1 || (size <= LARGEST_INLINED_SCHEMA && builder.size + size <= budget);
}

/** Counts the nodes that inlining would generate, and stops at `limit`. */
function countNodes(node: SchemaNode, limit: number): number {
  if (!node.kind.children || node.kind.recurs) return 1;
  let count = 1;
  for (const child of childSchemas(node)) {
    if (count >= limit) break;
    count += countNodes(child, limit - count);
  }
  return count;
}

/** Whether the node can give one object to several schemas. */
function branches(node: SchemaNode): boolean {
  const { tests } = node.options;
  const triesSchemas = tests && allRules(tests).some((rule) => rule.type === 'oneOfType');
  return triesSchemas === true || node.kind.branches?.(node) === true;
}

const leadsToBranching = anywhere((node) => node.kind.recurs === true || branches(node));

/** Whether to keep the node's result for each object: nested branching would multiply the work. */
function isWorthMemoizing(node: SchemaNode): boolean {
  if (!branches(node)) return false;
  return node.options.tests !== undefined || childSchemas(node).some(leadsToBranching);
}

/**
 * Emits a node. In the `write` task, one that streams writes its parts as it checks them. Any other
 * is first checked whole in the `encode` task, and its output is then written.
 */
function emit(builder: FunctionBuilder, placement: Placement): Code {
  if (placement.mode.task !== 'write') return inlineOrCall(builder, placement);
  const { node, framing } = placement;
  const input = builder.variable(placement.input);
  const emitEncoded = (separate: boolean | undefined): void => {
    const mode: Mode = { ...placement.mode, task: 'encode' };
    const output = inlineOrCall(builder, { ...placement, input, mode, separate });
    builder.block(js`if (${output} !== undefined)`, () => {
      framing?.before();
      emitOutput(builder, output, node);
    });
    if (framing?.absent) builder.block(js`else`, () => framing.absent?.());
  };
  const emitStreamed = (): void => {
    framing?.before();
    inlineOrCall(builder, { ...placement, input });
  };

  if (!streams(node, placement.mode)) {
    emitEncoded(placement.separate);
  } else if (mayOmit(node)) {
    // Streaming writes the key first, so it cannot take a value that may turn out to be absent.
    const isEmpty = isFromDatabase(placement) ? js`${input} == null` : js`${input} === undefined`;
    builder.block(js`if (${isEmpty} || ${hasJsonForm}(${input}))`, () => emitEncoded(true));
    builder.block(js`else`, emitStreamed);
  } else {
    emitStreamed();
  }
  return input;
}

/** Whether the node can write its parts as it checks them: no step of it needs the whole value. */
export function streams(node: SchemaNode, mode: Mode): boolean {
  const { base, conditions, raw, tests, allow, deny, forbidden } = node.options;
  const needsWholeValue = [base, conditions, raw, tests, allow, deny, forbidden].some(
    (setting) => setting !== undefined,
  );
  if (needsWholeValue || mode.asGiven || branches(node) || mayLoseValue(node)) return false;
  return kindOf(node).streams?.(node) === true && masksOf(node, mode).length === 0;
}

/** After this many failures in a row, the fast path is skipped for `CALLS_IN_PAUSE` calls. */
const FAILURES_BEFORE_PAUSE = 3;
const CALLS_IN_PAUSE = 32;

/** A user's function would run twice if the fast path gave up, and the others need a `Run`. */
const needsFullCode = anywhere((node) => {
  const { kind, options } = node;
  const mayHoldFunction = kind.opaque ?? options.transforms ?? options.tests ?? options.conditions;
  if (mayHoldFunction || typeof options.default === 'function') return true;
  return kind.recurs === true || kind.isAsync?.(node) === true || isWorthMemoizing(node);
});

/** Returns the output for a valid value, or `FAST_PATH_FAILED`. */
type FastFunction = (value: unknown) => unknown;

const alwaysFail: FastFunction = () => FAST_PATH_FAILED;

/**
 * A schema's code for valid values. It records no issues, so it is a fraction of the size of the
 * full function, which is only generated once this one gives up.
 */
export class FastPath {
  readonly #code: FastFunction;
  #failuresInRow = 0;
  #callsToSkip = 0;

  constructor(node: SchemaNode, mode: Mode) {
    const code = needsFullCode(node) ? undefined : functionFor(node, mode, true).prepare();
    // Cast: code that needs no `Run` takes only the value.
    this.#code = code?.needsRun === false ? (code.run as FastFunction) : alwaysFail;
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

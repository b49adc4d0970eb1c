import { outwardUses } from '../analysis/refs.js';
import { mayAwait } from '../analysis/traits.js';
import { type Callable, remembering } from '../runtime/attempts.js';
import type { Site } from '../runtime/run.js';
import type { Program } from '../runtime/scope.js';
import { type SchemaNode, memoizeByNode } from '../schema/node.js';
import { type Code, js } from './code.js';
import { emitNode } from './emit-node.js';
import { emitWriting } from './emit-writing.js';
import { FunctionBuilder } from './function-builder.js';
import { fitsInline, isWorthMemoizing } from './inlining.js';
import { FAST_PATH_FAILED, type Mode, WRITING, modeKey } from './mode.js';
import { POSITION, RUN, SCOPE, VALUE } from './names.js';
import { type Placement, emitCall } from './placement.js';
import { type Compiler, Step } from './step.js';

/** Gives the output for a valid value, or `FAST_PATH_FAILED`. */
export type FastFunction = (value: unknown) => unknown;

/** Past this depth a function waits for its first call, so that a long chain overflows no stack. */
const MOST_NESTED_COMPILATIONS = 32;

const compiler: Compiler = { emit, compile };
const callablesOf = memoizeByNode<SchemaNode, Map<string, Callable>>(() => new Map());
const fastFunctionsOf = memoizeByNode<SchemaNode, Map<string, FastFunction | undefined>>(
  () => new Map(),
);
const unfinished = new WeakSet<Callable>();
let nestedCompilations = 0;

/**
 * The function that runs a schema in a mode, generated on first use. In the `write` task it takes
 * the position in the output as a fourth argument, and returns the next one.
 */
export function compile(node: SchemaNode, wanted: Mode): Callable {
  const isAsync = wanted.async === true && mayAwait(node);
  const mode = { ...wanted, async: isAsync, fastPath: false };
  const callables = callablesOf(node);
  const key = modeKey(mode);
  const known = callables.get(key);
  if (known) return known;

  // A recursive schema links to itself before it is finished. If that fails, a call tries anew.
  const finish = (): void => {
    nestedCompilations++;
    try {
      callable.run = generate(node, mode);
    } catch (error) {
      callables.delete(key);
      throw error;
    } finally {
      nestedCompilations--;
    }
    unfinished.delete(callable);
  };
  const finishAndRun: Program = (...args) => {
    if (unfinished.has(callable)) finish();
    return callable.run(...args);
  };
  const callable = { run: finishAndRun, isAsync };
  callables.set(key, callable);
  unfinished.add(callable);
  if (nestedCompilations < MOST_NESTED_COMPILATIONS) finish();
  return callable;
}

/** Generates the function that writes a whole value, which may be absent, into the output buffer. */
export function compileWriter(node: SchemaNode): unknown {
  const builder = new FunctionBuilder();
  emit(builder, { node, mode: WRITING, input: VALUE, path: [], scope: js`undefined` });
  builder.emit(js`return ${POSITION};`);
  return builder.build([VALUE, RUN, POSITION]);
}

/** The function for a mode with `fastPath`, or none if its code would need a `Run`. */
export function compileFast(node: SchemaNode, mode: Mode): FastFunction | undefined {
  const functions = fastFunctionsOf(node);
  const key = modeKey(mode);
  if (functions.has(key)) return functions.get(key);
  if (nestedCompilations >= MOST_NESTED_COMPILATIONS) return undefined;
  const builder = new FunctionBuilder();
  nestedCompilations++;
  try {
    const output = inline(builder, { node, mode, input: VALUE, path: [], scope: js`undefined` });
    builder.emit(js`return ${output};`);
  } finally {
    nestedCompilations--;
  }
  // Cast: generated code has the type that its parameters suggest.
  const built = builder.build([VALUE]) as FastFunction;
  functions.set(key, builder.needsRun ? undefined : built);
  return functions.get(key);
}

function generate(node: SchemaNode, mode: Mode): Program {
  const builder = new FunctionBuilder();
  const output = inline(builder, { node, mode, input: VALUE, path: [], scope: SCOPE });
  // Cast: generated code has the type that its parameters suggest.
  if (mode.task === 'write') {
    builder.emit(js`return ${POSITION};`);
    return builder.build([VALUE, RUN, SCOPE, POSITION]) as Program;
  }
  builder.emit(js`return ${output};`);
  const run = builder.build([VALUE, RUN, SCOPE], mode.async) as Program;
  if (!isWorthMemoizing(node)) return run;
  const refs = outwardUses(node).map(({ target }) => target);
  return remembering({ run, isAsync: mode.async === true }, siteOf(node, mode), refs);
}

function emit(builder: FunctionBuilder, placement: Placement): Code {
  if (placement.mode.task !== 'write') return inlineOrCall(builder, placement);
  return emitWriting(builder, placement, (inner) => inlineOrCall(builder, inner));
}

function inline(builder: FunctionBuilder, placement: Placement): Code {
  builder.size++;
  const step = new Step(compiler, builder, placement);
  emitNode(step);
  return step.value;
}

function inlineOrCall(builder: FunctionBuilder, placement: Placement): Code {
  const { node, mode, input, scope } = placement;
  if (!placement.separate && fitsInline(builder, node, mode)) return inline(builder, placement);
  if (mode.fastPath) return emitFastCall(builder, placement);
  const callable = compile(node, mode);
  const program = unfinished.has(callable) ? js`${callable}.run` : js`${callable.run}`;
  const site = { ...siteOf(node, mode), label: placement.label };
  if (mode.task === 'write') {
    const call = js`(${POSITION} = ${program}(${input}, ${RUN}, ${scope}, ${POSITION}))`;
    return emitCall(builder, placement, site, call);
  }
  const call = js`${program}(${input}, ${RUN}, ${scope})`;
  return emitCall(builder, placement, site, callable.isAsync ? js`await ${call}` : call);
}

function emitFastCall(builder: FunctionBuilder, { node, mode, input }: Placement): Code {
  const callee = compileFast(node, mode);
  if (callee === undefined) builder.needsRun = true;
  const output = builder.variable(js`${callee}(${input})`);
  builder.emit(js`if (${output} === ${FAST_PATH_FAILED}) return ${output};`);
  return output;
}

function siteOf(node: SchemaNode, mode: Mode): Site {
  return { node, label: undefined, secret: mode.secret === true };
}

import { allRules, anywhere, childSchemas } from '../analysis/graph.js';
import { mayLoseValue, mayOmit } from '../analysis/presence.js';
import { outwardUses } from '../analysis/refs.js';
import { mayAwait } from '../analysis/traits.js';
import { type Callable, remembering } from '../runtime/attempts.js';
import type { Site } from '../runtime/run.js';
import type { Program } from '../runtime/scope.js';
import { ASTChildKind, type SchemaNode, memoizeByNode } from '../schema/node.js';
import { hasJsonForm } from '../values/objects.js';
import { type Code, js } from './code.js';
import { emitOutput } from './emit-bytes.js';
import { emitNode } from './emit-node.js';
import { FunctionBuilder } from './function-builder.js';
import { kindOf } from './kind.js';
import { FAST_PATH_FAILED, type Mode, modeKey } from './mode.js';
import { POSITION, RUN, SCOPE, VALUE } from './names.js';
import { type Compiler, type Place, Step, emitCall, isFromDatabase } from './step.js';

/** A larger schema gets a function of its own, which all its uses share. */
const LARGEST_INLINED_SCHEMA = 40;
/** V8 does not optimize very long functions. */
const LARGEST_FUNCTION = 120;
/** Past this depth a function waits for its first call, so that a long chain overflows no stack. */
const MOST_FUNCTIONS_UNDER_WAY = 32;

const compiler: Compiler = { emit, compile };
const callablesOf = memoizeByNode<SchemaNode, Map<string, Callable>>(() => new Map());
const unfinished = new WeakSet<Callable>();
let functionsUnderWay = 0;

/**
 * The function that runs a schema in a mode, generated on first use. In the `write` task it takes
 * the position in the output as a fourth argument, and returns the next one.
 */
export function compile(node: SchemaNode, wanted: Mode): Callable {
  const isAsync = wanted.async === true && mayAwait(node);
  const mode = { ...wanted, async: isAsync };
  const callables = callablesOf(node);
  const key = modeKey(mode);
  const known = callables.get(key);
  if (known) return known;

  // A recursive schema links to itself before it is finished. If that fails, a call tries anew.
  const finish = (): void => {
    functionsUnderWay++;
    try {
      callable.run = generate(node, mode);
    } catch (error) {
      callables.delete(key);
      throw error;
    } finally {
      functionsUnderWay--;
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
  if (functionsUnderWay < MOST_FUNCTIONS_UNDER_WAY) finish();
  return callable;
}

/** Generates the function that writes a whole value, which may be absent. */
export function compileWriter(node: SchemaNode, mode: Mode): unknown {
  const builder = new FunctionBuilder();
  emit(builder, { node, mode, input: js`value`, path: [], scope: js`undefined` });
  builder.emit(js`return ${POSITION};`);
  return builder.build([VALUE, RUN, POSITION]);
}

/** Giving up means that the steps run again, which a user's function must not notice. */
const callsUserCode = anywhere(
  ({ kind, options }) =>
    Boolean(kind.opaque ?? kind.recurs ?? options.transforms ?? options.tests) ||
    options.conditions !== undefined ||
    typeof options.default === 'function',
);

/** Beside the work on a list the shortcut saves little, and giving up would repeat much. */
const holdsList = anywhere(
  (node) => node.kind.children?.(node).some(({ kind }) => kind === ASTChildKind.INFINITY) === true,
);

/**
 * Generates a function that only gives the output of a valid value, or `FAST_PATH_FAILED`. With no code for
 * issues it is small enough for V8 to inline. Schemas that are large, hold a list, call a
 * user's code or need a run have none.
 */
export function compileFastPath(node: SchemaNode): ((value: unknown) => unknown) | undefined {
  if (callsUserCode(node) || holdsList(node)) return;
  if (countNodes(node, LARGEST_FUNCTION + 1) > LARGEST_FUNCTION) return;
  const builder = new FunctionBuilder();
  const mode: Mode = { task: 'parse', fastPath: true };
  builder.block(js`trying:`, () => {
    const output = emit(builder, { node, mode, input: js`value`, path: [], scope: js`undefined` });
    builder.emit(js`return ${output};`);
  });
  builder.emit(js`return ${FAST_PATH_FAILED};`);
  // Cast: generated code has the type of its head.
  const code = builder.build([VALUE]) as (value: unknown) => unknown;
  return builder.needsRun ? undefined : code;
}

function generate(node: SchemaNode, mode: Mode): Program {
  const builder = new FunctionBuilder();
  const output = inline(builder, { node, mode, input: js`value`, path: [], scope: js`scope` });
  // Cast: generated code has the type of its head.
  if (mode.task === 'write') {
    builder.emit(js`return ${POSITION};`);
    return builder.build([VALUE, RUN, SCOPE, POSITION]) as Program;
  }
  builder.emit(js`return ${output};`);
  const run = builder.build([VALUE, RUN, SCOPE], mode.async) as Program;
  if (!isWorthRemembering(node)) return run;
  const refs = outwardUses(node).map(({ target }) => target);
  return remembering({ run, isAsync: mode.async === true }, siteOf(node, mode), refs);
}

function emit(builder: FunctionBuilder, place: Place): Code {
  return place.mode.task === 'write' ? emitWriting(builder, place) : emitOrCall(builder, place);
}

function inline(builder: FunctionBuilder, place: Place): Code {
  builder.size++;
  const step = new Step(compiler, builder, place);
  emitNode(step);
  return step.value;
}

function emitOrCall(builder: FunctionBuilder, place: Place): Code {
  const { node, mode, input, scope } = place;
  if (mode.fastPath || (!place.separate && fitsInline(builder, node))) {
    return inline(builder, place);
  }
  const callable = compile(node, mode);
  const program = unfinished.has(callable) ? js`${callable}.run` : js`${callable.run}`;
  const site = { ...siteOf(node, mode), label: place.label };
  if (mode.task === 'write') {
    const call = js`(${POSITION} = ${program}(${input}, ${RUN}, ${scope}, ${POSITION}))`;
    return emitCall(builder, place, site, call);
  }
  const call = js`${program}(${input}, ${RUN}, ${scope})`;
  return emitCall(builder, place, site, callable.isAsync ? js`await ${call}` : call);
}

function fitsInline(builder: FunctionBuilder, node: SchemaNode): boolean {
  if (isWorthRemembering(node)) return false;
  const size = countNodes(node, LARGEST_INLINED_SCHEMA + 1);
  return size === 1 || (size <= LARGEST_INLINED_SCHEMA && builder.size + size <= LARGEST_FUNCTION);
}

/** Counts the nodes that inlining would generate, and gives up at `limit`. */
function countNodes(node: SchemaNode, limit: number): number {
  let count = 1;
  for (const child of node.kind.recurs ? [] : childSchemas(node)) {
    if (count >= limit) break;
    count += countNodes(child, limit - count);
  }
  return count;
}

/** A node that streams writes its parts as it checks them. Any other is encoded, then written. */
function emitWriting(builder: FunctionBuilder, place: Place): Code {
  const { node, framing } = place;
  const input = builder.variable(place.input);
  const emitEncoded = (separate: boolean | undefined): void => {
    const mode: Mode = { ...place.mode, task: 'encode' };
    const output = emitOrCall(builder, { ...place, input, mode, separate });
    builder.block(js`if (${output} !== undefined)`, () => {
      framing?.before();
      emitOutput(builder, output, node);
    });
    if (framing?.absent) builder.block(js`else`, () => framing.absent?.());
  };
  const emitStreamed = (): void => {
    framing?.before();
    emitOrCall(builder, { ...place, input });
  };

  if (!streams(node, place.mode)) {
    emitEncoded(place.separate);
  } else if (mayOmit(node)) {
    const isEmpty = isFromDatabase(place) ? js`${input} == null` : js`${input} === undefined`;
    builder.block(js`if (${isEmpty} || ${hasJsonForm}(${input}))`, () => emitEncoded(true));
    builder.block(js`else`, emitStreamed);
  } else {
    emitStreamed();
  }
  return input;
}

function streams(node: SchemaNode, mode: Mode): boolean {
  const { base, conditions, raw, tests, allow, deny, forbidden } = node.options;
  const needsWholeValue = [base, conditions, raw, tests, allow, deny, forbidden].some(
    (setting) => setting !== undefined,
  );
  if (needsWholeValue || mode.asGiven || branches(node) || mayLoseValue(node)) return false;
  return kindOf(node).streams?.(node) === true;
}

function branches(node: SchemaNode): boolean {
  const triesSchemas = allRules(node.options.tests).some((rule) => rule.type === 'oneOfType');
  return triesSchemas || node.kind.branches?.(node) === true;
}

const leadsToBranching = anywhere((node) => node.kind.recurs === true || branches(node));

/** Work can only multiply where one node that branches lies within another. */
function isWorthRemembering(node: SchemaNode): boolean {
  if (!branches(node)) return false;
  return node.options.tests !== undefined || childSchemas(node).some(leadsToBranching);
}

function siteOf(node: SchemaNode, mode: Mode): Site {
  return { node, label: undefined, secret: mode.secret === true };
}

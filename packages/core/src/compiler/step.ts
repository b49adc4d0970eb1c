import { needOf } from '../analysis/refs.js';
import { expectedType, holdsLazy, holdsSensitive, isOneWay } from '../analysis/traits.js';
import type { Callable } from '../runtime/attempts.js';
import { type IssueTemplate, type Site, Subtrees } from '../runtime/run.js';
import { type Program, resolveNeeded } from '../runtime/scope.js';
import type { NodeOptions, SchemaNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import {
  Code,
  FunctionBuilder,
  POSITION,
  RUN,
  SCOPE,
  TARGET,
  VALUE,
  join,
  js,
  quote,
} from './code.js';
import { FAST_PATH_FAILED, type Mode, holdsOutput, isWriting, leftOutBy } from './mode.js';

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
 * placement's path. Returns the variable with the call's result.
 */
export function emitCall(
  builder: FunctionBuilder,
  placement: Placement,
  site: Site | Code,
  call: Code,
): Code {
  const path = pathCode(placement.path);
  const mark = builder.variable(js`${RUN}.last`);
  const outerPath = placement.mode.observed && builder.variable(js`${RUN}.useCache().path`);
  if (outerPath) builder.emit(js`${RUN}.cache.path = ${outerPath}.concat(${path});`);
  const result = builder.variable(call);
  if (outerPath) builder.emit(js`${RUN}.cache.path = ${outerPath};`);
  builder.emit(js`if (${RUN}.last !== ${mark}) ${RUN}.nest(${site}, ${path}, ${mark});`);
  return result;
}

/** Ends a function that returns `output`, with the parameters that its mode calls for. */
export function buildProgram(builder: FunctionBuilder, mode: Mode, output: Code): Program {
  const parameters = mode.fastPath ? [VALUE] : [VALUE, RUN, SCOPE];
  const result = mode.task === 'write' ? POSITION : output;
  if (result === POSITION || result === TARGET) parameters.push(result);
  builder.emit(js`return ${result};`);
  // Cast: generated code has the type that its parameters suggest.
  return builder.build(parameters, mode.async) as Program;
}

/** Emits a call of such a function on the placement's input, and returns its result's variable. */
export function emitProgramCall(
  builder: FunctionBuilder,
  placement: Placement,
  site: Site,
  program: Code,
  target?: Code,
): Code {
  const { mode, input, scope } = placement;
  const last = mode.task === 'write' ? POSITION : target;
  const args = [input, ...(mode.fastPath ? [] : [RUN, scope]), ...(last ? [last] : [])];
  const call = js`${program}(${join(args, js`, `)})`;
  if (mode.task === 'write') return emitCall(builder, placement, site, js`(${POSITION} = ${call})`);
  if (!mode.fastPath) return emitCall(builder, placement, site, call);
  const output = builder.variable(call);
  builder.emit(js`if (${output} === ${FAST_PATH_FAILED}) return ${output};`);
  return output;
}

/** A path as an array: a constant one, unless a key or an index is only known at run time. */
function pathCode(path: Placement['path']): Code {
  if (!path.some((key) => key instanceof Code)) return js`${path}`;
  const keys = path.map((key) => (typeof key === 'string' ? quote(key) : js`${key}`));
  return js`[${join(keys, js`, `)}]`;
}

/** How a step passes a value to another schema. */
interface ChildOptions extends Pick<Placement, 'framing' | 'separate'> {
  /** By default, the step's own value. */
  readonly value?: Code;
  /** Given for a part of the value; left out for the value itself. */
  readonly key?: string | number | Code;
  readonly mode?: Partial<Mode>;
  readonly scope?: Code;
}

/** The parts of the compiler that steps call back into. */
export interface Compiler {
  /** Emits a schema's code, or a call to it, and returns the variable with its output. */
  emit(builder: FunctionBuilder, placement: Placement): Code;
  compile(node: SchemaNode, mode: Mode): Callable;
  /** The same, but the code is generated at its first call. */
  compileOnUse(node: SchemaNode, mode: Mode): Callable;
}

const EXIT_FAST_PATH = js`return ${FAST_PATH_FAILED};`;

/** Emits one node's part of a function: a block in which `value` turns from input into output. */
export class Step<Node extends SchemaNode = SchemaNode> {
  readonly node: Node;
  readonly options: Node['options'];
  /** The placement's mode, with the node's own settings applied. */
  readonly mode: Mode;
  readonly site: Site;
  readonly scope: Code;
  /** The variable that holds the value. */
  readonly value: Code;
  /** The label of the node's block. */
  readonly exit: Code;

  constructor(
    readonly compiler: Compiler,
    readonly builder: FunctionBuilder,
    readonly placement: Placement,
  ) {
    const { node, label } = placement;
    // Cast: a kind's steps only ever get nodes of that kind.
    this.node = node as Node;
    this.options = node.options;
    this.mode = modeWithin(placement);
    this.site = { node, label: node.options.label ?? label, secret: this.mode.secret === true };
    this.scope = placement.scope;
    this.value = builder.variable(placement.input);
    this.exit = builder.name();
  }

  /** Whether text is decoded here. Output never is, except under `raw` or `base`. */
  get coerces(): boolean {
    return this.mode.coerce === true && !holdsOutput(this.mode);
  }

  /** The path from the function's input, as an array. */
  get path(): Code {
    return pathCode(this.placement.path);
  }

  /** The run's `Subtrees` if the node may be recursive, and else `undefined`. */
  get subtrees(): Code {
    if (!holdsLazy(this.node)) return js`undefined`;
    return js`(${RUN}.useCache().subtrees ??= new ${Subtrees}())`;
  }

  emit(statement: Code): void {
    this.builder.emit(statement);
  }

  /** Emits what `body` emits, to be run only if the condition holds. */
  when(condition: Code, body: () => void): void {
    this.builder.block(js`if (${condition})`, body);
  }

  /** Emits the `else` of the `when` just before. */
  otherwise(body: () => void): void {
    this.builder.block(js`else`, body);
  }

  variable(initial?: Code): Code {
    return this.builder.variable(initial);
  }

  /** Replaces the value. */
  set(expression: Code): void {
    this.emit(js`${this.value} = ${expression};`);
  }

  /** Skips the node's remaining steps. */
  skipRest(): void {
    this.emit(js`break ${this.exit};`);
  }

  /** Drops a value that has failed, and skips the node's remaining steps. */
  discard(): void {
    this.set(js`undefined`);
    this.skipRest();
  }

  /** In the fast path, leaves the value to the full function if the condition holds. */
  exitFastPathIf(condition: Code): void {
    this.emit(js`if (${condition}) ${EXIT_FAST_PATH}`);
  }

  /** Awaits in an async mode. Once the run's `signal` has aborted, no such step starts. */
  awaited(expression: Code): Code {
    if (!this.mode.async) return expression;
    return js`(${RUN}.options?.signal?.throwIfAborted(), await ${expression})`;
  }

  /** An option's setting, or the value that its ref leads to. */
  setting(setting: unknown): Code {
    if (!isReference(setting)) return js`${setting}`;
    return js`${resolveNeeded}(${setting}, ${needOf(this.node, setting)}, ${RUN}, ${this.scope})`;
  }

  /** Marks this point, and returns the condition that a failure was recorded since. */
  watch(): Code {
    if (this.mode.fastPath) return js`false`;
    return js`(${RUN}.last !== ${this.variable(js`${RUN}.last`)})`;
  }

  /** Records an issue, which generated code may compute, and goes on. */
  report(issue: IssueTemplate | Code): void {
    if (this.mode.fastPath) return this.emit(EXIT_FAST_PATH);
    // Every issue from this line shares its `params`.
    if (!(issue instanceof Code)) Object.freeze(issue.params);
    this.emit(js`${RUN}.fail(${this.site}, ${this.path}, ${this.value}, ${issue});`);
  }

  /** Records an issue if the condition holds. The steps go on, unless `then` ends them. */
  reportIf(condition: Code, issue: IssueTemplate | Code, then?: () => void): void {
    if (this.mode.fastPath) return this.exitFastPathIf(condition);
    this.when(condition, () => {
      this.report(issue);
      then?.();
    });
  }

  /** Like `reportIf`, for a value of the wrong type: refs do not see it, and it is never written. */
  reportAndDiscardIf(condition: Code, issue?: IssueTemplate | Code): void {
    if (this.mode.fastPath) return this.exitFastPathIf(condition);
    this.reportIf(condition, issue ?? this.wrongType(), () => this.discard());
  }

  /** The issue for a value that is not of the kind's type. */
  wrongType(expected: string = expectedType(this.node, this.site.secret)): IssueTemplate {
    const { typeError: wording } = this.options;
    const params = { expected, type: this.node.kind.name };
    return { code: 'type', message: `must be ${expected}`, params, wording };
  }

  /** Passes a value to another schema, and returns the variable with its output. */
  child(node: SchemaNode, options: ChildOptions = {}): Code {
    const { key, value = this.value, scope = this.scope, framing, separate } = options;
    if (key !== undefined && isOneWay(node, leftOutBy(this.mode))) return this.variable();
    const { path } = this.placement;
    return this.compiler.emit(this.builder, {
      node,
      mode: this.#modeFor(options),
      input: value,
      path: key === undefined ? path : [...path, key],
      label: key === undefined ? this.site.label : undefined,
      scope,
      framing,
      separate,
    });
  }

  /** Compiles a schema to a function of its own, for ordinary code to call. */
  callable(node: SchemaNode, options: ChildOptions & { readonly onUse?: boolean } = {}): Callable {
    const inherited = this.#modeFor(options);
    const mode: Mode = inherited.task === 'write' ? { ...inherited, task: 'encode' } : inherited;
    // The fast path gives up in place of calling it, so its code is not generated ahead.
    return this.compiler[options.onUse || mode.fastPath ? 'compileOnUse' : 'compile'](node, mode);
  }

  /**
   * Evaluates code that runs callables on the value, and puts their failures under its path. They
   * need a `Run`, so the fast path gives up here.
   */
  call(expression: Code): Code {
    if (!this.mode.fastPath) {
      return emitCall(this.builder, this.placement, this.site, this.awaited(expression));
    }
    this.emit(EXIT_FAST_PATH);
    return this.variable();
  }

  #modeFor({ key, mode }: ChildOptions): Mode {
    if (key !== undefined) {
      const isInherited = !mode && !this.mode.peers && !this.mode.nullTextDecided;
      if (isInherited) return this.mode;
      return { ...this.mode, peers: undefined, nullTextDecided: false, ...mode };
    }
    // If one member is sensitive, the issues of the other members must not show the value either.
    const hasSeveral = (this.node.kind.members?.(this.node).length ?? 0) > 1;
    const secret = this.mode.secret === true || (hasSeveral && holdsSensitive(this.node));
    return { ...this.mode, secret, nullTextDecided: this.mode.text !== undefined, ...mode };
  }
}

/** The placement's mode, with the options that a node passes on to its descendants. */
function modeWithin(placement: Placement): Mode {
  const { node, mode } = placement;
  const { coerce, sensitive, raw, fromDatabase } = node.options;
  if ((coerce ?? sensitive ?? raw ?? fromDatabase ?? mode.fromDatabase) === undefined) return mode;
  return {
    ...mode,
    coerce: coerce ?? mode.coerce,
    secret: mode.secret === true || sensitive === true,
    asGiven: mode.asGiven === true || (isWriting(mode) && Boolean(raw)),
    fromDatabase: isFromDatabase(placement),
  };
}

/**
 * Emits a part of a step as a function of its own, and a call to it, so that no function grows too
 * long for V8 to optimize. `body` gets a step with the same node and value, and reads `target`
 * as `TARGET`.
 */
export function emitOutlined<Part extends Step>(
  step: Part,
  target: Code,
  body: (part: Step<Part['node']>) => void,
): void {
  const { mode, value, scope } = step;
  const builder = new FunctionBuilder();
  const innerScope = mode.fastPath ? scope : SCOPE;
  const placement = { node: step.node, mode, input: VALUE, path: [], scope: innerScope };
  body(new Step(step.compiler, builder, placement));
  const part = buildProgram(builder, mode, TARGET);
  step.builder.needsRun ||= builder.needsRun;
  const program = mode.async ? js`await ${part}` : js`${part}`;
  emitProgramCall(step.builder, { ...step.placement, input: value }, step.site, program, target);
}

import { expectedType } from '../analysis/expected.js';
import { holdsSensitive } from '../analysis/traits.js';
import type { Callable } from '../runtime/attempts.js';
import type { IssueTemplate, Site } from '../runtime/run.js';
import { resolve } from '../runtime/scope.js';
import type { NodeOptions, SchemaNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { Code, join, js, quote } from './code.js';
import type { FunctionBuilder } from './function-builder.js';
import { holdsOutput, isWriting, type Mode } from './mode.js';
import { RUN } from './names.js';

/** What surrounds a value in the JSON that is being written. */
interface Framing {
  /** Emits what precedes a value that is present. */
  before(): void;
  /** Emits what stands for an absent one. */
  absent?(): void;
}

/** Where a schema meets a value in generated code. */
export interface Place {
  readonly node: SchemaNode;
  readonly mode: Mode;
  readonly input: Code;
  /** From the start of the function. */
  readonly path: readonly (string | number | Code)[];
  readonly scope: Code;
  /** The label of an enclosing node that has the same value. */
  readonly label?: NodeOptions['label'];
  readonly framing?: Framing;
  /** Keeps the code in a function of its own. */
  readonly separate?: boolean;
}

/** How a step hands a value to another schema. */
interface Handover extends Pick<Place, 'framing' | 'separate'> {
  /** By default, the step's own value. */
  readonly value?: Code;
  /** Given for a part of the value; left out for the value itself. */
  readonly key?: string | number | Code;
  readonly mode?: Partial<Mode>;
  readonly scope?: Code;
}

/** The parts of the compiler that steps call back into. */
export interface Compiler {
  /** Emits a schema's code, or a call to it, and gives the variable with its output. */
  emit(builder: FunctionBuilder, place: Place): Code;
  compile(node: SchemaNode, mode: Mode): Callable;
}

/**
 * One node's stretch of generated code: a block in which `value` turns from input into output.
 * The names `run` and, while bytes are written, `position` are in reach of all generated code.
 */
export class Step<Node extends SchemaNode = SchemaNode> {
  readonly node: Node;
  readonly options: Node['options'];
  /** The place's mode, with the node's own settings applied. */
  readonly mode: Mode;
  readonly site: Site;
  readonly scope: Code;
  /** The variable that holds the value. */
  readonly value: Code;
  /** The name of the node's block. */
  readonly exit: Code;

  constructor(
    readonly compiler: Compiler,
    readonly builder: FunctionBuilder,
    readonly place: Place,
  ) {
    const { node, mode } = place;
    const { coerce = mode.coerce, label = place.label, sensitive, raw } = node.options;
    const secret = mode.secret === true || sensitive === true;
    const asGiven = mode.asGiven === true || (isWriting(mode) && Boolean(raw));
    const fromDatabase = isFromDatabase(place);
    // Cast: a kind's steps only ever get nodes of that kind.
    this.node = node as Node;
    this.options = node.options;
    this.mode = { ...mode, coerce, secret, asGiven, fromDatabase };
    this.site = { node, label, secret };
    this.scope = place.scope;
    this.value = builder.variable(place.input);
    this.exit = builder.name();
  }

  /** Whether text is decoded here. Output never is, unless it is still what was given. */
  get coerces(): boolean {
    return this.mode.coerce === true && !holdsOutput(this.mode);
  }

  /** The path from the start of the function, as an array. */
  get path(): Code {
    return pathCode(this.place.path);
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
  leave(): void {
    this.emit(js`break ${this.exit};`);
  }

  /** Gives up a value that has failed, and skips the node's remaining steps. */
  abandon(): void {
    this.set(js`undefined`);
    this.leave();
  }

  /** Awaits in an async mode. */
  awaited(expression: Code): Code {
    return this.mode.async ? js`(await ${expression})` : expression;
  }

  /** An option's setting, or the value that its ref leads to. */
  setting(setting: unknown): Code {
    if (!isReference(setting)) return js`${setting}`;
    return js`${resolve}(${setting.target}, ${RUN}, ${this.scope})`;
  }

  /** Notes this point, and gives the condition that a failure was recorded since. */
  watch(): Code {
    if (this.mode.fastPath) return js`false`;
    return js`(${RUN}.last !== ${this.variable(js`${RUN}.last`)})`;
  }

  /** Records a problem, which generated code may compute, and goes on. */
  report(problem: IssueTemplate | Code): void {
    if (this.mode.fastPath) return this.emit(js`break trying;`);
    this.emit(js`${RUN}.fail(${this.site}, ${this.path}, ${this.value}, ${settled(problem)});`);
  }

  /** Records a problem if the condition holds, and goes on. */
  fail(condition: Code, problem: IssueTemplate | Code): void {
    this.when(condition, () => this.report(problem));
  }

  /** Records a problem if the condition holds, and skips the remaining steps. */
  stop(condition: Code, problem: IssueTemplate | Code): void {
    this.when(condition, () => {
      this.report(problem);
      this.leave();
    });
  }

  /** Like `stop`, for a value of the wrong type: refs do not see it, and it is never written. */
  reject(condition: Code, problem: IssueTemplate | Code = this.wrongType()): void {
    this.when(condition, () => {
      this.report(problem);
      if (this.mode.fastPath) return;
      this.abandon();
    });
  }

  /** The problem of a value that is not what the kind reads. */
  wrongType(expected: string = expectedType(this.node, this.site.secret)): IssueTemplate {
    const { typeError: wording } = this.options;
    const params = { expected, type: this.node.kind.name };
    return { code: 'type', message: `must be ${expected}`, params, wording };
  }

  /** Hands a value to another schema, and gives the variable with its output. */
  child(node: SchemaNode, handover: Handover = {}): Code {
    const { key, value = this.value, scope = this.scope, framing, separate } = handover;
    return this.compiler.emit(this.builder, {
      node,
      mode: this.#modeFor(handover),
      input: value,
      path: key === undefined ? this.place.path : [...this.place.path, key],
      label: key === undefined ? this.site.label : undefined,
      scope,
      framing,
      separate,
    });
  }

  /** Compiles a schema to a function of its own, for ordinary code to call. */
  callable(node: SchemaNode, handover: Pick<Handover, 'key' | 'mode'> = {}): Callable {
    const mode = { ...this.#modeFor(handover), fastPath: false };
    return this.compiler.compile(node, mode.task === 'write' ? { ...mode, task: 'encode' } : mode);
  }

  /** Evaluates code that runs callables on the value, and files their failures under its path. */
  call(expression: Code): Code {
    return emitCall(this.builder, this.place, this.site, this.awaited(expression));
  }

  /** Like `call`, for a part of the value: failures go under its key, with a computed site. */
  callAt(key: string | Code, site: Code, expression: Code): Code {
    const place = { ...this.place, path: [...this.place.path, key] };
    return emitCall(this.builder, place, site, expression);
  }

  #modeFor({ key, mode }: Handover): Mode {
    if (key !== undefined)
      return { ...this.mode, peers: undefined, nullTextDecided: false, ...mode };
    // What one member hides, another must not show.
    const hasRivals = (this.node.kind.members?.(this.node).length ?? 0) > 1;
    const secret = this.mode.secret === true || (hasRivals && holdsSensitive(this.node));
    return { ...this.mode, secret, nullTextDecided: this.mode.text !== undefined, ...mode };
  }
}

/** Whether the value at this place is written under `fromDatabase`. */
export function isFromDatabase({ node, mode }: Place): boolean {
  return isWriting(mode) && (mode.fromDatabase === true || node.options.fromDatabase === true);
}

/** Emits a call to other generated code, and gives the variable with its result. */
export function emitCall(
  builder: FunctionBuilder,
  place: Place,
  site: Site | Code,
  call: Code,
): Code {
  const path = pathCode(place.path);
  const mark = builder.variable(js`${RUN}.last`);
  const outerPath = place.mode.observed ? builder.variable(js`${RUN}.remember().path`) : undefined;
  if (outerPath) builder.emit(js`${RUN}.memory.path = ${outerPath}.concat(${path});`);
  const result = builder.variable(call);
  if (outerPath) builder.emit(js`${RUN}.memory.path = ${outerPath};`);
  builder.emit(js`if (${RUN}.last !== ${mark}) ${RUN}.nest(${site}, ${path}, ${mark});`);
  return result;
}

function pathCode(path: Place['path']): Code {
  if (!path.some((key) => key instanceof Code)) return js`${path}`;
  const keys = path.map((key) => (typeof key === 'string' ? quote(key) : js`${key}`));
  return js`[${join(keys, js`, `)}]`;
}

/** Every issue from one place shares its `params`, so they are frozen. */
function settled(problem: IssueTemplate | Code): IssueTemplate | Code {
  if (!(problem instanceof Code)) Object.freeze(problem.params);
  return problem;
}

import { allRules, anywhere } from '../analysis/graph.js';
import { type OneWay, isAsync, isOneWay } from '../analysis/traits.js';
import { js } from '../compiler/code.js';
import { FastPath, compile } from '../compiler/compile.js';
import type { Kind } from '../compiler/kind.js';
import type { Mode } from '../compiler/mode.js';
import * as modes from '../compiler/mode.js';
import { MIXED } from '../compiler/open-kind.js';
import type { Issue } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import {
  STANDARD_EXTENSIONS,
  copyMetadata,
  findData,
  notifyResult,
  registry,
} from '../plugins/registry.js';
import { errorOf, issuesOf } from '../runtime/issues.js';
import { Run, type RunOptions, hasFailed } from '../runtime/run.js';
import type { Program } from '../runtime/scope.js';
import { type KindInfo, type NodeOptions, SchemaNode, isNode } from '../schema/node.js';
import { invalidOption } from '../schema/option-specs.js';
import { isStoredSetting, whileLoadingDefinition } from '../schema/stored.js';
import { optionsWithout } from '../schema/variants.js';
import type { CheckResult, StandardProps, StandardResult, Validator } from '../types/validator.js';
import { findOption, mergeOptions } from './merge-options.js';
import { verifyChecks, verifyWhole } from './verify-checks.js';

/** Numbers the ways in which a call reads text: not at all, by `coerce`, or in a `text` mode. */
function decodingOf(options: RunOptions | undefined): number {
  if (options?.text !== undefined) return options.text === 'commas' ? 3 : 2;
  return options?.coerce ? 1 : 0;
}

/** The mode of a call with these options. */
export function modeOf(task: Mode['task'], options: RunOptions | undefined): Mode {
  return { task, text: options?.text, coerce: decodingOf(options) > 0 };
}

/** Whether another library will return a promise is only known once it has been called. */
const needsAwait = anywhere(
  (node) =>
    (node.kind.isAsync?.(node) === true && node.kind.module !== 'imported') ||
    allRules(node.options.tests).some((rule) => rule.options.async === true),
);

/** The generated functions behind a schema's calls, each made on first use. */
interface Compiled {
  readonly root: SchemaNode;
  /** By decoding. */
  readonly fastPaths: (FastPath | undefined)[];
  /** The full functions, which record issues: four for each decoding. */
  readonly programs: (Program | undefined)[];
}

type Extension = (schema: SchemaNode) => object;

// V8 compares with a module's own constant directly, and with an imported one through a call.
const { FAST_PATH_FAILED } = modes;

const NO_ISSUES: readonly Issue[] = Object.freeze([]);

/** The class of every schema. Users know it as `Validator`. */
export class CompiledSchema extends SchemaNode {
  readonly kind: KindInfo;
  readonly structure: unknown;
  readonly options: NodeOptions;
  readonly #origin: SchemaNode | undefined;
  #fastPath: FastPath | undefined;
  #compiled: Compiled | undefined;

  constructor(kind: KindInfo, structure: unknown, options: NodeOptions, origin?: SchemaNode) {
    super();
    this.kind = kind;
    this.structure = structure;
    this.options = Object.freeze(options);
    this.#origin = origin;
    Object.freeze(this);
  }

  /** The schema that this one is a copy of. */
  get origin(): SchemaNode | undefined {
    return this.#origin;
  }

  /**
   * Throws, because JSON Schema tools read `$id` first and would take a validator for an empty
   * schema.
   */
  get $id(): never {
    throw new StipuleError(
      'STIPULE_NOT_JSON_SCHEMA',
      'A Stipule schema was given to a tool that expects JSON Schema. In Fastify, register ' +
        '@stipule/fastify above the route; elsewhere, convert it with toJsonSchema().',
    );
  }

  get '~standard'(): StandardProps<unknown, unknown> {
    const toStandard = (result: CheckResult<unknown>): StandardResult<unknown> =>
      result.ok ? { value: result.value } : { issues: result.issues };
    // Cast: only `extendStandard` stores data under this symbol.
    const extensions = [...(findData(STANDARD_EXTENSIONS, this)?.values() ?? [])] as Extension[];
    return {
      ...extensions.reduce((members, extend) => ({ ...members, ...extend(this) }), {}),
      version: 1,
      vendor: 'stipule',
      validate: (value) =>
        isAsync(this) ? this.checkAsync(value).then(toStandard) : toStandard(this.check(value)),
    };
  }

  validate(value: unknown, options?: RunOptions): unknown {
    const output = this.#tryFastPath(value, options);
    return output === FAST_PATH_FAILED ? this.#validateFully(value, options) : output;
  }

  async validateAsync(value: unknown, options?: RunOptions): Promise<unknown> {
    const run = new Run(options);
    return this.#outputOf(await this.#program(options, true)(value, run, undefined), run);
  }

  check(value: unknown, options?: RunOptions): CheckResult<unknown> {
    const output = this.#tryFastPath(value, options);
    if (output !== FAST_PATH_FAILED) return { ok: true, value: output };
    const run = new Run(options);
    return this.#resultOf(this.#program(options, false)(value, run, undefined), run);
  }

  async checkAsync(value: unknown, options?: RunOptions): Promise<CheckResult<unknown>> {
    const run = new Run(options);
    return this.#resultOf(await this.#program(options, true)(value, run, undefined), run);
  }

  tryValidate(value: unknown): boolean {
    return this.passes(value, undefined);
  }

  /** Whether a value passes. It stops early, unless a plugin waits for the issues. */
  passes(value: unknown, options: RunOptions | undefined): boolean {
    if (this.#tryFastPath(value, options) !== FAST_PATH_FAILED) return true;
    if (registry.watchesResults) return this.check(value, options).ok;
    const run = new Run(options);
    run.issuesLeft = 1;
    this.#program(options, false)(value, run, undefined);
    return !hasFailed(run);
  }

  with(...changes: readonly unknown[]): SchemaNode {
    return verified(this.withExactly(mergeOptions(this.kind, this.options, changes, untypedTest)));
  }

  withExactly(options: NodeOptions): SchemaNode {
    const copy = new CompiledSchema(this.kind, this.structure, options, this);
    copyMetadata(this, copy);
    return copy;
  }

  withBranch(changes: Readonly<Record<string, unknown>>): SchemaNode {
    // An earlier condition may have replaced the schema with one of a kind that lacks an option.
    const known = Object.entries(changes).filter(([name]) => findOption(this.kind, name));
    return this.withExactly(mergeBranch(this, changes, Object.fromEntries(known)));
  }

  /** Generates the code that calls with these options would generate at their first use. */
  precompile(options: RunOptions | undefined): void {
    if (!registry.watchesNodes) this.#fastPathFor(options);
    this.#program(options, isAsync(this));
  }

  get #code(): Compiled {
    this.#compiled ??= { root: verifiedRoot(this, 'readOnly'), fastPaths: [], programs: [] };
    return this.#compiled;
  }

  #fastPathFor(options: RunOptions | undefined): FastPath {
    const { root, fastPaths } = this.#code;
    return (fastPaths[decodingOf(options)] ??= new FastPath(root, modeOf('parse', options)));
  }

  #program(options: RunOptions | undefined, awaits: boolean): Program {
    const { root, programs } = this.#code;
    const observed = registry.watchesNodes;
    const index = 4 * decodingOf(options) + 2 * Number(observed) + Number(awaits);
    if (programs[index]) return programs[index];
    if (!awaits && needsAwait(root)) {
      throw new StipuleError(
        'STIPULE_ASYNC_SCHEMA',
        'This schema has an async step, such as an async test, a lookup or a file check. ' +
          'Call validateAsync, checkAsync or isValid, and await the result.',
      );
    }
    const mode = { ...modeOf('parse', options), async: awaits, observed };
    return (programs[index] = compile(root, mode).run);
  }

  /** The output of a valid value, or `FAST_PATH_FAILED` if the full function has to run. */
  #tryFastPath(value: unknown, options: RunOptions | undefined): unknown {
    // The usual call goes straight there: on a small object, each step on the way counts.
    const isUsual = options === undefined && !registry.watchesCalls;
    if (isUsual && this.#fastPath !== undefined) return this.#fastPath.run(value);
    if (isUsual) this.#fastPath = this.#fastPathFor(undefined);
    return this.#tryFastPathWith(value, options);
  }

  #tryFastPathWith(value: unknown, options: RunOptions | undefined): unknown {
    if (registry.watchesNodes || options?.json !== undefined) return FAST_PATH_FAILED;
    const output = this.#fastPathFor(options).run(value);
    if (registry.watchesResults && output !== FAST_PATH_FAILED) {
      notifyResult(this, options, NO_ISSUES);
    }
    return output;
  }

  #validateFully(value: unknown, options: RunOptions | undefined): unknown {
    const run = new Run(options);
    return this.#outputOf(this.#program(options, false)(value, run, undefined), run);
  }

  #outputOf(output: unknown, run: Run): unknown {
    const issues = this.#conclude(run);
    if (issues !== undefined) throw errorOf(run, issues);
    return output;
  }

  #resultOf(value: unknown, run: Run): CheckResult<unknown> {
    const issues = this.#conclude(run);
    return issues === undefined ? { ok: true, value } : { ok: false, issues };
  }

  #conclude(run: Run): Issue[] | undefined {
    const issues = hasFailed(run) ? issuesOf(run) : undefined;
    if (registry.watchesResults) notifyResult(this, run.options, issues ?? NO_ISSUES);
    return issues;
  }
}

/**
 * A node as users see it. Cast: every node is a validator, and only the caller knows its type.
 */
export function toValidator<Output = unknown>(node: SchemaNode): Validator<Output> {
  return node as unknown as Validator<Output>;
}

/** The class behind a node. Cast: no other extends `SchemaNode`. */
export function compiledSchema(node: SchemaNode): CompiledSchema {
  return node as CompiledSchema;
}

/**
 * Makes a schema of a kind from a user's option objects. Cast: the caller's signature gives the
 * result its static type, for which `never` can stand.
 */
export function createValidator<Node extends SchemaNode>(
  kind: Kind<Node>,
  structure: Node['structure'],
  changes: readonly unknown[],
): never {
  const info = kind as KindInfo;
  const options = mergeOptions(info, undefined, changes, untypedTest);
  return verified(new CompiledSchema(info, structure, options)) as never;
}

/** Stands for a root that is left out: it takes any value, and has no output. */
const LEFT_OUT: Kind = {
  ...MIXED,
  presence: {},
  acceptsEmpty: () => true,
  read: (step) => step.set(js`undefined`),
};

/** Verifies a schema, and returns the node to compile for a call that leaves out such values. */
export function verifiedRoot(node: SchemaNode, option: OneWay): SchemaNode {
  verifyWhole(node, option);
  return isOneWay(node, option) ? createValidator(LEFT_OUT, undefined, []) : node;
}

/** A branch that came from a definition is read as one, also for a copy that is made in code. */
function mergeBranch({ kind, options }: SchemaNode, branch: object, changes = branch): NodeOptions {
  const merged = (): NodeOptions => mergeOptions(kind, options, [changes], untypedTest);
  return isStoredSetting(branch) ? whileLoadingDefinition(merged) : merged();
}

function untypedTest(options: readonly unknown[]): SchemaNode {
  return createValidator(MIXED, undefined, options);
}

/** Returns the node, and throws if its options contradict each other. */
export function verified(node: SchemaNode): SchemaNode {
  const { kind, options } = node;
  if (options.forbidden === true && options.default !== undefined) {
    throw invalidOption(kind.name, 'default', 'cannot be set on a forbidden value');
  }
  if (options.readOnly && options.writeOnly) {
    throw invalidOption(kind.name, 'readOnly', 'cannot be set on a writeOnly value');
  }
  kind.verify?.(node);
  verifyChecks(node);
  if (options.conditions === undefined) return node;
  for (const { then, otherwise } of options.conditions) {
    for (const branch of [then, otherwise]) {
      if (branch === undefined) continue;
      const changed = isNode(branch) ? branch.options : mergeBranch(node, branch);
      if (!isNode(branch)) verifyChecks(node.withExactly(optionsWithout(changed, 'conditions')));
      for (const name of ['readOnly', 'writeOnly'] as const) {
        if ((changed[name] ?? options[name] ?? false) === (options[name] ?? false)) continue;
        throw invalidOption(kind.name, name, 'cannot depend on a condition. Use "forbidden" there');
      }
    }
  }
  return node;
}

import { childSchemas } from '../analysis/graph.js';
import { isAsync } from '../analysis/traits.js';
import { js } from '../compiler/code.js';
import { compile } from '../compiler/compile.js';
import type { Kind } from '../compiler/kind.js';
import { holdsOutput, isWriting, type Mode } from '../compiler/mode.js';
import { readUntyped } from '../compiler/open-kind.js';
import type { Step } from '../compiler/step.js';
import { isTooDeep } from '../runtime/depth.js';
import { TOO_DEEP } from '../runtime/issues.js';
import { synchronous } from '../runtime/promises.js';
import type { Run, Site } from '../runtime/run.js';
import type { Scope } from '../runtime/scope.js';
import { ASTChildKind, byName, type Child, schemaChild, type SchemaNode } from '../schema/node.js';
import { ANYTHING, invalidArgument, invalidOption } from '../schema/option-specs.js';
import { toNode } from '../schema/variants.js';
import type { RawOptions } from '../types/options.js';
import type { Constructor } from '../types/schema-of.js';
import type { AnySchema, InferSchema } from '../types/validator.js';
import { createValidator } from '../validator/validator.js';
import { decoded, encodeAs } from '../values/encoded.js';
import { isArray, isObject } from '../values/objects.js';
import { Type } from '../values/type-mask.js';

/** What the functions of a custom kind can use. */
export interface KindContext<Options> {
  /** The node's options. */
  readonly options: Readonly<Options>;
  /** Adds an issue. The message follows the label: "must be a colour". */
  readonly report: (message: string, code?: string, params?: Record<string, unknown>) => void;
  /** Hands a value to one of the kind's children, and gives its output. `key` extends the path. */
  readonly child: <Schema extends AnySchema>(
    schema: Schema,
    value: unknown,
    key?: string | number,
  ) => InferSchema<Schema>;
}

/** The schemas inside a custom kind: by position, or by name. */
export type KindChildren = readonly AnySchema[] | Readonly<Record<string, AnySchema>>;

/** A kind of your own. */
export interface KindDefinition<Output, Options> {
  readonly module: string;
  readonly name: string;
  /** The type in words: "a colour". */
  readonly description?: string;
  /** The names of its own options. */
  readonly options?: readonly (keyof Options & string)[];
  /** The schemas that `child` is called with, for reflection and for finding refs. */
  readonly children?: KindChildren | ((options: Readonly<Options>) => KindChildren);
  /** Gives the output for a value that is present and not null, or reports why there is none. */
  parse(value: unknown, context: KindContext<Options>): Output | undefined;
  /**
   * Gives an output's form in JSON. Without it, `parse` checks the output and its result is
   * written.
   */
  encode?(value: Output, context: KindContext<Options>): unknown;
}

type Definition = KindDefinition<unknown, Record<string, unknown>>;

function childrenOf({ name, children = [] }: Definition, node: SchemaNode): Child[] {
  const found = typeof children === 'function' ? children({ ...node.options }) : children;
  const kind = isArray(found) ? ASTChildKind.POSITIONAL : ASTChildKind.PROPERTY;
  return Object.entries(found).map(([key, child], index) =>
    schemaChild(isArray(found) ? index : key, toNode(child, name), kind),
  );
}

function contextOf(
  site: Site,
  mode: Mode,
  value: unknown,
  run: Run,
  scope: Scope | undefined,
): KindContext<Record<string, unknown>> {
  const { kind, options } = site.node;
  return {
    options: byName(options),
    report: (message, code = kind.name, params = {}) =>
      run.fail(site, [], value, { code, message, params }),
    child(schema, part, key): unknown {
      const mark = run.last;
      const { run: program } = compile(toNode(schema, 'child'), mode);
      const memory = run.remember();
      const { path } = memory;
      if (key !== undefined && mode.observed) memory.path = [...path, key];
      memory.childDepth++;
      const mayEnter = !isTooDeep(run, site, part, memory.childDepth);
      if (!mayEnter) run.fail(site, [], part, TOO_DEEP);
      const output = mayEnter ? program(part, run, scope) : undefined;
      memory.childDepth--;
      memory.path = path;
      if (key !== undefined) run.nest({ ...site, label: undefined }, [key], mark);
      return output;
    },
  };
}

function readCustom(step: Step, definition: Definition): void {
  const { value, site } = step;
  if (!isWriting(step.mode) && childSchemas(step.node).some(isAsync)) {
    throw invalidOption(definition.name, 'children', 'must not have async steps; use "tests"');
  }
  const mode = { ...step.mode, async: false, peers: undefined };
  const encodes = holdsOutput(mode) && definition.encode !== undefined;
  const maker = `The kind "${definition.name}"`;
  const apply = (given: unknown, run: Run, scope: Scope | undefined): unknown => {
    const context = contextOf(site, mode, given, run, scope);
    const result = encodes ? definition.encode?.(given, context) : definition.parse(given, context);
    return synchronous(result, maker);
  };
  const given = step.variable(value);
  const hasFailed = step.watch();
  step.set(step.call(js`${apply}(${value}, run, ${step.scope})`));
  step.when(hasFailed, () => step.abandon());
  if (!isWriting(mode)) return;
  const output = encodes ? given : step.variable(js`${decoded}(${value})`);
  readUntyped(step);
  step.set(js`${encodeAs}(${output}, ${value} ?? null)`);
}

/** Adds a kind, and gives its constructor. Its functions are synchronous. */
export function defineKind<Output, Input = Output, Options extends object = object>(
  definition: KindDefinition<Output, Options>,
): Constructor<Output, Input, RawOptions<Output, Input> & Options> {
  const {
    module,
    name,
    description,
    options = [],
  } = isObject(definition) ? definition : ({} as never);
  if (
    typeof module !== 'string' ||
    typeof name !== 'string' ||
    typeof definition.parse !== 'function'
  ) {
    throw invalidArgument('defineKind', '{ module, name, parse }', definition);
  }
  // Cast: a node only ever holds the options that the definition names.
  const untyped = definition as unknown as Definition;
  const kind: Kind = {
    module,
    name,
    opaque: true,
    options: Object.fromEntries(options.map((option) => [option, ANYTHING])),
    expected: () => description ?? `a valid ${name}`,
    accepts: () => Type.present,
    children: definition.children && ((node): Child[] => childrenOf(untyped, node)),
    changesValue: () => true,
    read: (step) => readCustom(step, untyped),
  };
  return (...changes) => createValidator(kind, undefined, changes);
}

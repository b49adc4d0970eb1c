import { childSchemas } from '../analysis/graph.js';
import { expectedType, isAsync } from '../analysis/traits.js';
import { RUN, js } from '../compiler/code.js';
import { compile } from '../compiler/compile.js';
import type { Kind } from '../compiler/kind.js';
import { type Mode, holdsOutput, isWriting } from '../compiler/mode.js';
import { readUntyped } from '../compiler/open-kind.js';
import type { Step } from '../compiler/step.js';
import { limitParams } from '../errors/issue-limits.js';
import { StipuleError } from '../errors/stipule-error.js';
import { type Run, type Site, TOO_DEEP, isTooDeep, synchronous } from '../runtime/run.js';
import type { Scope } from '../runtime/scope.js';
import { ASTChildKind, type Child, type SchemaNode, byName, schemaChild } from '../schema/node.js';
import {
  ANYTHING,
  type OptionSpec,
  type OptionSpecs,
  invalidArgument,
  invalidOption,
} from '../schema/option-specs.js';
import { toNode } from '../schema/variants.js';
import type { RawOptions } from '../types/options.js';
import type { Constructor } from '../types/schema-of.js';
import type { AnySchema, InferSchema } from '../types/validator.js';
import { compiledSchema, createValidator } from '../validator/validator.js';
import { decoded, encodeAs } from '../values/encoded.js';
import {
  type Dictionary,
  isArray,
  isObject,
  isPlainObject,
  mapProperties,
} from '../values/objects.js';
import { Type } from '../values/type-mask.js';

/** What the functions of a custom kind can use. */
export interface KindContext<Options> {
  /** The node's options. */
  readonly options: Readonly<Options>;
  /** True where text may stand for another type: in a query or a form, or under `coerce`. */
  readonly coerce?: boolean;
  /** Adds an issue. The message follows the label: "must be a colour". */
  readonly report: (message: string, code?: string, params?: Record<string, unknown>) => void;
  /** Validates a value with one of the kind's children, for its output. `key` extends the path. */
  readonly child: <Schema extends AnySchema>(
    schema: Schema,
    value: unknown,
    key?: string | number,
  ) => InferSchema<Schema>;
}

/** The schemas inside a custom kind: by position, or by name. */
type KindChildren = readonly AnySchema[] | Readonly<Record<string, AnySchema>>;

type JsonSchemaObject = Readonly<Record<string, unknown>>;

/** A kind of your own. */
export interface KindDefinition<Output, Options> {
  readonly module: string;
  readonly name: string;
  /** The type in words: "a colour". */
  readonly description?: string;
  /**
   * Its own options, each with the schema that a setting must pass when a schema of this kind is
   * built. A list of names declares options that are not checked.
   */
  readonly options?:
    { readonly [Name in keyof Options]-?: AnySchema } | readonly (keyof Options & string)[];
  /** Says what is wrong with the options as a whole, if anything is: "min is above max". */
  readonly checkOptions?: (options: Readonly<Options>) => string | undefined;
  /** Sentences on its own options, which `describe` adds. */
  readonly remarks?: (options: Readonly<Options>) => readonly string[];
  /** The JSON Schema of a value that is present and not null, for `toJsonSchema` and documents. */
  readonly jsonSchema?:
    JsonSchemaObject | ((options: Readonly<Options>, io: 'input' | 'output') => JsonSchemaObject);
  /** The schemas that `child` is called with, for reflection and for finding refs. */
  readonly children?: KindChildren | ((options: Readonly<Options>) => KindChildren);
  /** Returns the output for a value that is present and not null, or reports why there is none. */
  parse(value: unknown, context: KindContext<Options>): Output | undefined;
  /**
   * Returns an output's form in JSON. Without it, `parse` checks the output and its result is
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

function jsonSchemaOf(
  given: Definition['jsonSchema'],
  node: SchemaNode,
  io: 'input' | 'output',
): Dictionary {
  const found = typeof given === 'function' ? given(byName(node.options), io) : given;
  if (isPlainObject(found)) return found;
  throw invalidArgument('defineKind', 'a JSON Schema object from "jsonSchema"', found);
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
    coerce: mode.coerce === true && !holdsOutput(mode),
    report: (message, code = kind.name, params = {}) =>
      run.fail(site, [], value, { code, message, params: limitParams(params) }),
    child(schema, part, key): unknown {
      const mark = run.last;
      const { run: program } = compile(toNode(schema, 'child'), mode);
      const cache = run.useCache();
      const { path } = cache;
      if (key !== undefined && mode.observed) cache.path = [...path, key];
      cache.childDepth++;
      const mayEnter = !isTooDeep(run, site, part, cache.childDepth);
      if (!mayEnter) run.fail(site, [], part, TOO_DEEP);
      const output = mayEnter ? program(part, run, scope) : undefined;
      cache.childDepth--;
      cache.path = path;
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
  const given = step.variable(value);
  const emitCall = (method: 'parse' | 'encode', within: Mode): void => {
    const call = (input: unknown, run: Run, scope: Scope | undefined): unknown =>
      synchronous(definition[method]?.(input, contextOf(site, within, input, run, scope)), maker);
    const hasFailed = step.watch();
    step.set(step.call(js`${call}(${value}, ${RUN}, ${step.scope})`));
    step.when(hasFailed, () => step.discard());
  };
  const encodesAgain = mode.asGiven === true && definition.encode !== undefined;
  const parsing: Mode = encodesAgain ? { ...mode, task: 'parse', asGiven: false } : mode;
  emitCall(encodes ? 'encode' : 'parse', parsing);
  if (!isWriting(mode)) return;
  if (mode.asGiven) {
    // Under `raw` or `base` the input is written. Of an object, only the kind knows what to send.
    step.when(js`typeof ${given} !== 'object'`, () => step.set(given));
    if (encodesAgain) step.otherwise(() => emitCall('encode', { ...mode, asGiven: false }));
  }
  const output = encodes ? given : step.variable(js`${decoded}(${value})`);
  readUntyped(step);
  step.set(js`${encodeAs}(${output}, ${value} ?? null)`);
}

/**
 * Adds a kind of schema, and returns its constructor. Its functions must be synchronous.
 *
 * @example
 * const colour = defineKind<string, string, { alpha?: boolean }>({
 *   module: 'app',
 *   name: 'colour',
 *   options: { alpha: boolean() },
 *   jsonSchema: { type: 'string' },
 *   parse(value, { options, report }) {
 *     const pattern = options.alpha ? /^#[0-9a-f]{8}$/ : /^#[0-9a-f]{6}$/;
 *     if (typeof value === 'string' && pattern.test(value)) return value;
 *     report('must be a colour');
 *   },
 * });
 */
export function defineKind<Output, Input = Output, Options extends object = object>(
  definition: KindDefinition<Output, Options>,
): Constructor<Output, Input, RawOptions<Output, Input> & Options> {
  const isComplete = isObject(definition) && typeof definition.parse === 'function';
  if (!isComplete || typeof definition.module !== 'string' || typeof definition.name !== 'string') {
    throw invalidArgument('defineKind', '{ module, name, parse }', definition);
  }
  // Cast: a node only ever holds the options that the definition names.
  const untyped = definition as unknown as Definition;
  const { module, name, description, jsonSchema } = untyped;
  const { specs, defaults } = readOptions(definition.options ?? []);
  const kind: Kind = {
    module,
    name,
    opaque: true,
    encodes: definition.encode !== undefined,
    userDefined: true,
    options: specs,
    verify(node): void {
      const reason = untyped.checkOptions?.(byName(node.options));
      if (reason === undefined) return;
      throw new StipuleError('STIPULE_INVALID_OPTION', `${name}(): ${reason}.`);
    },
    remarks: (node) => untyped.remarks?.(byName(node.options)) ?? [],
    jsonSchema: jsonSchema && ((node, io) => jsonSchemaOf(jsonSchema, node, io)),
    expected: () => description ?? `a valid ${name}`,
    accepts: () => Type.present,
    children: definition.children && ((node): Child[] => childrenOf(untyped, node)),
    changesValue: () => true,
    read: (step) => readCustom(step, untyped),
  };
  return (...changes: readonly unknown[]) =>
    createValidator(kind, undefined, [defaults, ...changes]);
}

const LABEL = 'value';

/** Reads the `options` of `defineKind`: a schema for each option, or only their names. */
function readOptions(options: unknown): { specs: OptionSpecs; defaults?: Dictionary } {
  if (isArray(options)) {
    return { specs: Object.fromEntries(options.map((name) => [String(name), ANYTHING])) };
  }
  if (!isPlainObject(options)) {
    throw invalidArgument('defineKind', 'schemas by name, or names, in "options"', options);
  }
  const defaults: Dictionary = {};
  const specs = mapProperties(options, (given, name) => {
    const node = toNode(given, 'defineKind', `a schema for the option "${name}"`);
    const hasDefault = node.options.default !== undefined;
    if (hasDefault) defaults[name] = compiledSchema(node).validate(undefined);
    return specOf(node);
  });
  return { specs, defaults };
}

function specOf(node: SchemaNode): OptionSpec {
  const schema = compiledSchema(node.withExactly({ ...node.options, label: LABEL }));
  const expected = expectedType(node, false);
  return {
    expected,
    accepts: (setting) => schema.tryValidate(setting),
    explain(setting) {
      const [issue] = schema.check(setting).issues ?? [];
      if (issue === undefined) return `must be ${expected}`;
      const isOnWhole = issue.path.length === 0 && issue.message.startsWith(`${LABEL} `);
      return isOnWhole ? issue.message.slice(LABEL.length + 1) : `is not valid (${issue.message})`;
    },
  };
}

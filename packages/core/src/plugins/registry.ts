import { suggestName } from '../errors/nearest-name.js';
import type { Issue, Path } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { Run, RunOptions, Site } from '../runtime/run.js';
import type { SchemaNode } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema, UnknownValidatorFunction } from '../types/validator.js';
import { isArray, isObject } from '../values/objects.js';

/** What a runtime plugin learns before a node is validated. */
export interface ValidationEvent {
  readonly value: unknown;
  readonly path: Path;
  /** The run's context. */
  readonly context: unknown;
  /** Adds an issue at this path, with the plugin's name as its code. */
  readonly report: (message: string) => void;
}

/** What a runtime plugin learns once a call has its result. */
export interface ResultEvent {
  /** Empty if the value passed. */
  readonly issues: readonly Issue[];
  readonly context: unknown;
}

/** A plugin as the engine calls it. */
interface RegisteredPlugin {
  readonly name: string;
  readonly onPlugin?: (root: SchemaNode, ...args: unknown[]) => void;
  readonly onValidation?: (node: SchemaNode, event: ValidationEvent) => void;
  readonly onResult?: (root: SchemaNode, event: ResultEvent) => void;
}

/** The plugins of this process, and which kinds of hook they have. */
export const registry = {
  plugins: [] as readonly RegisteredPlugin[],
  watchesNodes: false,
  watchesResults: false,
  /** Either of the two. */
  watchesCalls: false,
};

/** Replaces the list of plugins. A loop over the old list is not disturbed. */
function setPlugins(plugins: readonly RegisteredPlugin[]): void {
  registry.plugins = plugins;
  registry.watchesNodes = plugins.some((plugin) => plugin.onValidation);
  registry.watchesResults = plugins.some((plugin) => plugin.onResult);
  registry.watchesCalls = registry.watchesNodes || registry.watchesResults;
}

/** Tells runtime plugins that a node is about to be validated. */
export function notifyValidation(run: Run, site: Site, path: Readonly<Path>, value: unknown): void {
  for (const { name, onValidation } of registry.plugins) {
    onValidation?.(site.node, {
      value,
      path: run.useCache().path.concat(path),
      context: run.options?.context,
      report: (message) =>
        run.fail(site, path, value, { code: name, message, wording: () => message }),
    });
  }
}

/** Tells runtime plugins the result of a call. */
export function notifyResult(
  root: SchemaNode,
  options: RunOptions | undefined,
  issues: readonly Issue[],
): void {
  for (const { onResult } of registry.plugins) {
    onResult?.(root, { issues, context: options?.context });
  }
}

/** The name of one piece of a plugin's data. */
type DataKey = string | number | symbol;

/** Core's own plugin symbol, for the functions that extend a schema's `~standard`. */
export const STANDARD_EXTENSIONS = Symbol('standard extensions');

const dataOf = new WeakMap<object, Map<symbol, Map<DataKey, unknown>>>();

/** A plugin's data on a validator, if it has stored any. */
export function findData(plugin: symbol, validator: object): Map<DataKey, unknown> | undefined {
  return dataOf.get(validator)?.get(plugin);
}

/** Copies every plugin's data from a validator to its copy. */
export function copyMetadata(from: object, to: object): void {
  const all = dataOf.get(from);
  if (all) dataOf.set(to, new Map(Array.from(all, ([plugin, own]) => [plugin, new Map(own)])));
}

/** Stores a value on a validator, where only the holder of the plugin's symbol can reach it. */
export function setData<T>(plugin: symbol, validator: AnySchema, key: DataKey, value: T): void {
  const node = toNode(validator, 'setData');
  const all = dataOf.get(node) ?? new Map<symbol, Map<DataKey, unknown>>();
  const own = all.get(plugin) ?? new Map<DataKey, unknown>();
  dataOf.set(node, all.set(plugin, own.set(key, value)));
}

/** The value that `setData` stored, or `null`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the plugin knows its data
export function getData<T = any>(
  plugin: symbol,
  validator: AnySchema,
  key: DataKey,
): NoInfer<T> | null {
  const data = findData(plugin, validator);
  // Cast: only the plugin knows its data.
  return data?.has(key) ? (data.get(key) as T) : null;
}

/** Whether `setData` stored a value. */
export function hasData(plugin: symbol, validator: AnySchema, key: DataKey): boolean {
  return findData(plugin, validator)?.has(key) ?? false;
}

/** The `this` of a plugin's hooks. */
export interface PluginContext {
  readonly setData: typeof setData;
  readonly getData: typeof getData;
  readonly hasData: typeof hasData;
}

/** A plugin: a unique name, and the hooks that it needs. */
export interface PluginDefinition<Arguments extends unknown[] = []> {
  readonly name: string;
  /** Runs when `plugin` applies it to a schema. */
  onPlugin?(this: PluginContext, root: UnknownValidatorFunction, ...args: Arguments): void;
  /** Runs before every node that validation tries. */
  onValidation?(
    this: PluginContext,
    validator: UnknownValidatorFunction,
    event: ValidationEvent,
  ): void;
  /** Runs once for each call that validates. */
  onResult?(this: PluginContext, root: UnknownValidatorFunction, event: ResultEvent): void;
}

/** One use of a plugin, for `plugin` to apply. */
export interface PluginOptions {
  readonly name: string;
  readonly arguments: readonly unknown[];
}

const context: PluginContext = Object.freeze({ setData, getData, hasData });

/** Registers a plugin. Returns the symbol for its data, and the function that activates it. */
export function registerPlugin<Arguments extends unknown[] = []>(
  definition: PluginDefinition<Arguments>,
): [metadata: symbol, activate: (...args: Arguments) => PluginOptions] {
  const name: unknown = isObject(definition) ? definition.name : definition;
  if (!isObject(definition) || typeof name !== 'string' || name === '') {
    throw invalidArgument('registerPlugin', 'a plugin with a name', name);
  }
  if (registry.plugins.some((known) => known.name === name)) {
    throw new StipuleError(
      'STIPULE_DUPLICATE_PLUGIN',
      `A plugin named "${name}" is already registered. Choose another name, or call ` +
        'unregisterPlugin() first.',
    );
  }
  const hooks = {
    name,
    onPlugin: definition.onPlugin?.bind(context),
    onValidation: definition.onValidation?.bind(context),
    onResult: definition.onResult?.bind(context),
  };
  // Cast: every node is a validator, and `activate` checks the arguments' types.
  setPlugins([...registry.plugins, hooks as unknown as RegisteredPlugin]);
  return [Symbol(name), (...args) => ({ name, arguments: args })];
}

/** Removes a plugin. Its hooks stop running, and its name is free again. */
export function unregisterPlugin(name: string): void {
  const removed = findPlugin(name);
  setPlugins(registry.plugins.filter((known) => known !== removed));
}

/**
 * A copy of a schema with plugins applied to it. The original stays as it is.
 *
 * @example
 * const [, Unit] = pluginTools.registerPlugin({ name: 'unit', onPlugin(root, unit: string) {} });
 * const Weight = plugin(number(), Unit('kg'));
 */
export function plugin<Schema extends AnySchema>(
  validator: Schema,
  ...plugins: readonly PluginOptions[]
): Schema {
  const node = toNode(validator, 'plugin');
  const root = node.withExactly(node.options);
  for (const use of plugins) {
    if (!isObject(use) || !isArray(use.arguments)) {
      throw invalidArgument('plugin', 'an activated plugin, such as MyPlugin()', use);
    }
    findPlugin(use.name).onPlugin?.(root, ...use.arguments);
  }
  // Cast: a copy with the same options has the same type.
  return root as unknown as Schema;
}

/**
 * A copy of a schema whose `~standard` also has the members that `extend` returns, for the standards
 * that build on Standard Schema. Copies of the copy are extended in their turn.
 */
export function extendStandard<Schema extends AnySchema>(
  validator: Schema,
  extend: (schema: UnknownValidatorFunction) => object,
): Schema {
  const copy = plugin(validator);
  setData(STANDARD_EXTENSIONS, copy, Symbol(), extend);
  return copy;
}

function findPlugin(name: string): RegisteredPlugin {
  const found = registry.plugins.find((known) => known.name === name);
  if (found) return found;
  const names = registry.plugins.map((known) => known.name);
  throw new StipuleError(
    'STIPULE_UNKNOWN_PLUGIN',
    `No plugin named "${name}" is registered. ${suggestName(String(name), names)}`,
  );
}

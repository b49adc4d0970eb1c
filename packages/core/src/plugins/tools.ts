import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import { invalidArgument } from '../schema/option-specs.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema, UnknownValidatorFunction } from '../types/validator.js';
import { isArray, isObject } from '../values/objects.js';
import {
  type DataKey,
  findData,
  type RegisteredPlugin,
  registry,
  type ResultEvent,
  setPlugins,
  STANDARD_EXTENSIONS,
  storeData,
  type ValidationEvent,
} from './registry.js';

/** Stores a value on a validator, where only the holder of the plugin's symbol can reach it. */
export function setData<T>(plugin: symbol, validator: AnySchema, key: DataKey, value: T): void {
  storeData(plugin, toNode(validator, 'setData'), key, value);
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
  storeData(STANDARD_EXTENSIONS, copy, Symbol(), extend);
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

import type { Issue, Path } from '../errors/schema-error.js';
import type { Run, RunOptions, Site } from '../runtime/run.js';
import type { SchemaNode } from '../schema/node.js';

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
export interface RegisteredPlugin {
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
export function setPlugins(plugins: readonly RegisteredPlugin[]): void {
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
      path: run.remember().path.concat(path),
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
export type DataKey = string | number | symbol;

type PluginData = Map<symbol, Map<DataKey, unknown>>;

/** Core's own plugin symbol, for the functions that extend a schema's `~standard`. */
export const STANDARD_EXTENSIONS = Symbol('standard extensions');

const dataOf = new WeakMap<object, PluginData>();

/** A plugin's data on a validator, if it has stored any. */
export function findData(plugin: symbol, validator: object): Map<DataKey, unknown> | undefined {
  return dataOf.get(validator)?.get(plugin);
}

/** Stores one piece of a plugin's data on a validator. */
export function storeData(plugin: symbol, validator: object, key: DataKey, value: unknown): void {
  const all: PluginData = dataOf.get(validator) ?? new Map<symbol, Map<DataKey, unknown>>();
  const own = all.get(plugin) ?? new Map<DataKey, unknown>();
  dataOf.set(validator, all.set(plugin, own.set(key, value)));
}

/** Copies every plugin's data from a validator to its copy. */
export function copyMetadata(from: object, to: object): void {
  const all = dataOf.get(from);
  if (all) dataOf.set(to, new Map(Array.from(all, ([plugin, own]) => [plugin, new Map(own)])));
}

import type { Issue, Path } from '../errors/schema-error.js';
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

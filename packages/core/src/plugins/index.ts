export { extendStandard, registerPlugin, unregisterPlugin } from './registry.js';
export { getData, hasData, setData } from './registry.js';
export type { PluginContext, PluginDefinition, PluginOptions } from './registry.js';
export type { ResultEvent, ValidationEvent } from './registry.js';

export { stipule, stipule as default } from './plugin.js';
export { injectFetch } from './inject-fetch.js';
export type { StipuleOptions } from './boot/options.js';
export type { RouteDefaults } from './boot/route-defaults.js';
export type { Limits, LoggingOptions, RequestMessages } from './settings.js';
export type { DocsOptions, OpenAPIOptions } from './documentation/index.js';
export type { DefaultedInstance, StipulePlugin, StipuleTypeProvider } from './type-provider.js';
export * from './request/index.js';
export * from './response/index.js';

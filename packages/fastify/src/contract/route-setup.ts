import type { FastifyInstance, RouteOptions } from 'fastify';
import type { AddedHooks, Internals } from '../fastify-internals.js';
import type { Settings } from '../settings.js';
import type { RouteContract } from './contract.js';

/** What all routes under one registration of the plugin share. */
export interface Installation {
  readonly settings: Settings;
  readonly internals: Internals;
}

/** What a feature is told about a route that uses Stipule. */
export interface RouteSetup extends Installation {
  /** The context that declared the route. */
  readonly server: FastifyInstance;
  readonly options: RouteOptions;
  readonly contract: RouteContract;
}

/** Gives the hooks that one feature needs on a route. They run after the route's own. */
export type HookFactory = (route: RouteSetup) => AddedHooks;

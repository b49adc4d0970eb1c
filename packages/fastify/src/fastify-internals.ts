/*
 * Everything that Stipule needs from Fastify and that Fastify has no public name for. The folder
 * `internals/` has the casts, and the checks that refuse to boot if any of it has changed. Nothing
 * there depends on a function's name, which a minifier changes.
 */
import type { FastifyInstance } from 'fastify';
import { linkContexts, type ContextInternals } from './internals/contexts.js';
import { linkReplies, type ReplyInternals } from './internals/replies.js';
import { watchHeadRoutes } from './internals/routes.js';

export { isWithin, type CompilerRole, type ErrorFormatter } from './internals/contexts.js';
export { findDeclaredRoute, isGeneratedHead, routeContextOf } from './internals/routes.js';
export type { AddedHooks, Parser, ParserTable, RouteContext } from './internals/routes.js';

/** The reads of private state, bound to the symbols of one copy of Fastify. */
export interface Internals extends ContextInternals, ReplyInternals {}

/** Finds the symbols on the app itself, so that it does not matter which copy of Fastify it is. */
export function linkInternals(app: FastifyInstance): Internals {
  watchHeadRoutes(app);
  return { ...linkReplies(app), ...linkContexts(app) };
}

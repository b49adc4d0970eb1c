import type { FastifyInstance, RouteOptions } from 'fastify';
import { isGeneratedHead } from '../fastify-internals.js';

/** A declared route. Fastify changes its options afterwards, so the URL and methods are copied. */
export interface CollectedRoute {
  readonly url: string;
  readonly methods: readonly string[];
  readonly constraints: Readonly<Record<string, unknown>>;
  readonly options: RouteOptions;
  /** The context that declared it, and whose shared schemas it sees. */
  readonly server: FastifyInstance;
}

/** A list that fills as routes are declared. Fastify's automatic HEAD routes stay out. */
export function collectRoutes(app: FastifyInstance): readonly CollectedRoute[] {
  const routes: CollectedRoute[] = [];
  app.addHook('onRoute', function collect(options): void {
    if (isGeneratedHead(options)) return;
    routes.push({
      url: options.url,
      methods: [options.method].flat(),
      constraints: { ...options.constraints },
      options,
      server: this,
    });
  });
  return routes;
}

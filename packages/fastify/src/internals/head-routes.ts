import type { FastifyInstance, RouteOptions } from 'fastify';
import { read } from './symbols.js';

const generatedHeads = new WeakSet<RouteOptions>();

/** Whether Fastify made this HEAD route from a GET route. */
export function isGeneratedHead(route: RouteOptions): boolean {
  return read(route, 'isGeneratedHeadRoute') === true || generatedHeads.has(route);
}

/**
 * Early releases of Fastify 5 do not flag the HEAD routes that they generate. There, one is known
 * by coming straight after its GET route, with an `onSend` hook that drops the body. The app cannot
 * declare a HEAD route in that position: it would be a duplicate.
 */
export function watchHeadRoutes(app: FastifyInstance): void {
  const exposesHeads = read(app.initialConfig, 'exposeHeadRoutes') !== false;
  let pathOfLastGet: string | undefined;

  app.addHook('onRoute', (route) => {
    if ('isGeneratedHeadRoute' in route) return;
    const { method, url, onSend, exposeHeadRoute = exposesHeads }: RouteOptions = route;
    // The route `/` under a prefix gets a HEAD route with a trailing slash and one without.
    const path = url.replace(/\/+$/, '');
    if (method === 'HEAD' && path === pathOfLastGet && onSend !== undefined) {
      generatedHeads.add(route);
      return;
    }
    const methods = [method].flat();
    const getsHead = exposeHeadRoute && methods.includes('GET') && !methods.includes('HEAD');
    pathOfLastGet = getsHead ? path : undefined;
  });
}

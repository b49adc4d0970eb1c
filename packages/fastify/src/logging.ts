import { pluginTools, type Issue } from '@stipule/core';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { pointerOf } from './problems/validation-error.js';
import type { LoggingOptions } from './settings.js';
import { RequestContext } from './fields/step.js';
import { routeNameOf } from './contract/declared.js';
import type { Part } from './schemas/problem.js';

let appsWithLogging = 0;

/** Logs the validations of one app's requests, from `ready()` until it closes. */
export function registerLogging(app: FastifyInstance, options: LoggingOptions): void {
  // Runtime plugins are global, so each app has its own, which ignores the requests of others.
  const name = `stipule-request-logging-${++appsWithLogging}`;
  let isRegistered = false;

  app.addHook('onReady', (done) => {
    pluginTools.registerPlugin({
      name,
      onResult(root, { issues, context }): void {
        if (!(context instanceof RequestContext) || !belongsTo(app, context.request)) return;
        const part = context.partCheckedBy(root);
        if (part !== undefined) log(context.request, part, issues, options);
      },
    });
    isRegistered = true;
    done();
  });

  app.addHook('onClose', (_app, done) => {
    if (isRegistered) pluginTools.unregisterPlugin(name);
    done();
  });
}

function belongsTo(app: FastifyInstance, { server }: FastifyRequest): boolean {
  // A child context inherits from the one that it was registered in.
  return server === app || Object.prototype.isPrototypeOf.call(app, server);
}

function log(
  request: FastifyRequest,
  part: Part,
  issues: readonly Issue[],
  { level, successes }: LoggingOptions,
): void {
  if (issues.length === 0 && successes !== true) return;
  const route = routeNameOf({ method: request.method, url: request.routeOptions.url });
  if (issues.length === 0) {
    request.log[level ?? 'info']({ route, part }, 'request validation passed');
    return;
  }
  const codes = issues.map(({ code }) => code);
  const pointers = issues.map(({ path }) => pointerOf(path));
  request.log[level ?? 'warn']({ route, part, codes, pointers }, 'request validation failed');
}

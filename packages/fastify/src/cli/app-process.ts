// The entry of the process in which `loadDocument` runs an app.
import { setTimeout as delay } from 'node:timers/promises';
import { inspect } from 'node:util';
import type { OpenAPIVersion } from '@stipule/openapi';
import type { FastifyInstance } from 'fastify';
import { codeOf, CommandError, messageOf } from './command-error.js';
import { loadApp } from './load-app.js';
import type { AppReport } from './load-document.js';

const CLOSE_TIMEOUT_MS = 2000;

// Cast: the parent process has checked these.
const [modulePath, version] = process.argv.slice(2) as [string, OpenAPIVersion | ''];

function report(result: AppReport['stipule']): Promise<unknown> {
  return new Promise((resolve) => process.send?.({ stipule: result }, resolve));
}

function describeFailure(error: unknown): string {
  if (error instanceof CommandError) return error.message;
  const code = codeOf(error);
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION') {
    return (
      `Node cannot load ${modulePath}: ${messageOf(error)}. ` +
      'Name the compiled JavaScript, or give Node a loader: NODE_OPTIONS="--import tsx".'
    );
  }
  // Stipule's, Fastify's and Node's own messages name the place; for others the stack does.
  const explainsItself = /^(STIPULE_|FST_ERR_|ERR_MODULE_NOT_FOUND)/.test(String(code));
  return `${modulePath} threw an error: ${explainsItself ? messageOf(error) : inspect(error)}`;
}

let app: FastifyInstance | undefined;
try {
  app = await loadApp(modulePath);
  await report({ document: app.openapi(version === '' ? undefined : { version }) });
} catch (error) {
  await report({ failure: describeFailure(error) });
}

// The app may clean up, but nothing that it leaves open keeps the command waiting.
await Promise.race([Promise.allSettled([app?.close()]), delay(CLOSE_TIMEOUT_MS)]);
process.exit();

// Gets an OpenAPI document from what the command line names: an app module, or a file.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import type { OpenAPIVersion } from '@stipule/openapi';
import { type DocumentReader, readDocument } from '@stipule/openapi/internal';
import { codeOf, CommandError, formatOf, messageOf, readData } from './files.js';

/** What the app's process sends back. The key tells it from messages that the app itself sends. */
export interface AppReport {
  stipule: { document: object } | { failure: string };
}

const STANDARD_ERROR = 2;

/** The checked document of a `.json`, `.yaml` or `.yml` file, or else of an app module. */
export async function loadDocument(path: string): Promise<DocumentReader> {
  const data = await (formatOf(path) ? readData(path) : loadFromApp(path));
  try {
    return readDocument(data);
  } catch (error) {
    if (codeOf(error) !== 'STIPULE_OPENAPI_INVALID_DOCUMENT') throw error;
    throw new CommandError(`${path}: ${messageOf(error)}`);
  }
}

/** The app gets a process of its own, so that its logs or its exit cannot pass for our result. */
export async function loadFromApp(path: string, version?: OpenAPIVersion): Promise<object> {
  const entry = await stat(path).catch(() => undefined);
  if (entry === undefined) throw new CommandError(`Cannot find the module ${path}.`);
  if (entry.isDirectory()) {
    throw new CommandError(`${path} is a folder. Name the file that exports the app.`);
  }

  const child = fork(new URL('app-process.js', import.meta.url), [path, version ?? ''], {
    stdio: ['ignore', STANDARD_ERROR, STANDARD_ERROR, 'ipc'],
  });
  let result: AppReport['stipule'] | undefined;
  child.on('message', (message: Partial<AppReport> | null) => (result ??= message?.stipule));
  await once(child, 'close');

  if (result === undefined) {
    const ending = child.signalCode ?? `exit code ${child.exitCode}`;
    throw new CommandError(`${path} ended its process before the app was ready (${ending}).`);
  }
  if ('failure' in result) throw new CommandError(result.failure);
  return result.document;
}

// Gets an OpenAPI document from what the command line names: an app module, or a file.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import type { OpenAPIDocument, OpenAPIVersion } from '@stipule/openapi';
import { DocumentReader } from '@stipule/openapi/internal';
import { codeOf, CommandError, formatOf, messageOf, readData } from './files.js';

type AnyDocument = OpenAPIDocument<OpenAPIVersion>;

/** What the app's process sends back. The key tells it from messages that the app itself sends. */
export interface AppReport {
  stipule: { document: AnyDocument } | { failure: string };
}

const STANDARD_ERROR = 2;

/**
 * The document of a `.json`, `.yaml` or `.yml` file, or else of an app module. It is OpenAPI 3, and
 * its references resolve. `version` applies to an app.
 */
export async function loadDocument(path: string, version?: OpenAPIVersion): Promise<AnyDocument> {
  if (formatOf(path) === undefined) return loadFromApp(path, version);
  const data = await readData(path);
  try {
    // Cast: the reader has checked what the commands rely on.
    return new DocumentReader(data).root as unknown as AnyDocument;
  } catch (error) {
    if (codeOf(error) !== 'STIPULE_OPENAPI_INVALID_DOCUMENT') throw error;
    throw new CommandError(`${path}: ${messageOf(error)}`);
  }
}

/** The app gets a process of its own, so that its logs or its exit cannot pass for our result. */
async function loadFromApp(path: string, version?: OpenAPIVersion): Promise<AnyDocument> {
  const entry = await stat(path).catch(() => undefined);
  if (entry === undefined) throw new CommandError(`Cannot find the module ${path}.`);
  if (entry.isDirectory()) {
    throw new CommandError(`${path} is a folder. Name the file that exports the app.`);
  }

  const child = fork(new URL('app-process.js', import.meta.url), [path, version ?? ''], {
    stdio: ['ignore', STANDARD_ERROR, STANDARD_ERROR, 'ipc'],
  });
  const messages: unknown[] = [];
  child.on('message', (message) => messages.push(message));
  await once(child, 'close');

  const result = messages.find(isReport)?.stipule;
  if (result === undefined) {
    const ending = child.signalCode ?? `exit code ${child.exitCode}`;
    throw new CommandError(`${path} ended its process before the app was ready (${ending}).`);
  }
  if ('failure' in result) throw new CommandError(result.failure);
  return result.document;
}

function isReport(message: unknown): message is AppReport {
  return typeof message === 'object' && message !== null && 'stipule' in message;
}

#!/usr/bin/env node
import { createRequire } from 'node:module';
import { type OpenAPIRequest, readArguments, USAGE } from './arguments.js';
import { listChanges } from './changes.js';
import { CommandError } from './command-error.js';
import { formatDocument, readDocumentFile, writeDocumentFile } from './document-file.js';
import { loadDocument } from './load-document.js';

const OUT_OF_DATE = 1;
const FAILED = 2;
const MAX_CHANGES_SHOWN = 50;

async function run(argv: string[]): Promise<void> {
  const request = readArguments(argv);
  if (request === 'help') console.log(USAGE);
  else if (request === 'version') console.log(readVersion());
  else await runOpenAPI(request);
}

function readVersion(): string {
  // Cast: this package's own manifest.
  const manifest = createRequire(import.meta.url)('@stipule/fastify/package.json') as {
    version: string;
  };
  return manifest.version;
}

async function runOpenAPI({ modulePath, version, out, check }: OpenAPIRequest): Promise<void> {
  const document = await loadDocument(modulePath, version);
  if (out === undefined) {
    process.stdout.write(formatDocument(document, 'json'));
  } else if (check) {
    const stored = await readDocumentFile(out);
    reportChanges(
      out.path,
      'fault' in stored ? [stored.fault] : listChanges(stored.value, document),
    );
  } else {
    await writeDocumentFile(out, document);
    console.log(`Wrote ${out.path}.`);
  }
}

function reportChanges(path: string, changes: string[]): void {
  if (changes.length === 0) {
    console.log(`${path} is up to date.`);
    return;
  }
  console.error(`${path} is out of date:`);
  for (const change of changes.slice(0, MAX_CHANGES_SHOWN)) console.error(`  ${change}`);
  if (changes.length > MAX_CHANGES_SHOWN) {
    console.error(`  and ${changes.length - MAX_CHANGES_SHOWN} more`);
  }
  console.error('Run the command without --check to write it.');
  process.exitCode = OUT_OF_DATE;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code !== 'EPIPE') throw error;
});

try {
  await run(process.argv.slice(2));
} catch (error) {
  console.error(error instanceof CommandError ? `stipule: ${error.message}` : error);
  process.exitCode = FAILED;
}

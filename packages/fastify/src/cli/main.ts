// The `stipule` command: its command line, and what each subcommand does.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type OpenAPIVersion, toYaml } from '@stipule/openapi';
import { generateClient } from '@stipule/openapi/client';
import { diffDocuments, formatChange } from '@stipule/openapi/diff';
import { listChanges } from './changes.js';
import {
  CommandError,
  ContentError,
  formatOf,
  messageOf,
  readData,
  readText,
  replaceFile,
} from './files.js';
import { loadDocument, loadFromApp } from './load.js';

const USAGE = `Usage: stipule openapi <app> [--out <file>] [--openapi-version <v>] [--check]
       stipule client <app> [--out <file.ts>] [--check]
       stipule diff <old> <new> [--json]

  openapi    Write the OpenAPI document, as JSON or YAML
  client     Write a typed client, as one TypeScript file
  diff       Say whether the changes from one <app> to another break clients

<app> is a module that exports a Fastify app, a function that builds it, or a
plugin. The app does not listen. An OpenAPI 3 file (.json, .yaml, .yml) will do too.

Options:
  -o, --out <file>             Write to this file, not to standard output
      --openapi-version <v>    3.0, 3.1 or 3.2, in place of the app's own version
      --check                  Write nothing; fail if the --out file is out of date
      --json                   Print the changes as JSON
  -h, --help                   Show this help
  -v, --version                Show Stipule's version

Exit status: 0 on success, 1 if --check finds the file out of date or diff finds
a change that is not safe, 2 on failure.`;

const OPTIONS = {
  out: { type: 'string', short: 'o' },
  'openapi-version': { type: 'string' },
  check: { type: 'boolean' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type Arguments = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;
type Options = Arguments['values'];

interface Command {
  /** What each positional argument is, for the message that one is missing. */
  readonly operands: readonly string[];
  readonly options: readonly (keyof Options)[];
  run(options: Options, ...operands: string[]): Promise<void>;
}

const APP = 'the module that exports the app, or an OpenAPI file';

const COMMANDS: ReadonlyMap<string, Command> = new Map([
  ['openapi', { operands: [APP], options: ['out', 'check', 'openapi-version'], run: runOpenAPI }],
  ['client', { operands: [APP], options: ['out', 'check'], run: runClient }],
  [
    'diff',
    { operands: ['the old app or OpenAPI file', 'the new one'], options: ['json'], run: runDiff },
  ],
]);

const VERSIONS: readonly OpenAPIVersion[] = ['3.0', '3.1', '3.2'];
const OUT_OF_DATE = 1;
const NOT_SAFE = 1;
const FAILED = 2;
const MAX_CHANGES_SHOWN = 50;

async function runOpenAPI(options: Options, source: string): Promise<void> {
  const { out, 'openapi-version': wanted } = options;
  const version = VERSIONS.find((known) => known === wanted);
  if (version !== wanted) {
    throw usageError(`--openapi-version must be one of ${VERSIONS.join(', ')}, not "${wanted}".`);
  }
  if (version !== undefined && formatOf(source) !== undefined) {
    throw usageError('--openapi-version needs an app. It does not convert a file.');
  }
  const format = out === undefined ? 'json' : formatOf(out);
  if (format === undefined) {
    throw usageError(`--out must end in .json, .yaml or .yml, and "${out}" does not.`);
  }
  const document = formatOf(source)
    ? (await loadDocument(source)).root
    : await loadFromApp(source, version);
  const text = format === 'yaml' ? toYaml(document) : `${JSON.stringify(document, null, 2)}\n`;
  await deliver(text, options, async (path) => listChanges(await readData(path), document));
}

async function runClient(options: Options, input: string): Promise<void> {
  const { out } = options;
  if (out !== undefined && !/(?<!\.d)\.[cm]?ts$/.test(out)) {
    throw usageError(`--out must be a .ts file, and not a .d.ts file: "${out}".`);
  }
  if (out !== undefined && resolve(out) === resolve(input)) {
    throw usageError(`--out would replace the app, ${input}.`);
  }
  const { source, skipped } = generateClient(await loadDocument(input));
  for (const { operation, reason } of skipped) {
    console.error(`stipule: ${operation} has no method: ${reason}.`);
  }
  await deliver(source, options, async (path) => {
    const stored = await readText(path);
    if (stored === source) return [];
    const lines = source.split('\n');
    const index = stored.split('\n').findIndex((line, at) => line !== lines[at]);
    return [index === -1 ? 'Its end is missing.' : `The first difference is on line ${index + 1}.`];
  });
}

async function runDiff({ json }: Options, old: string, current: string): Promise<void> {
  // One after the other, since two copies of an app may both want one port or one lock.
  const { verdict, changes } = diffDocuments(await loadDocument(old), await loadDocument(current));
  if (json) console.log(JSON.stringify({ verdict, changes }, null, 2));
  else console.log(changes.map(formatChange).join('\n') || 'No changes that clients can notice.');
  if (verdict !== 'safe') process.exitCode = NOT_SAFE;
}

/** Prints the text or writes it to `--out`. Under `--check`, reports how that file differs. */
async function deliver(
  text: string,
  { out, check }: Options,
  compare: (path: string) => Promise<string[]>,
): Promise<void> {
  if (out === undefined) return void process.stdout.write(text);
  if (!check) {
    await replaceFile(out, text);
    return console.log(`Wrote ${out}.`);
  }
  const changes = await compare(out).catch((error: unknown) => {
    if (error instanceof ContentError) return [error.message];
    throw error;
  });
  if (changes.length === 0) return console.log(`${out} is up to date.`);
  console.error(`${out} is out of date:`);
  for (const change of changes.slice(0, MAX_CHANGES_SHOWN)) console.error(change);
  if (changes.length > MAX_CHANGES_SHOWN) {
    console.error(`and ${changes.length - MAX_CHANGES_SHOWN} more`);
  }
  console.error('Run the command without --check to write it.');
  process.exitCode = OUT_OF_DATE;
}

function usageError(message: string): CommandError {
  return new CommandError(`${message}\nSee "stipule --help".`);
}

function parse(args: string[]): Arguments {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    // Node goes on to explain positionals that start with a dash, which would mislead here.
    throw usageError(messageOf(error).replace(/ To specify a positional.*/s, ''));
  }
}

async function main(args: string[]): Promise<void> {
  const { values, positionals } = parse(args);
  const [name, ...operands] = positionals;
  if (values.help) return console.log(USAGE);
  if (values.version) {
    // Cast: this package's own manifest.
    const manifest = createRequire(import.meta.url)('../../package.json') as { version: string };
    if (name === undefined) return console.log(manifest.version);
    throw usageError(
      "--version stands alone. The document's version goes after --openapi-version.",
    );
  }

  const command = COMMANDS.get(name ?? '');
  if (command === undefined) {
    const mistake = name === undefined ? 'Name a command.' : `Unknown command "${name}".`;
    throw usageError(`${mistake} The commands are ${[...COMMANDS.keys()].join(', ')}.`);
  }
  const missing = command.operands[operands.length];
  if (missing !== undefined) throw usageError(`Name ${missing}.`);
  const extra = operands[command.operands.length];
  if (extra !== undefined) {
    const hint = command.options.includes('out') ? ' An output file goes after --out.' : '';
    throw usageError(`Unexpected argument "${extra}".${hint}`);
  }
  const foreign = Object.keys(values).find((given) => !command.options.some((o) => o === given));
  if (foreign !== undefined) throw usageError(`"${name}" has no option --${foreign}.`);
  if (values.check && values.out === undefined) {
    throw usageError('--check needs --out, the file to compare with.');
  }
  await command.run(values, ...operands);
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code !== 'EPIPE') throw error;
});

try {
  await main(process.argv.slice(2));
} catch (error) {
  console.error(error instanceof CommandError ? `stipule: ${error.message}` : error);
  process.exitCode = FAILED;
}

// The files that the command reads and writes, and the error that it reports.
import { chmod, mkdir, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { parse as parseYaml } from 'yaml';

/** A failure that the command reports as its message alone, without a stack. */
export class CommandError extends Error {}

/** A file is missing, or holds something else than it should. For `--check` it is out of date. */
export class ContentError extends CommandError {}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, if that is what was thrown. */
export function codeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}

/** The format of a document's file, by its ending. Undefined for any other file. */
export function formatOf(path: string): 'json' | 'yaml' | undefined {
  const ending = extname(path).toLowerCase();
  if (ending === '.json') return 'json';
  return ending === '.yaml' || ending === '.yml' ? 'yaml' : undefined;
}

/** Replaces a file in one step, so that a failure leaves the old one whole. */
export async function replaceFile(path: string, text: string): Promise<void> {
  // A link stays a link, and the file keeps its permissions.
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  if (existing?.isFile() === false) throw new CommandError(`Cannot write ${path}: not a file.`);

  const draft = `${target}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(target), { recursive: true });
    await writeFile(draft, text);
    if (existing) await chmod(draft, existing.mode);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new CommandError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}

/** A file's text, with `\n` for each line end. */
export async function readText(path: string): Promise<string> {
  const bytes = await readFile(path).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT') throw new ContentError(`${path} does not exist.`);
    throw new CommandError(`Cannot read ${path}: ${messageOf(error)}`);
  });
  // Windows PowerShell redirects output as UTF-16. The decoder drops the byte-order mark.
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r+\n?/g, '\n');
  } catch {
    throw new ContentError(`${path} is not UTF-8, nor UTF-16 with a byte-order mark.`);
  }
}

/** The data in a JSON or YAML file. */
export async function readData(path: string): Promise<unknown> {
  const text = await readText(path);
  if (text.trim() === '') throw new ContentError(`${path} is empty.`);
  const isYaml = formatOf(path) === 'yaml';
  try {
    // Going through JSON refuses an alias that contains itself.
    const options = { merge: true, maxAliasCount: 10_000 };
    return JSON.parse(isYaml ? JSON.stringify(parseYaml(text, options)) : text);
  } catch (error) {
    throw new ContentError(`${path} is not valid ${isYaml ? 'YAML' : 'JSON'}: ${messageOf(error)}`);
  }
}

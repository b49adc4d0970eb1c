import { readFile } from 'node:fs/promises';

const STRINGS = /"(?:[^"\\\n]|\\.)*"/g;

/** What people write that JSON does not allow, looked for outside the strings. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^\s*```/m, 'a Markdown code fence; keep only what is inside it'],
  [/\/\/|\/\*|^\s*#/m, 'a comment; JSON has none'],
  [/,(?=\s*[}\]])/, 'a comma after the last entry'],
  [/['‘’“”]/, 'single or curly quotes; use straight double quotes'],
];

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
}

function lineAt(text: string, index: number): number {
  return text.slice(0, index).split('\n').length;
}

/** Says why a text is not JSON. The parser's own message can quote the file, and with it a secret. */
function causeOf(text: string, error: unknown): string {
  if (text.trim() === '') return ': the file is empty';
  const structure = text.replace(STRINGS, '""');
  for (const [pattern, mistake] of MISTAKES) {
    const found = pattern.exec(structure);
    if (found) return `: line ${lineAt(structure, found.index + found[0].length)} has ${mistake}`;
  }
  const position = /at position (\d+)/.exec(String(error))?.[1];
  return position === undefined ? '' : ` in line ${lineAt(text, Number(position))}`;
}

function decode(bytes: Uint8Array, path: string): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new Error(`${path} is not UTF-8 text. Save it as UTF-8.`, { cause });
  }
}

/** The value in a JSON file, also one that a Windows tool saved with a byte-order mark. */
export async function readJson(path: string): Promise<unknown> {
  const text = decode(await readFile(path), path);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new Error(`${path} is not valid JSON${causeOf(text, cause)}.`, { cause });
  }
}

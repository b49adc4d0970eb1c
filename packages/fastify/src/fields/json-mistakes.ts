/* Says in plain words why a text is not JSON. V8's own messages quote the text. */

/** Matches a JSON string, or the rest of its line if it is never closed. */
const STRINGS = /"(?:[^"\\\n]|\\.)*"?/g;

/** What people and other languages write that JSON does not allow, looked for outside strings. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^```/m, 'a Markdown code fence; send only what is inside it'],
  [/^[\w%[\]-]+=/, 'the look of a form; send JSON, or give the Content-Type of a form'],
  [/['‘’“”]/, 'single or curly quotes; use straight double quotes'],
  [/\/\/|\/\*|#/, 'a comment'],
  [/,\s*[}\]]/, 'a comma after the last entry'],
  [/[{,]\s*[A-Za-z_]\w*\s*:/, 'a key without double quotes'],
  [/\b(?:NaN|Infinity|undefined|None)\b/, 'NaN, Infinity, undefined or None; send null'],
  [/\b(?:True|False)\b/, 'True or False with a capital letter'],
  [/[}\]]\s*[{[]/, 'a second value, with no comma or list to join it to the first'],
];

/** Past this length a text is not searched, since matching a long string takes stack. */
const LONGEST_SEARCHED = 1_000_000;

/**
 * A sentence that says why a text was rejected as JSON, if that can be told. It quotes
 * nothing, since a body may hold a secret.
 */
export function explainJsonMistake(text: string, firstLine: number): string {
  const lineAt = (searched: string, index: number): number =>
    firstLine + searched.slice(0, index).split('\n').length - 1;
  if (text.trim() === '') return 'It holds only white space.';
  let complaint: string;
  try {
    JSON.parse(text);
    return 'It has the key __proto__, or constructor.prototype, which this server refuses.';
  } catch (error) {
    complaint = String(error);
  }
  const position = /at position (\d+)(?: \(line[^)]*\))?$/.exec(complaint)?.[1];
  if (/^SyntaxError: Bad (?:control|escaped)/.test(complaint) && position !== undefined) {
    const line = lineAt(text, Number(position));
    return `Line ${line} has a string with a line break, a tab or a backslash that is not escaped.`;
  }
  const structure = text.slice(0, LONGEST_SEARCHED).replace(STRINGS, '""');
  for (const [pattern, mistake] of MISTAKES) {
    const found = pattern.exec(structure);
    if (found) return `Line ${lineAt(structure, found.index)} has ${mistake}.`;
  }
  const isCutShort = /^SyntaxError: Unexpected end/.test(complaint);
  if (isCutShort || Number(position) >= text.trimEnd().length) return 'It ends too early.';
  return position ? `The mistake is in line ${lineAt(text, Number(position))}.` : '';
}

const LAST_CASED_CODE_POINT = 0x1ffff;

let casedText: string | undefined;

/** Every character that has another letter case, in order, as one text. */
function casedCharacters(): string {
  if (casedText === undefined) {
    const cased: string[] = [];
    for (let codePoint = 0; codePoint <= LAST_CASED_CODE_POINT; codePoint++) {
      const character = String.fromCodePoint(codePoint);
      if (character.toLowerCase() !== character.toUpperCase()) cased.push(character);
    }
    casedText = cased.join('');
  }
  return casedText;
}

/** Letters in order, as the inside of a character class. */
function toRanges(letters: readonly string[]): string {
  const runs: string[][] = [];
  let previous = Number.NaN;
  for (const letter of letters) {
    const codePoint = letter.codePointAt(0) ?? 0;
    if (codePoint !== previous + 1) runs.push([]);
    runs.at(-1)?.push(letter);
    previous = codePoint;
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.join(''))).join('');
}

function lacking(letters: readonly string[], others: readonly string[]): string {
  const known = new Set(others);
  return toRanges(letters.filter((letter) => !known.has(letter)));
}

/**
 * Rewrites an atom that matches one character, so that it matches without the `i` flag what it
 * matches with it. The engine itself is asked which letters the flag adds and takes away.
 */
export function ignoreCase(atom: string, regexp: RegExp): string {
  const flags = `g${regexp.flags.replace(/[^uv]/g, '')}`;
  const exact = casedCharacters().match(new RegExp(atom, flags)) ?? [];
  const loose = casedCharacters().match(new RegExp(atom, `${flags}i`)) ?? [];
  const added = lacking(loose, exact);
  const removed = lacking(exact, loose);
  if (added === '' && removed === '') return atom;
  if (atom.startsWith('[^') && added === '') return `${atom.slice(0, -1)}${removed}]`;
  if (!atom.startsWith('[^') && removed === '') {
    return `[${atom.startsWith('[') ? atom.slice(1, -1) : atom}${added}]`;
  }
  return `(?:${removed && `(?![${removed}])`}${atom}${added && `|[${added}]`})`;
}

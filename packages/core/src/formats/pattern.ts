import { type CodeRange, type Run, readSimplePattern } from './simple-pattern.js';

/** Tells whether a text matches; it keeps no state between calls. */
type Matcher = (text: string) => boolean;

// Calling a RegExp has a fixed cost, but its loops are faster: beyond these lengths it wins.
const MAX_FIXED_LENGTH = 40;
const MAX_VARYING_LENGTH = 6;

/**
 * A function that answers as `regexp.test` does on a fresh copy of the expression. Short texts of
 * a simple anchored pattern are checked by character code, in a function made for that pattern.
 */
export function compileMatcher(regexp: RegExp): Matcher {
  const native = nativeMatcher(regexp);
  const runs = readSimplePattern(regexp);
  if (runs === undefined || totalLength(runs, 'min') > MAX_FIXED_LENGTH) return native;
  // Cast: generated code. Its source holds numbers alone, never a piece of the pattern.
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const build = new Function('native', matcherSource(runs)) as (native: Matcher) => Matcher;
  return build(native);
}

function nativeMatcher(regexp: RegExp): Matcher {
  const copy = new RegExp(regexp);
  if (!copy.global && !copy.sticky) return (text: string): boolean => copy.test(text);
  return (text: string): boolean => {
    copy.lastIndex = 0;
    return copy.test(text);
  };
}

function totalLength(runs: readonly Run[], bound: 'min' | 'max'): number {
  return runs.reduce((sum: number, run: Run): number => sum + run[bound], 0);
}

function matcherSource(runs: readonly Run[]): string {
  const min = totalLength(runs, 'min');
  const max = totalLength(runs, 'max');
  const lines = [`if (length < ${min} || length > ${max}) return false;`];
  if (max > min + MAX_VARYING_LENGTH) {
    lines.push(`if (length > ${min + MAX_VARYING_LENGTH}) return native(text);`);
  }
  // Runs before the varying one are placed from the start, and those after it from the end.
  let position = 0;
  let fromEnd = false;
  for (const run of runs) {
    if (run.min === run.max) {
      for (let index = position; index < position + run.min; index++) {
        lines.push(characterCheck(run, fromEnd ? `length - ${min - index}` : `${index}`));
      }
    } else {
      const end = `length - ${min - position - run.min}`;
      lines.push(`for (let i = ${position}; i < ${end}; i++) { ${characterCheck(run, 'i')} }`);
      fromEnd = true;
    }
    position += run.min;
  }
  return `return function matches(text) {
    const length = text.length;
    let code;
    ${lines.join('\n')}
    return true;
  };`;
}

function characterCheck(run: Run, index: string): string {
  // "&" leaves one branch for each character, which the processor can predict; "&&" does not.
  const outside = run.ranges.map(outsideRange).join(' & ');
  return `code = text.charCodeAt(${index}); if (${outside}) return false;`;
}

function outsideRange([from, to]: CodeRange): string {
  return from === to ? `(code !== ${from})` : `((code - ${from}) >>> 0 > ${to - from})`;
}

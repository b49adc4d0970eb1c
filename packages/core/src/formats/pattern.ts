// Compiles the regular expressions that need no backtracking to plain loops. They are anchored at
// both ends, made of ASCII characters and classes, and have at most one run whose length varies.

/** Character codes from the first to the second, inclusive. */
type CodeRange = readonly [from: number, to: number];

/** From `min` to `max` characters, each in one of the ranges. */
interface Run {
  readonly ranges: readonly CodeRange[];
  readonly min: number;
  readonly max: number;
}

/** These flags change what an anchor, a letter or a class means. */
const UNSUPPORTED_FLAGS = /[imv]/;
/** A letter, a digit, punctuation with no meaning of its own, or escaped punctuation. */
const CHARACTER = /[\w !"#%&',/:;<=>@`~-]|\\[!-/:-@[-^`{-~]/.source;
/** Inside a class, most punctuation stands for itself. */
const CLASS_CHARACTER = `${CHARACTER}|[$()*+.?{|}]`;
const SHORTHAND = /\\[dw]/.source;
const CLASS = `\\[(?:${SHORTHAND}|${CLASS_CHARACTER})+\\]`;
const QUANTIFIER = /[*+?]|\{\d{1,4}(?:,\d{0,4})?\}/.source;
const RUN = new RegExp(`(${CLASS}|${SHORTHAND}|${CHARACTER})(${QUANTIFIER})?`, 'gy');

/** The runs that the expression matches one after another, or undefined if it is not simple. */
function readSimplePattern({ source, flags }: RegExp): Run[] | undefined {
  if (UNSUPPORTED_FLAGS.test(flags) || !source.startsWith('^') || !source.endsWith('$')) {
    return undefined;
  }
  const body = source.slice(1, -1);
  const runs: Run[] = [];
  let consumed = 0;
  for (const [whole, atom = '', quantifier] of body.matchAll(RUN)) {
    runs.push({ ranges: readRanges(atom), ...readQuantifier(quantifier) });
    consumed += whole.length;
  }
  const varying = runs.filter((run: Run): boolean => run.min !== run.max);
  return consumed === body.length && varying.length <= 1 ? runs : undefined;
}

/** The codes that a character or a class matches, found by running it over all of ASCII. */
function readRanges(atom: string): CodeRange[] {
  const ascii = String.fromCharCode(...new Array(128).keys());
  const found = ascii.matchAll(new RegExp(`${atom}+`, 'g'));
  return Array.from(found, ({ 0: run, index }) => [index, index + run.length - 1]);
}

function readQuantifier(quantifier: string | undefined): Pick<Run, 'min' | 'max'> {
  if (quantifier === undefined) return { min: 1, max: 1 };
  if (quantifier === '?') return { min: 0, max: 1 };
  if (quantifier === '*') return { min: 0, max: Infinity };
  if (quantifier === '+') return { min: 1, max: Infinity };
  const [min, max = min] = quantifier.slice(1, -1).split(',');
  return { min: Number(min), max: max === '' ? Infinity : Number(max) };
}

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

/** Makes a regular expression on first use. As a literal, one with `\p{…}` slows every import. */
export function lazyRegExp(source: string, flags = 'u'): () => RegExp {
  let regexp: RegExp | undefined;
  return () => (regexp ??= new RegExp(source, flags));
}

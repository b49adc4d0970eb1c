import type { AST } from '@eslint-community/regexpp';
import loadRegexpp from './load-regexpp.cjs';

/** A regular expression as a JSON Schema pattern, which has no flags and reads code points. */
interface Pattern {
  readonly source: string;
  /** If false, it matches all that the expression matches, and more. */
  readonly isExact: boolean;
}

const LINE_CHARACTER = String.raw`[^\n\r\u2028\u2029]`;
const BEYOND_ONE_UNIT = String.raw`[^\u0000-\uD7FF\uE000-\uFFFF]`;
const SYNTAX = /[\^$\\.*+?()[\]{}|]/g;
const PORTABLE_ESCAPE = /^\\(?:[fnrtv]|x[\da-fA-F]{2}|u[\da-fA-F]{4})$/;

/** Escapes whose meaning depends on the `u` flag. */
const UNICODE_ESCAPE = /\\(?:[pP]|u\{)/;

const translated = new WeakMap<RegExp, Pattern | undefined>();

/** A pattern that matches a text literally. */
export function escapeText(text: string): string {
  return text.replace(SYNTAX, '\\$&');
}

/** A pattern that matches a text literally, with its ASCII letters in either case. */
export function anyCasePattern(text: string): string {
  const inBothCases = (letter: string): string =>
    `[${letter.toLowerCase()}${letter.toUpperCase()}]`;
  return escapeText(text).replace(/[a-z]/gi, inBothCases);
}

function printCharacter(node: AST.Character): string {
  if (PORTABLE_ESCAPE.test(node.raw)) return node.raw;
  if (node.value < 0x20) return `\\x${node.value.toString(16).padStart(2, '0')}`;
  const character = String.fromCodePoint(node.value);
  const isInClass = node.parent.type.startsWith('CharacterClass');
  return character === '-' && isInClass ? '\\-' : escapeText(character);
}

function untranslatable(): never {
  throw new SyntaxError('No pattern without flags can express this.');
}

/** Prints an atom that matches one character. */
function printAtom(node: AST.Node): string {
  if (node.type === 'Character') return printCharacter(node);
  if (node.type === 'CharacterSet') return node.raw;
  if (node.type === 'CharacterClassRange') return [node.min, node.max].map(printAtom).join('-');
  if (node.type !== 'CharacterClass' || node.parent.type === 'CharacterClass') untranslatable();
  return `[${node.negate ? '^' : ''}${node.elements.map(printAtom).join('')}]`;
}

/** Prints a part of an expression, so that it means without flags what it means with them. */
function print(node: AST.Pattern | AST.Element, regexp: RegExp): string {
  const { raw } = node;
  if ('alternatives' in node) {
    if (node.type === 'Group' && node.modifiers) untranslatable();
    const opening = raw.slice(0, (node.alternatives[0]?.start ?? 0) - node.start);
    const inside = node.alternatives
      .map(({ elements }) => elements.map((element) => print(element, regexp)).join(''))
      .join('|');
    return node.type === 'Pattern' ? inside : `${opening}${inside})`;
  }
  switch (node.type) {
    case 'Quantifier':
      return print(node.element, regexp) + raw.slice(node.element.raw.length);
    case 'Backreference':
      return regexp.ignoreCase ? untranslatable() : raw;
    case 'Assertion':
      // Under both flags, two more letters count as word characters.
      if (node.kind === 'word') {
        return regexp.ignoreCase && isUnicode(regexp) ? untranslatable() : raw;
      }
      return regexp.multiline ? `(?${raw === '^' ? '<' : ''}!${LINE_CHARACTER})` : raw;
    default:
      if (raw === '.') return regexp.dotAll ? String.raw`[\s\S]` : raw;
      return regexp.ignoreCase ? ignoreCase(printAtom(node), regexp) : printAtom(node);
  }
}

function isUnicode(regexp: RegExp): boolean {
  return /[uv]/.test(regexp.flags);
}

/** The source that `write` returns, if it does and a validator can compile it. */
function ifValid(write: () => string): string | undefined {
  try {
    const source = write();
    new RegExp(source, 'u');
    return source;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The syntax tree of a regular expression. */
export function parse({ source, flags, unicode }: RegExp): AST.Pattern {
  const { RegExpParser } = loadRegexpp();
  return new RegExpParser().parsePattern(source, 0, source.length, {
    unicode,
    unicodeSets: flags.includes('v'),
  });
}

function translate(regexp: RegExp): Pattern | undefined {
  const tree = parse(regexp);
  const isPlain =
    !/[imsv]/.test(regexp.flags) && (regexp.unicode || !UNICODE_ESCAPE.test(tree.raw));
  const rewritten = (isPlain && ifValid(() => tree.raw)) || ifValid(() => print(tree, regexp));
  if (rewritten === undefined) return undefined;
  const source = regexp.sticky ? `^(?:${rewritten})` : rewritten;
  const isExact = isUnicode(regexp) || ignoresCodeUnits(tree);
  return { source: isExact ? source : `${source}|${BEYOND_ONE_UNIT}`, isExact };
}

/** The pattern for a regular expression, or undefined if there is none. */
export function toPattern(regexp: RegExp): Pattern | undefined {
  if (!translated.has(regexp)) translated.set(regexp, translate(regexp));
  return translated.get(regexp);
}

// JSON Schema reads text by code point; a regular expression without the `u` flag reads UTF-16
// units. The two agree unless the expression can count or split the halves of a surrogate pair.

const FIRST_SURROGATE = 0xd800;
const LAST_SURROGATE = 0xdfff;

// Where a match stands, from the best to the worst.
const BETWEEN_CHARACTERS = 0;
const PERHAPS_INSIDE_PAIR = 1;
const UNSAFE = 2;

/** Whether an atom matches surrogates: all of them, as `.` does, none, or only some. */
function surrogatesOf(node: AST.Node): 'all' | 'none' | 'some' {
  switch (node.type) {
    case 'Character':
      return node.value >= FIRST_SURROGATE && node.value <= LAST_SURROGATE ? 'some' : 'none';
    case 'CharacterClassRange':
      return node.max.value >= FIRST_SURROGATE && node.min.value <= LAST_SURROGATE
        ? 'some'
        : 'none';
    case 'CharacterSet':
      return node.kind === 'any' || node.negate ? 'all' : 'none';
    case 'CharacterClass': {
      const members = node.elements.map(surrogatesOf);
      if (members.includes('some')) return 'some';
      return members.includes('all') === node.negate ? 'none' : 'all';
    }
    default:
      return 'none';
  }
}

/** Where a match stands after a part of the expression, if it stood at `start` before. */
function after(start: number, node: AST.Element): number {
  if (start === UNSAFE) return start;
  const afterAny = (alternatives: readonly AST.Alternative[], from: number): number =>
    alternatives.reduce((worst, { elements }) => Math.max(worst, elements.reduce(after, from)), 0);
  const isBetween = start === BETWEEN_CHARACTERS;
  switch (node.type) {
    case 'Group':
    case 'CapturingGroup':
      return afterAny(node.alternatives, start);
    case 'Quantifier': {
      const { element, min, max } = node;
      if (surrogatesOf(element) === 'all') {
        return isBetween && min <= 1 && max === Infinity ? PERHAPS_INSIDE_PAIR : UNSAFE;
      }
      const once = after(start, element);
      return Math.max(once, max > 1 ? after(once, element) : once, min === 0 ? start : once);
    }
    case 'Assertion': {
      const isSafe =
        'alternatives' in node
          ? isBetween && afterAny(node.alternatives, start) !== UNSAFE
          : node.raw !== String.raw`\B`;
      return isSafe ? BETWEEN_CHARACTERS : UNSAFE;
    }
    default:
      return node.type !== 'Backreference' && surrogatesOf(node) === 'none'
        ? BETWEEN_CHARACTERS
        : UNSAFE;
  }
}

/** Whether a pattern is sure to match the same texts by code unit as by code point. */
function ignoresCodeUnits(pattern: AST.Pattern): boolean {
  return pattern.alternatives.every(({ elements }) => {
    const isLoneAtom = elements.length === 1 && elements.map(surrogatesOf).includes('all');
    return isLoneAtom || elements.reduce(after, BETWEEN_CHARACTERS) !== UNSAFE;
  });
}

const LAST_CASED_CODE_POINT = 0x1ffff;

let casedText: string | undefined;

/** Every character that has another letter case, in order, as one text. */
function casedCharacters(): string {
  const cased: string[] = [];
  for (let codePoint = 0; codePoint <= LAST_CASED_CODE_POINT; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    if (character.toLowerCase() !== character.toUpperCase()) cased.push(character);
  }
  return cased.join('');
}

/** The letters that `others` lacks, as the inside of a character class. */
function lacking(letters: readonly string[], others: readonly string[]): string {
  const known = new Set(others);
  const runs: string[][] = [];
  let previous = Number.NaN;
  for (const letter of letters.filter((each) => !known.has(each))) {
    const codePoint = letter.codePointAt(0) ?? 0;
    if (codePoint !== previous + 1) runs.push([]);
    runs.at(-1)?.push(letter);
    previous = codePoint;
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.join(''))).join('');
}

/**
 * Rewrites an atom that matches one character, so that it matches without the `i` flag what it
 * matches with it. The engine itself is asked which letters the flag adds and takes away.
 */
function ignoreCase(atom: string, regexp: RegExp): string {
  const flags = `g${regexp.flags.replace(/[^uv]/g, '')}`;
  casedText ??= casedCharacters();
  const exact = casedText.match(new RegExp(atom, flags)) ?? [];
  const loose = casedText.match(new RegExp(atom, `${flags}i`)) ?? [];
  const added = lacking(loose, exact);
  const removed = lacking(exact, loose);
  if (added === '' && removed === '') return atom;
  if (atom.startsWith('[^') && added === '') return `${atom.slice(0, -1)}${removed}]`;
  if (!atom.startsWith('[^') && removed === '') {
    return `[${atom.startsWith('[') ? atom.slice(1, -1) : atom}${added}]`;
  }
  return `(?:${removed && `(?![${removed}])`}${atom}${added && `|[${added}]`})`;
}

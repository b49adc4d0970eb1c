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

/** Thrown inside this module for a part that no flagless pattern can express. */
class Untranslatable extends Error {}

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

/** Prints an atom that matches one character. */
function printAtom(node: AST.Node): string {
  switch (node.type) {
    case 'Character':
      return printCharacter(node);
    case 'CharacterClassRange':
      return `${printCharacter(node.min)}-${printCharacter(node.max)}`;
    case 'CharacterSet':
      return node.raw;
    case 'CharacterClass':
      if (node.parent.type === 'CharacterClass') throw new Untranslatable();
      return `[${node.negate ? '^' : ''}${node.elements.map(printAtom).join('')}]`;
    default:
      throw new Untranslatable();
  }
}

function printAlternatives(alternatives: readonly AST.Alternative[], regexp: RegExp): string {
  return alternatives
    .map(({ elements }) => elements.map((element) => print(element, regexp)).join(''))
    .join('|');
}

function printGroup(
  node: AST.Group | AST.CapturingGroup | AST.LookaroundAssertion,
  regexp: RegExp,
): string {
  if (node.type === 'Group' && node.modifiers) throw new Untranslatable();
  const opening = node.raw.slice(0, (node.alternatives[0]?.start ?? 0) - node.start);
  return `${opening}${printAlternatives(node.alternatives, regexp)})`;
}

function printAssertion(node: AST.Assertion, regexp: RegExp): string {
  switch (node.kind) {
    case 'start':
      return regexp.multiline ? `(?<!${LINE_CHARACTER})` : node.raw;
    case 'end':
      return regexp.multiline ? `(?!${LINE_CHARACTER})` : node.raw;
    case 'word':
      // Under both flags, two more letters count as word characters.
      if (regexp.ignoreCase && isUnicode(regexp)) throw new Untranslatable();
      return node.raw;
    default:
      return printGroup(node, regexp);
  }
}

function print(node: AST.Element, regexp: RegExp): string {
  switch (node.type) {
    case 'Assertion':
      return printAssertion(node, regexp);
    case 'Group':
    case 'CapturingGroup':
      return printGroup(node, regexp);
    case 'Quantifier':
      return print(node.element, regexp) + node.raw.slice(node.element.raw.length);
    case 'Backreference':
      if (regexp.ignoreCase) throw new Untranslatable();
      return node.raw;
    default:
      if (node.raw === '.') return regexp.dotAll ? String.raw`[\s\S]` : node.raw;
      return regexp.ignoreCase ? ignoreCase(printAtom(node), regexp) : printAtom(node);
  }
}

/** Whether a text is a pattern that a validator can compile. */
function isPattern(source: string): boolean {
  try {
    new RegExp(source, 'u');
    return true;
  } catch {
    return false;
  }
}

function isUnicode(regexp: RegExp): boolean {
  return /[uv]/.test(regexp.flags);
}

function rewrite(tree: AST.Pattern, regexp: RegExp): string | undefined {
  const isPlain =
    !/[imsv]/.test(regexp.flags) && (regexp.unicode || !UNICODE_ESCAPE.test(tree.raw));
  if (isPlain && isPattern(tree.raw)) return tree.raw;
  try {
    const source = printAlternatives(tree.alternatives, regexp);
    return isPattern(source) ? source : undefined;
  } catch (error) {
    if (error instanceof Untranslatable) return undefined;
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
  const rewritten = rewrite(tree, regexp);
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

/** Where the match stands: between characters, perhaps inside a pair, or unknown. */
type Position = 'between' | 'inside' | 'unsafe';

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

function worst(positions: readonly Position[]): Position {
  if (positions.includes('unsafe')) return 'unsafe';
  return positions.includes('inside') ? 'inside' : 'between';
}

function afterAlternatives(alternatives: readonly AST.Alternative[], start: Position): Position {
  return worst(alternatives.map(({ elements }) => elements.reduce(after, start)));
}

function afterQuantifier(start: Position, { element, min, max }: AST.Quantifier): Position {
  if (surrogatesOf(element) === 'all') {
    return start === 'between' && min <= 1 && max === Infinity ? 'inside' : 'unsafe';
  }
  const once = after(start, element);
  return worst([once, max > 1 ? after(once, element) : once, min === 0 ? start : once]);
}

function afterAssertion(start: Position, node: AST.Assertion): Position {
  if (node.kind === 'word') return node.negate ? 'unsafe' : 'between';
  if (node.kind !== 'lookahead' && node.kind !== 'lookbehind') return 'between';
  const inner = afterAlternatives(node.alternatives, 'between');
  return start === 'between' && inner !== 'unsafe' ? 'between' : 'unsafe';
}

function after(start: Position, node: AST.Element): Position {
  if (start === 'unsafe') return start;
  switch (node.type) {
    case 'Quantifier':
      return afterQuantifier(start, node);
    case 'Assertion':
      return afterAssertion(start, node);
    case 'Group':
    case 'CapturingGroup':
      return afterAlternatives(node.alternatives, start);
    case 'Backreference':
      return 'unsafe';
    default:
      return surrogatesOf(node) === 'none' ? 'between' : 'unsafe';
  }
}

/** Whether a pattern is sure to match the same texts by code unit as by code point. */
function ignoresCodeUnits(pattern: AST.Pattern): boolean {
  return pattern.alternatives.every(({ elements }) => {
    const [only, ...others] = elements;
    const isLoneAtom = only !== undefined && others.length === 0 && surrogatesOf(only) === 'all';
    return isLoneAtom || elements.reduce(after, 'between') !== 'unsafe';
  });
}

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
function ignoreCase(atom: string, regexp: RegExp): string {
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

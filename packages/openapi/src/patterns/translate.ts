import type { AST } from '@eslint-community/regexpp';
import { ignoresCodeUnits } from './code-units.js';
import { ignoreCase } from './letter-case.js';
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

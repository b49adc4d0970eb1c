import { lazyRegExp } from '../formats/pattern.js';

/** Characters that a terminal or a log obeys, or that reorder or hide the text around them. */
const UNPRINTABLE = lazyRegExp(
  String.raw`[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\u200b\ufeff]`,
  'gu',
);

const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

const LONGEST_TEXT = 1000;

/** A text of bounded length that stays on one line, with control characters as escapes. */
export function printable(text: string, longest: number = LONGEST_TEXT): string {
  return shorten(text, longest).replace(UNPRINTABLE(), escapeCharacter);
}

/** The text itself, or its first `longest` characters and "…". */
export function shorten(text: string, longest: number): string {
  return text.length > longest ? `${textStart(text, longest)}…` : text;
}

/** The first `length` units of a text, less half a surrogate pair at the end. */
export function textStart(text: string, length: number): string {
  return text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}

/** The text with its first letter in upper case. */
export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A path as a JSON Pointer, fit for a message. */
export function printablePath(path: readonly (string | number)[]): string {
  const steps = path.map((key) =>
    printable(String(key), 100).replaceAll('~', '~0').replaceAll('/', '~1'),
  );
  return printable(`/${steps.join('/')}`);
}

function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0).toString(16).padStart(4, '0');
  return SHORT_ESCAPES[character] ?? `\\u${code}`;
}

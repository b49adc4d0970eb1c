// Pieces of TypeScript source. Whatever a document says reaches the file through these functions.
import { capitalize } from '@stipule/core/internal';
import { NamePool } from '../json-schema/names.js';

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
// Joiners are part of Persian words and of emoji.
const INVISIBLE = /(?!\p{Join_Control})[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const MAX_INLINE_LENGTH = 72;

/** Whether a name can follow a dot. */
export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name);
}

/** The words of a text as one identifier: `pull-request` gives `pullRequest`. */
export function camelCase(text: string): string {
  const [first = '', ...others] = text.match(/(?:(?!_)\p{ID_Continue})+/gu) ?? [];
  const name = first.charAt(0).toLowerCase() + first.slice(1) + others.map(capitalize).join('');
  return isIdentifier(name) ? name : `_${name}`;
}

/** As `camelCase`, with a capital, which also keeps it apart from every keyword. */
export function pascalCase(text: string): string {
  return capitalize(camelCase(text));
}

/**
 * Gives each entry a name of its own, whatever their order. An entry whose name needed no change
 * keeps it, and the others are numbered where they clash.
 */
export function assignNames<Key>(
  pool: NamePool,
  entries: readonly { key: Key; given: string; wanted: string }[],
): Map<Key, string> {
  const names = new Map<Key, string>();
  for (const { key, given, wanted } of entries) {
    if (given === wanted && pool.claim(wanted)) names.set(key, wanted);
  }
  const others = entries.filter(({ key }) => !names.has(key));
  others.sort(
    (first, second) => Number(first.given > second.given) - Number(first.given < second.given),
  );
  for (const { key, wanted } of others) names.set(key, pool.derive(wanted));
  return names;
}

/** A pool in which some names are taken already. */
export function poolWithout(reserved: Iterable<string>): NamePool {
  const pool = new NamePool();
  for (const name of reserved) pool.claim(name);
  return pool;
}

/** Declares a value once, however many endpoints use it. */
export class Constants {
  readonly #entries = new Map<string, [name: string, type: string, write: () => string]>();
  readonly #pool: NamePool;

  constructor(pool: NamePool) {
    this.#pool = pool;
  }

  /** `id` is the value's source, unless `write` returns that later, as a recursive one must. */
  nameFor(id: string, type: string, words: string, write = (): string => id): string {
    const entry = this.#entries.get(id) ?? [this.#pool.derive(camelCase(words)), type, write];
    this.#entries.set(id, entry);
    return entry[0];
  }

  /** Names a table of one media type that depends on no schema, as most operations have one. */
  nameIfCommon(table: string, type: 'ApiReader' | 'ApiWriter'): string {
    const [, subtype] = /^{ '\w+\/([\w+.-]+)': [\w(]+?(?:\(\)+)? }$/.exec(table) ?? [];
    const words = `${subtype} ${type.replace('Api', '')}s`;
    return subtype === undefined ? table : this.nameFor(table, `ApiTable<${type}>`, words);
  }

  /** Writing one declaration may add others, which the iterator also visits. */
  finish(): string[] {
    return Array.from(
      this.#entries.values(),
      ([name, type, write]) => `const ${name}: ${type} = ${write()};`,
    );
  }
}

/** A string literal. */
export function quote(text: string): string {
  const escaped = text
    .replace(/['\\]/g, '\\$&')
    .replace(INVISIBLE, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
  return `'${escaped}'`;
}

/** The key of a property. In an object literal, only a computed `__proto__` is an ordinary key. */
export function key(name: string): string {
  if (name === '__proto__') return "['__proto__']";
  return isIdentifier(name) || /^[1-9]\d{0,8}$/.test(name) ? name : quote(name);
}

/** A documentation comment and a line end, or nothing if there is nothing to say. */
export function comment(paragraphs: readonly unknown[], isDeprecated = false): string {
  const texts = paragraphs.filter((text) => typeof text === 'string').map((text) => text.trim());
  const lines = [...new Set(texts.filter(Boolean))]
    .join('\n\n')
    .split(/\r\n?|\n/)
    .map((line) =>
      line
        .replace(INVISIBLE, ' ')
        // Neither the end of the comment, nor a tag or a directive such as `@ts-ignore`.
        .replaceAll('*/', '*\\/')
        .replace(/(?<!\w)@/g, '\\@')
        .trimEnd(),
    );
  if (lines[0] === '') lines.shift();
  if (isDeprecated) lines.push('@deprecated');
  if (lines.length <= 1) return lines.length === 0 ? '' : `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

/** Indents every line but the first. */
export function indent(text: string): string {
  return text.replace(/\n(?!\n)/g, '\n  ');
}

/** Members in braces, on one line if they are short. A type's end in `;`, and a value's in `,`. */
export function braces(members: readonly (string | false | undefined)[], end: ';' | ','): string {
  const present = members.filter((member) => typeof member === 'string');
  if (present.length === 0) return '{}';
  const isShort = present.reduce((sum, { length }) => sum + length + 2, 0) <= MAX_INLINE_LENGTH;
  if (isShort && !present.some((member) => member.includes('\n'))) {
    return `{ ${present.join(`${end} `)} }`;
  }
  return `{\n  ${indent(present.join(`${end}\n`))}${end}\n}`;
}

/** An object literal, less the entries that have no value. */
export function table(entries: Iterable<readonly [string, string | false | undefined]>): string {
  return braces(
    [...entries].map(([name, value]) => (value ? `${key(name)}: ${value}` : false)),
    ',',
  );
}

/* The names and values of a request, before a schema has given them any structure. */
import { writeProperty } from '@stipule/core/internal';

/** Values by name: a text or a file, a list of them, or such a record. */
export type Values = Record<string, unknown>;

/** A name and a value that were sent together. A value that is text is a `SentText`. */
export type Pair = readonly [name: string, value: unknown];

/** Undoes the escapes in a text. It returns undefined if they are not valid. */
type Unescape = (escaped: string) => string | undefined;

/** How a text was written in the request, which its decoded form does not show. */
interface WireForm {
  /** The text before it was unescaped, in which an escaped delimiter is data. */
  readonly escaped?: string;
  readonly unescape?: Unescape;
  /** Whether the name came without `=`. */
  readonly isBare?: boolean;
  /** Whether it is a part of a multipart body that is labelled as JSON. */
  readonly isJson?: boolean;
}

export class SentText {
  constructor(
    readonly text: string,
    readonly wire: WireForm = {},
  ) {}
}

/** The pair for an escaped value, which is undefined for a name without `=`. */
export function toPair(
  name: string,
  escaped: string | undefined,
  unescape: Unescape,
): readonly [string, SentText] {
  if (escaped === undefined) return [name, new SentText('', { isBare: true })];
  return [name, new SentText(unescape(escaped) ?? escaped, { escaped, unescape })];
}

export function splitAssignment(text: string): [name: string, value: string | undefined] {
  const equals = text.indexOf('=');
  return equals === -1 ? [text, undefined] : [text.slice(0, equals), text.slice(equals + 1)];
}

/** `decodeURIComponent`, with undefined in place of its exception. */
export function percentDecode(text: string): string | undefined {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return undefined;
  }
}

/** Decodes a name or a value of a query, in which `+` is a space. */
export function unescapeQuery(text: string): string | undefined {
  return percentDecode(text.includes('+') ? text.split('+').join(' ') : text);
}

/** The first pairs of a query, or of a form in UTF-8. Invalid escapes are left as they are. */
export function queryPairs(query: string, most?: number): Pair[] {
  return query
    .split('&', most)
    .map(splitAssignment)
    .map(([name, value]) => toPair(unescapeQuery(name) ?? name, value, unescapeQuery));
}

/** The cookies of a header. Unlike a cookie parser, it keeps every cookie of a name. */
export function cookiePairs(header = ''): (readonly [string, SentText])[] {
  return header
    .split(';')
    .map(splitAssignment)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => toPair(name.trim(), value?.trim(), percentDecode));
}

/** An object in which `__proto__` is a key like any other. */
export function createValues(): Values {
  // Cast: `Object.create` is declared to return `any`.
  return Object.create(null) as Values;
}

/** The values by name, as hooks see them. A name that comes again makes a list. */
export function toValues(pairs: Iterable<Pair>): Values {
  const values = createValues();
  for (const [name, all] of groupByName(pairs)) {
    writeProperty(values, name, all.length === 1 ? plain(all[0]) : all.map(plain));
  }
  return values;
}

/** The values of each name, in their order. */
export function groupByName(pairs: Iterable<Pair>): Map<string, unknown[]> {
  const groups = new Map<string, unknown[]>();
  for (const [name, value] of pairs) {
    const group = groups.get(name);
    if (group === undefined) groups.set(name, [value]);
    else group.push(value);
  }
  return groups;
}

/** The string of a `SentText`, and any other value as it is. */
export function plain(value: unknown): unknown {
  return value instanceof SentText ? value.text : value;
}

/** Whether a value is an object of named values, and not a list, a file or the like. */
export function isValues(value: unknown): value is Values {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Object]';
}

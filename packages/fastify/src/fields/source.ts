/** The raw form of a part's fields, for what the decoded values no longer show. */
export interface FieldSource {
  /** The texts sent under a name, still escaped; undefined stands for a name without `=`. */
  escapedOf(name: string): readonly (string | undefined)[];
  /** Undefined if the text cannot be decoded. */
  unescape(escaped: string): string | undefined;
  /** The texts of the multipart parts that were labelled as JSON, by field. */
  readonly jsonTexts?: ReadonlyMap<string, ReadonlySet<string>>;
}

/** A name, and its value unless it has no `=`. */
export type Pair = readonly [name: string, value: string | undefined];

/** The source of fields that have no escapes, such as headers. */
export const UNESCAPED: FieldSource = { escapedOf: () => [], unescape: (text) => text };

/** Splits `name=value` at its first `=`. */
export function toPair(text: string): Pair {
  const equals = text.indexOf('=');
  return equals === -1 ? [text, undefined] : [text.slice(0, equals), text.slice(equals + 1)];
}

/** A source that reads its pairs, with decoded names and escaped values, only if it is asked. */
export function lazySource(
  readPairs: () => Iterable<Pair>,
  unescape: FieldSource['unescape'],
): FieldSource {
  let byName: Map<string, (string | undefined)[]> | undefined;
  return {
    unescape,
    escapedOf(name) {
      byName ??= groupByName(readPairs());
      return byName.get(name) ?? [];
    },
  };
}

function groupByName(pairs: Iterable<Pair>): Map<string, (string | undefined)[]> {
  const byName = new Map<string, (string | undefined)[]>();
  for (const [name, value] of pairs) {
    const values = byName.get(name) ?? [];
    values.push(value);
    byName.set(name, values);
  }
  return byName;
}

/** `decodeURIComponent`, with undefined in place of its exception. */
export function percentDecode(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

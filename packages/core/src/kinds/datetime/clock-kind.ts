import type { Kind } from '../../compiler/kind.js';
import { FLAG } from '../../schema/option-specs.js';
import { type TextFormat, formatKind } from '../shared/format-kind.js';
import { type NearMiss, nearMiss } from '../shared/near-miss.js';
import type { TextNode } from '../shared/text-kind.js';
import type { StringOptions } from '../shared/text-options.js';
import {
  departureFromRfc3339,
  LOST_PLUS,
  lostItsPlus,
  namesNoDay,
  sanitizeDateText,
} from './date-text.js';

interface LocalSettings {
  /** The offset and the seconds may be left out, as HTML's time inputs leave them out. */
  readonly local?: boolean;
}

/** The options of `datetimeISO` and `timeISO`. */
export interface TimeOptions extends StringOptions, LocalSettings {}

interface ClockKindParts {
  readonly name: string;
  /** RFC 3339's grammar. */
  readonly strict: Pick<TextFormat, 'name' | 'expected' | 'test'>;
  /** What `local: true` takes as well. */
  readonly local: { readonly expected: string; readonly pattern: RegExp };
  /** Rewrites what a database gives as RFC 3339 spells it. */
  readonly normalize: (text: string) => string;
}

const ENDS_IN_OFFSET = /(?:z|[+-]\d\d:\d\d)$/i;

/** A kind of string that ends in a time of day and its offset. */
export function clockKind(parts: ClockKindParts): Kind<TextNode<undefined, LocalSettings>> {
  const { name, strict, local, normalize } = parts;
  const isLocal = (text: string): boolean => local.pattern.test(text) || strict.test(text);
  const explainSpelling = (text: string, expected: string): NearMiss | undefined => {
    if (namesNoDay(text)) return nearMiss(expected, 'noSuchDay');
    return isLocal(normalize(text)) ? nearMiss(expected, departureFromRfc3339(text)) : undefined;
  };
  const strictFormat: TextFormat = {
    ...strict,
    explain(text, { coerces }) {
      if (coerces && lostItsPlus(text, strict.test)) return LOST_PLUS;
      if (!isLocal(text)) return explainSpelling(text, strict.expected);
      const cause = ENDS_IN_OFFSET.test(text) ? 'noSeconds' : 'noOffset';
      return nearMiss(strict.expected, cause, 'local');
    },
  };
  const localFormat: TextFormat = {
    name: strict.name,
    expected: local.expected,
    test: isLocal,
    forms: [{ format: strict.name }, { pattern: local.pattern }],
    explain: (text, { coerces }) =>
      coerces && lostItsPlus(text, isLocal) ? LOST_PLUS : explainSpelling(text, local.expected),
  };
  const formatOf = (options: LocalSettings): TextFormat =>
    options.local ? localFormat : strictFormat;
  return {
    ...formatKind({ module: 'datetime', name, options: { local: FLAG }, formatOf }),
    sanitize: sanitizeDateText,
    fromDatabase: (value, { options }) =>
      typeof value === 'string' && !formatOf(options).test(value) ? normalize(value) : value,
  };
}

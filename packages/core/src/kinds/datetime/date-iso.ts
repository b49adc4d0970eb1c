import type { Kind } from '../../compiler/kind.js';
import { isCalendarDate } from '../../formats/rfc3339.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { dayFromDatabase } from '../../values/database.js';
import { type TextFormat, formatKind } from '../shared/format-kind.js';
import { nearMiss } from '../shared/near-miss.js';
import type { TextNode } from '../shared/text-kind.js';
import type { StringOptions } from '../shared/text-options.js';
import { namesNoDay, sanitizeDateText } from './date-text.js';

const EXPECTED = 'a date, such as 2026-01-31';
const ENDS_IN_TIME = /^\d{4}-\d\d-\d\d[Tt ]\d\d:/;

const FORMAT: TextFormat = {
  name: 'date',
  expected: EXPECTED,
  test: isCalendarDate,
  explain(text) {
    if (namesNoDay(text)) return nearMiss(EXPECTED, 'noSuchDay');
    return ENDS_IN_TIME.test(text) ? nearMiss(EXPECTED, 'hasTime') : undefined;
  },
};

const DATE_ISO: Kind<TextNode<undefined>> = {
  ...formatKind({ module: 'datetime', name: 'dateISO', formatOf: () => FORMAT }),
  sanitize: sanitizeDateText,
  fromDatabase: dayFromDatabase,
};

/**
 * An RFC 3339 calendar date, kept as a string.
 *
 * @example
 * dateISO().validate('2026-01-31'); // '2026-01-31'
 */
export const dateISO: Constructor<string, string, StringOptions> = (
  ...options: readonly unknown[]
) => createValidator(DATE_ISO, undefined, options);

import { js } from '../../compiler/code.js';
import type { Step } from '../../compiler/step.js';
import { isCalendarDate } from '../../formats/rfc3339.js';
import type { Cause, NearMiss } from '../shared/near-miss.js';
import { TEXT_KIND, type TextNode } from '../shared/text-kind.js';

/** The cause that `lostItsPlus` finds. */
export const LOST_PLUS: NearMiss = {
  message: 'has a space where its offset needs a "+"; in a URL, send "+" as %2B',
  params: { cause: 'plusAsSpace' },
};

const SPACE_BEFORE_OFFSET = / (\d\d(?::?\d\d)?)$/;

/**
 * Whether the text would pass with a "+" before its offset: a URL's query turns that into a space.
 */
export function lostItsPlus(text: string, passes: (text: string) => boolean): boolean {
  const mended = text.replace(SPACE_BEFORE_OFFSET, '+$1');
  return mended !== text && passes(mended);
}

const STARTS_AS_DAY = /^\d{4}-\d\d-\d\d/;

/** Whether the text starts with a day that is well written but does not exist: `2026-02-30`. */
export function namesNoDay(text: string): boolean {
  const day = STARTS_AS_DAY.exec(text)?.[0];
  return day !== undefined && !isCalendarDate(day);
}

/** How a time, with or without a date, departs from RFC 3339, given that other programs write it. */
export function departureFromRfc3339(text: string): Cause {
  const hasDay = STARTS_AS_DAY.test(text);
  if (hasDay && text[10] === ' ') return 'spaceForT';
  if (text[hasDay ? 16 : 5] !== ':') return 'noSeconds';
  return text.includes(',') ? 'decimalComma' : 'offsetSpelling';
}

const trim = (text: string): string => text.trim();

/**
 * A string's sanitizers, after dropping the white space around a date in a query, header or form.
 */
export function sanitizeDateText(step: Step<TextNode>): void {
  const { mode, value } = step;
  if (step.coerces && mode.text && !mode.strictText) step.set(js`${trim}(${value})`);
  TEXT_KIND.sanitize(step);
}

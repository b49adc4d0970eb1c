import { js } from '../../compiler/code.js';
import type { Step } from '../../compiler/step.js';
import type { NearMiss } from '../shared/near-miss.js';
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

const trim = (text: string): string => text.trim();

/**
 * A string's sanitizers, after dropping the white space around a date in a query, header or form.
 */
export function sanitizeDateText(step: Step<TextNode>): void {
  const { mode, value } = step;
  if (step.coerces && mode.text && !mode.strictText) step.set(js`${trim}(${value})`);
  TEXT_KIND.sanitize(step);
}

import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { checksConstraints } from '../../compiler/mode.js';
import { expectation } from '../../schema/wording.js';
import { TEXT_KIND, type TextNode, formatKind } from '../shared/text-kind.js';

/** The message for a text of which `lostItsPlus` holds. */
export const LOST_PLUS = 'has a space where its offset needs a "+"; in a URL, send "+" as %2B';

/** A URL's query turns "+" into a space, and so takes the sign from an offset. */
export function lostItsPlus(text: string, hasFormat: (text: string) => boolean): boolean {
  return text.at(-6) === ' ' && hasFormat(`${text.slice(0, -6)}+${text.slice(-5)}`);
}

/** A format that ends in an offset. Where text is decoded, it says when the "+" was lost. */
export const offsetFormatKind: typeof formatKind = (id, expected, hasFormat): Kind<TextNode> => ({
  ...formatKind(id, expected, hasFormat),
  sanitize(step): void {
    TEXT_KIND.sanitize(step);
    if (!step.coerces || !checksConstraints(step.mode)) return;
    const problem = expectation('format', id.format, LOST_PLUS);
    step.stop(js`${lostItsPlus}(${step.value}, ${hasFormat})`, problem);
  },
});

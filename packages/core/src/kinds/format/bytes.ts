import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { holdsOutput, isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { BASE64_TEXT, decodeBase64, encodeBase64, isBase64 } from '../../formats/base64.js';
import { expectation } from '../../schema/wording.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isBytes } from '../../values/builtins.js';
import { encodeAs } from '../../values/encoded.js';
import { Type } from '../../values/type-mask.js';
import { explainedIssue, spoiledInTransit } from '../shared/near-miss.js';
import { type LengthOptions, lengthsIn } from '../shared/limits.js';

/** The options of `bytes`. Lengths count the decoded bytes. */
export interface BytesOptions extends RawOptions<Uint8Array, Uint8Array | string>, LengthOptions {}

const NOT_BASE64 = 'must be base64 text, padded and in the standard alphabet';

function readBytes(step: Step): void {
  const { value, mode } = step;
  if (!holdsOutput(mode)) {
    step.when(js`typeof ${value} === 'string'`, () => {
      const issue = explainedIssue(step, expectation('format', 'base64', NOT_BASE64), (text) =>
        step.coerces ? spoiledInTransit(String(text), isBase64) : undefined,
      );
      step.reportAndDiscardIf(js`!${isBase64}(${value})`, issue);
      step.set(js`${decodeBase64}(${value})`);
    });
  }
  const wrongType = step.wrongType(holdsOutput(mode) ? 'a Uint8Array' : undefined);
  step.reportAndDiscardIf(js`!${isBytes}(${value})`, wrongType);
}

const BYTES: Kind = {
  module: 'format',
  name: 'bytes',
  ...lengthsIn('byte'),
  expected: () => 'base64 text',
  accepts: () => Type.string | Type.object,
  produces: () => Type.object,
  changesValue: () => true,
  textForms: () => [{ pattern: BASE64_TEXT }],
  ownsInstance: isBytes,
  read: readBytes,
  format(step): void {
    const { value, mode } = step;
    if (isWriting(mode)) step.set(js`${encodeAs}(${value}, ${encodeBase64}(${value}))`);
  },
};

/**
 * A `Uint8Array`, which JSON holds as base64 text.
 *
 * @example
 * bytes({ maxLength: 1024 }).validate('AQI='); // Uint8Array [1, 2]
 */
export const bytes: Constructor<Uint8Array, Uint8Array | string, BytesOptions> = (
  ...options: readonly unknown[]
) => createValidator(BYTES, undefined, options);

import { isEmail, isInternationalEmail } from '../../formats/email.js';
import { FLAG } from '../../schema/option-specs.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { type TextFormat, formatKind } from '../shared/format-kind.js';
import { nearMiss } from '../shared/near-miss.js';
import type { StringOptions } from '../shared/text-options.js';

interface EmailSettings {
  /** Also take characters outside ASCII, before and after the `@`, as RFC 6531 does. */
  readonly international?: boolean;
}

/** The options of `email`. */
export interface EmailOptions extends StringOptions, EmailSettings {}

const EXPECTED = 'an email address';

const ASCII: TextFormat = {
  name: 'email',
  expected: EXPECTED,
  test: isEmail,
  explain: (text) =>
    isInternationalEmail(text) ? nearMiss(EXPECTED, 'international', 'international') : undefined,
};

const INTERNATIONAL: TextFormat = {
  name: 'idn-email',
  expected: `${EXPECTED}, in any script`,
  test: isInternationalEmail,
  forms: [{ format: 'idn-email', pattern: /^.+@[^@\s]+$/, approximate: true }],
};

const EMAIL = formatKind<EmailSettings>({
  module: 'format',
  name: 'email',
  options: { international: FLAG },
  formatOf: ({ international }) => (international ? INTERNATIONAL : ASCII),
});

/**
 * An email address, as RFC 5321 defines it.
 *
 * @example
 * email({ trim: true, lowerCase: true }).validate(' Ada@Example.org'); // 'ada@example.org'
 */
export const email: Constructor<string, string, EmailOptions> = (...options: readonly unknown[]) =>
  createValidator(EMAIL, undefined, options);

// The formats that name a mailbox, a host or a thing.
import {
  canonicalEmail,
  isEmail,
  isHostname,
  isInternationalEmail,
  isUuid,
  lowerCaseAscii,
} from '../../formats/names.js';
import { FLAG } from '../../schema/option-specs.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { formatKind, type TextFormat } from '../shared/format-kind.js';
import { nearMiss } from '../shared/near-miss.js';
import type { StringOptions } from '../shared/text-kind.js';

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
  canonical: canonicalEmail,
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

const HOST_FORMAT: TextFormat = { name: 'hostname', expected: 'a host name', test: isHostname };

const HOSTNAME = formatKind({
  module: 'format',
  name: 'hostname',
  canonical: lowerCaseAscii,
  formatOf: () => HOST_FORMAT,
});

/**
 * A host name, as RFC 1123 defines it.
 *
 * @example
 * hostname().validate('example.com');
 */
export const hostname: Constructor<string, string, StringOptions> = (
  ...options: readonly unknown[]
) => createValidator(HOSTNAME, undefined, options);

const UUID_FORMAT: TextFormat = { name: 'uuid', expected: 'a UUID', test: isUuid };

const UUID = formatKind({
  module: 'format',
  name: 'uuid',
  canonical: lowerCaseAscii,
  formatOf: () => UUID_FORMAT,
});

/**
 * A UUID of any version, as RFC 9562 defines it.
 *
 * @example
 * nested({ id: uuid({ lowerCase: true }) });
 */
export const uuid: Constructor<string, string, StringOptions> = (...options: readonly unknown[]) =>
  createValidator(UUID, undefined, options);

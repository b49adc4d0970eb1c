// The formats that name a mailbox, a host or a thing.
import type { Kind } from '../../compiler/kind.js';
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
import { type StringOptions, type TextFormat, formatKind } from '../primitive/string.js';
import type { NodeOf } from '../shared/mixins.js';

/** The options of `email`. */
export interface EmailOptions extends StringOptions {
  /** Also take characters outside ASCII, before and after the `@`, as RFC 6531 does. */
  readonly international?: boolean;
}

const ASCII: TextFormat = {
  name: 'email',
  expected: 'an email address',
  test: isEmail,
  explain: (text) =>
    isInternationalEmail(text) ? { cause: 'international', option: 'international' } : undefined,
};

const INTERNATIONAL: TextFormat = {
  name: 'idn-email',
  expected: 'an email address, in any script',
  test: isInternationalEmail,
  forms: [{ format: 'idn-email', pattern: /^.+@[^@\s]+$/, approximate: true }],
};

const EMAIL = formatKind<NodeOf<EmailOptions>>(
  ({ international }) => (international ? INTERNATIONAL : ASCII),
  { module: 'format', name: 'email', options: { international: FLAG }, canonical: canonicalEmail },
);

/**
 * An email address, as RFC 5321 defines it.
 *
 * @example
 * email({ trim: true, lowerCase: true }).validate(' Ada@Example.org'); // 'ada@example.org'
 */
export const email: Constructor<string, string, EmailOptions> = (...options: readonly unknown[]) =>
  createValidator(EMAIL, undefined, options);

/** A kind whose name is that of its format, and whose strings ignore letter case. */
function nameKind(name: string, expected: string, test: TextFormat['test']): Kind {
  const format = { name, expected, test };
  return formatKind(() => format, { module: 'format', name, canonical: lowerCaseAscii });
}

const HOSTNAME = nameKind('hostname', 'a host name', isHostname);
const UUID = nameKind('uuid', 'a UUID', isUuid);

/**
 * A host name, as RFC 1123 defines it.
 *
 * @example
 * hostname().validate('example.com');
 */
export const hostname: Constructor<string, string, StringOptions> = (
  ...options: readonly unknown[]
) => createValidator(HOSTNAME, undefined, options);

/**
 * A UUID of any version, as RFC 9562 defines it.
 *
 * @example
 * nested({ id: uuid({ lowerCase: true }) });
 */
export const uuid: Constructor<string, string, StringOptions> = (...options: readonly unknown[]) =>
  createValidator(UUID, undefined, options);

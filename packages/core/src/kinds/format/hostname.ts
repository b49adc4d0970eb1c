import { isHostname } from '../../formats/hostname.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { type TextFormat, formatKind } from '../shared/format-kind.js';
import type { StringOptions } from '../shared/text-options.js';

const FORMAT: TextFormat = { name: 'hostname', expected: 'a host name', test: isHostname };

const HOSTNAME = formatKind({ module: 'format', name: 'hostname', formatOf: () => FORMAT });

/**
 * A host name, as RFC 1123 defines it.
 *
 * @example
 * hostname().validate('example.com');
 */
export const hostname: Constructor<string, string, StringOptions> = (
  ...options: readonly unknown[]
) => createValidator(HOSTNAME, undefined, options);

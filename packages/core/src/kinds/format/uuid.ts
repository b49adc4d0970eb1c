import { isUuid } from '../../formats/uuid.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { type TextFormat, formatKind } from '../shared/format-kind.js';
import type { StringOptions } from '../shared/text-options.js';

const FORMAT: TextFormat = { name: 'uuid', expected: 'a UUID', test: isUuid };

const UUID = formatKind({ module: 'format', name: 'uuid', formatOf: () => FORMAT });

/**
 * A UUID of any version, as RFC 9562 defines it.
 *
 * @example
 * nested({ id: uuid({ lowerCase: true }) });
 */
export const uuid: Constructor<string, string, StringOptions> = (...options: readonly unknown[]) =>
  createValidator(UUID, undefined, options);

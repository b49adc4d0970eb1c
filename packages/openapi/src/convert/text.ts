import type { reflection } from '@stipule/core';
import { both, must, not } from '../json-schema/combine.js';
import type { JsonSchema } from '../json-schema/types.js';
import { toPattern } from '../patterns/translate.js';

/** The keywords for text that matches an expression, or that may be empty instead. */
export function matching(regexp: RegExp, allowsEmpty = false): JsonSchema {
  const pattern = toPattern(regexp);
  if (pattern === undefined) return must(`match ${regexp}`);
  const schema = { pattern: allowsEmpty ? `^$|${pattern.source}` : pattern.source };
  return pattern.isExact ? schema : both(schema, must(`match ${regexp} in UTF-16 units`));
}

/** The keywords for a string that does not match an expression, if there are any. */
export function notMatching(regexp: RegExp): JsonSchema | undefined {
  const pattern = toPattern(regexp);
  return pattern?.isExact ? not({ type: 'string', pattern: pattern.source }) : undefined;
}

/** The schema of the strings of one of a kind's grammars. */
export function ofTextForm(form: reflection.TextForm): JsonSchema {
  const { format, pattern, minLength, maxLength } = form;
  return {
    type: 'string',
    ...(format !== undefined && { format }),
    ...(minLength !== undefined && { minLength }),
    ...(maxLength !== undefined && { maxLength }),
    ...(pattern && { pattern: pattern.source }),
  };
}

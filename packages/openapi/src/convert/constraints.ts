import { reflection } from '@stipule/core';
import { both, must, not } from '../json-schema/combine.js';
import type { JsonSchema } from '../json-schema/types.js';
import { toPattern } from '../patterns/translate.js';
import type { Check, Node } from './types.js';

/** The keywords for text that matches an expression, or that may be empty instead. */
export function matching(regexp: RegExp, allowsEmpty = false): JsonSchema {
  const pattern = toPattern(regexp);
  if (pattern === undefined) return must(`match ${regexp}`);
  const schema = { pattern: allowsEmpty ? `^$|${pattern.source}` : pattern.source };
  return pattern.isExact ? schema : both(schema, must(`match ${regexp} in UTF-16 units`));
}

/** The keywords for a string that does not match an expression, if there are any. */
function notMatching(regexp: RegExp): JsonSchema | undefined {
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

/** For each type, the keywords that take the setting of a constraint, by its code. */
const KEYWORDS: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  number: {
    min: ['minimum'],
    max: ['maximum'],
    exclusiveMin: ['exclusiveMinimum'],
    exclusiveMax: ['exclusiveMaximum'],
    multipleOf: ['multipleOf'],
  },
  string: {
    minLength: ['minLength'],
    maxLength: ['maxLength'],
    length: ['minLength', 'maxLength'],
  },
  array: {
    minLength: ['minItems'],
    maxLength: ['maxItems'],
    length: ['minItems', 'maxItems'],
    unique: ['uniqueItems'],
  },
  object: { minKeys: ['minProperties'], maxKeys: ['maxProperties'] },
};

/** The keywords that refuse empty values of some types. Each acts on its own type alone. */
export const NOT_EMPTY = {
  string: { minLength: 1 },
  array: { minItems: 1 },
  object: { minProperties: 1 },
} as const;

function keywordsOf(constraint: reflection.ConstraintInfo, type: string): JsonSchema | undefined {
  const { code, setting, pattern } = constraint;
  if (pattern?.refuses) return not({ type: 'string', pattern: pattern.source });
  if (pattern) return { pattern: pattern.source };
  if (setting instanceof RegExp) return (code === 'notMatch' ? notMatching : matching)(setting);
  const keywords = reflection.isRef(setting) ? undefined : KEYWORDS[type]?.[code];
  return keywords && Object.fromEntries(keywords.map((keyword) => [keyword, setting]));
}

/** A constraint on a value of this JSON type. One that no keyword expresses becomes a sentence. */
export function toCheck(constraint: reflection.ConstraintInfo, type: string): Check {
  const { code, phrase } = constraint;
  return { phrase, schema: keywordsOf(constraint, type), isDeep: code === 'unique' };
}

/** The checks of a kind's options. Without a `type` they are on a decoded value, such as a date. */
export function constraintChecks({ validator, options }: Node, type = 'decoded'): Check[] {
  if (Object.keys(options).length === 0) return [];
  return reflection.getConstraints(validator).map((constraint) => toCheck(constraint, type));
}

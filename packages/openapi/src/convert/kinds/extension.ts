import { both, rule } from '../../json-schema/combine.js';
import { extensionFor } from '../../json-schema/keywords.js';
import type { JsonSchema } from '../../json-schema/types.js';

/** Adds schemas that apply to a changed value, under an extension that no validator applies. */
export function asExtension(
  certain: JsonSchema,
  later: readonly JsonSchema[],
  when: string,
): JsonSchema {
  const keyword = extensionFor('allOf');
  return both(certain, { [keyword]: later, ...rule(`${when}, must satisfy ${keyword}.`) });
}

import { both, rule } from '../../json-schema/combine.js';
import { parked } from '../../json-schema/keywords.js';
import type { JsonSchema } from '../../json-schema/types.js';

/** Keeps schemas that hold for another value than the JSON where no validator applies them. */
export function asExtension(
  certain: JsonSchema,
  later: readonly JsonSchema[],
  when: string,
): JsonSchema {
  const keyword = parked('allOf');
  return both(certain, { [keyword]: later, ...rule(`${when}, must satisfy ${keyword}.`) });
}

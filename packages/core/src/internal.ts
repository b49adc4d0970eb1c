// Helpers that the other Stipule packages share with core. They are no public API, and may change
// in any release.
export { asConditionTest } from './analysis/presence.js';
export {
  type ClaimPath,
  findDiscriminator,
  isBareUnion,
  type Selection,
  selectionsOf,
} from './analysis/selection.js';
export { ANY_ITEM, ANY_VALUE, INPUT, OUTPUT } from './analysis/traits.js';
export type { ContextRef } from './analysis/verify.js';
export { limitMessage, limitPath } from './errors/issue-limits.js';
export { capitalize, printable, shorten } from './errors/printable.js';
export { withErrorContext } from './errors/stipule-error.js';
export { listsOnlyHostNames } from './kinds/format/url.js';
export * from './kinds/logic/imported.js';
export { wholeNumber } from './kinds/primitive/number.js';
export type { IssueTemplate } from './runtime/run.js';
export {
  ANYTHING,
  checkOptions,
  choiceSpec,
  COUNT,
  FLAG,
  FUNCTION,
  LIST,
  OBJECT,
  type OptionSpec,
  optionSpec,
  type OptionSpecs,
  requiredSpec,
  TEXT,
} from './schema/option-specs.js';
export { entryIn } from './schema/node.js';
export { toNode } from './schema/variants.js';
export { toValidator, verifiedRoot } from './validator/validator.js';
export { contextRefsOf, needsWholeCheck } from './validator/verify-checks.js';
export { isEqual } from './values/equality.js';
export { isPlainObject, mapProperties, writeProperty } from './values/objects.js';

/** The kind of a file in a request, which both the server and the importer define. */
export const UPLOAD_KIND = { module: 'http', name: 'upload' } as const;

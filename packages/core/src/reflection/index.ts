export type { Tag } from '../analysis/tags.js';
export type { Discriminator } from '../analysis/selection.js';
export { type Foreign, identifyForeign } from '../schema/foreign.js';
export { ASTChildKind, ASTChildType, type TextForm } from '../schema/node.js';
export * from './behaviour.js';
export * from './built-in.js';
export * from './changes.js';
export * from './constraints.js';
export { getKindTraits, type KindTraits } from './kind-traits.js';
export * from './presence.js';
export * from './shape.js';
export * from './traverse.js';
export {
  getChildren,
  getOptions,
  getOrigin,
  getValidatorId,
  getValidatorModule,
  getValidatorName,
  isRef,
  isSchema,
  isValidator,
} from './structure.js';
export type { ASTChild, ASTPrimitiveChild, ASTValidatorChild } from './structure.js';

export type { Discriminator } from '../analysis/selection.js';
export { type Foreign, identifyForeign } from '../schema/foreign.js';
export { ASTChildKind, ASTChildType, type TextForm } from '../schema/node.js';
export * from './schema.js';
export * from './traverse.js';
export * from './value.js';

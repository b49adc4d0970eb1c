export * from './kinds/index.js';
export { defineKind, type KindContext, type KindDefinition } from './kinds/define-kind.js';

export { DefinitionError, type Issue, type Path, SchemaError } from './errors/schema-error.js';
export { StipuleError } from './errors/stipule-error.js';

export { createSchema, selfcheck } from './definitions/read.js';
export type { Definition, NamedCode } from './definitions/definition.js';
export { toDefinition } from './definitions/write.js';
export { describe, explain } from './reports/describe.js';

export {
  type DeriveOptions,
  extend,
  omit,
  partial,
  type PartialOptions,
  pick,
} from './operations/derive.js';
export { brand, type DecimalLike, fromDatabase, type Row } from './operations/retype.js';
export * from './operations/option-helpers.js';
export { when as condition } from './operations/option-helpers.js';
export { schemaAt } from './operations/schema-at.js';
export { type Serializer, serializer, type WriteOptions } from './operations/serializer.js';
export { cast, isValid, isValidSync, precompile, verify } from './operations/validate.js';

export { warnings } from './compiler/emit-checks.js';
export { test, type TestContext, type TestFunction } from './rules/make-rule.js';
export * as rules from './rules/built-in.js';
export { type Ref, ref } from './schema/ref.js';

export * as pluginTools from './plugins/index.js';
export { plugin, type PluginOptions } from './plugins/registry.js';
export * as reflection from './reflection/index.js';
export type {
  ASTChild,
  ASTPrimitiveChild,
  ASTValidatorChild,
  BuiltInId,
} from './reflection/schema.js';
export { ASTChildKind, ASTChildType } from './schema/node.js';

export type { RunOptions } from './runtime/run.js';
export type { Message, Rule, RuleOptions, Transform } from './schema/node.js';
export type { Brand } from './types/validator.js';
export type { Condition, RawOptions, TestEntry, TransformEntry } from './types/options.js';
export type { Constructor, SchemaOf } from './types/schema-of.js';
export type { Shape } from './types/shape.js';
export type {
  AnySchema,
  CheckResult,
  InferInput,
  InferSchema,
  InferWritten,
  UnknownValidatorFunction,
  Validator,
  ValidatorFunction,
} from './types/validator.js';

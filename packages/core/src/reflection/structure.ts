import {
  type ASTChildKind,
  type ASTChildType,
  type KindInfo,
  isNode,
  memoizeByNode,
} from '../schema/node.js';
import { type Ref, isReference } from '../schema/ref.js';
import { toNode } from '../schema/variants.js';
import type { RawOptions } from '../types/options.js';
import type { AnySchema, UnknownValidatorFunction, Validator } from '../types/validator.js';
import { compiledSchema, toValidator } from '../validator/validator.js';

/** A child that is a schema. */
export interface ASTValidatorChild {
  readonly type: ASTChildType.VALIDATOR;
  readonly key: string | number;
  readonly value: UnknownValidatorFunction;
  readonly kind: ASTChildKind;
}

/** A child that is a plain value, such as a literal's. */
export interface ASTPrimitiveChild {
  readonly type: ASTChildType.PRIMITIVE;
  readonly key: string | number;
  readonly value: unknown;
  readonly kind: ASTChildKind;
}

/** A child of a schema. */
export type ASTChild = ASTValidatorChild | ASTPrimitiveChild;

/** Whether this is a Stipule schema. */
export function isSchema(value: unknown): value is Validator {
  return isNode(value);
}

/** Whether this is a ref. */
export function isRef(value: unknown): value is Ref {
  return isReference(value);
}

/** Whether a schema is of a kind, given as `'module.name'` or as module and name. */
export function isValidator(validator: AnySchema, id: string): boolean;
export function isValidator(validator: AnySchema, module: string, name: string): boolean;
export function isValidator(validator: AnySchema, ...id: string[]): boolean {
  if (!isNode(validator)) return false;
  const { module, name } = validator.kind;
  return id.length === 2 ? id[1] === name && id[0] === module : getValidatorId(validator) === id[0];
}

/** The module of a schema's kind: `'primitive'`. */
export function getValidatorModule(validator: AnySchema): string {
  return toNode(validator, 'getValidatorModule').kind.module;
}

/** The name of a schema's kind: `'string'`. */
export function getValidatorName(validator: AnySchema): string {
  return toNode(validator, 'getValidatorName').kind.name;
}

const idOf = memoizeByNode(({ module, name }: KindInfo) => `${module}.${name}`);

/** The id of a schema's kind: `'primitive.string'`. */
export function getValidatorId(validator: AnySchema): string {
  return idOf(toNode(validator, 'getValidatorId').kind);
}

/** A schema's options, frozen and under their canonical names. */
export function getOptions<Options extends object = RawOptions & Record<string, unknown>>(
  validator: AnySchema,
): Options {
  // Cast: the caller knows the kind, and so its options.
  return toNode(validator, 'getOptions').options as Options;
}

function* each(children: readonly ASTChild[]): Generator<ASTChild, void> {
  for (const child of children) yield child;
}

/** A generator that has ended has no state, so all leaves can share one. */
const NO_CHILDREN = each([]);
NO_CHILDREN.return();

/** A schema's children, in order. */
export function getChildren(validator: AnySchema): Generator<ASTChild, void> {
  const node = toNode(validator, 'getChildren');
  // Cast: every node is a validator.
  const children = node.kind.children?.(node) as readonly ASTChild[] | undefined;
  return children ? each(children) : NO_CHILDREN;
}

/** The schema that `with`, `without` or `plugin` copied to make this one. */
export function getOrigin(validator: AnySchema): Validator | undefined {
  const { origin } = compiledSchema(toNode(validator, 'getOrigin'));
  return origin && toValidator(origin);
}

import { toNode } from '../schema/variants.js';
import type { AnySchema } from '../types/validator.js';
import { getValidatorId } from './structure.js';

/** The id of every kind that core ships. A table keyed by this type cannot miss one. */
export type BuiltInId =
  | `primitive.${'any' | 'bigint' | 'boolean' | 'integer' | 'mixed' | 'never' | 'nil'}`
  | `primitive.${'number' | 'string' | 'unknown'}`
  | `complex.${'codec' | 'instanceOf' | 'lazy' | 'list' | 'literal' | 'nested' | 'oneOf'}`
  | `complex.${'pattern' | 'record' | 'tuple' | 'union'}`
  | `logic.${'allOf' | 'conditional' | 'noneOf'}`
  | `format.${'bytes' | 'email' | 'hostname' | 'url' | 'uuid'}`
  | `datetime.${'date' | 'dateISO' | 'datetimeISO' | 'timeISO'}`
  | `system.${'file' | 'ip'}`;

/** The id of a built-in kind. A kind made with `defineKind` has none, whatever it calls itself. */
export function getBuiltInId(validator: AnySchema): BuiltInId | undefined {
  const { kind } = toNode(validator, 'getBuiltInId');
  if (kind.userDefined || kind.module === 'imported') return undefined;
  // Cast: a test compares `BuiltInId` with the kinds that core exports.
  return getValidatorId(validator) as BuiltInId;
}

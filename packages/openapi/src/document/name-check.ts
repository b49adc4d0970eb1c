import type { Validator } from '@stipule/core';
import { areAlike } from '../convert/converter.js';
import { findOriginal } from '../convert/copies.js';
import { someNode } from '../convert/tree.js';
import { getOpenAPI } from '../metadata.js';
import { duplicateName } from '../json-schema/names.js';

/** Takes each schema of an API, with the place that uses it, such as `'POST /users'`. */
export type NameCheck = (schema: Validator, place: string) => void;

function nameOf(schema: Validator): string | undefined {
  return getOpenAPI(schema).name;
}

/**
 * Makes a check that throws when it meets a second, different schema under a component's name.
 * It visits each node once, and converts only schemas that share a name.
 */
export function createNameCheck(): NameCheck {
  const seen = new Set<Validator>();
  const owners = new Map<string, { readonly schemas: Set<Validator>; readonly place: string }>();
  return (root, place) => {
    const clashes = (schema: Validator): boolean => {
      const original = findOriginal(schema, nameOf);
      if (original === undefined) return false;
      const { name, validator } = original;
      const owner = owners.get(name) ?? { schemas: new Set([validator]), place };
      const [first = validator] = owner.schemas;
      if (!owner.schemas.has(validator) && !areAlike(first, validator)) {
        throw duplicateName(name, `, one in ${owner.place} and one in ${place}`);
      }
      owner.schemas.add(validator);
      owners.set(name, owner);
      return false;
    };
    someNode(root, clashes, seen);
  };
}

import { reflection, type Validator } from '@stipule/core';
import { areAlike } from '../convert/converter.js';
import { findOriginal } from '../convert/copies.js';
import { getOpenAPI } from '../metadata.js';
import { duplicateName } from '../json-schema/names.js';

/** Takes each schema of an API, with where it is used, such as `'POST /users'`. */
export type NameCheck = (schema: Validator, usedIn: string) => void;

function nameOf(schema: Validator): string | undefined {
  return getOpenAPI(schema).name;
}

const holdsName = reflection.createSearch((schema) => findOriginal(schema, nameOf) !== undefined);

/**
 * Makes a check that throws when it meets a second, different schema under a component's name.
 * It visits each node once, and converts only schemas that share a name.
 */
export function createNameCheck(): NameCheck {
  const seen = new Set<Validator>();
  const owners = new Map<string, { readonly schemas: Set<Validator>; readonly usedIn: string }>();
  return (root, usedIn) => {
    if (seen.has(root) || !holdsName(root)) return;
    const clashes = (schema: Validator): boolean => {
      const original = findOriginal(schema, nameOf);
      if (original === undefined) return false;
      const { name, validator } = original;
      const owner = owners.get(name) ?? { schemas: new Set([validator]), usedIn };
      const [first = validator] = owner.schemas;
      if (!owner.schemas.has(validator) && !areAlike(first, validator)) {
        throw duplicateName(name, `, one in ${owner.usedIn} and one in ${usedIn}`);
      }
      owner.schemas.add(validator);
      owners.set(name, owner);
      return false;
    };
    reflection.someSchema(root, clashes, seen);
  };
}

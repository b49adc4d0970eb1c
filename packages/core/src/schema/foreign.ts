import { isArray, isObject } from '../values/objects.js';

/**
 * Marks schemas, refs and rules. Every copy of this package in a process gets the same symbol, so
 * one copy can recognize what another made, although `instanceof` fails for it.
 */
const BRAND: unique symbol = Symbol.for('stipule.brand');

const THIS_COPY = Symbol('this copy of @stipule/core');

/** What is stored under `BRAND`. */
interface Brand {
  readonly type: 'schema' | 'ref' | 'rule';
  readonly copy: symbol;
}

/** Something that looks as if Stipule could use it, but that this copy of core did not make. */
export interface Foreign {
  /** A second copy of core made it, or another validation library. */
  readonly source: 'copy' | 'library';
  /** For a message: "a Zod schema". */
  readonly description: string;
  /** What to do about it, in whole sentences. */
  readonly remedy: string;
}

const LIBRARY_NAMES = new Map([
  ['arktype', 'an ArkType'],
  ['effect', 'an Effect'],
  ['joi', 'a Joi'],
  ['valibot', 'a Valibot'],
  ['yup', 'a Yup'],
  ['zod', 'a Zod'],
]);

/** Marks all instances of a class as made by this copy of core. */
export function brandInstances(prototype: object, type: Brand['type']): void {
  const brand: Brand = { type, copy: THIS_COPY };
  Object.defineProperty(prototype, BRAND, { value: Object.freeze(brand) });
}

/** Recognizes a schema, ref or rule from a second copy of core, or another library's schema. */
export function identifyForeign(value: unknown): Foreign | undefined {
  // ArkType's schemas are functions.
  if (!isObject(value) && typeof value !== 'function') return undefined;
  // Cast: only `brandInstances` writes under this symbol.
  const brand = Reflect.get(value, BRAND) as Brand | undefined;
  if (brand !== undefined) return brand.copy === THIS_COPY ? undefined : fromSecondCopy(brand.type);
  const standard: unknown = Reflect.get(value, '~standard');
  if (!isObject(standard) || typeof standard.validate !== 'function') return undefined;
  return fromLibrary(String(standard.vendor));
}

/** Like `identifyForeign`, and also looks among an array's entries and their own entries. */
export function findForeign(value: unknown): Foreign | undefined {
  if (!isArray(value)) return identifyForeign(value);
  return value.flat().map(identifyForeign).find(Boolean);
}

function fromSecondCopy(type: Brand['type']): Foreign {
  return {
    source: 'copy',
    description: `a ${type} from a second copy of @stipule/core`,
    remedy:
      'Load only one copy: "npm ls @stipule/core" shows duplicates, and a bundle must hold ' +
      'either all of the Stipule packages or none.',
  };
}

function fromLibrary(vendor: string): Foreign {
  const name = LIBRARY_NAMES.get(vendor);
  return {
    source: 'library',
    description: name ? `${name} schema` : `a schema of the library ${JSON.stringify(vendor)}`,
    remedy: 'Wrap it in fromStandardSchema() of stipule/openapi.',
  };
}

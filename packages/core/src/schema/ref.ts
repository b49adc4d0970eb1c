import { StipuleError } from '../errors/stipule-error.js';
import { brandInstances, identifyForeign } from './foreign.js';
import { isStoredSetting } from './stored.js';

/**
 * A value that is looked up during validation: another field, the context, or a function's result.
 */
export interface Ref<Value = unknown> {
  /** The path as it was written; `undefined` for a computed ref. */
  readonly path: string | undefined;
  /** Holds a type for inference. It does not exist at run time. */
  readonly '~ref': { readonly value?: Value };
}

/** A field: `up` counts enclosing objects to leave, and is `Infinity` for the outermost. */
export interface FieldTarget {
  readonly source: 'field';
  readonly up: number;
  readonly keys: readonly string[];
}

/** Where a ref leads. */
export type Target =
  | FieldTarget
  | { readonly source: 'context'; readonly keys: readonly string[] }
  | { readonly source: 'function'; readonly compute: (context: unknown) => unknown };

/** What an option needs its ref to lead to. With anything else, it would check nothing. */
export interface Need {
  /** "a number" */
  readonly words: string;
  /** The `Type` bits of the values that may fit. */
  readonly types: number;
  fits(value: unknown): boolean;
}

/** The one implementation of `Ref`. */
export class Reference implements Ref<never> {
  declare readonly '~ref': { readonly value?: never };
  readonly #target: Target;

  constructor(
    readonly path: string | undefined,
    target: Target,
  ) {
    this.#target = target;
    // Notes a ref that comes from a definition, which loads also where code would be refused.
    isStoredSetting(this);
    Object.freeze(this);
  }

  get target(): Target {
    return this.#target;
  }
}

brandInstances(Reference.prototype, 'ref');

export function isReference(value: unknown): value is Reference {
  return value instanceof Reference;
}

/**
 * Refers to a sibling (`'a.b'`), a field further out (`'../a'`, `'/a'`), the run's context
 * (`'$a'`), or what a function computes.
 *
 * @example
 * nested({ from: date(), to: date({ min: ref('from') }) });
 */
export function ref<Value = never>(
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the caller knows its context
  target: string | ((context: any) => Value),
): Ref<Value> {
  if (typeof target === 'function') {
    return new Reference(undefined, { source: 'function', compute: target });
  }
  return referTo(target);
}

/** The ref for a path. */
export function referTo(path: string): Reference {
  if (typeof path !== 'string') throw invalidRef(path);
  const [, start = '', rest = ''] = /^(\$|\/|(?:\.\.\/)+|\.\/)?(.*)$/s.exec(path) ?? [];
  const keys = rest.replace(/\[(\d+)]/g, '.$1').split(/[./]/);
  if (keys.includes('')) throw invalidRef(path);
  if (start === '$') {
    const inContext = keys[0] === 'context' ? keys.slice(1) : keys;
    return new Reference(path, { source: 'context', keys: inContext });
  }
  const up = start === '/' ? Infinity : start.split('../').length - 1;
  return new Reference(path, { source: 'field', up, keys });
}

function invalidRef(path: unknown): StipuleError {
  const foreign = identifyForeign(path);
  const message = foreign
    ? `This is ${foreign.description}. ${foreign.remedy}`
    : `${JSON.stringify(path)} is not a ref. Write a path such as "a.b", "../a", "/a" or "$a", ` +
      'or pass a function.';
  return new StipuleError('STIPULE_INVALID_REF', message);
}

// What a Zod schema says of itself. These are Zod's internals, so a test holds them to its own output.
import { toJsonText } from '../json-schema/json-value.js';
import type { Io } from '../json-schema/types.js';
import { type SchemaTrie, sourcesOfShared } from '../plain/shared.js';
import type { Keywords } from './parts.js';
import type { LibraryIssue, LibrarySchema, Result } from './standard-schema.js';

export interface Check {
  readonly _zod: {
    readonly def: {
      readonly check: string;
      readonly format?: string;
      readonly pattern?: RegExp;
      readonly protocol?: RegExp;
      readonly hostname?: RegExp;
      readonly fn?: unknown;
      readonly value?: unknown;
      readonly inclusive?: boolean;
      readonly error?: (issue: unknown) => unknown;
    };
    readonly check: (payload: { value: unknown; issues: Partial<LibraryIssue>[] }) => unknown;
  };
}

/** The definition of a schema. Each `type` has only its own of these properties. */
export interface Definition extends Readonly<Record<InnerSchema, Zod>> {
  readonly type: string;
  readonly check?: string;
  readonly checks?: readonly Check[];
  readonly shape: Readonly<Record<string, Zod>>;
  readonly catchall?: Zod;
  readonly options: readonly Zod[];
  readonly inclusive?: boolean;
  readonly discriminator?: string;
  readonly items: readonly Zod[];
  readonly rest?: Zod | null;
  readonly mode?: string;
  readonly partial?: boolean;
  readonly values?: readonly (string | number | bigint | boolean | null | undefined)[];
  readonly transform?: (value: unknown) => unknown;
  readonly reverseTransform?: unknown;
  readonly defaultValue?: unknown;
  readonly catchValue?: () => unknown;
}

type InnerSchema =
  'innerType' | 'element' | `${'key' | 'value'}Type` | 'left' | 'right' | 'in' | 'out';

export type Parsed = { success: true; data: unknown } | { success: false; error: Result };

export interface Zod extends LibrarySchema {
  readonly _zod: {
    readonly def: Definition;
    readonly parent?: Zod;
    readonly constr: unknown;
    readonly optin?: string;
    readonly optout?: string;
    readonly values?: ReadonlySet<unknown>;
    readonly propValues?: Readonly<Record<string, ReadonlySet<unknown>>>;
    readonly innerType: Zod;
    readonly bag: { readonly Class?: unknown };
    readonly toJSONSchema?: () => Keywords | undefined;
    readonly processJSONSchema: (context: object, json: Keywords, place: object) => void;
  };
  safeEncode(value: unknown): Parsed;
  safeParseAsync(value: unknown): Promise<Parsed>;
}

type Metadata = Keywords & { id?: string };

/** All copies of Zod keep their metadata in one registry. */
declare const __zod_globalRegistry: Pick<Map<Zod, Metadata>, 'has' | 'get'>;

const MAY_BE_UNDEFINED = new Set(['undefined', 'void', 'any', 'unknown']);
const KEEPS_UNDEFINED = new Set(['nullable', 'readonly', 'catch']);

/** The checks that are written as keywords, on the types that have those. */
export const KEYWORD_CHECKS = new Set([
  ...['min_length', 'max_length', 'length_equals'],
  ...['greater_than', 'less_than', 'multiple_of', 'number_format'],
]);

/** A schema or the nearest of those that it is a refined copy of, which passes a test. */
export function findCopied(
  schema: Zod | undefined,
  test: (schema: Zod) => unknown,
): Zod | undefined {
  return schema === undefined || test(schema) ? schema : findCopied(schema._zod.parent, test);
}

export const hasMetadata = (schema: Zod): boolean => __zod_globalRegistry.has(schema);

/** The metadata that a schema has of its own, and from those that it is a copy of. */
export const metadataOf = (schema: Zod): Metadata => __zod_globalRegistry.get(schema) ?? {};

export const hasId = (schema: Zod): boolean =>
  hasMetadata(schema) && metadataOf(schema).id !== undefined;

/** Whether a schema, or a step of it if it is a pipe, passes a test. */
export function someStep({ _zod: { def } }: Zod, test: (def: Definition) => unknown): boolean {
  return (
    !!test(def) || (def.type === 'pipe' && (someStep(def.in, test) || someStep(def.out, test)))
  );
}

export function isAsync(fn: unknown): boolean {
  return fn?.constructor.name === 'AsyncFunction';
}

export function isPreprocess(def: Definition): boolean {
  return def.type === 'pipe' && def.in._zod.def.type === 'transform';
}

/** Whether a schema takes every value and has nothing to say of it. */
export function isBlank(schema: Zod): boolean {
  const { type, checks = [] } = schema._zod.def;
  return (type === 'any' || type === 'unknown') && checks.length === 0 && !hasMetadata(schema);
}

export function mayBeUndefined({ _zod }: Zod, io: Io): boolean {
  const { def } = _zod;
  if (def.type === 'union') return def.options.some((option) => mayBeUndefined(option, io));
  if (def.type === 'lazy') return mayBeUndefined(_zod.innerType, io);
  if (def.type === 'pipe') return io === 'output' && mayBeUndefined(def.out, io);
  if (KEEPS_UNDEFINED.has(def.type)) return mayBeUndefined(def.innerType, io);
  if (def.type === 'literal') return def.values?.includes(undefined) === true;
  return MAY_BE_UNDEFINED.has(def.type);
}

/** Whether an object or a tuple may lack a value of this schema. */
export function isOptional(schema: Zod, io: Io): boolean {
  const { def } = schema._zod;
  if (io === 'output') return schema._zod.optout !== undefined;
  if (def.type === 'catch') return true;
  return isPreprocess(def) ? isOptional(def.out, io) : schema._zod.optin !== undefined;
}

/** A date in any form that JSON has for one. */
const POINT_IN_TIME = /\d{4}-\d\d-\d\d|\d{10}/;

/**
 * What stands in for a missing value, unless it is computed each time. Zod hides whether it is, so
 * it is read twice, and one with a time, which may not have moved in between, is left out too.
 */
export function fixedDefault(def: Definition): unknown {
  const read = (): unknown => (def.catchValue ? def.catchValue() : def.defaultValue);
  try {
    const value = read();
    const text = toJsonText(value);
    return text === toJsonText(read()) && !POINT_IN_TIME.test(text) ? value : undefined;
  } catch {
    // The function of a `catch` may read the issues.
    return undefined;
  }
}

function followDefinition(start: SchemaTrie, def: object): SchemaTrie | undefined {
  let node = start.step(Object);
  for (const key in def) {
    const value: unknown = Reflect.get(def, key);
    if (key === 'checks' || typeof value === 'function') continue;
    if (value instanceof RegExp) node = node.step(value.source).step(value.flags);
    else if (typeof value === 'object') return undefined;
    else node = node.step(key).step(value);
  }
  return node;
}

/** Where equal strings and numbers meet, which are most of an app's schemas. Others have no place. */
export function placeOfLeaf(schema: Zod, io: Io): SchemaTrie | undefined {
  const { def, constr, toJSONSchema } = schema._zod;
  if (def.type !== 'string' && def.type !== 'number') return undefined;
  if (toJSONSchema || findCopied(schema, hasMetadata)) return undefined;
  let node = followDefinition(sourcesOfShared().step(io).step(constr), def);
  for (const { _zod } of def.checks ?? []) {
    const isKnown = KEYWORD_CHECKS.has(_zod.def.check) || _zod.def.check === 'string_format';
    node = node && isKnown ? followDefinition(node, _zod.def) : undefined;
  }
  return node;
}

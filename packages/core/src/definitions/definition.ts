// The stored format: what its reader and its writer must agree on.
import { RunnableRule } from '../compiler/rule.js';
import * as kinds from '../kinds/index.js';
import type { TestFunction } from '../rules/make-rule.js';
import type { Rule, SchemaNode } from '../schema/node.js';
import { type OptionSpecs, checkOptions, optionSpec } from '../schema/option-specs.js';
import type { Loose } from '../types/options.js';
import { type Dictionary, holdsProperties } from '../values/objects.js';

/** A schema as data. `toDefinition` gives one that JSON can hold. */
export interface Definition {
  /** The kind, in the form where a value is optional unless it is required. */
  schema?: string;
  /** The kind, in the form where a value is required unless it is optional. */
  type?: string;
  /** The name of one of the `definitions`, in place of a kind. */
  use?: string;
  definitions?: Record<string, Definition>;
  /** The kind's parts, such as `of` and `shape`, and its options. */
  [key: string]: unknown;
}

/** The code that a definition can name in its `tests` and `transforms`. */
export interface NamedCode {
  /** A rule or a test function; for an entry with arguments, a function that makes a rule. */
  readonly tests?: Readonly<Record<string, Rule | TestFunction | ((...args: Loose[]) => Rule)>>;
  /** A function of the value, and then of the entry's arguments. */
  readonly transforms?: Readonly<Record<string, (value: Loose, ...args: Loose[]) => unknown>>;
}

/** How many levels of objects and arrays a definition may have. Each `use` is a level too. */
export const MAX_DEFINITION_DEPTH = 256;

/** The setting of `optional` that leaves an absent value to the members of a union or the like. */
export const LEFT_TO_MEMBERS = 'members';

/** For each rule and transform that a definition made from named code: its name and arguments. */
export const namedEntries = new WeakMap<object, readonly [name: string, ...args: unknown[]]>();

const isFunction = (entry: unknown): boolean => typeof entry === 'function';

const NAMED_CODE: OptionSpecs = {
  tests: optionSpec('an object of rules or functions, by their names', (table) =>
    holdsOnly(table, (entry) => isFunction(entry) || entry instanceof RunnableRule),
  ),
  transforms: optionSpec('an object of functions, by their names', (table) =>
    holdsOnly(table, isFunction),
  ),
};

function holdsOnly(table: unknown, isEntry: (entry: unknown) => boolean): boolean {
  return holdsProperties(table) && Object.values(table).every(isEntry);
}

/** Throws unless this is `{ tests, transforms }`, each with code under its names. */
export function verifyNamedCode(owner: string, code: unknown): void {
  checkOptions(`${owner}()`, code, NAMED_CODE, { code: 'STIPULE_INVALID_ARGUMENT' });
}

/** What a place in a definition can hold. The reader and the writer have a function for each. */
export type Slot = PartSlot | OptionSlot | ArgumentSlot;
type PartSlot = 'schema' | 'schemas' | 'shape' | 'deferred' | 'pattern' | 'data';
type OptionSlot = 'tests' | 'transforms' | 'conditions' | 'keyPatterns' | 'setting';
type ArgumentSlot = 'rule' | 'path' | 'patternArgument' | 'argument';

/** What an option holds. */
export function slotOfOption(name: string): Slot {
  if (name === 'tests' || name === 'transforms' || name === 'conditions') return name;
  if (name === 'match' || name === 'notMatch') return 'pattern';
  if (name === 'allow' || name === 'deny') return 'argument';
  if (name === 'rest') return 'schema';
  if (name === 'patterns') return 'keyPatterns';
  return name === 'meta' ? 'data' : 'setting';
}

/** What the arguments of a built-in rule hold, apart from its options. */
export function slotOfArgument(rule: string): Slot {
  if (rule === 'negate') return 'rule';
  if (rule === 'combine' || rule === 'serial') return 'tests';
  if (rule === 'oneOfType') return 'schemas';
  if (rule === 'same' || rule === 'different') return 'path';
  return rule === 'matches' ? 'patternArgument' : 'argument';
}

/** One structural argument of a kind, as a key of its definition. */
interface Part {
  readonly slot: PartSlot;
  /** Replaces a part that is wrong, so that the options can still be checked. */
  readonly placeholder: () => unknown;
  /** What it means to leave the part out. By default, that is a mistake. */
  readonly whenAbsent?: 'placeholder' | 'nothing';
}

const SCHEMA: Part = { slot: 'schema', placeholder: () => kinds.any() };
const BRANCH: Part = { ...SCHEMA, whenAbsent: 'nothing' };
const SCHEMAS: Part = { slot: 'schemas', placeholder: () => [kinds.any()] };
const CODE: Part = { slot: 'data', placeholder: () => Object };

/** The parts of each kind that has any, in the order of its constructor's arguments. */
const PARTS: Readonly<Record<string, Readonly<Record<string, Part>>>> = {
  nested: { shape: { slot: 'shape', placeholder: () => ({}), whenAbsent: 'placeholder' } },
  list: { of: { ...SCHEMA, whenAbsent: 'placeholder' } },
  tuple: { of: SCHEMAS },
  union: { of: SCHEMAS },
  allOf: { of: SCHEMAS },
  noneOf: { of: SCHEMAS },
  literal: { value: { slot: 'data', placeholder: () => '' } },
  oneOf: { values: { slot: 'data', placeholder: () => [''] } },
  pattern: { pattern: { slot: 'pattern', placeholder: () => /^/ } },
  lazy: { of: { slot: 'deferred', placeholder: () => kinds.any } },
  instanceOf: { class: CODE },
  record: {
    keys: { slot: 'schema', placeholder: () => kinds.string(), whenAbsent: 'placeholder' },
    of: SCHEMA,
  },
  conditional: { if: SCHEMA, then: BRANCH, else: BRANCH },
  codec: { of: SCHEMA, decode: CODE, encode: CODE },
};

/** The parts that a built-in kind takes, or `undefined` if there is no such kind. */
export function partsOfKind(name: string): Readonly<Record<string, Part>> | undefined {
  return Object.hasOwn(kinds, name) ? (PARTS[name] ?? {}) : undefined;
}

/** A schema of a built-in kind, with no options. */
export function fromParts(name: string, parts: Dictionary): SchemaNode {
  // Cast: each constructor checks its own arguments.
  const make = Reflect.get(kinds, name) as (...args: unknown[]) => SchemaNode;
  if (name === 'conditional') return make(parts);
  const { of, ...coding } = parts;
  return name === 'codec' ? make(of, coding) : make(...Object.values(parts));
}

/** The parts that `fromParts` would make this node from. */
export function toParts(node: SchemaNode): Dictionary {
  const { kind } = node;
  const children = Object.fromEntries(
    (kind.children?.(node) ?? []).map(({ key, value }) => [key, value]),
  );
  if (kind.name === 'nested') return { shape: children };
  if (kind.name === 'conditional') return children;
  const areChildren = ['record', 'literal', 'lazy'].includes(kind.name);
  const keys = Object.keys(PARTS[kind.name] ?? {});
  return Object.fromEntries(
    keys.map((key, at) => [key, areChildren ? children[at] : node.structure]),
  );
}

/** Other names that `schema` and `type` take for a kind. */
export const KIND_ALIASES: ReadonlyMap<string, string> = new Map([
  ['object', 'nested'],
  ['array', 'list'],
  ['float', 'number'],
]);

/** The name that `toDefinition` writes for a kind. */
export function writtenKindName(name: string): string {
  if (name === 'nested') return 'object';
  return name === 'list' ? 'array' : name;
}

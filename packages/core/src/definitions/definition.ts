// The stored format: what its reader and its writer must agree on.
import { RunnableRule } from '../compiler/rule.js';
import { printable, printablePath } from '../errors/printable.js';
import type { Issue } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { decodeBase64, encodeBase64, isBase64 } from '../formats/base64.js';
import * as kinds from '../kinds/index.js';
import type { TestFunction } from '../rules/make-rule.js';
import type { Rule, SchemaNode } from '../schema/node.js';
import { invalidArgument, invalidOption } from '../schema/option-specs.js';
import type { Loose } from '../types/options.js';
import { isBytes, isDate, isRegExp } from '../values/builtins.js';
import { type Dictionary, isObject, isPlainObject } from '../values/objects.js';
import { toBigInt } from '../values/text.js';
import { toTime } from '../values/time.js';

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

const ISSUES_IN_MESSAGE = 10;

/**
 * Thrown for a definition with mistakes, or for a schema that cannot be written as a definition.
 * Each issue's path leads into the definition.
 */
export class DefinitionError extends StipuleError {
  override readonly name: string = 'DefinitionError';
  readonly issues: Issue[];

  constructor(code: `STIPULE_${string}`, headline: string, issues: Issue[]) {
    const lines = issues
      .slice(0, ISSUES_IN_MESSAGE)
      .map(({ path, message }) => `${printablePath(path)}: ${printable(message)}`);
    if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
    super(code, [headline, ...lines].join('\n  '));
    this.issues = issues;
  }
}

/** For each rule and transform that a definition made from named code: its name and arguments. */
export const namedEntries = new WeakMap<object, readonly [name: string, ...args: unknown[]]>();

/** Throws unless this is `{ tests, transforms }`, each with code under its names. */
export function verifyNamedCode(owner: string, code: unknown): void {
  const isTable = (key: string): boolean => key === 'tests' || key === 'transforms';
  if (!isPlainObject(code) || !Object.keys(code).every(isTable)) {
    throw invalidArgument(owner, '{ tests, transforms } as its second argument', code);
  }
  for (const [key, table = {}] of Object.entries(code)) {
    const isCode = (entry: unknown): boolean =>
      typeof entry === 'function' || (key === 'tests' && entry instanceof RunnableRule);
    if (!isObject(table) || Array.isArray(table) || !Object.values(table).every(isCode)) {
      const entries = key === 'tests' ? 'rules or functions' : 'functions';
      throw invalidOption(owner, key, `must be an object of ${entries}, by their names`);
    }
  }
}

/**
 * The sorts of value that a key of a definition can hold. The reader and the writer handle each.
 */
export type Slot =
  | 'schema'
  | 'schemas'
  | 'shape'
  | 'deferred'
  | 'keyPatterns'
  | 'tests'
  | 'transforms'
  | 'conditions'
  | 'pattern'
  | 'setting'
  | 'data';

/** Where `{ ref }` is a ref: also in an array, only as the whole value, or nowhere. */
export type RefDepth = 'entries' | 'whole' | 'none';

/** What an option holds. */
export function slotOfOption(name: string): Slot {
  if (name === 'tests' || name === 'transforms' || name === 'conditions') return name;
  if (name === 'match' || name === 'notMatch') return 'pattern';
  if (name === 'rest') return 'schema';
  if (name === 'patterns') return 'keyPatterns';
  return name === 'meta' ? 'data' : 'setting';
}

/** How a value that JSON has no type for is written: as `{ [tag]: content }`. */
interface Tag {
  /** What the content must be. */
  readonly expected: string;
  /** The content for a value, or `undefined` if the value is not this tag's. */
  write(value: unknown): string | true | undefined;
  /** Returns `[value]`, or `[]` if the content is not valid. */
  read(content: unknown): unknown[];
}

/** The tag around an object that would otherwise be read as a tag or a ref. */
export const OBJECT_TAG = '$object';

/** A regular expression between slashes. */
export const REGEXP_LITERAL: RegExp = /^\/(.+)\/([dgimsuvy]*)$/s;

const SPECIAL_NUMBERS = ['NaN', 'Infinity', '-Infinity', '-0'];

function textTag(expected: string, write: Tag['write'], parse: (text: string) => unknown): Tag {
  const read = (content: unknown): unknown[] => {
    const value = typeof content === 'string' ? parse(content) : undefined;
    return value === undefined ? [] : [value];
  };
  return { expected, write, read };
}

/** The regular expression for a source, or `undefined` if there is none. */
export function toRegExp(source: string, flags?: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

function parseRegExp(text: string): RegExp | undefined {
  const [, source, flags] = REGEXP_LITERAL.exec(text) ?? [];
  return source === undefined ? undefined : toRegExp(source, flags);
}

/** The tags, by name. Stored definitions depend on each: add to these, and never change one. */
export const TAGS: ReadonlyMap<string, Tag> = new Map(
  Object.entries({
    $regexp: textTag(
      'a valid regular expression between slashes, such as "/^[a-z]+$/i"',
      (value) => (isRegExp(value) ? String(value) : undefined),
      parseRegExp,
    ),
    $date: textTag(
      'RFC 3339 text, such as "2026-01-31T09:30:00Z"',
      (value) => (isDate(value) ? (value.toJSON() ?? undefined) : undefined),
      (text) => (Number.isNaN(toTime(text)) ? undefined : new Date(toTime(text))),
    ),
    $bigint: textTag(
      'decimal text, such as "12"',
      (value) => (typeof value === 'bigint' ? String(value) : undefined),
      (text) => [toBigInt(text, false)].find((value) => typeof value === 'bigint'),
    ),
    $bytes: textTag(
      'padded base64 text',
      (value) => (isBytes(value) ? encodeBase64(value) : undefined),
      (text) => (isBase64(text) ? decodeBase64(text) : undefined),
    ),
    $number: textTag(
      '"NaN", "Infinity", "-Infinity" or "-0"',
      (value) => SPECIAL_NUMBERS.find((text) => Object.is(Number(text), value)),
      (text) => (SPECIAL_NUMBERS.includes(text) ? Number(text) : undefined),
    ),
    $undefined: {
      expected: 'true',
      write: (value: unknown) => (value === undefined ? true : undefined),
      read: (content: unknown) => (content === true ? [undefined] : []),
    },
  }),
);

/** The one key of an object that stands for a ref or a tag. Every lone `$` key is reserved. */
export function markerOf(object: Dictionary): string | undefined {
  const [key, other] = Object.keys(object);
  return other === undefined && (key === 'ref' || key?.startsWith('$')) ? key : undefined;
}

/** One structural argument of a kind, as a key of its definition. */
interface Part {
  readonly slot: Slot;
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

const OTHER_NAMES = new Map([
  ['object', 'nested'],
  ['array', 'list'],
  ['float', 'number'],
]);

/** Every name that `schema` and `type` take. */
export function kindNames(): string[] {
  return [...OTHER_NAMES.keys(), ...Object.keys(kinds)];
}

/** The name that a kind has in code, for any of its names. */
export function canonicalKindName(name: string): string {
  return OTHER_NAMES.get(name) ?? name;
}

/** The name that `toDefinition` writes for a kind. */
export function writtenKindName(name: string): string {
  if (name === 'nested') return 'object';
  return name === 'list' ? 'array' : name;
}

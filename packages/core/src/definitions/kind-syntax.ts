import * as kinds from '../kinds/index.js';
import type { SchemaNode } from '../schema/node.js';
import type { Dictionary } from '../values/objects.js';
import type { Slot } from './definition.js';

/** One structural argument of a kind, as a key of its definition. */
interface Part {
  readonly slot: Slot;
  /** Replaces a part that is wrong, so that the options can still be checked. */
  readonly placeholder: () => unknown;
  /** What it means to leave the part out. By default, that is a mistake. */
  readonly whenAbsent?: 'placeholder' | 'nothing';
}

/** How a kind is written in a definition. */
export interface KindSyntax {
  readonly parts: Readonly<Record<string, Part>>;
  /** The schema with no options. Cast: each constructor checks its own arguments. */
  readonly make: (parts: Record<string, never>) => unknown;
  /** The parts of a node of this kind. */
  readonly partsOf: (node: SchemaNode) => Dictionary;
}

const SCHEMA: Part = { slot: 'schema', placeholder: () => kinds.any() };
const BRANCH: Part = { ...SCHEMA, whenAbsent: 'nothing' };
const SCHEMAS: Part = { slot: 'schemas', placeholder: () => [kinds.any()] };
const CODE: Part = { slot: 'data', placeholder: () => Object };

function plain(make: () => unknown): KindSyntax {
  return { parts: {}, make: () => make(), partsOf: () => ({}) };
}

/** A kind whose constructor takes one argument, which its node keeps as it is. */
function withPart(
  key: string,
  part: Part,
  make: (argument: never) => unknown,
  argumentOf = (node: SchemaNode): unknown => node.structure,
): KindSyntax {
  return {
    parts: { [key]: part },
    make: (parts) => make(parts[key] as never),
    partsOf: (node) => ({ [key]: argumentOf(node) }),
  };
}

function childValues(node: SchemaNode): unknown[] {
  return (node.kind.children?.(node) ?? []).map(({ value }) => value);
}

function firstChild(node: SchemaNode): unknown {
  return childValues(node)[0];
}

function childrenByKey(node: SchemaNode): Dictionary {
  return Object.fromEntries(
    (node.kind.children?.(node) ?? []).map(({ key, value }) => [key, value]),
  );
}

const STRUCTURED = {
  nested: withPart(
    'shape',
    { slot: 'shape', placeholder: () => ({}), whenAbsent: 'placeholder' },
    kinds.nested,
    childrenByKey,
  ),
  list: withPart('of', { ...SCHEMA, whenAbsent: 'placeholder' }, kinds.list),
  tuple: withPart('of', SCHEMAS, kinds.tuple),
  union: withPart('of', SCHEMAS, kinds.union),
  allOf: withPart('of', SCHEMAS, kinds.allOf),
  noneOf: withPart('of', SCHEMAS, kinds.noneOf),
  literal: withPart('value', { slot: 'data', placeholder: () => '' }, kinds.literal, firstChild),
  oneOf: withPart('values', { slot: 'data', placeholder: () => [''] }, kinds.oneOf),
  pattern: withPart('pattern', { slot: 'pattern', placeholder: () => /^/ }, kinds.pattern),
  lazy: withPart('of', { slot: 'deferred', placeholder: () => kinds.any }, kinds.lazy, firstChild),
  instanceOf: withPart('class', CODE, kinds.instanceOf),
  record: {
    parts: {
      keys: { ...SCHEMA, placeholder: () => kinds.string(), whenAbsent: 'placeholder' },
      of: SCHEMA,
    },
    make: ({ keys, of }) => kinds.record(keys as never, of as never),
    partsOf: (node) => ({ keys: firstChild(node), of: childValues(node)[1] }),
  },
  conditional: {
    parts: { if: SCHEMA, then: BRANCH, else: BRANCH },
    make: (parts) => kinds.conditional(parts as never),
    partsOf: childrenByKey,
  },
  codec: {
    parts: { of: SCHEMA, decode: CODE, encode: CODE },
    make: ({ of, ...coding }) => kinds.codec(of as never, coding as never),
    partsOf: (node) => ({ of: firstChild(node) }),
  },
} satisfies Record<string, KindSyntax>;

/** Every built-in kind, by its name. One that is not listed above takes only options. */
const SYNTAX_BY_KIND: ReadonlyMap<string, KindSyntax> = new Map([
  ...Object.entries(kinds).map(([name, make]) => [name, plain(make as () => unknown)] as const),
  ...Object.entries(STRUCTURED),
]);

const OTHER_NAMES = new Map([
  ['object', 'nested'],
  ['array', 'list'],
  ['float', 'number'],
]);

/** Every name that `schema` and `type` take. */
export function kindNames(): string[] {
  return [...OTHER_NAMES.keys(), ...SYNTAX_BY_KIND.keys()];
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

/** How a built-in kind is written. */
export function findSyntax(name: string): KindSyntax | undefined {
  return SYNTAX_BY_KIND.get(canonicalKindName(name));
}

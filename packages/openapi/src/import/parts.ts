import { StipuleError } from '@stipule/core';
import {
  COUNT,
  FLAG,
  LIST,
  OBJECT,
  type OptionSpec,
  optionSpec,
  TEXT,
} from '@stipule/core/internal';
import { asSchema } from '../json-schema/combine.js';
import { holdsSchemas, isObject, mapSchemas, omitKeywords } from '../json-schema/keywords.js';
import type { JsonSchema, JsonType, Target } from '../json-schema/types.js';
import { baseWithin, findReference, locateRoot } from '../plain/references.js';
import { upgrade } from '../plain/import.js';
import { isShared } from '../plain/shared.js';
import { type Located, MARKS, type DocumentedMarks, type Original } from '../plain/written.js';
import type { Run } from './standard-schema.js';

/** What JSON Schema cannot say of a library's schema. */
export interface Marks extends DocumentedMarks {
  /** The library's checks that a written value must pass. */
  readonly checks?: readonly Run[];
  /** Encodes a value before it is written. */
  readonly encode?: Run;
  /** The library's own output for a value, in which each union has taken its first fit. */
  readonly first?: Run;
  /** The app's own function that reads the input first, and so expects it as it was sent. */
  readonly preprocess?: (value: unknown) => unknown;
  /** Why the schema cannot be imported. */
  readonly refusal?: string;
}

/** The keywords of one schema, in 2020-12, with the values that `Part` has checked. */
export interface Keywords extends JsonSchema {
  minItems?: number;
  maxItems?: number;
  minContains?: number;
  maxContains?: number;
  multipleOf?: number;
  prefixItems?: unknown[];
  patternProperties?: Record<string, unknown>;
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, unknown>;
  [MARKS]?: Marks;
}

/** Every value of `type`. Where text is decoded, the first that fits wins, so strings come last. */
export const TYPES: readonly JsonType[] = [
  'null',
  'boolean',
  'integer',
  'number',
  'object',
  'array',
  'string',
];

const isSchema = (value: unknown): boolean => typeof value === 'boolean' || isObject(value);
const isType = (value: unknown): boolean => TYPES.some((type) => type === value);
const isNames = (value: unknown): boolean =>
  Array.isArray(value) && value.every((name) => typeof name === 'string');

const NUMBER = optionSpec('a number', Number.isFinite);
const SCHEMA = optionSpec('a schema', isSchema);
const SCHEMAS = optionSpec(
  'a list of schemas',
  (value) => Array.isArray(value) && value.length > 0,
);

function alike(spec: OptionSpec, names: string): [string, OptionSpec][] {
  return names.split(' ').map((name) => [name, spec]);
}

/** The keywords that constrain a value by themselves, and what each takes. */
const ASSERTIONS = new Map<string, OptionSpec>([
  ['type', optionSpec(`one or more of ${TYPES.join(', ')}`, (type) => [type].flat().every(isType))],
  ['const', optionSpec('a value', () => true)],
  ['enum', LIST],
  [
    'multipleOf',
    optionSpec('a number above 0', (step) => NUMBER.accepts(step) && Number(step) > 0),
  ],
  ['uniqueItems', FLAG],
  ['prefixItems', SCHEMAS],
  ['required', optionSpec('a list of keys', isNames)],
  [
    'dependentRequired',
    optionSpec('lists of keys', (lists) => isObject(lists) && Object.values(lists).every(isNames)),
  ],
  ...alike(NUMBER, 'minimum maximum exclusiveMinimum exclusiveMaximum'),
  ...alike(COUNT, 'minLength maxLength minItems maxItems minContains maxContains'),
  ...alike(COUNT, 'minProperties maxProperties'),
  ...alike(TEXT, 'pattern format'),
  ...alike(SCHEMA, 'items contains additionalProperties propertyNames not'),
  ...alike(OBJECT, 'properties patternProperties'),
]);

/** The keywords that apply other schemas to the same value. */
const APPLICATORS = new Map<string, OptionSpec>([
  ['$ref', TEXT],
  ['dependentSchemas', OBJECT],
  [MARKS, OBJECT],
  ...alike(SCHEMAS, 'allOf anyOf oneOf'),
  ...alike(SCHEMA, 'if then else'),
]);

const UNSUPPORTED = ['unevaluatedProperties', 'unevaluatedItems', '$dynamicRef', '$recursiveRef'];

/** Draft-07 would ignore these, which their author cannot have meant. */
const AFTER_DRAFT_07 = [
  'prefixItems',
  'dependentRequired',
  'dependentSchemas',
  'minContains',
  'maxContains',
];

/** How many `$ref`s and `allOf`s may lie inside each other for one value. */
const MAX_NESTING = 500;

/** The error for a schema that cannot be imported. */
export function cannotImport(pointer: string, reason: string, cause?: unknown): StipuleError {
  const message = `The schema cannot be imported at ${pointer}: ${reason}`;
  return new StipuleError('STIPULE_OPENAPI_IMPORT', message, cause ? { cause } : undefined);
}

/** The parts that have been read in one dialect. A schema has one, however it is reached. */
export class PartCache {
  readonly #parts = new WeakMap<object, Part>();

  constructor(readonly dialect: Target) {}

  get(schema: unknown): Part | undefined {
    return isSchema(schema) ? this.#parts.get(asSchema(schema)) : undefined;
  }

  read(located: Located, pointer: string): Part {
    const part = this.get(located.schema) ?? new Part(located, pointer, this);
    this.#parts.set(asSchema(located.schema), part);
    return part;
  }
}

/** One cache serves all libraries' schemas, since these have parts in common. */
const ownParts = new PartCache('draft-2020-12');

let partCount = 0;

/** One schema of a document, whose own keywords have been checked. */
export class Part implements Original {
  readonly id = partCount++;
  readonly schema: unknown;
  readonly root: JsonSchema;
  readonly base: string;
  readonly keywords: Keywords;
  /** Whether a keyword of its own constrains the value. */
  readonly asserts: boolean;
  /** Whether it applies other schemas, or a library's functions, to the same value. */
  readonly applies: boolean;
  reference: string | undefined;
  #own: Part | undefined;
  #lists: Map<string, object> | undefined;

  constructor(
    { schema, root, base }: Located,
    readonly pointer: string,
    private readonly cache: PartCache,
    isChecked = false,
  ) {
    if (!isSchema(schema)) throw cannotImport(pointer, 'a schema must be an object or a boolean.');
    this.schema = schema;
    this.root = root;
    this.base = base;
    this.keywords = upgrade(asSchema(schema), cache.dialect);
    const names = Object.keys(this.keywords);
    const { refusal } = this.marks;
    if (refusal) throw cannotImport(pointer, refusal);
    if (!isChecked) for (const name of names) this.#check(name);
    this.asserts = names.some((name) => ASSERTIONS.has(name));
    this.applies = names.some((name) => APPLICATORS.has(name));
  }

  /** The part for a schema that was made here, and not given as JSON Schema. */
  static of(schema: JsonSchema): Part {
    return ownParts.read(locateRoot(schema), '#');
  }

  /** One object for each list of parts, which lives as long as the newest of them. */
  static keyOf(parts: readonly Part[]): object {
    const newest = parts.reduce((a, b) => (a.id > b.id ? a : b));
    if (parts.length === 1) return newest;
    const ids = parts.map(({ id }) => id).join();
    const key = (newest.#lists ??= new Map<string, object>()).get(ids) ?? parts;
    newest.#lists.set(ids, key);
    return key;
  }

  get marks(): Marks {
    return this.keywords[MARKS] ?? {};
  }

  /** This part without the keywords that apply other schemas to the same value. */
  get own(): Part {
    if (!this.applies) return this;
    if (this.#own) return this.#own;
    const schema = omitKeywords(this.keywords, [...APPLICATORS.keys()]);
    const { root, base, pointer, cache } = this;
    return (this.#own = new Part({ schema, root, base }, pointer, cache, true));
  }

  /** The schema under a keyword, or under a key or an index of that keyword. */
  child(keyword: string, key?: string | number): Part {
    const value = this.keywords[keyword];
    // Cast: a keyword that has keys was checked to be an object or a list.
    const schema: unknown = key === undefined ? value : Reflect.get(value as object, key);
    const known = this.cache.get(schema);
    if (known) return known;
    const step = key === undefined ? '' : `/${escapeKey(String(key))}`;
    const located = { schema, root: this.root, base: baseWithin(schema, this.base) };
    return this.cache.read(located, `${this.pointer}/${keyword}${step}`);
  }

  /** The schemas under a keyword that holds a list of them. */
  children(keyword: 'allOf' | 'anyOf' | 'oneOf' | 'prefixItems'): Part[] {
    return this.keywords[keyword]?.map((_, index) => this.child(keyword, index)) ?? [];
  }

  /** The schema of the item at an index, if there is one. */
  itemAt(index: number): Part[] {
    const { prefixItems = [], items } = this.keywords;
    if (index < prefixItems.length) return [this.child('prefixItems', index)];
    return items === undefined ? [] : [this.child('items')];
  }

  /** The schemas that every value of this one must pass too: its `$ref` and its `allOf`. */
  bases(): Part[] {
    const { $ref } = this.keywords;
    if ($ref === undefined) return this.children('allOf');
    const located = findReference($ref, this, []);
    if (located === undefined) {
      throw this.error(
        '$ref',
        `"${$ref}" names no schema here. Nothing is fetched: put the schema under $defs, or give ` +
          'the document that holds it as the option "root".',
      );
    }
    const target = this.cache.read(located, $ref);
    if (!isShared(target.schema)) target.reference ??= $ref;
    return [target, ...this.children('allOf')];
  }

  /** The error for one of this part's keywords. */
  error(keyword: string, reason: string): StipuleError {
    return cannotImport(`${this.pointer}/${keyword}`, reason);
  }

  #check(name: string): void {
    const value = this.keywords[name];
    const spec = ASSERTIONS.get(name) ?? APPLICATORS.get(name);
    if (spec?.accepts(value) === false) {
      throw this.error(name, `"${name}" must be ${spec.expected}.`);
    }
    if (UNSUPPORTED.includes(name) && value !== true) {
      throw this.error(name, `"${name}" is not supported.`);
    }
    const isTooNew = this.cache.dialect === 'draft-07' && AFTER_DRAFT_07.includes(name);
    if (isTooNew && name in asSchema(this.schema)) {
      throw this.error(name, `draft-07 has no "${name}". Give the dialect 'draft-2020-12'.`);
    }
  }
}

/** A key as a step of a JSON pointer. */
export function escapeKey(key: string): string {
  return key.replaceAll('~', '~0').replaceAll('/', '~1');
}

/** The error for a schema that is applied to one value again and again. */
export function endlessLoop(part: Part): StipuleError {
  return cannotImport(part.pointer, 'it refers to itself without entering a property or an item.');
}

/** Some parts, with all that their `$ref`s and `allOf`s add. A value must pass every one. */
export function withBases(parts: readonly Part[]): readonly Part[] {
  if (parts.length === 1 && parts[0]?.bases().length === 0) return parts;
  const found = new Set<Part>();
  const open = new Set<Part>();
  const add = (part: Part): void => {
    if (open.has(part)) throw endlessLoop(part);
    if (found.has(part)) return;
    if (open.size === MAX_NESTING) {
      throw cannotImport(part.pointer, `"$ref" and "allOf" nest over ${MAX_NESTING} deep.`);
    }
    open.add(part);
    part.bases().forEach(add);
    open.delete(part);
    found.add(part);
  };
  parts.forEach(add);
  return [...found];
}

/** Whether a test holds for some part, its bases, or the members of their `anyOf` and `oneOf`. */
export function someMember(
  parts: readonly Part[],
  test: (part: Part) => boolean,
  withItems = false,
): boolean {
  const found = new Set(parts);
  for (const part of found) {
    if (test(part)) return true;
    const inner = withItems ? [...part.children('prefixItems'), ...part.itemAt(Infinity)] : [];
    const members = [...part.bases(), ...part.children('anyOf'), ...part.children('oneOf')];
    for (const member of [...members, ...inner]) found.add(member);
  }
  return false;
}

/** A field is one-way if its own schema is, or a member of that, or its items. */
export function isOneWay(parts: readonly Part[], keyword: 'readOnly' | 'writeOnly'): boolean {
  if (parts.every(({ schema }) => isShared(schema))) return false;
  return someMember(parts, ({ keywords }) => keywords[keyword] === true, true);
}

/** A part, and all the parts that it holds or refers to, except those which `skips` rules out. */
export function partsWithin(root: Part, skips: (schema: JsonSchema) => boolean): Part[] {
  const found = new Set([root]);
  for (const part of found) {
    for (const base of part.bases()) if (!skips(asSchema(base.schema))) found.add(base);
    for (const keyword of Object.keys(part.keywords).filter(holdsSchemas)) {
      mapSchemas(keyword, part.keywords[keyword], (schema, key) => {
        if (!skips(schema)) found.add(part.child(keyword, key));
        return schema;
      });
    }
  }
  return [...found];
}

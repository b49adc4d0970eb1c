import { StipuleError, type Validator } from '@stipule/core';
import {
  COUNT,
  FLAG,
  FUNCTION,
  LIST,
  OBJECT,
  type OptionSpec,
  optionSpec,
  TEXT,
} from '@stipule/core/internal';
import { asSchema } from '../json-schema/combine.js';
import { holdsSchemas, isObject, mapSchemas, omitKeywords } from '../json-schema/keywords.js';
import type { JsonSchema, JsonType, Target } from '../json-schema/types.js';
import { baseWithin, findReference, type Located, locateRoot } from '../plain/references.js';
import { upgrade } from '../plain/import.js';
import { isShared, once } from '../plain/shared.js';
import {
  CHECKS,
  CODEC,
  FIRST,
  NATIVE,
  type Original,
  REFUSED,
  UNDECODED,
} from '../plain/written.js';
import type { Run } from './standard-schema.js';

/** The keywords of one schema, in 2020-12, with the values that `Part` has checked. */
export interface Keywords extends JsonSchema {
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  minLength?: number;
  maxLength?: number;
  minItems?: number;
  maxItems?: number;
  minContains?: number;
  maxContains?: number;
  minProperties?: number;
  maxProperties?: number;
  prefixItems?: unknown[];
  patternProperties?: Record<string, unknown>;
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, unknown>;
  [NATIVE]?: Validator;
  [CODEC]?: Run;
  [FIRST]?: Run;
  [CHECKS]?: Run[];
  [REFUSED]?: string;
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
  ...alike(OBJECT, `properties patternProperties ${NATIVE}`),
]);

/** The keywords that apply other schemas to the same value. */
const APPLICATORS = new Map<string, OptionSpec>([
  ['$ref', TEXT],
  ['dependentSchemas', OBJECT],
  [CHECKS, LIST],
  ...alike(FUNCTION, `${CODEC} ${FIRST}`),
  [UNDECODED, FLAG],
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

const sharedParts = new WeakMap<object, Part>();

/** The parts that have been read from one document. */
export class PartCache extends Map<unknown, Part> {
  constructor(readonly dialect: Target) {
    super();
  }

  /** The part for a schema. An object has one part, however it is reached. */
  read(located: Located, pointer: string): Part {
    const part =
      this.get(located.schema) ??
      once(sharedParts, located.schema, () => new Part(located, pointer, this));
    this.set(located.schema, part);
    return part;
  }
}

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
    if (!isChecked) for (const name of names) this.#check(name);
    this.asserts = names.some((name) => ASSERTIONS.has(name));
    this.applies = names.some((name) => APPLICATORS.has(name));
  }

  /** A part that stands in no document. */
  static of(schema: JsonSchema): Part {
    return new PartCache('draft-2020-12').read(locateRoot(schema), '#');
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
    const known = (isShared(schema) ? sharedParts : this.cache).get(schema as object);
    if (known) return known;
    const step = key === undefined ? '' : `/${escapeKey(String(key))}`;
    const located = { schema, root: this.root, base: baseWithin(schema, this.base) };
    return this.cache.read(located, `${this.pointer}/${keyword}${step}`);
  }

  /** The schemas under a keyword that holds a list of them. */
  children(keyword: 'allOf' | 'anyOf' | 'oneOf'): Part[] {
    return this.keywords[keyword]?.map((_, index) => this.child(keyword, index)) ?? [];
  }

  /** The schema of the item at an index, if there is one. */
  itemAt(index: number): Part[] {
    const { prefixItems = [], items } = this.keywords;
    if (index < prefixItems.length) return [this.child('prefixItems', index)];
    return items === undefined ? [] : [this.child('items')];
  }

  /** All the schemas directly inside this one. */
  parts(): Part[] {
    const found: Part[] = [];
    for (const keyword of Object.keys(this.keywords).filter(holdsSchemas)) {
      mapSchemas(keyword, this.keywords[keyword], (schema, key) => {
        found.push(this.child(keyword, key));
        return schema;
      });
    }
    return found;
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
  error(keyword: string, reason: string, cause?: unknown): StipuleError {
    return cannotImport(`${this.pointer}/${keyword}`, reason, cause);
  }

  #check(name: string): void {
    const value = this.keywords[name];
    if (name === REFUSED) throw cannotImport(this.pointer, String(value));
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
  alsoUnder?: 'items',
): boolean {
  const found = new Set(parts);
  for (const part of found) {
    if (test(part)) return true;
    const inner = alsoUnder && alsoUnder in part.keywords ? [part.child(alsoUnder)] : [];
    const members = [...part.bases(), ...part.children('anyOf'), ...part.children('oneOf')];
    for (const member of [...members, ...inner]) found.add(member);
  }
  return false;
}

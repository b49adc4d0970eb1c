// The schemas of both documents in one dialect and under one root, so that they can be combined.
import { fromJsonSchema } from '../import/from-json-schema.js';
import { asSchema } from '../json-schema/combine.js';
import {
  extensionFor,
  holdsSchemas,
  isObject,
  mapSchemas,
  RULES,
  subschemas,
  valuesOf,
} from '../json-schema/keywords.js';
import { BEYOND_OPENAPI_30 } from '../json-schema/dialects.js';
import type { JsonSchema } from '../json-schema/types.js';
import { upgrade } from '../plain/import.js';
import type { DocumentReader } from '../read-document.js';
import { ValueGenerator } from '../values/generator.js';
import { Shapes } from '../values/shapes.js';

/** The message that a schema describes. `events` is a response of server-sent events. */
export type Use = 'request' | 'response' | 'events';

/** A copy's list of what matters but cannot be checked, in words. Only the same words promise it. */
export const UNCHECKED = 'x-unchecked';

/** A copy's `default`, in a request. Under its own name, the importer would fill it in. */
export const DEFAULT = 'x-default';

const TYPES: readonly unknown[] = 'string number integer boolean object array null'.split(' ');

/** Whether a keyword's setting makes sense. One that does not, such as `maximum: "5"`, is not guessed at. */
function isWellFormed(keyword: string, setting: unknown): boolean {
  if (keyword === 'type') return [setting].flat().every((type) => TYPES.includes(type));
  if (keyword === 'required' || keyword === 'enum') return Array.isArray(setting);
  return typeof setting === 'number' || !/^(min|max|exclusive|multiple)/.test(keyword);
}

/** Keywords that check something without holding a schema. All other such keywords are dropped. */
const ASSERTIONS: ReadonlySet<string> = new Set([
  ...['type', 'enum', 'const', 'format', 'pattern', 'contentEncoding', 'multipleOf', 'required'],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'minLength', 'maxLength'],
  ...['minItems', 'maxItems', 'uniqueItems', 'minContains', 'maxContains', 'dependentRequired'],
  ...['minProperties', 'maxProperties', '$ref', '$dynamicRef', RULES, UNCHECKED],
]);

/** Formats that other keywords spell, or that say how to store or show a value and refuse none. */
const DROPPED_FORMATS: readonly unknown[] = 'byte int32 binary int64 float double password'.split(
  ' ',
);

/** The keyword that a 3.0 document widens to make up for one that it lacks. */
const WIDENED: Readonly<Record<string, string>> = {
  prefixItems: 'items',
  patternProperties: 'additionalProperties',
};

/** Takes back the keywords that Stipule moves into extensions in a 3.0 document. */
function restoreKeywords(node: JsonSchema): void {
  for (const keyword of ['contentSchema', ...BEYOND_OPENAPI_30]) {
    const extension = extensionFor(keyword);
    const rule = `Must satisfy ${extension}.`;
    if (!(extension in node) || (keyword !== 'contentSchema' && !node[RULES]?.includes(rule))) {
      continue;
    }
    for (const restored of [keyword, WIDENED[keyword] ?? []].flat()) {
      node[restored] = node[extensionFor(restored)];
      delete node[extensionFor(restored)];
    }
    node[RULES] &&= node[RULES].filter((sentence) => sentence !== rule);
  }
}

/** Gives each format that has two spellings one of them. */
function unifyFormat(node: JsonSchema): void {
  const { format } = node;
  if (format === 'byte') node.contentEncoding = 'base64';
  if (format === 'int32') {
    node.minimum = Math.max(Number(node.minimum ?? -Infinity), -(2 ** 31));
    node.maximum = Math.min(Number(node.maximum ?? Infinity), 2 ** 31 - 1);
  }
  if (DROPPED_FORMATS.includes(format)) delete node.format;
  const isFile = node.contentMediaType === 'application/octet-stream' && !node.contentEncoding;
  if (format === 'binary' || isFile) {
    Object.assign(node, { type: node.type ?? 'string', format: 'binary' });
  }
}

/** The document of each copy, and a number that all the copies of one written schema share. */
export const SOURCES = new WeakMap<JsonSchema, { document: DocumentReader; origin: number }>();

/** Holds copies of schemas that have only the keywords which check something. */
export class SchemaPool {
  readonly #definitions: Record<string, JsonSchema> = {};
  readonly #waiting: (() => void)[] = [];
  readonly #origins = new Map<unknown, number>();
  readonly #copies = new Map<string, JsonSchema>();
  readonly #equal = new Map<unknown, Map<unknown, boolean | undefined>>();
  readonly #judges = new Map<JsonSchema, ReturnType<typeof fromJsonSchema>>();
  #root = { $defs: this.#definitions };

  /** The copy of one of a document's schemas. */
  read(document: DocumentReader, schema: unknown, use: Use): JsonSchema {
    const copy = this.#copy(document, asSchema(schema), use);
    // References are followed in a loop, so that a long chain of them needs no deep stack.
    for (let next = this.#waiting.pop(); next; next = this.#waiting.pop()) next();
    return copy;
  }

  /** The schema that a copy's `$ref` names. */
  readonly resolve = (reference: string): JsonSchema =>
    asSchema(this.#definitions[reference.slice('#/$defs/'.length)]);

  readonly shapes = new Shapes(this.resolve);
  readonly generator = new ValueGenerator(this.shapes);

  /** The importer's verdict on a value. It throws for a keyword that it cannot check. */
  accepts(copy: JsonSchema, value: unknown): boolean {
    const judge = this.#judges.get(copy) ?? fromJsonSchema(copy, { root: this.#root });
    this.#judges.set(copy, judge);
    return judge.check(value).ok;
  }

  /** Forgets what the importer has made, after it was interrupted. */
  resetJudges(): void {
    this.#judges.clear();
    this.#root = { ...this.#root };
  }

  /** Whether two copies are spelled alike, and so are all the schemas that they refer to. */
  isSame(first: JsonSchema, second: JsonSchema): boolean {
    type Pair = readonly [JsonSchema, JsonSchema, parent?: Pair];
    const record = ([left, right]: Pair, isEqual: boolean | undefined): void => {
      const known = this.#equal.get(left) ?? new Map<unknown, boolean | undefined>();
      this.#equal.set(left, known.set(right, isEqual));
    };
    // Each pair counts as equal from its first visit, which ends cycles. A difference undoes that.
    const assumed: Pair[] = [];
    const pairs: Pair[] = [[first, second]];
    for (const pair of pairs) {
      const [left, right] = pair;
      const known = left === right || this.#equal.get(left)?.get(right);
      if (known) continue;
      if (known === false || outlineOf(left) !== outlineOf(right)) {
        for (const one of assumed) record(one, undefined);
        for (let one: Pair | undefined = pair; one; one = one[2]) record(one, false);
        return false;
      }
      record(pair, true);
      assumed.push(pair);
      const others = this.#childrenOf(right);
      this.#childrenOf(left).forEach((child, at) =>
        pairs.push([child, asSchema(others[at]), pair]),
      );
    }
    return true;
  }

  #childrenOf(copy: JsonSchema): JsonSchema[] {
    return [...subschemas(copy), ...(copy.$ref === undefined ? [] : [this.resolve(copy.$ref)])];
  }

  /** A number for an object of either document. */
  originOf(written: object): number {
    if (!this.#origins.has(written)) this.#origins.set(written, this.#origins.size);
    return Number(this.#origins.get(written));
  }

  #copy(document: DocumentReader, written: JsonSchema, use: Use): JsonSchema {
    const key = this.#nameOf(document, written, use);
    const known = this.#copies.get(key);
    if (known) return known;

    const given = { ...written };
    const isOpenApi30 = /^3(\.0|$)/.test(String(document.root.openapi));
    if (isOpenApi30) restoreKeywords(given);
    const node = upgrade(given, isOpenApi30 ? 'openapi-3.0' : 'draft-2020-12');
    unifyFormat(node);
    nameMembers(node, document);
    dropOneWayFields(node, document, use === 'request' ? 'readOnly' : 'writeOnly');
    let copy: JsonSchema = {};
    const unchecked: string[] = [];
    for (const keyword of Object.keys(node).sort()) {
      const value = node[keyword];
      if (holdsSchemas(keyword)) {
        copy[keyword] = mapSchemas(keyword, value, (child) => this.#copy(document, child, use));
      } else if (ASSERTIONS.has(keyword) && !(keyword === RULES && node[RULES]?.length === 0)) {
        if (isWellFormed(keyword, value)) copy[keyword] = value;
        else unchecked.push(`${keyword}: ${JSON.stringify(value)}`);
      }
    }
    if (use === 'request' && node.default !== undefined) copy[DEFAULT] = node.default;
    if (unchecked.length > 0) copy[UNCHECKED] = unchecked;
    if (typeof node.$ref === 'string') copy.$ref = this.#refer(document, node.$ref, use);
    // The data of an event is text with JSON in it, and a client sees the parsed value.
    if (use === 'events' && copy.contentSchema !== undefined) {
      copy = { allOf: [asSchema(copy.contentSchema)], contentEncoding: 'json' };
    }
    SOURCES.set(copy, { document, origin: this.originOf(written) });
    this.#copies.set(key, copy);
    return copy;
  }

  #refer(document: DocumentReader, reference: string, use: Use): string {
    const target = asSchema(document.target(reference));
    const name = this.#nameOf(document, target, use);
    this.#waiting.push(() => (this.#definitions[name] ??= this.#copy(document, target, use)));
    return `#/$defs/${name}`;
  }

  #nameOf(document: DocumentReader, written: JsonSchema, use: Use): string {
    return `${this.originOf(document)}-${this.originOf(written)}-${use}`;
  }
}

/** A copy's JSON, with a mark in place of each schema that it holds or refers to. */
function outlineOf(copy: JsonSchema): string {
  const outline = Object.entries(copy).map(([keyword, value]) => {
    if (keyword === '$ref') return keyword;
    return [keyword, holdsSchemas(keyword) ? mapSchemas(keyword, value, () => ({})) : value];
  });
  return JSON.stringify(outline);
}

/** Gives each member of a union the tags by which a discriminator, and nothing else, names it. */
function nameMembers(node: JsonSchema, document: DocumentReader): void {
  const { propertyName, mapping } = document.object(node.discriminator);
  if (typeof propertyName !== 'string') return;
  const named = (member: JsonSchema): JsonSchema => {
    const { $ref } = member;
    if (!$ref || valuesOf(document.object(member, 'properties', propertyName))) return member;
    const component = $ref.split('/').at(-1);
    const tags = Object.entries(document.object(mapping))
      .filter(([, target]) => target === $ref || target === component)
      .map(([tag]) => tag);
    const fact = `the discriminator ${propertyName}=${tags.sort().join('|') || component}`;
    return { allOf: [member], [UNCHECKED]: [fact] };
  };
  for (const keyword of ['oneOf', 'anyOf']) {
    if (Array.isArray(node[keyword])) node[keyword] = node[keyword].map(asSchema).map(named);
  }
}

/** Removes the fields that do not travel in a message: those marked `readOnly`, or `writeOnly`. */
function dropOneWayFields(node: JsonSchema, document: DocumentReader, mark: string): void {
  if (!isObject(node.properties)) return;
  const hasMark = (field: unknown): boolean =>
    asSchema(field)[mark] === true || document.object(field)[mark] === true;
  const fields = Object.entries(node.properties);
  const dropped = new Set(
    fields
      .filter(([, field]) => [field, ...(asSchema(field).allOf ?? [])].some(hasMark))
      .map(([name]) => name),
  );
  if (dropped.size === 0) return;
  node.properties = Object.fromEntries(fields.filter(([name]) => !dropped.has(name)));
  if (Array.isArray(node.required)) {
    node.required = node.required.filter((key) => !dropped.has(key));
  }
}

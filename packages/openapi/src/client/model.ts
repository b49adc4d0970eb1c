// What a client needs to know of a JSON Schema, in one form for every version of OpenAPI. A keyword
// that no type can express is left out, so a model never takes fewer values than its schema.
import { extensionFor, isObject, listOf, VALUE_TYPE } from '../json-schema/keywords.js';
import type { DocumentObject, DocumentReader } from '../read-document.js';

/** A property of an object. */
export interface Field {
  readonly name: string;
  readonly model: Model;
  readonly isRequired: boolean;
  /** Where its description is. */
  readonly source: DocumentObject;
  readonly only?: 'readOnly' | 'writeOnly' | undefined;
}

export interface ObjectModel {
  readonly kind: 'object';
  readonly fields: readonly Field[];
  readonly patterns: readonly (readonly [pattern: string, Model])[];
  /** Undefined if the schema says nothing of other keys. */
  readonly rest?: Model | undefined;
}

/** `source` is the schema, for its limits. `content` is the JSON that a string holds. */
export type Model =
  | { readonly kind: 'unknown' | 'null' | 'boolean' | 'binary' | 'date' | 'bigint' | 'bytes' }
  | { readonly kind: 'number' | 'integer'; readonly source: DocumentObject }
  | { readonly kind: 'string'; readonly source?: DocumentObject; readonly content?: Model }
  | { readonly kind: 'literal'; readonly value: string | number | boolean | bigint }
  | {
      readonly kind: 'array';
      readonly prefix: Model[];
      readonly min: number;
      readonly rest: Model;
      readonly source?: DocumentObject;
    }
  | ObjectModel
  /** In an ordered union, a server gives a text to the first member that can read it. */
  | { readonly kind: 'union'; readonly members: readonly Model[]; readonly isOrdered: boolean }
  | { readonly kind: 'all'; readonly members: readonly Model[] }
  | { readonly kind: 'ref'; readonly ref: string };

export const UNKNOWN: Model = { kind: 'unknown' };
export const STRING: Model = { kind: 'string' };
const NULL: Model = { kind: 'null' };
const NEVER: Model = { kind: 'union', members: [], isOrdered: false };
const MARKED = new Map<unknown, Model>(
  (['date', 'bigint', 'bytes'] as const).map((kind) => [kind, { kind }]),
);

const OBJECT_KEYWORDS = ['properties', 'required', 'additionalProperties', 'patternProperties'];

export function isNever(model: Model): boolean {
  return model.kind === 'union' && model.members.length === 0;
}

/** Whether JSON has no type for the value. */
export function isMarked(model: Model): boolean {
  return MARKED.has(model.kind) || (model.kind === 'literal' && typeof model.value === 'bigint');
}

export function unionOf(models: readonly Model[], isOrdered = false): Model {
  const members = [
    ...new Set(models.flatMap((each) => (each.kind === 'union' ? each.members : each))),
  ];
  if (members.includes(UNKNOWN)) return UNKNOWN;
  isOrdered ||= models.some((each) => each.kind === 'union' && each.isOrdered);
  return members.length === 1 ? members[0]! : { kind: 'union', members, isOrdered };
}

function allOf(models: readonly Model[]): Model {
  const members = models.filter((each) => each !== UNKNOWN);
  if (members.some(isNever)) return NEVER;
  return members.length > 1 ? { kind: 'all', members } : (members[0] ?? UNKNOWN);
}

/** A keyword, or the extension in which a 3.0 document of Stipule's keeps its exact form. */
export function exact(schema: DocumentObject, keyword: string): unknown {
  return schema[extensionFor(keyword)] ?? schema[keyword];
}

export function usablePattern(pattern: unknown): string | undefined {
  try {
    return typeof pattern === 'string' && new RegExp(pattern, 'u') ? pattern : undefined;
  } catch {
    // Written for another language's engine.
    return undefined;
  }
}

function literalOf(value: unknown, mark: unknown): Model {
  if (value === null) return NULL;
  if (mark === 'bigint' && typeof value === 'string' && /^-?\d+$/.test(value)) {
    return { kind: 'literal', value: BigInt(value) };
  }
  const isScalar =
    typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  return MARKED.get(mark) ?? (isScalar ? { kind: 'literal', value } : UNKNOWN);
}

/** Reads the schemas of one document. */
export class Models {
  readonly #reader: DocumentReader;
  readonly #read = new Map<unknown, Model>();
  readonly #defined = new Map<string, Model>();

  constructor(reader: DocumentReader) {
    this.#reader = reader;
  }

  readonly read = (schema: unknown): Model => {
    if (!isObject(schema)) return schema === false ? NEVER : UNKNOWN;
    let model = this.#read.get(schema);
    if (model === undefined) this.#read.set(schema, (model = this.#readSchema(schema)));
    return model;
  };

  /**
   * The model that a reference names. A base that lists its heirs in `oneOf`, while they extend it
   * with `allOf`, is defined by itself. TypeScript refuses that, so such a circle is unrolled once.
   */
  define(ref: string): Model {
    const open = new Set([ref]);
    const target = (name: string): Model => this.read(this.#reader.target(name));
    const unroll = (model: Model): Model => {
      if (model.kind === 'union') return unionOf(model.members.map(unroll), model.isOrdered);
      if (model.kind === 'all') return allOf(model.members.map(unroll));
      if (model.kind !== 'ref') return model;
      if (open.has(model.ref)) return UNKNOWN;
      const leadsBack = flatten(model, target).some(
        (each) => each.kind === 'ref' && each.ref === ref,
      );
      if (!leadsBack) return model;
      open.add(model.ref);
      return unroll(target(model.ref));
    };
    let model = this.#defined.get(ref);
    if (model === undefined) this.#defined.set(ref, (model = unroll(target(ref))));
    return model;
  }

  /** The models that describe the value itself, through unions, intersections and references. */
  variants(model: Model): Model[] {
    return flatten(model, (ref) => this.define(ref)).filter(
      ({ kind }) => kind !== 'union' && kind !== 'all' && kind !== 'ref',
    );
  }

  /** Whether some variant is of one of these kinds. */
  mayBe(model: Model, ...kinds: Model['kind'][]): boolean {
    return this.variants(model).some(({ kind }) => kinds.includes(kind));
  }

  /** Makes a function that tells whether a model, or one inside it, passes a test. */
  search(test: (model: Model) => boolean): (model: Model) => boolean {
    const known = new Map<Model, boolean>();
    return (start) => {
      const parents = new Map<Model, Model | undefined>([[start, undefined]]);
      for (const model of parents.keys()) {
        if (known.get(model) === false) continue;
        if (known.get(model) ?? test(model)) {
          for (let at: Model | undefined = model; at; at = parents.get(at)) known.set(at, true);
          return true;
        }
        for (const part of this.#partsOf(model)) if (!parents.has(part)) parents.set(part, model);
      }
      for (const model of parents.keys()) known.set(model, false);
      return false;
    };
  }

  #partsOf(model: Model): readonly Model[] {
    if (model.kind === 'ref') return [this.define(model.ref)];
    if (model.kind === 'array') return [...model.prefix, model.rest];
    if (model.kind !== 'object') return 'members' in model ? model.members : [];
    const named = model.fields.map((field) => field.model);
    return [...named, ...model.patterns.map(([, part]) => part), model.rest ?? NEVER];
  }

  #readSchema(schema: DocumentObject): Model {
    if (isObject(schema.not) && Object.keys(schema.not).length === 0) return NEVER;
    const mark = schema[VALUE_TYPE];
    const values = 'const' in schema ? [schema.const] : schema.enum;
    const types = [schema.type ?? []].flat();
    const isNullable = schema.nullable === true || (!values && types.includes('null'));
    // In 3.0, null alone is a nullable object that is not an object.
    const excluded =
      isObject(schema.not) && Object.keys(schema.not).length === 1 && schema.not.type;

    let model = MARKED.get(mark);
    if (Array.isArray(values)) model = unionOf(values.map((value) => literalOf(value, mark)));
    if (model === undefined || model === UNKNOWN) {
      const present = types.filter((type) => type !== 'null' && type !== excluded);
      const composed = this.#readComposition(schema);
      model = allOf([
        composed,
        this.#readTypes(schema, types.length > 0 ? present : undefined, composed),
      ]);
    }
    return isNullable ? unionOf([model, NULL]) : model;
  }

  #readComposition(schema: DocumentObject): Model {
    const { $ref, anyOf, oneOf } = schema;
    const branches = [exact(schema, 'then'), exact(schema, 'else')];
    return allOf([
      typeof $ref === 'string' ? { kind: 'ref', ref: $ref } : UNKNOWN,
      ...listOf(schema.allOf).map(this.read),
      Array.isArray(anyOf) ? unionOf(anyOf.map(this.read), true) : UNKNOWN,
      Array.isArray(oneOf) ? unionOf(oneOf.map(this.read)) : UNKNOWN,
      'if' in schema ? unionOf(branches.map(this.read)) : UNKNOWN,
    ]);
  }

  #readTypes(schema: DocumentObject, types: unknown[] | undefined, composed: Model): Model {
    const hasKeys = OBJECT_KEYWORDS.some((keyword) => keyword in schema);
    const hasItems = 'items' in schema || 'prefixItems' in schema;
    if (types === undefined) {
      // Authors leave out a type that the other keywords imply.
      if (hasKeys || hasItems) return this.#readType(schema, hasKeys ? 'object' : 'array');
      return this.#readString(schema).kind === 'binary' ? { kind: 'binary' } : UNKNOWN;
    }
    // Beside a composition, a bare `type: object` only repeats what the members say.
    const isBare =
      types.length === 1 && (types[0] === 'object' ? !hasKeys : types[0] === 'array' && !hasItems);
    if (isBare && composed !== UNKNOWN) return UNKNOWN;
    return unionOf(types.map((type) => this.#readType(schema, type)));
  }

  #readType(schema: DocumentObject, type: unknown): Model {
    if (type === 'boolean') return { kind: type };
    if (type === 'number' || type === 'integer') return { kind: type, source: schema };
    if (type === 'string') return this.#readString(schema);
    if (type === 'object') return this.#readObject(schema);
    if (type !== 'array') return UNKNOWN;
    const prefix = listOf(exact(schema, 'prefixItems')).map(this.read);
    const isClosed = prefix.length > 0 && Number(schema.maxItems) <= prefix.length;
    const rest = isClosed ? NEVER : this.read(exact(schema, 'items'));
    return { kind: 'array', prefix, min: Number(schema.minItems) || 0, rest, source: schema };
  }

  #readString(schema: DocumentObject): Model {
    const mediaType = exact(schema, 'contentMediaType');
    const isRaw = typeof mediaType === 'string' && !('contentEncoding' in schema);
    if (schema.format === 'binary' || (isRaw && !/^text\/|json|xml/.test(mediaType))) {
      return { kind: 'binary' };
    }
    if (isRaw && mediaType.endsWith('json')) {
      return { kind: 'string', content: this.read(exact(schema, 'contentSchema')) };
    }
    return { kind: 'string', source: schema };
  }

  #readObject(schema: DocumentObject): Model {
    const properties = isObject(schema.properties) ? schema.properties : {};
    const others = exact(schema, 'additionalProperties');
    const patterned = exact(schema, 'patternProperties');
    const patterns = Object.entries(isObject(patterned) ? patterned : {});
    // A record whose keys are listed is an object with those keys.
    const keys = listOf(this.#reader.object(exact(schema, 'propertyNames')).enum);
    const required = new Set(listOf(schema.required).map(String));
    const names = new Set([...Object.keys(properties), ...keys.map(String), ...required]);
    const fields = [...names].map((name): Field => {
      const given = Object.hasOwn(properties, name)
        ? properties[name]
        : patterns.length > 0 || others;
      const source = isObject(given) ? given : {};
      const layers = [
        source,
        ...[source, ...listOf(source.allOf)].map((each) => this.#reader.object(each)),
      ];
      const only = (['readOnly', 'writeOnly'] as const).find((flag) =>
        layers.some((layer) => layer[flag] === true),
      );
      return { name, model: this.read(given), isRequired: required.has(name), source, only };
    });
    return {
      kind: 'object',
      fields,
      patterns: patterns.map(([pattern, part]) => [usablePattern(pattern) ?? '', this.read(part)]),
      rest: others === undefined || keys.length > 0 ? undefined : this.read(others),
    };
  }
}

/** A model, and all that it is a union of, an intersection of, or a reference to, in their order. */
function flatten(start: Model, follow: (ref: string) => Model): Model[] {
  const found = new Set<Model>();
  for (const waiting = [start]; waiting.length > 0;) {
    const model = waiting.pop()!;
    if (found.has(model)) continue;
    found.add(model);
    if (model.kind === 'ref') waiting.push(follow(model.ref));
    else if ('members' in model) waiting.push(...model.members.toReversed());
  }
  return [...found];
}

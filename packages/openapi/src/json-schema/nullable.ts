import { both, ofTypes } from './combine.js';
import { evaluate } from './evaluate.js';
import { ANNOTATIONS, omitKeywords, typesOf, valuesOf } from './keywords.js';
import type { Registry } from './registry.js';
import type { JsonSchema } from './types.js';

// OpenAPI 3.0 has no type for null: `nullable` only widens the `type` beside it. The usual way
// round that, a member with `enum: [null]`, makes client generators write broken code.

/** Gives what stands for a reference that also accepts null, from a copy of its target that does. */
export type WriteCopy = (reference: string, copy: JsonSchema) => JsonSchema;

/** How far to search through unions, intersections and references for a `type`. */
const MAX_DEPTH = 4;

function isNull(schema: JsonSchema): boolean {
  const values = valuesOf(schema);
  const hasOnlyNull = schema.type === 'null' || (values?.length === 1 && values[0] === null);
  return hasOnlyNull && evaluate(schema, null) !== false;
}

/** Moves null from a member of `anyOf` into the `type` of another. */
export class NullFolder {
  readonly #registry: Registry;
  readonly #writeCopy: WriteCopy;

  constructor(registry: Registry, writeCopy: WriteCopy) {
    this.#registry = registry;
    this.#writeCopy = writeCopy;
  }

  /** A node that accepts the same values, with no subschema that is null alone. */
  fold(schema: JsonSchema): JsonSchema {
    if (isNull(schema)) {
      const nullAlone: JsonSchema = { type: ['object', 'null'], not: { type: 'object' } };
      return both(nullAlone, omitKeywords(schema, ['type', 'const', 'enum']));
    }
    if (!schema.anyOf?.some(isNull)) return schema;
    const members = this.#widenOne(
      schema.anyOf.filter((member) => !isNull(member)),
      0,
    );
    const [only, ...others] = members ?? [];
    if (only === undefined) return schema;
    if (others.length > 0) return { ...schema, anyOf: members };
    const outer = omitKeywords(schema, ['anyOf']);
    const overridden = Object.keys(outer).filter((keyword) => ANNOTATIONS.has(keyword));
    return both(omitKeywords(only, overridden), outer);
  }

  /** The members with null added to one of them. A reference is the last choice, to keep its name. */
  #widenOne(members: readonly JsonSchema[], depth: number): JsonSchema[] | undefined {
    const inPlace = members.filter((member) => member.$ref === undefined);
    for (const member of [...inPlace, ...members.filter((each) => each.$ref !== undefined)]) {
      const widened = this.#widen(member, depth);
      if (widened) return members.map((each) => (each === member ? widened : each));
    }
    return undefined;
  }

  /** The schema that also accepts null, if its own keywords can express that. */
  #widen(schema: JsonSchema, depth: number): JsonSchema | undefined {
    if (this.#acceptsNull(schema)) return schema;
    if (depth > MAX_DEPTH) return undefined;
    const { $ref, ...own } = schema;
    if ($ref !== undefined) {
      const copy = this.#widen(this.#registry.get($ref).read(), depth + 1);
      return copy && this.#acceptsNull(own)
        ? { ...this.#writeCopy($ref, copy), ...own }
        : undefined;
    }
    if (own.oneOf && own.discriminator && !own.anyOf) {
      // Null has no tag. The tags keep the members apart, so `anyOf` means the same.
      const untagged = omitKeywords(own, ['oneOf', 'discriminator']);
      return this.#widen({ ...untagged, anyOf: own.oneOf }, depth);
    }
    const [types, values] = [typesOf(own), valuesOf(own)];
    const widened = omitKeywords(own, ['const']);
    if (types) widened.type = ofTypes([...types, 'null']).type;
    if (values) widened.enum = [...values, null];
    if (own.anyOf) widened.anyOf = this.#widenOne(own.anyOf, depth + 1) ?? own.anyOf;
    if (own.allOf) widened.allOf = own.allOf.map((each) => this.#widen(each, depth + 1) ?? each);
    return this.#acceptsNull(widened) ? widened : undefined;
  }

  #acceptsNull(schema: JsonSchema): boolean {
    const extensions = Object.keys(schema).filter((key) => key.startsWith('x-'));
    return evaluate(omitKeywords(schema, extensions), null, this.#registry.read) === true;
  }
}

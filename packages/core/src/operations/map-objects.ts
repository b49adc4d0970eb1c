import { StipuleError } from '../errors/stipule-error.js';
import { lazy } from '../kinds/complex/lazy.js';
import { toFields } from '../kinds/complex/nested.js';
import { record } from '../kinds/complex/record.js';
import { union } from '../kinds/complex/union.js';
import { allOf } from '../kinds/logic/all-of.js';
import { type Branches, conditional } from '../kinds/logic/conditional.js';
import { type SchemaNode, isNode, memoizeByNode } from '../schema/node.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema } from '../types/validator.js';
import { CompiledSchema, toValidator } from '../validator/validator.js';

/** The fields of an object, in order. */
export type FieldEntries = readonly (readonly [key: string, field: SchemaNode])[];

/** How the objects in a schema are changed. */
export interface ObjectChange {
  /** The function that the user called, for messages. */
  readonly owner: string;
  readonly fields: (fields: FieldEntries) => FieldEntries;
  /** Changes the schemas of `patterns`, and the members of an `allOf` that are not `nested`. */
  readonly inside?: (node: SchemaNode) => SchemaNode;
  /** Also go into `conditional` and the values of records, and keep whatever holds no object. */
  readonly isInner?: boolean;
}

/**
 * Options that hold values of the original object. They may not fit the new fields, so they are
 * dropped.
 */
const VALUE_OPTIONS = ['default', 'allow', 'deny'];
/** Options that describe the original object, and are dropped too. */
const DESCRIPTIONS = ['title', 'detail', 'meta'];

/** The name of a built-in kind. A user's kind may have the same name, and gets none here. */
function builtInName({ kind }: SchemaNode): string | undefined {
  return kind.userDefined ? undefined : kind.name;
}

type ObjectNode = SchemaNode<
  unknown,
  { stripKeys?: readonly string[]; patterns?: readonly (readonly [RegExp, SchemaNode])[] }
>;

/** The keys that the object once had as fields, and that the new shape lacks. */
function stripKeys(node: ObjectNode, shape: object): readonly string[] | undefined {
  const known = [...(node.options.stripKeys ?? []), ...(node.kind.fields?.(node).keys() ?? [])];
  const removed = known.filter((key) => !Object.hasOwn(shape, key));
  return removed.length > 0 ? Object.freeze(removed) : undefined;
}

/** Whether a member of an `allOf` is an object with fields, or may lead to one. */
function hasFields(node: SchemaNode): boolean {
  return ['nested', 'union', 'lazy', 'allOf'].includes(builtInName(node) ?? '');
}

function partsOf(node: SchemaNode): SchemaNode[] {
  return (node.kind.children?.(node) ?? []).map(({ value }) => value).filter(isNode);
}

/**
 * A function that copies a schema with other fields in its object, or in each object of its union.
 * It makes one copy of each schema, so a recursive schema gives a recursive copy.
 */
export function objectMapper(change: ObjectChange): (node: SchemaNode) => SchemaNode {
  const dropped = change.isInner ? VALUE_OPTIONS : [...VALUE_OPTIONS, ...DESCRIPTIONS];
  const { inside } = change;
  const copy = (node: SchemaNode, structure: unknown, changed?: object): SchemaNode =>
    new CompiledSchema(
      node.kind,
      structure,
      Object.fromEntries(
        Object.entries({ ...node.options, ...changed }).filter(
          ([name, setting]) => setting !== undefined && !dropped.includes(name),
        ),
      ),
    );
  const copyLike = (node: SchemaNode, model: AnySchema): SchemaNode =>
    copy(node, toNode(model, change.owner).structure);

  function mapPatterns({ options: { patterns } }: ObjectNode): object | undefined {
    if (!patterns || !inside) return undefined;
    return {
      patterns: Object.freeze(patterns.map(([key, value]) => Object.freeze([key, inside(value)]))),
    };
  }

  /** The test stays whole: with optional fields, every object would pass it. */
  function mapBranches(node: SchemaNode): SchemaNode {
    const names = (node.kind.children?.(node) ?? []).map(({ key }) => key);
    const make = (parts: AnySchema[]): AnySchema =>
      // Cast: these are the parts of a conditional, under their names.
      conditional(Object.fromEntries(parts.map((part, at) => [names[at], part])) as Branches);
    return mapParts(node, make, (part, at) => (names[at] === 'if' ? part : mapMember(part)));
  }

  function mapParts(
    node: SchemaNode,
    make: (parts: AnySchema[]) => AnySchema,
    mapPart: (part: SchemaNode, index: number) => SchemaNode = mapMember,
  ): SchemaNode {
    const parts = partsOf(node);
    const mapped = parts.map(mapPart);
    if (change.isInner && mapped.every((part, index) => part === parts[index])) return node;
    return copyLike(node, make(mapped.map(toValidator)));
  }

  function mapMember(node: SchemaNode): SchemaNode {
    return builtInName(node) === 'nil' || builtInName(node) === 'never' ? node : map(node);
  }

  const map = memoizeByNode((node: SchemaNode): SchemaNode => {
    const fields = node.kind.fields?.(node);
    // An object literal puts the keys in the order that `JSON.stringify` writes them.
    if (fields) {
      const shape = Object.fromEntries(change.fields([...fields]));
      return copy(node, toFields(shape, 'nested'), {
        ...mapPatterns(node),
        stripKeys: stripKeys(node, shape),
      });
    }
    const name = builtInName(node);
    if (name === 'union') return mapParts(node, union);
    if (name === 'lazy') {
      const getTarget = (): AnySchema => toValidator(mapMember(partsOf(node)[0] ?? node));
      return copyLike(node, lazy(getTarget));
    }
    if (name === 'allOf' && inside) {
      if (!change.isInner && !partsOf(node).some(hasFields)) throw notAnObject(change.owner, node);
      return mapParts(node, allOf, (part) => (hasFields(part) ? map(part) : inside(part)));
    }
    if (!change.isInner) throw notAnObject(change.owner, node);
    if (name === 'conditional') return mapBranches(node);
    // Cast: a record has exactly these two parts.
    if (name === 'record') {
      return mapParts(node, (parts) => record(...(parts as [AnySchema, AnySchema])));
    }
    return node;
  });
  return map;
}

/**
 * The keys of an object or of a union's objects; `undefined` if a `lazy` hides some until later.
 */
export function knownKeys(node: SchemaNode): string[] | undefined {
  if (node.kind.recurs) return undefined;
  const fields = node.kind.fields?.(node);
  if (fields) return [...fields.keys()];
  const keys = (node.kind.members?.(node) ?? []).map(knownKeys);
  return keys.every((some) => some !== undefined) ? [...new Set(keys.flat())] : undefined;
}

function notAnObject(owner: string, { kind }: SchemaNode): StipuleError {
  return new StipuleError(
    'STIPULE_INVALID_ARGUMENT',
    `${owner}() takes a nested() schema, but got ${kind.name}(). A union of nested() schemas works too.`,
  );
}

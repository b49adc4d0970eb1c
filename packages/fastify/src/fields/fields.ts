import type { Validator } from '@stipule/core';
import {
  getOpenAPI,
  resolveStyle,
  takesBrackets,
  type ResolvedStyle,
  type StyleLocation,
} from '@stipule/openapi';
import { ValueShape } from './value-shape.js';

/** Where named texts come from. Each location writes lists and objects in its own way. */
export type Location = 'params' | 'querystring' | 'headers' | 'cookies' | 'form' | 'multipart';

/** How one field is written. */
export interface Field {
  readonly shape: ValueShape;
  /** What stands between its items, if its style joins them. */
  readonly delimiter?: string;
  /** Whether an object's items are `key=value`, rather than keys and values in turn. */
  readonly hasAssignments?: boolean;
  /** Whether it is an object whose keys stand beside the other fields. */
  readonly isSpread?: boolean;
}

/** The fields of one part of a request. */
export interface FieldPlan {
  readonly location: Location;
  /** Whether names such as `filter[name]` and `tags[]` have a meaning here. */
  readonly takesBrackets: boolean;
  readonly shape: ValueShape;
  /** Whether every field belongs to one and the same object schema. */
  readonly isOneObject: boolean;
  readonly named: ReadonlyMap<string, Field>;
  /** Stands for every other name, in a record or under `patterns`. */
  readonly unnamed: Field | undefined;
  readonly spread: readonly (readonly [name: string, shape: ValueShape])[];
}

const STYLE_LOCATIONS: Record<Location, StyleLocation> = {
  params: 'path',
  querystring: 'query',
  headers: 'header',
  cookies: 'cookie',
  form: 'form',
  multipart: 'multipart',
};

const DELIMITERS = { form: ',', simple: ',', spaceDelimited: ' ', pipeDelimited: '|' };

const containerFields = new WeakMap<ValueShape, Partial<Record<Location, Field>>>();

/** Works out from a part's schema how to read each of its fields. */
export function fieldsOf(schema: Validator, location: Location): FieldPlan {
  return fieldsIn(ValueShape.of(schema), location);
}

/** `fieldsOf` for a shape. */
export function fieldsIn(shape: ValueShape, location: Location): FieldPlan {
  const named = new Map<string, Field>();
  const spread: [string, ValueShape][] = [];
  for (const [name, child] of shape.named) {
    const field = toField(child, location);
    named.set(name, field);
    if (field.isSpread) spread.push([name, child]);
  }
  return {
    location,
    takesBrackets: takesBrackets(STYLE_LOCATIONS[location]),
    shape,
    isOneObject: shape.concrete.length === 1,
    named,
    unnamed: shape.unnamed && toField(shape.unnamed, location),
    spread,
  };
}

/** The field that reads a name: its own, that of a spread object, or that for all other names. */
export function fieldFor(name: string, { named, spread, unnamed }: FieldPlan): Field | undefined {
  const own = named.get(name);
  if (own !== undefined) return own;
  for (const [, object] of spread) {
    const shape = object.field(name);
    if (shape !== undefined) return { shape };
  }
  return unnamed;
}

/** How a value is written in a location, as the document says too. */
export function styleOf(shape: ValueShape, location: Location): ResolvedStyle {
  const children = [...shape.named.values(), shape.unnamed, ...shape.items];
  return resolveStyle(STYLE_LOCATIONS[location], {
    declared: [...shape.schemas, ...shape.concrete].map(getOpenAPI),
    isObject: shape.isObject,
    isList: shape.isList,
    isNested: children.some((child) => child?.isContainer),
  });
}

/** How a value of this shape is written as a field. Requests ask too, so styles are resolved once. */
export function toField(shape: ValueShape, location: Location): Field {
  if (!shape.isContainer) return { shape };
  const known = containerFields.get(shape) ?? {};
  containerFields.set(shape, known);
  return (known[location] ??= toContainerField(shape, location));
}

function toContainerField(shape: ValueShape, location: Location): Field {
  const { style, explode, isDeclared } = styleOf(shape, location);
  if (!isDeclared || style === 'deepObject') return { shape };
  // Core splits the lists of paths and headers itself.
  const isJoined = style === 'simple' ? shape.isObject : !explode;
  return {
    shape,
    delimiter: isJoined ? DELIMITERS[style] : undefined,
    hasAssignments: explode,
    isSpread: shape.isObject && style === 'form' && explode,
  };
}

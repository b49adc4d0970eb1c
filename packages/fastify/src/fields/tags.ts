/* Which members of a union a request's object can be meant for, going by its tags. */
import { reflection, type Validator } from '@stipule/core';
import { ValueShape } from './value-shape.js';
import type { Values } from './values.js';

/** A field that takes only constants of one type, such as the tag of a union's member. */
type Tag = readonly [name: string, constants: ReadonlySet<unknown>, type: string];

/** One of the object schemas that a value may meet. */
interface Candidate {
  readonly schema: Validator;
  readonly tags: readonly Tag[];
}

const candidatesByShape = new WeakMap<ValueShape, readonly Candidate[]>();

/** The schemas that may accept an object: all but those whose tag it does not have. */
export function objectsFor(object: Values, shape: ValueShape): ValueShape | undefined {
  if (!shape.isList && shape.concrete.length === 1) return shape;
  const candidates = candidatesByShape.get(shape) ?? candidatesOf(shape);
  candidatesByShape.set(shape, candidates);
  const fits = ([name, constants, type]: Tag): boolean =>
    typeof object[name] !== type || constants.has(object[name]);
  const fitting = candidates.filter(({ tags }) => tags.every(fits));
  return ValueShape.ofAny(fitting.map(({ schema }) => schema));
}

/** Only the tags that every candidate has are used, so a client can cause few cached subsets. */
function candidatesOf(shape: ValueShape): Candidate[] {
  // In text, a lone object is a list of one.
  const all = [...shape.concrete, ...(shape.item(0)?.concrete ?? [])]
    .filter((schema) => reflection.getLayout(schema) === 'object')
    .map((schema) => ({ schema, tags: reflection.getFields(schema).flatMap(toTag) }));
  const shared = all[0]?.tags
    .map(([name]) => name)
    .filter((name) => all.every(({ tags }) => tags.some(([other]) => other === name)));
  return all.map(({ schema, tags }) => ({
    schema,
    tags: tags.filter(([name]) => shared?.includes(name)),
  }));
}

function toTag([name, field]: reflection.NamedField): Tag[] {
  const constants = reflection.getConstants(field) ?? [];
  const type = typeof constants[0];
  if (constants.length === 0 || constants.some((one) => typeof one !== type)) return [];
  // Empty text may count as absent, and `null` as null.
  return [[name, new Set([...constants, '', 'null']), type]];
}

import { reflection, type Validator } from '@stipule/core';
import { ValueShape } from './value-shape.js';
import { isValues, type Values } from './values.js';

/** One member of an object or a list in a request, with the schemas that describe it. */
export interface Member<State> {
  readonly holder: Values;
  readonly key: string;
  readonly shape: ValueShape;
  /** What the visit of the holder returned. */
  readonly state: State;
}

/** A field that takes only constants of one type, such as the tag of a union's member. */
type Tag = readonly [name: string, constants: ReadonlySet<unknown>, type: string];

/** One of the object schemas that a value may meet. */
interface Candidate {
  readonly schema: Validator;
  readonly tags: readonly Tag[];
}

const candidatesByShape = new WeakMap<ValueShape, readonly Candidate[]>();

/** Visits each member of a value that a schema describes, holders first and without recursion. */
export function walkInput<State>(
  root: unknown,
  rootShape: ValueShape,
  rootState: State,
  visit: (member: Member<State>) => State,
): void {
  const waiting = [{ value: root, shape: rootShape, state: rootState }];
  // A parser or a hook of the app's may have made a circular value.
  const seen = new Set<unknown>();
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const { value } = next;
    const isList = Array.isArray(value);
    if ((!isList && !isValues(value)) || seen.has(value)) continue;
    seen.add(value);
    // Cast: a list can be read by its keys too.
    const holder = value as Values;
    const described = isList ? next.shape : objectsFor(holder, next.shape);
    for (const key of Object.keys(holder)) {
      const shape = isList ? described?.item(Number(key)) : described?.field(key);
      if (shape === undefined) continue;
      const state = visit({ holder, key, shape, state: next.state });
      if (shape.isContainer) waiting.push({ value: holder[key], shape, state });
    }
  }
}

/** The schemas that may accept an object: all but those whose tag it does not have. */
function objectsFor(object: Values, shape: ValueShape): ValueShape | undefined {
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

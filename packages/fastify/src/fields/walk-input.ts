import { objectsFor } from './tags.js';
import type { ValueShape } from './value-shape.js';
import { isValues, type Values } from './values.js';

/** One member of an object or a list in a request, with the schemas that describe it. */
export interface Member<State> {
  readonly holder: Values;
  readonly key: string;
  readonly shape: ValueShape;
  /** What the visit of the holder returned. */
  readonly state: State;
}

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

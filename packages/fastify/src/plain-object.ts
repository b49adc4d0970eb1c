import { isPlainObject } from '@stipule/core/internal';

export { isPlainObject };

/** The value itself, or the first inside its plain objects and arrays, that matches. */
export function findInside(root: unknown, matches: (value: unknown) => boolean): unknown {
  if (!isPlainObject(root) && !Array.isArray(root)) return matches(root) ? root : undefined;
  const reached = new Set<unknown>([root]);
  for (const value of reached) {
    if (matches(value)) return value;
    if (!isPlainObject(value) && !Array.isArray(value)) continue;
    for (const child of Object.values(value)) reached.add(child);
  }
  return undefined;
}

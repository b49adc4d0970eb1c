/** Values by name: a text or a file, a list of them, or such a record. */
export type Values = Record<string, unknown>;

/** A record in which `__proto__` is a key like any other. */
export function createValues(): Values {
  // Cast: `Object.create` is declared to give `any`.
  return Object.create(null) as Values;
}

/** Stores a value under a name; a name that comes again makes a list. */
export function addValue(values: Values, name: string, value: unknown): void {
  const existing = values[name];
  if (existing === undefined) values[name] = value;
  else if (Array.isArray(existing)) existing.push(value);
  else values[name] = [existing, value];
}

/** Whether a value is an object of named values, and not a list, a file or the like. */
export function isValues(value: unknown): value is Values {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Object]';
}

/** The values of a name that may have come once, or several times. */
export function toList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [value];
}

import { mayOmit } from '../../analysis/presence.js';
import { type Code, join, js, quote } from '../../compiler/code.js';
import type { Step } from '../../compiler/step.js';
import { startsWithDigit, writeProperty } from '../../values/objects.js';
import type { Fields, NestedNode } from './nested-keys.js';

/** Each combination of absent keys gets its own object literal, up to this many optional keys. */
const MOST_OPTIONAL_KEYS_IN_CASES = 2;
const MOST_KEYS_IN_CASES = 32;
/** V8 makes a slow hash table of a literal with 128 keys, and is slow to optimize a long one. */
const MOST_KEYS_IN_LITERAL = 127;
/** V8's optimizer can take minutes over a function that adds hundreds of keys one by one. */
const MOST_ADDED_KEYS = 40;

interface Property {
  readonly key: string;
  readonly output: Code;
  readonly isCertain: boolean;
}

/** Whether every valid output has this key. */
function isCertain({ node, mode }: Step<NestedNode>, key: string): boolean {
  const field = node.structure.get(key);
  return field !== undefined && mode.task !== 'cast' && !mayOmit(field);
}

/** The keys before the first that may be absent. */
function leadingKeys(step: Step<NestedNode>, fields: Fields): string[] {
  const keys = [...fields.keys()];
  const firstOptional = keys.findIndex((key) => !isCertain(step, key));
  return firstOptional < 0 ? keys : keys.slice(0, firstOptional);
}

/** Whether the object has too many fields for one function to build it. */
export function isWide(step: Step<NestedNode>, fields: Fields): boolean {
  const { size } = fields;
  if (size <= MOST_ADDED_KEYS) return false;
  return size > MOST_KEYS_IN_LITERAL || size - leadingKeys(step, fields).length > MOST_ADDED_KEYS;
}

/** Emits a new object with the leading keys and no values yet, and returns its variable. */
export function emitBlankObject(step: Step<NestedNode>, fields: Fields): Code {
  // Unlike a literal, a copy has a fast layout also with hundreds of keys.
  const blank = Object.fromEntries(leadingKeys(step, fields).map((key) => [key, undefined]));
  return step.variable(js`{ ...${blank} }`);
}

/** Emits the store of a field's output, unless it is absent. */
export function emitStore(step: Step<NestedNode>, object: Code, key: string, output: Code): void {
  const store =
    key in Object.prototype || startsWithDigit(key)
      ? js`${writeProperty}(${object}, ${quote(key)}, ${output});`
      : js`${object}[${quote(key)}] = ${output};`;
  step.emit(isCertain(step, key) ? store : js`if (${output} !== undefined) ${store}`);
}

/** Emits a new object of the fields' outputs, in the shape's order, and returns its variable. */
export function emitObject(
  step: Step<NestedNode>,
  fields: Fields,
  outputs: ReadonlyMap<string, Code>,
): Code {
  const properties: Property[] = [];
  let optionalCount = 0;
  for (const key of fields.keys()) {
    const property = {
      key,
      output: outputs.get(key) ?? js`undefined`,
      isCertain: isCertain(step, key),
    };
    if (!property.isCertain) optionalCount++;
    properties.push(property);
  }
  // One literal is the fastest way to an object.
  if (optionalCount <= MOST_OPTIONAL_KEYS_IN_CASES && properties.length <= MOST_KEYS_IN_CASES) {
    return step.variable(literalForEachCase(properties));
  }
  const leadingCount = leadingKeys(step, fields).length;
  const object = step.variable(literal(properties.slice(0, leadingCount)));
  for (const { key, output } of properties.slice(leadingCount)) {
    emitStore(step, object, key, output);
  }
  return object;
}

function literal(properties: readonly Property[]): Code {
  // Only a computed `__proto__` makes a property.
  const name = (key: string): Code => (key === '__proto__' ? js`[${quote(key)}]` : quote(key));
  const members = properties.map(({ key, output }) => js`${name(key)}: ${output}`);
  return js`{ ${join(members, js`, `)} }`;
}

function literalForEachCase(properties: readonly Property[]): Code {
  const open = properties.find((property) => !property.isCertain);
  if (open === undefined) return literal(properties);
  const present = properties.map((each) => (each === open ? { ...each, isCertain: true } : each));
  const absent = properties.filter((each) => each !== open);
  const withKey = literalForEachCase(present);
  const withoutKey = literalForEachCase(absent);
  return js`(${open.output} !== undefined ? ${withKey} : ${withoutKey})`;
}

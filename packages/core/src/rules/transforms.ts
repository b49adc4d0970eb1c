import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { Transform } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import { show } from '../schema/wording.js';
import { isRegExp } from '../values/builtins.js';
import { type Identities, distinctItems } from '../values/equality.js';
import { isArray, isObject } from '../values/objects.js';

type Apply = (value: unknown, identities?: Identities) => unknown;

const known = new WeakSet<object>();

function isTransform(entry: unknown): entry is Transform {
  return isObject(entry) && known.has(entry);
}

function onText(change: (text: string) => string): Apply {
  return (value) => (typeof value === 'string' ? change(value) : value);
}

/** Whether this is a pattern and its replacement. */
export function isReplacement(pair: unknown): pair is readonly [string | RegExp, string] {
  if (!isArray(pair) || pair.length !== 2 || typeof pair[1] !== 'string') return false;
  return typeof pair[0] === 'string' || isRegExp(pair[0]);
}

/** Replaces text everywhere, and a regular expression as its flags say. */
export function replaceText(text: string, pattern: string | RegExp, replacement: string): string {
  if (typeof pattern === 'string') return text.replaceAll(pattern, replacement);
  // A sticky pattern would carry its position from one call to the next.
  return text.replace(pattern.sticky ? new RegExp(pattern) : pattern, replacement);
}

/** The built-in transforms, by name. */
export const TRANSFORMS = new Map<string, (args: readonly unknown[]) => Apply>([
  ['trim', () => onText((text) => text.trim())],
  ['strip', () => onText((text) => text.replace(/\s+/g, ''))],
  ['lowercase', () => onText((text) => text.toLowerCase())],
  ['uppercase', () => onText((text) => text.toUpperCase())],
  ['compact', () => (value) => (isArray(value) ? value.filter(Boolean) : value)],
  [
    'unique',
    () => (value, identities) => (isArray(value) ? distinctItems(value, identities) : value),
  ],
  [
    'replace',
    (args) => {
      if (!isReplacement(args)) throw invalidArgument('replace', 'a pattern and a text', args);
      return onText((text) => replaceText(text, ...args));
    },
  ],
]);

/** The transform for an entry of `transforms`: a function, a name, or a name with its arguments. */
export function toTransform(entry: unknown): Transform {
  if (isTransform(entry)) return entry;
  const [name, ...args] = isArray(entry) ? entry : [entry];
  // Cast: only the user knows what the function takes.
  const transform: Transform =
    typeof entry === 'function'
      ? { name: undefined, arguments: [], apply: entry as Apply }
      : namedTransform(name, args);
  known.add(transform);
  return Object.freeze(transform);
}

function namedTransform(name: unknown, args: readonly unknown[]): Transform {
  const make = typeof name === 'string' ? TRANSFORMS.get(name) : undefined;
  if (make === undefined) {
    throw new StipuleError(
      'STIPULE_UNKNOWN_TRANSFORM',
      `There is no transform ${show(name)}. ${suggestName(String(name), [...TRANSFORMS.keys()])}`,
    );
  }
  return { name: String(name), arguments: Object.freeze(args), apply: make(args) };
}

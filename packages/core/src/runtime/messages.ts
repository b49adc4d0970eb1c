import { shorten } from '../errors/printable.js';
import type { Path } from '../errors/schema-error.js';
import type { Message, NodeOptions } from '../schema/node.js';
import { show } from '../schema/wording.js';
import { isArray, isObject, isPlainObject, readPath, writeProperty } from '../values/objects.js';

const LONGEST_KEY_IN_LABEL = 100;
/** About how many characters of a value a `${placeholder}` shows. */
const LONGEST_PLACEHOLDER = 500;
/** Writing a bigint as text takes more than linear time. */
const LARGEST_BIGINT = 10n ** BigInt(LONGEST_PLACEHOLDER);

/** What a message calls a value: its label, or else its key and the indexes after it, `tags[2]`. */
export function labelText(
  label: NodeOptions['label'],
  path: Readonly<Path>,
  rootName: string | undefined,
): string {
  if (label !== undefined) return typeof label === 'function' ? label() : label;
  let indexes = '';
  for (let position = path.length - 1; position >= 0; position--) {
    const key = path[position] ?? '';
    if (key === '') return `""${indexes}`;
    if (typeof key === 'string') return shorten(key, LONGEST_KEY_IN_LABEL) + indexes;
    indexes = `[${key}]${indexes}`;
  }
  return (rootName ?? 'value') + indexes;
}

/** Calls a user's message function, or fills in the placeholders of their template. */
export function fillMessage(message: Message, params: { label: string; value: unknown }): string {
  if (typeof message === 'function') return message(params);
  return message.replace(/\$\{\s*(\w+)\s*}/g, (placeholder, name: string) => {
    if (!Object.hasOwn(params, name)) return placeholder;
    const param = readPath(params, [name]);
    const budget = { characters: LONGEST_PLACEHOLDER + 1 };
    const start = startOf(param, budget);
    // The start of a large or circular object would say little.
    if (budget.characters <= 0 && isPlainObject(param)) return 'an object';
    return shorten(placeholderText(start), LONGEST_PLACEHOLDER);
  });
}

function placeholderText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (isArray(value)) {
    return value.map((item) => (isArray(item) ? show(item) : placeholderText(item))).join(', ');
  }
  return isObject(value) && typeof value.ref === 'string' ? value.ref : show(value);
}

/** A copy of just as much of a value as fills the budget, so that a huge one is never serialized. */
function startOf(value: unknown, budget: { characters: number }): unknown {
  if (typeof value === 'string') {
    const start = value.slice(0, Math.max(0, budget.characters));
    budget.characters -= start.length + 1;
    return start;
  }
  budget.characters--;
  if (typeof value === 'bigint' && (value > LARGEST_BIGINT || value < -LARGEST_BIGINT)) return '…';
  if (isArray(value)) {
    const items: unknown[] = [];
    while (items.length < value.length && budget.characters > 0) {
      items.push(startOf(value[items.length], budget));
    }
    return items;
  }
  if (!isPlainObject(value)) return value;
  const copy = {};
  for (const key of Object.keys(value)) {
    if (budget.characters <= 0) break;
    writeProperty(copy, String(startOf(key, budget)), startOf(value[key], budget));
  }
  return copy;
}

import { hasBrackets, nestBrackets } from './brackets.js';
import type { Field, FieldPlan } from './fields.js';
import { Refusal } from './refusal.js';
import { addValue, createValues, type Values } from './values.js';

const STARTS_AS_JSON = /^\s*[[{]/;

/**
 * Gives flat texts the structure that their schema expects: brackets, styles and JSON parts.
 * The texts themselves are decoded by the schema. Without any of these, the input is returned.
 */
export function decodeFields(flat: unknown, fields: FieldPlan, maxDepth: number): unknown {
  if (typeof flat !== 'object' || flat === null) return flat;
  // Cast: any object can be read by a key.
  const texts = flat as Values;
  const isNested = hasBrackets(texts, fields);
  if (!isNested && !fields.isStyled) return flat;

  const refusal = new Refusal();
  const values = isNested
    ? nestBrackets(texts, fields, maxDepth, refusal)
    : Object.assign(createValues(), texts);
  for (const name of Object.keys(values)) {
    const field = fields.named.get(name) ?? fields.unnamed;
    if (field?.delimiter !== undefined) {
      values[name] = split(name, values[name], field, field.delimiter, refusal);
    } else if (field?.isStructured === true && fields.location === 'multipart') {
      values[name] = parseJsonParts(name, values[name], refusal);
    }
  }
  gatherSpreadKeys(values, fields);
  return refusal.issues.length > 0 ? refusal : values;
}

function split(
  name: string,
  value: unknown,
  field: Field,
  delimiter: string,
  refusal: Refusal,
): unknown {
  if (Array.isArray(value) && !field.isObject) {
    return value.flatMap((item) => split(name, item, field, delimiter, refusal));
  }
  if (typeof value !== 'string') return value;
  if (value === '') return undefined;
  const items = value.split(delimiter);
  // A lone text stays one: the schema may be a union of a list and a scalar.
  if (!field.isObject) return items.length === 1 ? value : items;

  const pairs = field.hasAssignments ? items.flatMap(splitAssignment) : items;
  if (pairs.length % 2 === 0 && (!field.hasAssignments || pairs.length === 2 * items.length)) {
    return toObject(pairs);
  }
  const example = field.hasAssignments ? 'key=value' : `key${delimiter}value`;
  refusal.add([name], 'style', `must be written as ${example}${delimiter}${example}`);
  return value;
}

function splitAssignment(item: string): string[] {
  const equals = item.indexOf('=');
  return equals === -1 ? [item] : [item.slice(0, equals), item.slice(equals + 1)];
}

function toObject(pairs: readonly string[]): Values {
  const object = createValues();
  for (let index = 0; index < pairs.length; index += 2) {
    addValue(object, (pairs[index] ?? '').trim(), pairs[index + 1]);
  }
  return object;
}

function parseJsonParts(name: string, value: unknown, refusal: Refusal): unknown {
  if (Array.isArray(value)) return value.map((item) => parseJsonParts(name, item, refusal));
  if (typeof value !== 'string' || !STARTS_AS_JSON.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    refusal.add([name], 'json', 'must be valid JSON');
    return value;
  }
}

function gatherSpreadKeys(values: Values, { named }: FieldPlan): void {
  for (const [name, { spreads }] of named) {
    if (spreads === undefined) continue;
    const keys = Object.keys(values).filter((key) =>
      spreads === 'any' ? !named.has(key) : spreads.includes(key),
    );
    if (keys.length === 0) continue;
    const object = createValues();
    for (const key of keys) {
      object[key] = values[key];
      if (!named.has(key)) delete values[key];
    }
    values[name] = object;
  }
}

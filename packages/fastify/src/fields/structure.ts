import type { Path } from '@stipule/core';
import { innerListOf, isIndex } from './brackets.js';
import { isTickedPair } from './checkbox.js';
import type { Decoding } from './decoding.js';
import { notePlainText, readJsonPart } from './json-parts.js';
import { mayBeJson, parseJsonText } from './json-text.js';
import type { ValueShape } from './value-shape.js';
import { createValues, isValues, type Values } from './values.js';

/**
 * Gives what was sent under one field the structure that its schema declares: numbered keys become
 * lists, and JSON is parsed. What could be meant in two ways is refused.
 */
export function fitToShape(
  value: unknown,
  shape: ValueShape | undefined,
  path: Readonly<Path>,
  decoding: Decoding,
): unknown {
  if (shape === undefined) return value;
  if (typeof value === 'string') return fitText(value, shape, path, decoding);
  if (!shape.isContainer && shape.traits.isOpen) return fitUntyped(value, shape, path, decoding);
  if (Array.isArray(value)) return fitRepeated(value, shape, path, decoding);
  return isValues(value) ? fitKeys(value, shape, path, decoding) : value;
}

/** What is untyped stays as it came, but for the parts in it that are labelled as JSON. */
function fitUntyped(
  value: unknown,
  shape: ValueShape,
  path: Readonly<Path>,
  decoding: Decoding,
): unknown {
  if (!decoding.source.jsonTexts?.has(String(path[0]))) return value;
  const fit = (part: unknown): unknown => fitToShape(part, shape, path, decoding);
  if (Array.isArray(value)) return value.map(fit);
  if (isValues(value)) for (const key of Object.keys(value)) value[key] = fit(value[key]);
  return value;
}

function fitText(
  text: string,
  shape: ValueShape,
  path: Readonly<Path>,
  decoding: Decoding,
): unknown {
  if (mayBeJson(text, String(path[0]), shape, decoding)) {
    return parseJsonText(text, shape, path, decoding);
  }
  if (decoding.source.jsonTexts?.size) {
    const isLabelled = decoding.isJsonPart(String(path[0]), text);
    const value = isLabelled ? readJsonPart(text, shape, decoding) : undefined;
    if (value !== undefined) return value;
    notePlainText(text, shape, path, decoding);
  }
  if (shape.isList && !shape.traits.takesSingle) refuseCommas(text, shape, 0, path, decoding);
  return text;
}

/**
 * Without a declared style, `1,2` is one item. "Must be a number" would not name the real mistake.
 */
function refuseCommas(
  text: string,
  list: ValueShape,
  index: number,
  path: Readonly<Path>,
  { plan, refusal }: Decoding,
): void {
  const isSplitByCore = plan.location === 'params' || plan.location === 'headers';
  if (isSplitByCore || !text.includes(',')) return;
  if (list.item(index)?.traits.isNumericOrBoolean !== true) return;
  const delimiter = innerListOf(list, plan)?.delimiter;
  const remedy = delimiter ? `join items with "${delimiter}"` : 'repeat the name for each item';
  const params = { reason: 'commas', expected: 'one value' };
  refusal.add([...path, index], 'type', `must not hold a comma; ${remedy}`, params);
}

function fitRepeated(
  values: readonly unknown[],
  shape: ValueShape,
  path: Readonly<Path>,
  decoding: Decoding,
): unknown {
  if (!shape.isList) return isTickedCheckbox(values, shape, decoding) ? 'true' : values;
  const items = values.map((value, index) =>
    fitToShape(value, shape.item(index), [...path, index], decoding),
  );
  const isFlat = (item: unknown, index: number): boolean =>
    !Array.isArray(item) && !isValues(item) && isOnlyList(shape.item(index));
  if (items.length > 1 && items.some(isFlat)) refuseUnnumbered(path, '[0][0]', decoding);
  return items;
}

function isOnlyList(shape: ValueShape | undefined): boolean {
  return shape !== undefined && shape.isList && !shape.isObject && !shape.traits.takesSingle;
}

function isTickedCheckbox(
  values: readonly unknown[],
  shape: ValueShape,
  { plan }: Decoding,
): boolean {
  const isForm = plan.location === 'form' || plan.location === 'multipart';
  return isForm && shape.traits.takesBoolean && !shape.traits.takesAnyText && isTickedPair(values);
}

function fitKeys(
  values: Values,
  shape: ValueShape,
  path: Readonly<Path>,
  decoding: Decoding,
): unknown {
  const keys = Object.keys(values);
  if (shape.isList && !shape.traits.isOpen) {
    const isNumbered = keys.every((key) => isIndex(key) && shape.field(key) === undefined);
    if (isNumbered) return fitNumbered(values, keys.length, shape, path, decoding);
    if (!shape.isObject) return fitUnnumbered(values, shape, path, decoding);
  }
  if (!shape.isObject) return values;
  const fitted = createValues();
  for (const key of keys) {
    fitted[key] = fitToShape(
      values[key],
      decoding.tags.under(shape, path, key),
      [...path, key],
      decoding,
    );
  }
  return fitted;
}

/** The length of the list is the number of keys, so no index can allocate memory. */
function fitNumbered(
  values: Values,
  length: number,
  shape: ValueShape,
  path: Readonly<Path>,
  decoding: Decoding,
): unknown[] {
  const items: unknown[] = [];
  for (let index = 0; index < length; index++) {
    if (!Object.hasOwn(values, index)) {
      const expectation = `must be numbered from 0 without a gap, but [${index}] is missing`;
      decoding.refusal.add(path, 'style', expectation, { reason: 'gap', index });
      break;
    }
    const item = decoding.tags.under(shape, path, String(index));
    items.push(fitToShape(values[index], item, [...path, index], decoding));
  }
  return items;
}

/** `rows[0][qty]=4&rows[qty]=9` and `rows[a]=1&rows[b]=2` do not say which item a key is in. */
function fitUnnumbered(
  values: Values,
  shape: ValueShape,
  path: Readonly<Path>,
  decoding: Decoding,
): unknown {
  const item = shape.item(0);
  const hasNumbers = Object.keys(values).some((key) => /^[-+]?\d+$/.test(key));
  const isOneItem =
    item?.traits.isOpen === true || (item?.isObject === true && hasOneValue(values));
  if (isOneItem && !hasNumbers) return [fitToShape(values, item, [...path, 0], decoding)];
  refuseUnnumbered(path, item?.isObject ? '[0][key]' : '[0]', decoding);
  return values;
}

function hasOneValue(value: unknown): boolean {
  if (!isValues(value) && !Array.isArray(value)) return true;
  const members = Object.values(value);
  return members.length === 1 && hasOneValue(members[0]);
}

function refuseUnnumbered(path: Readonly<Path>, brackets: string, { refusal }: Decoding): void {
  const expectation = `must number its items from 0, as in ${refusal.labelOf(path)}${brackets}=value`;
  refusal.add(path, 'style', expectation, { reason: 'unnumbered' });
}

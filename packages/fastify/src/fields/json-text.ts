import type { Path } from '@stipule/core';
import type { Decoding } from './decoding.js';
import { restoreExactIntegers } from './exact-integers.js';
import type { ValueShape } from './value-shape.js';

const STARTS_AS_JSON = /^\s*[[{]/;

/**
 * Whether a text is to be tried as JSON: an object or a list is declared, and nothing there takes
 * it as text. In a multipart body, JSON is the usual way to send an object, and so comes first.
 */
export function mayBeJson(
  text: string,
  field: string,
  shape: ValueShape,
  decoding: Decoding,
): boolean {
  if (!shape.isContainer || !STARTS_AS_JSON.test(text)) return false;
  if (decoding.plan.location === 'multipart') {
    const holdsObjects = shape.isObject || shape.items.some((item) => item.isContainer);
    if (holdsObjects || decoding.isJsonPart(field, text)) return true;
  }
  return !shape.traits.takesAnyText && shape.item(0)?.traits.takesAnyText !== true;
}

/** Parses a text for which `mayBeJson` holds. If it cannot, the text is refused or left as it is. */
export function parseJsonText(
  text: string,
  shape: ValueShape,
  path: Readonly<Path>,
  decoding: Decoding,
): unknown {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    if (!mayBeText(shape, String(path[0]), decoding)) refuseInvalid(shape, path, decoding);
    return text;
  }
  // A multipart body is where large JSON belongs, so only its size is limited.
  const isLimited = decoding.plan.location !== 'multipart';
  if (isLimited && !countValues(parsed, String(path[0]), path.length - 1, decoding)) return text;
  if (Array.isArray(parsed) && !shape.isList && !shape.traits.isOpen) {
    decoding.refusal.add(path, 'type', 'must be an object', {
      expected: 'an object',
      type: 'nested',
    });
    return text;
  }
  if (path.length === 1 && holdsJsonTexts(parsed, shape)) {
    return parsed.map((member, index) => parseItem(member, shape, [...path, index], decoding));
  }
  const item = isLoneItem(parsed, shape) ? shape.item(0) : undefined;
  const value = restoreExactIntegers(parsed, text, item ?? shape);
  decoding.addJson(value);
  return item === undefined ? value : [value];
}

/** Swagger UI sends the objects that a user has edited as a JSON array of JSON strings. */
function holdsJsonTexts(parsed: unknown, shape: ValueShape): parsed is unknown[] {
  if (!Array.isArray(parsed) || shape.traits.isOpen) return false;
  return shape.items.every(({ traits }) => !traits.takesSingle) && parsed.some(isJsonText);
}

function isJsonText(value: unknown): value is string {
  return typeof value === 'string' && STARTS_AS_JSON.test(value);
}

function parseItem(member: unknown, list: ValueShape, path: Path, decoding: Decoding): unknown {
  const shape = list.item(Number(path.at(-1)));
  if (shape !== undefined && isJsonText(member)) {
    return parseJsonText(member, shape, path, decoding);
  }
  if (typeof member === 'object') decoding.addJson(member);
  return member;
}

function mayBeText(shape: ValueShape, field: string, { source }: Decoding): boolean {
  if (source.jsonTexts?.has(field)) return false;
  return shape.traits.takesSingle || shape.item(0)?.traits.takesSingle === true;
}

function refuseInvalid(shape: ValueShape, path: Readonly<Path>, { refusal, plan }: Decoding): void {
  const example = `${refusal.labelOf(path)}${shape.isObject ? '[key]' : '[0][key]'}=value`;
  const otherWay = plan.takesBrackets ? `, or be written as ${example}` : '';
  refusal.add(path, 'json', `must be valid JSON${otherWay}`);
}

/** Clients send a list of objects as one JSON array, or as one JSON text for each item. */
function isLoneItem(parsed: unknown, shape: ValueShape): boolean {
  if (!Array.isArray(parsed)) return !shape.isObject && !shape.traits.isOpen;
  const item = shape.item(0);
  if (item === undefined || !item.isList || item.isObject || item.traits.takesSingle) return false;
  return parsed.length > 0 && parsed.every((member) => member !== null && !Array.isArray(member));
}

/** Counts what JSON holds as its brackets would be counted. It stops at the first limit. */
function countValues(value: unknown, field: string, depth: number, decoding: Decoding): boolean {
  const members = typeof value === 'object' && value !== null ? Object.values(value) : [];
  if (members.length === 0 || depth > decoding.settings.limits.depth) {
    return decoding.countNested(field, depth);
  }
  // Like `tags[]`, a list of single values adds no level.
  const step = (member: unknown): number =>
    Array.isArray(value) && (typeof member !== 'object' || member === null) ? 0 : 1;
  return members.every((member) => countValues(member, field, depth + step(member), decoding));
}

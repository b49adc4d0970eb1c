import { reflection } from '@stipule/core';
import secureJson from 'secure-json-parse';
import { BracketTree } from './bracket-tree.js';
import { innerListOf, parseName, shapesUnder, withItems, type FieldName } from './brackets.js';
import { Decoding, type DecodeSettings } from './decoding.js';
import { splitDelimited } from './delimited.js';
import { fieldFor, type Field, type FieldPlan } from './fields.js';
import { refuseLookalikes } from './json-parts.js';
import type { Refusal } from './refusal.js';
import { SentTags } from './sent-tags.js';
import type { FieldSource } from './source.js';
import { DecodedFields } from './step.js';
import { mayBeStray, refuseStrayName } from './stray-names.js';
import { fitToShape } from './structure.js';
import type { ValueShape } from './value-shape.js';
import { createValues, toList, type Values } from './values.js';

/** False if every field is one text that its schema can take as it is, as in most requests. */
export function needsDecoding(
  flat: unknown,
  plan: FieldPlan,
  source?: FieldSource,
): flat is Values {
  if (typeof flat !== 'object' || flat === null) return false;
  if (plan.spread.length > 0 || source?.jsonTexts?.size) return true;
  // Cast: any object can be read by a key.
  const texts = flat as Values;
  for (const name in texts) {
    const field = plan.named.get(name);
    if (field === undefined && (name.includes('[') || name === '__proto__')) return true;
    const shape = (field ?? plan.unnamed)?.shape;
    if (shape === undefined) {
      if (mayBeStray(name)) return true;
      continue;
    }
    const text = texts[name];
    if (typeof text !== 'string' || text === '' || shape.isContainer) return true;
  }
  return false;
}

/**
 * Gives flat texts the structure that their schema expects, from brackets, styles and JSON. The
 * texts themselves are decoded by the schema. For a union, the plan comes from `planForTags`.
 */
export function decodeFields(
  flat: Values,
  plan: FieldPlan,
  source: FieldSource,
  settings: DecodeSettings,
): DecodedFields | Refusal {
  const decoding = new Decoding(plan, new SentTags(flat), source, settings);
  const values = nest(flat, decoding);
  if (decoding.refusal.issues.length > 0) return decoding.refusal;
  for (const name of Object.keys(values)) {
    const field = fieldFor(name, plan);
    values[name] = fitToShape(values[name], field?.shape, [name], decoding);
    // Of a union, a member that the tags did not pick may still get the field.
    if ((field ?? plan.shape.field(name)) !== undefined || plan.shape.traits.keepsUnknownKeys) {
      guardPrototypes(values, name, decoding);
    }
  }
  refuseLookalikes(decoding);
  if (decoding.refusal.issues.length > 0) return decoding.refusal;
  gatherSpreadKeys(values, plan);
  const { jsonValues } = decoding;
  return new DecodedFields(values, jsonValues && { values: jsonValues, coerce: !settings.strict });
}

function nest(flat: Values, decoding: Decoding): Values {
  const tree = new BracketTree(decoding);
  for (const key of Object.keys(flat)) {
    const name = parseName(key, decoding.plan);
    if (!tree.checkName(name)) continue;
    const field = fieldFor(name.base, decoding.plan);
    if (field === undefined) refuseStrayName(key, decoding);
    const value =
      field === undefined ? flat[key] : readTexts(key, flat[key], name, field, decoding);
    if (value !== undefined) tree.add([name.base, ...name.keys], value);
  }
  return tree.root;
}

/** Reads what depends on how the texts under one name were written: a missing `=`, and delimiters. */
function readTexts(
  key: string,
  given: unknown,
  name: FieldName,
  field: Field,
  decoding: Decoding,
): unknown {
  const isList = name.appends || Array.isArray(given);
  const shape = shapeAt(name, field, decoding);
  const own = name.keys?.length ? innerListOf(shape, decoding.plan) : field;
  const delimiter = own?.delimiter;
  const texts = toList(given);
  if (delimiter === undefined && !texts.includes('')) return isList ? texts : given;

  const sent = decoding.source.escapedOf(key);
  const isAsSent = sent.length === texts.length;
  const values = texts.flatMap((text, index) => {
    if (typeof text !== 'string' || decoding.isJsonPart(name.base, text)) return [text];
    const escaped = isAsSent ? sent[index] : text;
    if (text === '' && escaped === undefined) {
      // qs writes an empty list as `tags[]`.
      if (name.appends && texts.length === 1) return [];
      if (isFlag(shape ? withItems([shape]) : shapesAt(name, field))) return ['true'];
    }
    if (own === undefined || delimiter === undefined || (text === '' && isList)) return [text];
    const joined = { name: name.base, field: own, text, escaped };
    return splitDelimited(joined, delimiter, decoding) ?? [];
  });
  return isList || values.length > 1 ? values : values[0];
}

/** The shape that a name's keys lead to. */
function shapeAt(
  { base, keys = [] }: FieldName,
  field: Field,
  { tags }: Decoding,
): ValueShape | undefined {
  return keys.reduce<ValueShape | undefined>(
    (shape, key, index) => shape && tags.under(shape, [base, ...keys.slice(0, index)], key),
    field.shape,
  );
}

/** The same for a name that leaves out the number of a list's only item. */
function shapesAt({ keys = [] }: FieldName, field: Field): ValueShape[] {
  return keys.reduce(shapesUnder, withItems([field.shape]));
}

/** Whether a name without `=`, as in `?dryRun`, means true. For a string it is empty text. */
function isFlag(shapes: readonly ValueShape[]): boolean {
  return (
    shapes.some(({ traits }) => traits.takesBoolean) &&
    !shapes.some(({ traits }) => traits.takesAnyText)
  );
}

/** Treats `__proto__` and `constructor.prototype` in a field as the app does in a JSON body. */
function guardPrototypes(values: Values, name: string, { settings, refusal }: Decoding): void {
  if (typeof values[name] !== 'object' && name !== '__proto__') return;
  const holder = createValues();
  holder[name] = values[name];
  try {
    secureJson.scan(holder, settings.poisoning);
  } catch {
    refusal.add([name], 'prototype', 'must not hold the key __proto__, or constructor.prototype');
  }
  if (!(name in holder)) delete values[name];
}

function gatherSpreadKeys(values: Values, { named, spread, isOneObject }: FieldPlan): void {
  for (const [name, shape] of spread) {
    const keys = Object.keys(values).filter((key) =>
      shape.unnamed === undefined ? shape.named.has(key) : !named.has(key),
    );
    // An object without keys has no spelling in this style, so a required one is taken as empty.
    if (keys.length === 0 && (name in values || !isOneObject || mayBeAbsent(shape))) continue;
    const object = createValues();
    for (const key of keys) {
      object[key] = values[key];
      if (!named.has(key)) delete values[key];
    }
    values[name] = object;
  }
}

function mayBeAbsent(field: ValueShape): boolean {
  return field.schemas.some(reflection.acceptsAbsent);
}

import { reflection, type Validator } from '@stipule/core';
import { toJson } from '../json-schema/json-value.js';
import { DEFAULT } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { getOpenAPI } from '../metadata.js';
import { optionsOf } from './reading.js';

function isShown(fill: unknown, schema: Validator): boolean {
  if (fill === undefined || typeof fill === 'function' || reflection.isRef(fill)) return false;
  return !reflection.holdsSensitive(schema);
}

/** The keywords that describe a schema and check nothing: its title, default and metadata. */
export function annotationsOf(schema: Validator): JsonSchema {
  const { title, detail, default: fill, readOnly, writeOnly } = optionsOf(schema);
  const annotations: JsonSchema = {};
  if (title !== undefined) annotations.title = title;
  if (detail !== undefined) annotations.description = detail;
  if (readOnly) annotations.readOnly = true;
  if (writeOnly) annotations.writeOnly = true;
  if (isShown(fill, schema)) annotations[DEFAULT] = toJson(fill);
  for (const [key, value] of Object.entries(getOpenAPI(schema))) {
    if (key !== 'name' && key !== 'schema') annotations[key] = toJson(value);
  }
  return annotations;
}

import { preview } from '../reports/preview.js';
import { isReference } from '../schema/ref.js';
import { isArray, isPlainObject, mapProperties } from '../values/objects.js';
import type { RefDepth } from './slots.js';
import type { WriteCursor } from './write-cursor.js';
import { OBJECT_TAG, TAGS, markerOf } from './tags.js';

/** The JSON for a value, with tags for what JSON lacks. */
export function writeValue(value: unknown, refs: RefDepth, cursor: WriteCursor): unknown {
  for (const [name, tag] of TAGS) {
    const content = tag.write(value);
    if (content === undefined) continue;
    const isReadable = tag.read(content).length > 0;
    return isReadable
      ? { [name]: content }
      : cursor.report('code', `This is out of ${name}'s range.`);
  }
  if (value === null || ['string', 'number', 'boolean'].includes(typeof value)) return value;
  if (isReference(value)) {
    if (value.path === undefined) return cursor.report('code', 'A computed ref is code.');
    return refs === 'none'
      ? cursor.report('code', 'A ref cannot stand here.')
      : { ref: value.path };
  }
  if (isArray(value)) {
    const inner = refs === 'entries' ? 'whole' : 'none';
    return Array.from(value, (item, index) => writeValue(item, inner, cursor.at(index)));
  }
  if (!isPlainObject(value)) {
    return cursor.report('code', `This is ${kindOfCode(value)}, not data.`);
  }
  const isEscaped = markerOf(value) !== undefined;
  const holder = isEscaped ? cursor.at(OBJECT_TAG) : cursor;
  const properties = mapProperties(value, (item, key) => writeValue(item, 'none', holder.at(key)));
  return isEscaped ? { [OBJECT_TAG]: properties } : properties;
}

function kindOfCode(value: unknown): string {
  return typeof value === 'symbol' ? 'a symbol' : preview(value);
}

import { reflection, StipuleError, type Validator } from '@stipule/core';
import { quoteName } from '../errors/http-error.js';
import { fieldsOf, styleOf, type Location } from '../fields/fields.js';
import type { ValueShape } from '../fields/value-shape.js';
import { binaryTypeOf } from '../schemas/raw-bodies.js';

/** Throws if some value that the schema asks for cannot be written in this part of a request. */
export function checkTextCarries(schema: Validator, location: Location): void {
  const isBody = location === 'form' || location === 'multipart';
  if (isBody && binaryTypeOf(schema) !== undefined) return;
  const layouts = reflection.getConcrete(schema).map(reflection.getLayout);
  if (!layouts.every((layout) => layout === 'object' || layout === 'any')) {
    throw notText('It holds named values, so its schema must be an object. Use nested({ ... }).');
  }
  // A multipart body carries whatever JSON can.
  if (location === 'multipart' || hasOnlyPlainFields(schema)) return;
  const { takesBrackets, shape } = fieldsOf(schema, location);
  for (const [name, field] of fieldsIn(shape)) {
    checkHasText(field, name);
    if (!takesBrackets) checkFlat(field, name, styleOf(field, location).isDeclared);
  }
}

/** Most schemas are plain fields of text, which need no further check. */
function hasOnlyPlainFields(schema: Validator): boolean {
  const isPlain = (one: Validator): boolean =>
    reflection.getLayout(one) === 'single' && reflection.hasTextForm(one);
  return (
    reflection.getUnnamedFields(schema).length === 0 &&
    reflection.getFields(schema).every(([, field]) => reflection.getConcrete(field).every(isPlain))
  );
}

function fieldsIn({ named, unnamed }: ValueShape): [name: string, field: ValueShape][] {
  return unnamed === undefined ? [...named] : [...named, ['*', unnamed]];
}

function checkHasText(root: ValueShape, rootName: string): void {
  const names = new Map([[root, rootName]]);
  for (const [shape, name] of names) {
    if (shape.concrete.length > 0 && !shape.concrete.some(reflection.hasTextForm)) {
      // In an object or a list, which may be sent as JSON, null has a form.
      const isNestedNull = shape !== root && shape.concrete.some(reflection.hasJsonForm);
      if (isNestedNull) continue;
      throw notText(
        `No text can stand for ${quoteName(name)}. Decode it from a string with codec().`,
      );
    }
    for (const item of shape.items) if (!names.has(item)) names.set(item, name);
    for (const [key, field] of fieldsIn(shape)) {
      if (!names.has(field)) names.set(field, `${name}.${key}`);
    }
  }
}

/** A path, a header or a cookie holds one level of an object, and only with a declared style. */
function checkFlat(field: ValueShape, name: string, mayBeObject: boolean): void {
  if (field.items.some((item) => item.isContainer)) {
    throw notText(`"${name}" is a list of objects or lists. Move it to the query or the body.`);
  }
  if (!field.isObject) return;
  if (!mayBeObject) {
    throw notText(
      `"${name}" is an object, which text cannot carry here. Flatten it, move it to the query ` +
        'or the body, or declare OpenAPI({ style }) on an object of scalars.',
    );
  }
  for (const [key, child] of fieldsIn(field)) checkFlat(child, `${name}.${key}`, false);
}

function notText(message: string): StipuleError {
  return new StipuleError('STIPULE_NOT_TEXT', message);
}

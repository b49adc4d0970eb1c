/* The check, at boot, that a part's fields can be written as text. */
import { reflection, StipuleError, type Validator } from '@stipule/core';
import { quoteName } from '../errors.js';
import { binaryTypeOf } from '../schemas/bodies.js';
import { type Field, FieldPlan, type Location, Shape, styleOf, toField } from './plan.js';

/** Throws if some value that the schema asks for cannot be written in this part of a request. */
export function checkTextCarries(schema: Validator, location: Location): void {
  const isBody = location === 'form' || location === 'multipart';
  if (isBody && binaryTypeOf(schema) !== undefined) return;
  const layouts = reflection.getConcrete(schema).map(reflection.getLayout);
  if (!layouts.every((layout) => layout === 'object' || layout === 'any')) {
    throw notText('It holds named values, so its schema must be an object of fields.');
  }
  if (hasOnlyPlainFields(schema)) return;
  const { takesBrackets, shape } = new FieldPlan(schema, location);
  for (const [name, field] of fieldsIn(shape)) {
    if (shape.concrete.length > 1) checkOneForm(field, name, location);
    // A multipart body carries whatever JSON can.
    if (location === 'multipart') continue;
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

function fieldsIn({ named, unnamed }: Shape): [name: string, field: Shape][] {
  const fields: [string, Shape][] = unnamed ? [...named, ['*', unnamed]] : [...named];
  return fields.filter(([, { traits }]) => !traits.isReadOnly);
}

/** A document gives a name one style, and the server reads it before any member is chosen. */
function checkOneForm({ schemas }: Shape, name: string, location: Location): void {
  const forms = schemas
    .filter((one) => !reflection.getOptions<{ forbidden?: unknown }>(one).forbidden)
    .map((one) => Shape.of(one))
    .filter(({ traits }) => !traits.isOpen && !traits.isReadOnly && traits.types.size > 0)
    .map((shape) => describeForm(toField(shape, location)));
  const [first, second] = new Set(forms);
  if (second === undefined) return;
  throw notText(
    `${quoteName(name)} is ${first} in one member of the union, and ${second} in another. ` +
      'Give it the same shape and style in every member, or another name in each.',
  );
}

function describeForm({ shape, delimiter, isSpread }: Field): string {
  const layouts = [shape.isList && 'a list', shape.isObject && 'an object'].filter(Boolean);
  const style = isSpread ? ' without a name' : delimiter ? ` joined with "${delimiter}"` : '';
  return (layouts.join(' or ') || 'a single value') + style;
}

function checkHasText(root: Shape, rootName: string): void {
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
function checkFlat(field: Shape, name: string, mayBeObject: boolean): void {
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

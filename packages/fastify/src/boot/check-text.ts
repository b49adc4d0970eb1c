import { reflection, StipuleError, type Validator } from '@stipule/core';
import { styleOf, takesBrackets, type Location } from '../fields/fields.js';
import {
  formsOf,
  isContainerForm,
  isObjectForm,
  itemFormsOf,
  propertiesOf,
  unnamedFieldsOf,
} from '../schemas/shape.js';
import { binaryTypeOf } from '../schemas/raw-bodies.js';

/** The kinds that take an object without describing it. */
const OPEN_KINDS = new Set(['primitive.any', 'primitive.unknown', 'primitive.mixed']);

/** Throws if some value that the schema asks for cannot be spelled in this part of a request. */
export function checkTextCarries(schema: Validator, location: Location): void {
  if (binaryTypeOf(schema) !== undefined && (location === 'form' || location === 'multipart'))
    return;
  const isNamedValues = (form: Validator): boolean =>
    isObjectForm(form) || OPEN_KINDS.has(reflection.getValidatorId(form));
  if (!formsOf(schema).every(isNamedValues)) {
    throw notText('It holds named values, so its schema must be an object. Use nested({ ... }).');
  }
  // A multipart body carries whatever JSON can.
  if (location === 'multipart') return;
  for (const [name, field] of allFieldsOf(schema)) {
    const style = styleOf(field, location)?.name;
    const isDeep = style === undefined ? takesBrackets(location) : style === 'deepObject';
    const flatLevels = style === undefined ? 0 : 1;
    checkField(field, name, isDeep ? Infinity : flatLevels, new Set());
  }
}

function allFieldsOf(schema: Validator): [name: string, field: Validator][] {
  const unnamed = unnamedFieldsOf(schema).map((field): [string, Validator] => ['*', field]);
  return [...propertiesOf(schema), ...unnamed];
}

/** `levels` says how many levels of objects can still be spelled. */
function checkField(field: Validator, name: string, levels: number, seen: Set<Validator>): void {
  if (seen.has(field)) return;
  seen.add(field);
  const forms = formsOf(field);
  const items = itemFormsOf(field);
  if (items.some(isContainerForm)) {
    throw notText(`"${name}" is a list of objects or lists. Move it to a JSON body.`);
  }
  if ([forms, items].some((all) => all.length > 0 && all.every(hasNoText))) {
    throw notText(`No text can stand for "${name}". Decode it from a string with codec().`);
  }
  if (!forms.some(isObjectForm)) return;
  if (levels === 0) {
    throw notText(
      `"${name}" is an object, which text cannot carry here. Flatten it, move it to the query ` +
        'or the body, or declare OpenAPI({ style }) on an object of scalars.',
    );
  }
  for (const [key, child] of allFieldsOf(field)) {
    checkField(child, `${name}.${key}`, levels - 1, seen);
  }
}

function hasNoText(form: Validator): boolean {
  const id = reflection.getValidatorId(form);
  return id === 'complex.instanceOf' || (id === 'primitive.nil' && !reflection.acceptsAbsent(form));
}

function notText(message: string): StipuleError {
  return new StipuleError('STIPULE_NOT_TEXT', message);
}

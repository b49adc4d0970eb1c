import type { Validator } from '@stipule/core';
import { getOpenAPI, type ParameterStyle } from '@stipule/openapi';
import {
  formsOf,
  isContainerForm,
  isListForm,
  isObjectForm,
  itemFormsOf,
  propertiesOf,
  unnamedFieldsOf,
} from '../schemas/shape.js';

/** Where named texts come from. Each place spells lists and objects in its own way. */
export type Location = 'params' | 'querystring' | 'headers' | 'cookies' | 'form' | 'multipart';

/** How one field's text is to be cut up before its schema sees it. */
export interface Field {
  readonly isObject: boolean;
  /** Whether only JSON can spell all of it: an object, or a list of objects or lists. */
  readonly isStructured: boolean;
  /** What stands between its items, if it declares a style that joins them. */
  readonly delimiter: string | undefined;
  /** Whether an object's items are `key=value`, rather than keys and values in turn. */
  readonly hasAssignments: boolean;
  /** For an object whose keys stand beside the other fields: those keys, or `any`. */
  readonly spreads: readonly string[] | 'any' | undefined;
}

/** The fields of one part of a request. */
export interface FieldPlan {
  readonly location: Location;
  readonly named: ReadonlyMap<string, Field>;
  /** Stands for every other name, in a record or under `patterns`. */
  readonly unnamed: Field | undefined;
  /** Whether any field needs more than its text as it arrived. */
  readonly isStyled: boolean;
}

/** A declared style, completed with OpenAPI's defaults. */
interface Style {
  readonly name: ParameterStyle;
  readonly explode: boolean;
}

const DELIMITERS = { form: ',', simple: ',', spaceDelimited: ' ', pipeDelimited: '|' };

const QUERY_STYLES = ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'] as const;

/** The styles that OpenAPI allows in each place. The first is the default. */
const STYLES: Record<Location, readonly [ParameterStyle, ...ParameterStyle[]]> = {
  params: ['simple'],
  querystring: QUERY_STYLES,
  headers: ['simple'],
  cookies: ['form'],
  form: QUERY_STYLES,
  multipart: QUERY_STYLES,
};

/** Whether names such as `filter[name]` and `tags[]` have a meaning there. */
export function takesBrackets(location: Location): boolean {
  return STYLES[location] === QUERY_STYLES;
}

/** The style that a field declares. One that this place lacks was meant for another use of it. */
export function styleOf(field: Validator, location: Location): Style | undefined {
  const forms = formsOf(field);
  const declared = [field, ...forms]
    .map(getOpenAPI)
    .find(({ style, explode }) => style !== undefined || explode !== undefined);
  if (declared === undefined) return undefined;
  const isDeep = takesBrackets(location) && forms.some(isObjectForm);
  const name = declared.style ?? (isDeep ? 'deepObject' : STYLES[location][0]);
  if (!STYLES[location].includes(name)) return undefined;
  return { name, explode: declared.explode ?? (name === 'form' || name === 'deepObject') };
}

/** Works out from a part's schema how to read each of its fields. */
export function fieldsOf(schema: Validator, location: Location): FieldPlan {
  const variants = new Map<string, Validator[]>();
  for (const [name, field] of propertiesOf(schema)) {
    variants.set(name, [...(variants.get(name) ?? []), field]);
  }
  const named = new Map([...variants].map(([name, all]) => [name, toField(all, location)]));
  const others = unnamedFieldsOf(schema);
  const unnamed = others.length === 0 ? undefined : toField(others, location);
  const isStyled = [...named.values(), unnamed].some(
    (field) =>
      field?.delimiter !== undefined ||
      field?.spreads !== undefined ||
      (location === 'multipart' && field?.isStructured === true),
  );
  return { location, named, unnamed, isStyled };
}

function toField(variants: readonly Validator[], location: Location): Field {
  const forms = variants.flatMap((variant) => formsOf(variant));
  const items = variants.flatMap(itemFormsOf);
  const isObject = forms.some(isObjectForm);
  const style = variants.map((variant) => styleOf(variant, location)).find(Boolean);
  const isSpread = isObject && style?.name === 'form' && style.explode;
  return {
    isObject,
    isStructured: isObject || items.some(isContainerForm),
    delimiter: isObject || forms.some(isListForm) ? delimiterOf(style, isObject) : undefined,
    hasAssignments: style?.explode === true,
    spreads: isSpread ? spreadKeysOf(variants) : undefined,
  };
}

function delimiterOf(style: Style | undefined, isObject: boolean): string | undefined {
  if (style === undefined || style.name === 'deepObject') return undefined;
  // Core splits the lists of paths and headers itself.
  if (style.name === 'simple') return isObject ? DELIMITERS.simple : undefined;
  return style.explode ? undefined : DELIMITERS[style.name];
}

function spreadKeysOf(variants: readonly Validator[]): readonly string[] | 'any' {
  if (variants.flatMap(unnamedFieldsOf).length > 0) return 'any';
  return variants.flatMap(propertiesOf).map(([name]) => name);
}

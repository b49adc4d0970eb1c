import type { ParameterStyle } from '../metadata.js';

/** Where a named value is sent: a parameter's `in`, or a field of a form or multipart body. */
export type StyleLocation = 'path' | 'query' | 'header' | 'cookie' | 'form' | 'multipart';

/** A `style` and `explode` as a schema declares them. */
interface DeclaredStyle {
  readonly style?: unknown;
  readonly explode?: unknown;
}

/** What `resolveStyle` needs to know about a value. For a union, "some member is". */
export interface StyleFacts {
  /** The metadata of the schema, then of its members. The first that sets either key counts. */
  readonly declared: readonly DeclaredStyle[];
  readonly isObject: boolean;
  readonly isList: boolean;
  /** Whether an object or a list holds a further object or list. */
  readonly isNested: boolean;
}

/** How a value is written as text. */
export interface ResolvedStyle {
  readonly style: ParameterStyle;
  readonly explode: boolean;
  /** Whether the schema declares a style or `explode` that this location allows. */
  readonly isDeclared: boolean;
  /** Whether clients are told to send a body's field as JSON, since OpenAPI's styles stop at one level. */
  readonly isJson: boolean;
}

const QUERY_STYLES = ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'] as const;

/** The styles that OpenAPI allows in each location. The first is its default. */
const STYLES: Readonly<Record<StyleLocation, readonly [ParameterStyle, ...ParameterStyle[]]>> = {
  path: ['simple'],
  query: QUERY_STYLES,
  header: ['simple'],
  cookie: ['form'],
  form: QUERY_STYLES,
  multipart: QUERY_STYLES,
};

/** Which kind of form a media type is, if any. */
export function formLocationOf(mediaType: string): 'form' | 'multipart' | undefined {
  if (/^multipart\//i.test(mediaType)) return 'multipart';
  return /^application\/x-www-form-urlencoded/i.test(mediaType) ? 'form' : undefined;
}

/** Whether names such as `filter[name]` and `tags[]` have a meaning in a location. */
export function takesBrackets(location: StyleLocation): boolean {
  return STYLES[location].includes('deepObject');
}

/**
 * Decides how a parameter or form field is written. The document and the server both ask here, so
 * that they agree. A style that OpenAPI does not allow in the location is ignored, since one schema
 * may serve a query and a header.
 *
 * @example
 * const facts = { declared: [{ explode: false }], isObject: false, isList: true, isNested: false };
 * resolveStyle('query', facts); // { style: 'form', explode: false, isDeclared: true, isJson: false }
 */
export function resolveStyle(location: StyleLocation, facts: StyleFacts): ResolvedStyle {
  const { isObject, isList, isNested } = facts;
  const allowed = STYLES[location];
  const given = facts.declared.find(({ style, explode }) => (style ?? explode) !== undefined);
  const hasBrackets = isObject && takesBrackets(location);
  const implied = hasBrackets ? 'deepObject' : allowed[0];
  // `explode: false` alone means commas, which can only join a flat value.
  const wanted = given?.style ?? (given?.explode === false && !isNested ? allowed[0] : implied);
  const declared = given && allowed.find((style) => style === wanted);
  // OpenAPI leaves an exploded `pipeDelimited` undefined, as it does any delimited single value.
  const isDelimited = declared === 'pipeDelimited' || declared === 'spaceDelimited';
  const isUsable = isDelimited
    ? given?.explode !== true && (isObject || isList)
    : declared !== undefined && (declared !== 'deepObject' || isObject);
  const style = (isUsable && declared) || implied;
  const stated = isUsable && typeof given?.explode === 'boolean' ? given.explode : undefined;
  const explode = style === 'deepObject' || (stated ?? style === 'form');
  // Not in a query: generators lose or garble a parameter that is described as JSON content.
  const suitsJson =
    location === 'form' ? isNested : location === 'multipart' && (isNested || isObject);
  return { style, explode, isDeclared: declared !== undefined, isJson: suitsJson && !isUsable };
}

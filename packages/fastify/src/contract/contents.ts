import { reflection, type Validator } from '@stipule/core';
import { invalidRoute } from '../errors/mistakes.js';
import { essenceOf, isJsonType, isMediaRange, JSON_TYPE, PROBLEM_TYPE } from '../media-type.js';
import { isPlainObject } from '../plain-object.js';
import { isProblem } from '../schemas/problem.js';
import { binaryTypeOf } from '../schemas/raw-bodies.js';
import { checkWhollyForeign } from './misplaced.js';

/** A schema, and who enforces it: `foreign` is JSON Schema, or another compiler's. */
export type Declared =
  | { readonly kind: 'stipule' | 'binary'; readonly schema: Validator }
  | { readonly kind: 'foreign'; readonly schema: unknown };

/** A body under one media type or range. */
export type Content = Declared & {
  /** In lower case, without parameters. */
  readonly mediaType: string;
  /** As it was declared, with any parameters. */
  readonly contentType: string;
};

type Dictionary = Readonly<Record<string, unknown>>;

/** Whether the schema is Stipule's to enforce. */
export function isOwn({ kind }: Declared): boolean {
  return kind !== 'foreign';
}

/**
 * The entry for a media type: its own, else the narrowest range. With `isJsonAlike`, every JSON
 * type may use the entry for `application/json`.
 */
export function findContent(
  contents: readonly Content[],
  mediaType: string,
  isJsonAlike: boolean,
): Content | undefined {
  const candidates = [mediaType, `${mediaType.split('/', 1)[0]}/*`, '*/*'];
  if (isJsonAlike && isJsonType(mediaType)) candidates.splice(1, 0, JSON_TYPE);
  for (const candidate of candidates) {
    const content = contents.find((entry) => entry.mediaType === candidate);
    if (content !== undefined) return content;
  }
  return undefined;
}

/** Tells who enforces a schema. Throws for a Stipule schema that is wrapped in a plain object. */
export function classify(schema: unknown): Declared {
  if (reflection.isSchema(schema)) {
    return { kind: binaryTypeOf(schema) === undefined ? 'stipule' : 'binary', schema };
  }
  checkWhollyForeign(schema);
  return { kind: 'foreign', schema };
}

/** The entries of a Fastify content map; undefined for anything else. */
export function contentMapOf(body: unknown): Dictionary | undefined {
  return isPlainObject(body) && isPlainObject(body.content) ? body.content : undefined;
}

/** Reads a body, which is a schema or a content map, into one entry for each media type. */
export function readContents(body: unknown): Content[] {
  const map = contentMapOf(body);
  if (map === undefined) return [toContent(impliedType(body), body)];
  return Object.entries(map).map(([contentType, entry]) => {
    if (reflection.isSchema(entry)) {
      throw invalidRoute(`The content entry ${contentType} is a schema. Write { schema: ... }.`);
    }
    return toContent(contentType, isPlainObject(entry) ? entry.schema : undefined);
  });
}

function toContent(contentType: string, schema: unknown): Content {
  const declared = classify(schema);
  if (declared.kind !== 'foreign' && !isMediaRange(contentType)) {
    throw invalidRoute(
      `The content key "${String(contentType)}" is no media type, as text/csv is.`,
    );
  }
  return { mediaType: essenceOf(contentType), contentType, ...declared };
}

function impliedType(schema: unknown): string {
  if (!reflection.isSchema(schema)) return JSON_TYPE;
  return binaryTypeOf(schema) ?? (isProblem(schema) ? PROBLEM_TYPE : JSON_TYPE);
}

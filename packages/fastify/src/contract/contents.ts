import { reflection, type Validator } from '@stipule/core';
import { isPlainObject } from '@stipule/core/internal';
import { invalidRoute } from '../errors/mistakes.js';
import { essenceOf, isJsonType, isMediaRange, JSON_TYPE, PROBLEM_TYPE } from '../media-type.js';
import { isProblem } from '../schemas/problem.js';
import { binaryTypeOf } from '../schemas/raw-bodies.js';
import { type StreamDeclaration, streamOf } from '../schemas/stream.js';
import { checkWhollyForeign } from './misplaced.js';

/** A schema, and who enforces it: `foreign` is JSON Schema, or another compiler's. */
export type Declared =
  | { readonly kind: 'stipule' | 'binary'; readonly schema: Validator }
  | DeclaredStream
  | { readonly kind: 'foreign'; readonly schema: unknown };

/** A body of many items. `schema` describes the data of one of them. */
export interface DeclaredStream {
  readonly kind: 'stream';
  readonly schema: Validator;
  readonly stream: StreamDeclaration;
}

/** A body under one media type or range. */
export type Content = Declared & {
  /** In lower case, without parameters. */
  readonly mediaType: string;
  /** As it was declared, with any parameters. */
  readonly contentType: string;
  /** What its entry in a content map holds besides `schema`, such as `examples`. */
  readonly details?: Dictionary | undefined;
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
    const stream = streamOf(schema);
    if (stream !== undefined) return { kind: 'stream', schema: stream.anyData, stream };
    return { kind: binaryTypeOf(schema) === undefined ? 'stipule' : 'binary', schema };
  }
  checkWhollyForeign(schema);
  return { kind: 'foreign', schema };
}

/** The entries of a Fastify content map; undefined for anything else. */
export function contentMapOf(body: unknown): Dictionary | undefined {
  return isPlainObject(body) && isPlainObject(body.content) ? body.content : undefined;
}

/** Reads the body of a request. Clients send JSON Lines under either of two media types. */
export function readRequestContents(body: unknown): Content[] {
  const contents = readContents(body);
  if (contents.some((one) => one.kind === 'stream' && one.stream.format === 'events')) {
    throw invalidRoute('events() stands only for a response.');
  }
  const [first] = contents;
  if (first?.kind !== 'stream' || contentMapOf(body) !== undefined) return contents;
  const mediaTypes = new Set([first.mediaType, 'application/jsonl', 'application/x-ndjson']);
  return [...mediaTypes].map((mediaType) => ({ ...first, mediaType, contentType: mediaType }));
}

/** Reads a body, which is a schema or a content map, into one entry for each media type. */
export function readContents(body: unknown, _isResponse?: boolean): Content[] {
  const map = contentMapOf(body);
  if (map === undefined) return [toContent(impliedType(body), classify(body))];
  return Object.entries(map).map(([contentType, entry]) => {
    if (reflection.isSchema(entry)) {
      throw invalidRoute(`The content entry ${contentType} is a schema. Write { schema: ... }.`);
    }
    const { schema, ...details }: Dictionary = isPlainObject(entry) ? entry : {};
    const content = toContent(contentType, classify(schema));
    return Object.keys(details).length === 0 ? content : { ...content, details };
  });
}

function toContent(contentType: string, declared: Declared): Content {
  if (declared.kind !== 'foreign' && !isMediaRange(contentType)) {
    throw invalidRoute(
      `The content key "${String(contentType)}" is no media type, as text/csv is.`,
    );
  }
  const mediaType = essenceOf(contentType);
  if (declared.kind === 'stream' && !declared.stream.allowsType(mediaType)) {
    throw invalidRoute(
      `This stream cannot be sent as ${mediaType}. Name it ${declared.stream.contentType}.`,
    );
  }
  return { mediaType, contentType, ...declared };
}

function impliedType(schema: unknown): string {
  if (!reflection.isSchema(schema)) return JSON_TYPE;
  if (isProblem(schema)) return PROBLEM_TYPE;
  return binaryTypeOf(schema) ?? streamOf(schema)?.contentType ?? JSON_TYPE;
}

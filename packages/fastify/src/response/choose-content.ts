import { findContent, type Content, type ResponseContract } from '../contract/contract.js';
import { BYTES_TYPE, essenceOf, isJsonType, JSON_TYPE, PROBLEM_TYPE } from '../media-type.js';
import type { PayloadForm } from './payload.js';

/** The `Content-Type` that Fastify gives to JSON. */
export const JSON_HEADER = `${JSON_TYPE}; charset=utf-8`;

/** The `Content-Type` of a problem. */
export const PROBLEM_HEADER = `${PROBLEM_TYPE}; charset=utf-8`;

/** Whether a `Content-Type` is one of JSON. */
export function isJsonHeader(header: string | undefined): boolean {
  return header === JSON_HEADER || (header !== undefined && isJsonType(essenceOf(header)));
}

/** The body declared for the type that a handler has set; undefined if there is none. */
export function contentForType(response: ResponseContract, header: string): Content | undefined {
  const mediaType = header === JSON_HEADER ? JSON_TYPE : essenceOf(header);
  const [only] = response.contents;
  if (response.isBare && only !== undefined) {
    if (only.kind === 'binary' && only.mediaType === BYTES_TYPE) return only;
    if (only.kind === 'stipule' && isJsonType(mediaType)) return only;
  }
  // Several ranges of a file are sent in a wrapper, whatever the type of the file is.
  if (mediaType === 'multipart/byteranges') {
    return response.contents.find(({ kind }) => kind === 'binary');
  }
  return findContent(response.contents, mediaType, false);
}

/** The body that suits a payload best, when the handler has set no type. */
export function contentForForm(
  { contents }: ResponseContract,
  form: PayloadForm,
): Content | undefined {
  if (contents.length === 1) return contents[0];
  const isIterable = form === 'iterable' || form === 'objectStream';
  const stream = contents.find(({ kind }) => kind === 'stream');
  if (isIterable && stream !== undefined) return stream;
  const suited = contents.find((content) => suits(content, form));
  return suited ?? (form === 'value' ? stream : undefined) ?? contents[0];
}

function suits({ kind, mediaType }: Content, form: PayloadForm): boolean {
  if (kind === 'stream') return false;
  if (form === 'bytes' || form === 'objectStream') return kind === 'binary';
  const isJson = kind !== 'binary' && (isJsonType(mediaType) || mediaType === '*/*');
  return form === 'text' || form === 'nothing' ? !isJson : isJson;
}

/** The `Content-Type` for a body; undefined for bytes of a type that only the handler knows. */
export function headerOf({ kind, contentType }: Content): string | undefined {
  if (contentType === JSON_TYPE) return JSON_HEADER;
  if (contentType.includes('*')) {
    if (kind === 'binary') return undefined;
    return contentType.startsWith('text/') ? 'text/plain; charset=utf-8' : JSON_HEADER;
  }
  // Both formats of stream are UTF-8 by definition, and define no such parameter.
  const lacksCharset = kind !== 'binary' && kind !== 'stream' && !contentType.includes('charset');
  return lacksCharset ? `${contentType}; charset=utf-8` : contentType;
}

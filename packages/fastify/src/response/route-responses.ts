import { essenceOf, BYTES_TYPE, isJsonType, JSON_TYPE } from '../media-type.js';
import {
  findContent,
  isEnforced,
  type Content,
  type ResponseContract,
} from '../contract/contract.js';
import type { PayloadForm } from './payload.js';

/** The `Content-Type` that Fastify gives to JSON. */
export const JSON_HEADER = `${JSON_TYPE}; charset=utf-8`;

/** The responses of one route, by status. */
export class RouteResponses {
  /** Whether a success that it does not list is a breach. */
  readonly listsSuccesses: boolean;

  constructor(private readonly responses: readonly ResponseContract[]) {
    this.listsSuccesses = responses.some((one) => one.status.startsWith('2') && isEnforced(one));
  }

  /** As Fastify looks it up: the exact status, then its class, then `default`. */
  forStatus(status: number): ResponseContract | undefined {
    return (
      this.#find(String(status)) ??
      this.#find(`${Math.trunc(status / 100)}xx`) ??
      this.#find('default')
    );
  }

  #find(status: string): ResponseContract | undefined {
    for (const response of this.responses) if (response.status === status) return response;
    return undefined;
  }
}

/** The body declared for the type that a handler has set; undefined if there is none. */
export function contentForType(response: ResponseContract, header: string): Content | undefined {
  const mediaType = header === JSON_HEADER ? JSON_TYPE : essenceOf(header);
  const [only] = response.contents;
  if (response.isBare && only !== undefined) {
    if (only.kind === 'binary' ? only.mediaType === BYTES_TYPE : isJsonType(mediaType)) return only;
  }
  return findContent(response.contents, mediaType, false);
}

/** The body that suits a payload best, when the handler has set no type. */
export function contentForForm(
  { contents }: ResponseContract,
  form: PayloadForm,
): Content | undefined {
  if (contents.length === 1) return contents[0];
  return contents.find((content) => suits(content, form)) ?? contents[0];
}

function suits({ kind, mediaType }: Content, form: PayloadForm): boolean {
  if (form === 'bytes') return kind === 'binary';
  const isJson = kind !== 'binary' && (isJsonType(mediaType) || mediaType === '*/*');
  return form === 'value' ? isJson : !isJson;
}

/** The `Content-Type` for a body; undefined for bytes of a type that only the handler knows. */
export function headerOf({ kind, contentType }: Content): string | undefined {
  if (contentType === JSON_TYPE) return JSON_HEADER;
  if (contentType.includes('*')) {
    if (kind === 'binary') return undefined;
    return contentType.startsWith('text/') ? 'text/plain; charset=utf-8' : JSON_HEADER;
  }
  const lacksCharset = kind !== 'binary' && !contentType.includes('charset');
  return lacksCharset ? `${contentType}; charset=utf-8` : contentType;
}

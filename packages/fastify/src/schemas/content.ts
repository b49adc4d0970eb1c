import { type AnySchema, reflection, StipuleError, type Validator } from '@stipule/core';
import { ANYTHING, checkOptions, TEXT } from '@stipule/core/internal';
import type {
  Extensions,
  MediaTypeDetails,
  OperationResponse,
  StandardSchema,
} from '@stipule/openapi';
import { isLibrarySchema } from '@stipule/openapi/internal';
import { FORM_TYPE, MULTIPART_TYPE } from '../media-type.js';

/** A schema of Stipule, or of a library such as Zod. */
export type RouteSchema = AnySchema | StandardSchema;

export function isRouteSchema(value: unknown): value is StandardSchema {
  return reflection.isSchema(value) || isLibrarySchema(value);
}

/** The Stipule schema that a route makes of one. */
export type Adopted<Schema> = Schema extends AnySchema
  ? Schema
  : Schema extends StandardSchema<infer Input, infer Output>
    ? Validator<Output, Input, Output>
    : never;

/** One media type in a content map. All but `schema` is for the document. */
type ContentEntry<Schema> =
  { readonly schema: Schema } | ({ readonly schema: Schema } & MediaTypeDetails);

/** Fastify's way to give a body one schema for each media type. */
export interface ContentMap<MediaType extends string = string, Schema = unknown> {
  readonly content: { readonly [Type in MediaType]: ContentEntry<Schema> };
}

/** What `response()` says about a response, besides its body. */
export interface ResponseDetails {
  /** A short form of the description. */
  readonly summary?: string;
  /** What the response means. */
  readonly description?: string;
  /** The headers it comes with, by name or as one `nested` schema. They are checked too. */
  readonly headers?: Validator | StandardSchema | Readonly<Record<string, unknown>>;
  /** OpenAPI links to the operations that can follow this response. */
  readonly links?: OperationResponse['links'];
}

const DETAILS = { summary: TEXT, description: TEXT, headers: ANYTHING, links: ANYTHING };

/** A response body together with its documentation; `response()` builds it. */
export class DocumentedResponse<Body = unknown> {
  constructor(
    readonly documentedBody: Body,
    readonly details: ResponseDetails,
  ) {}

  /** Fails the boot if Fastify's own serializer gets this object: it would allow every field. */
  get $id(): never {
    throw new StipuleError(
      'STIPULE_NOT_JSON_SCHEMA',
      'response() needs the plugin. Register @stipule/fastify above the route.',
    );
  }
}

/**
 * A request body sent as `application/x-www-form-urlencoded`, as an HTML form does.
 *
 * @example
 * app.post('/sign-in', { schema: { body: form(Credentials) } }, handler);
 */
export function form<Schema extends RouteSchema>(
  schema: Schema,
): ContentMap<typeof FORM_TYPE, Schema> {
  return { content: { [FORM_TYPE]: { schema } } };
}

/**
 * A request body sent as `multipart/form-data`: text fields and `upload()` files.
 *
 * @example
 * const body = multipart(Schema.nested({ caption: Schema.string(), photo: upload() }));
 */
export function multipart<Schema extends RouteSchema>(
  schema: Schema,
): ContentMap<typeof MULTIPART_TYPE, Schema> {
  return { content: { [MULTIPART_TYPE]: { schema } } };
}

/**
 * Adds a description, headers and links to a response's schema or content map.
 *
 * @example
 * const created = response(Order, { description: 'Placed', headers: { location: Schema.string() } });
 */
export function response<Body extends RouteSchema | ContentMap>(
  body: Body,
  details: ResponseDetails | (ResponseDetails & Extensions) = {},
): DocumentedResponse<Body> {
  const settings = { code: 'STIPULE_INVALID_OPTION', extensions: true } as const;
  checkOptions('response()', details, DETAILS, settings);
  return new DocumentedResponse(body, details);
}

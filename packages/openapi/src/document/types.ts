import type { Validator } from '@stipule/core';
import type { OpenAPIV3, OpenAPIV3_1 } from 'openapi-types';
import type { Extensions } from '../metadata.js';

/** A version of the OpenAPI specification. */
export type OpenAPIVersion = '3.0' | '3.1' | '3.2';

/**
 * The document of a version. `openapi-types` has no 3.2, so that is typed as the 3.1 it extends.
 */
export type OpenAPIDocument<Version extends OpenAPIVersion = '3.1'> = Version extends '3.0'
  ? OpenAPIV3.Document
  : OpenAPIV3_1.Document;

/** JSON Schema written by hand, in the draft-07 idiom; `nullable: true` is understood too. */
export type PlainSchema = object | boolean;

/** A Stipule schema or plain JSON Schema. */
export type SchemaSource = Validator | PlainSchema;

/** Plain schemas that a `$ref` may name, by their `$id`. Those in use become components. */
export type SharedSchemas = Readonly<Record<string, unknown>>;

/** A body's schema for each media type; `'binary'` stands for bytes that pass unread. */
export type Content = Readonly<Record<string, SchemaSource | 'binary'>>;

/** What a body says about one of its media types, besides the schema. */
export interface MediaTypeDetails extends Extensions {
  /** Written on the schema, and on the body or response unless that has its own. */
  description?: string;
  example?: unknown;
  /** Example Objects by name, or plain values in a list or by name. */
  examples?: Readonly<Record<string, unknown>> | readonly unknown[];
  /** Encoding Objects for the fields of a form, laid over those that Stipule derives. */
  encoding?: Readonly<Record<string, object>>;
}

/** The items of a streamed response: the data of each event by its name, or JSON lines. */
export type StreamItems =
  | {
      readonly events: Readonly<Record<string, SchemaSource>>;
      /** Whether data that is a string is sent without JSON's quotes. */
      readonly rawStrings?: boolean;
    }
  | { readonly item: SchemaSource };

/** A Server Object. `name` is new in 3.2. */
export type Server = OpenAPIV3.ServerObject & { name?: string };

/** A Tag Object. `summary`, `parent` and `kind` are new in 3.2. */
export type Tag = OpenAPIV3_1.TagObject &
  Extensions & { summary?: string; parent?: string; kind?: string };

/** One object schema for each location that a request has parameters in. */
export interface OperationParameters {
  /** A key that the path does not hold is left out; a placeholder without a key is a string. */
  path?: SchemaSource;
  query?: SchemaSource;
  header?: SchemaSource;
  cookie?: SchemaSource;
}

/** What a router knows about one `{placeholder}` of a path. */
export interface Placeholder {
  /** Its key in `parameters.path`, when that is not its name (`*`, say). */
  key?: string;
  /** A regular expression that its text must match. */
  pattern?: string;
  description?: string;
}

/** The body of a request. */
export interface OperationBody extends Extensions {
  content: Content;
  /** The media types that are sent item by item. */
  streams?: Readonly<Record<string, StreamItems>>;
  /** By media type. */
  contentDetails?: Readonly<Record<string, MediaTypeDetails>>;
  description?: string;
  /** Defaults to true, unless every schema accepts absence. */
  required?: boolean;
}

/** One response of an operation. */
export interface OperationResponse extends Extensions {
  summary?: string;
  /** Defaults to the schema's description, else to the name of the status. */
  description?: string;
  /** A schema for each header. */
  headers?: Readonly<Record<string, SchemaSource>>;
  /** Absent when the response has no body. */
  content?: Content;
  /** The media types that are sent item by item. */
  streams?: Readonly<Record<string, StreamItems>>;
  /** By media type, for `content` and `streams`. */
  contentDetails?: Readonly<Record<string, MediaTypeDetails>>;
  links?: Readonly<Record<string, OpenAPIV3_1.LinkObject>>;
}

/** An operation without a path: a webhook, or a callback. */
export interface Webhook extends Extensions {
  /** An HTTP method, in any letter case. */
  method: string;
  summary?: string;
  description?: string;
  tags?: readonly string[];
  /** Derived from the method and the path when absent. */
  operationId?: string;
  deprecated?: boolean;
  security?: readonly SecurityRequirement[];
  externalDocs?: OpenAPIV3_1.ExternalDocumentationObject;
  servers?: readonly Server[];
  parameters?: OperationParameters;
  body?: OperationBody;
  /** By status: `200`, `'2xx'` in any letter case, or `'default'`. */
  responses?: Readonly<Record<string, OperationResponse>>;
  /** By name, then by URL expression, such as `{$request.body#/callbackUrl}`. */
  callbacks?: Readonly<Record<string, Webhooks>>;
  /** Shared schemas that only this operation sees; they hide the document's of the same `$id`. */
  schemas?: SharedSchemas;
}

/** Requests that the API sends, by name. Their bodies are output, and their responses input. */
export type Webhooks = Readonly<Record<string, Webhook | readonly Webhook[]>>;

/** One method of one path. */
export interface Operation extends Webhook {
  /** An OpenAPI path template, such as `/users/{id}`. */
  path: string;
  placeholders?: Readonly<Record<string, Placeholder>>;
  /** Schemes that its `security` names, to be added to `components.securitySchemes`. */
  securitySchemes?: Readonly<Record<string, object>>;
}

/** The scopes needed of each security scheme, by its name. */
export type SecurityRequirement = Readonly<Record<string, readonly string[]>>;

/** A Security Scheme Object. `deprecated` and `oauth2MetadataUrl` are new in 3.2. */
export type SecurityScheme = (
  OpenAPIV3_1.SecuritySchemeObject | { type: 'mutualTLS'; description?: string }
) & { deprecated?: boolean; oauth2MetadataUrl?: string };

/** Something that was declared, and that the document leaves out or its readers will ignore. */
export interface DocumentWarning {
  readonly code: string;
  readonly message: string;
}

/** Components written by hand. All but `schemas` go into the document as they are. */
export interface DocumentComponents
  extends Extensions, Omit<OpenAPIV3_1.ComponentsObject, 'schemas' | 'securitySchemes'> {
  /** Schemas to list even if no operation uses them. */
  schemas?: Readonly<Record<string, SchemaSource>>;
  securitySchemes?: Readonly<Record<string, SecurityScheme>>;
}

/** Everything about a document but its operations. */
export interface DocumentSettings<
  Version extends OpenAPIVersion = OpenAPIVersion,
> extends Extensions {
  info: OpenAPIV3_1.InfoObject & Extensions;
  /** Defaults to `'3.1'`. */
  version?: Version;
  servers?: readonly Server[];
  /** A string stands for a tag with that name. */
  tags?: readonly (Tag | string)[];
  security?: readonly SecurityRequirement[];
  externalDocs?: OpenAPIV3_1.ExternalDocumentationObject;
  components?: DocumentComponents;
  /** Version 3.0 has no webhooks, and gets them as `x-webhooks`. */
  webhooks?: Webhooks;
  schemas?: SharedSchemas;
  /** Gives integers a `format`, `int32` or `int64`, for generators of typed languages. */
  integerFormats?: boolean;
  /** Makes a last change to the finished document: in place, or by returning another. */
  transform?(this: void, document: OpenAPIDocument): object | void;
}

/** Options of `createDocument`. */
export interface DocumentOptions<
  Version extends OpenAPIVersion = OpenAPIVersion,
> extends DocumentSettings<Version> {
  operations: readonly Operation[];
  /** Takes the warnings in place of `process.emitWarning`. `false` skips looking for them. */
  onWarning?: ((warning: DocumentWarning) => void) | false;
}

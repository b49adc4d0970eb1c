import type {
  DocumentSettings,
  OpenAPIDocument,
  OpenAPIVersion,
  Operation,
} from '@stipule/openapi';
import type { RouteShorthandOptions } from 'fastify';
import type { OpenAPIV2, OpenAPIV3 } from 'openapi-types';

/** Chooses the routes that a document describes. */
export interface RouteSelection {
  /** Globs on a route's declared URL, prefix included. Only routes that match one are listed. */
  include?: string | readonly string[];
  /** Globs on a route's declared URL. It wins over `include`. */
  exclude?: string | readonly string[];
  /** Leaves out the routes that require another value, as in `{ version: '2.0.0' }`. */
  constraints?: Readonly<Record<string, unknown>>;
}

/** The `openapi` option: the head of the document, and which routes it lists. */
export interface OpenAPIOptions<Version extends OpenAPIVersion = OpenAPIVersion>
  extends DocumentSettings<Version>, RouteSelection {}

/** The `docs` option: where the page and the documents are served, and to whom. */
export interface DocsOptions {
  /** Moves the page from `/docs`, and the documents to `<path>/openapi.json` and `.yaml`. */
  path?: string;
  /** Runs before the page, its assets and the documents. */
  onRequest?: RouteShorthandOptions['onRequest'];
}

export interface DocumentationOptions {
  /** Turns on `app.openapi()`, `/openapi.json`, `/openapi.yaml` and `/docs`. */
  openapi?: OpenAPIOptions;
  /** `false` serves neither the page nor the documents; `app.openapi()` stays. */
  docs?: DocsOptions | boolean;
}

declare module 'fastify' {
  // @fastify/swagger declares these keys too, and TypeScript demands identical types of both.
  interface FastifySchema {
    /** Leaves the route out of every document. */
    hide?: boolean;
    summary?: string;
    description?: string;
    tags?: readonly string[];
    /** Derived from the method and the path when absent. */
    operationId?: string;
    deprecated?: boolean;
    security?: readonly Record<string, readonly string[]>[];
    externalDocs?: OpenAPIV2.ExternalDocumentationObject | OpenAPIV3.ExternalDocumentationObject;
    /** The media types of a plain JSON Schema body that has no `content` map. */
    consumes?: readonly string[];
    /** The media types of plain JSON Schema successes that have no `content` map. */
    produces?: readonly string[];
    servers?: Operation['servers'];
    /** Requests that the server sends back, by name and then by URL expression. */
    callbacks?: Operation['callbacks'];
    [extension: `x-${string}`]: unknown;
  }

  interface FastifyInstance {
    /**
     * The app's OpenAPI document, built once. With options, a further document in which they
     * replace the plugin's. It needs the `openapi` option, and an app that is ready.
     */
    openapi<Version extends OpenAPIVersion = '3.1'>(
      options?: Partial<OpenAPIOptions<Version>>,
    ): OpenAPIDocument<Version>;
  }
}

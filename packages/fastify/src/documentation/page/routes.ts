import { type OpenAPIDocument, toYaml } from '@stipule/openapi';
import type { FastifyInstance, RouteHandlerMethod } from 'fastify';
import { invalidOption } from '../../errors.js';
import { problem } from '../../problems/problem.js';
import type { DocsOptions } from '../options.js';
import loadSwaggerUi from './load-swagger-ui.cjs';
import { startScript } from './start-script.js';

const DEFAULT_PATH = '/docs';

const DOCUMENT_FORMATS = [
  { ending: 'json', write: (document: OpenAPIDocument): string => JSON.stringify(document) },
  { ending: 'yaml', write: toYaml },
];

/** Serves the docs page, its assets, and the document as JSON and YAML. */
export function serveDocs(app: FastifyInstance, title: string, options: DocsOptions): void {
  const pagePath = readPagePath(options.path ?? DEFAULT_PATH);
  const isMoved = options.path !== undefined;
  const serve = (url: string, handler: RouteHandlerMethod): void => {
    app.get(url, { schema: { hide: true }, onRequest: options.onRequest ?? [] }, handler);
  };

  const page = pageHandler(title, isMoved ? 'openapi.json' : '../openapi.json');
  serve(pagePath || '/', page);
  // A router that ignores trailing slashes has this route by now.
  if (!app.hasRoute({ method: 'GET', url: `${app.prefix.replace(/\/$/, '')}${pagePath}/` })) {
    serve(`${pagePath}/`, page);
  }

  serve(`${pagePath}/assets/:asset`, assetHandler());

  for (const { ending, write } of DOCUMENT_FORMATS) {
    let text: string | undefined;
    serve(`${isMoved ? pagePath : ''}/openapi.${ending}`, (_request, reply) => {
      text ??= write(app.openapi());
      return reply.type(`application/${ending}; charset=utf-8`).send(text);
    });
  }
}

/** The page's path without a trailing slash, so empty for the root. */
function readPagePath(path: unknown): string {
  if (typeof path === 'string' && /^\/[^*?#]*$/.test(path)) return path.replace(/\/+$/, '');
  throw invalidOption(
    `docs.path must start with "/" and hold no "*", "?" or "#", as in "${DEFAULT_PATH}".`,
  );
}

/**
 * `documentPath` is relative to the page's path taken as a folder. All URLs are relative, so the page
 * works under any proxy prefix. "Try it out" calls `rootUrl` when the document names no server.
 */
function pageHandler(title: string, documentPath: string): RouteHandlerMethod {
  return (request, reply) => {
    const segments = request.url.replace(/\?.*/s, '').split('/').slice(1);
    const lastSegment = segments.pop();
    const folder = lastSegment ? `./${lastSegment}/` : './';
    const rootUrl = `./${'../'.repeat(segments.length)}`;
    const assetsUrl = `${folder}assets/`;
    const documentUrl = folder + documentPath;
    const page = html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>${title}</title>
          <link rel="icon" href="${assetsUrl}favicon-32x32.png" />
          <link rel="stylesheet" href="${assetsUrl}index.css" />
          <link rel="stylesheet" href="${assetsUrl}swagger-ui.css" />
        </head>
        <body
          data-document="${documentUrl}"
          data-root="${rootUrl}"
          data-redirect="${assetsUrl}oauth2-redirect.html"
        >
          <noscript>This page needs JavaScript. <a href="${documentUrl}">The document</a></noscript>
          <div id="docs"></div>
          <script src="${assetsUrl}swagger-ui-bundle.js"></script>
          <script src="${assetsUrl}start.js" type="module"></script>
        </body>
      </html>`;
    return reply.type('text/html; charset=utf-8').send(page);
  };
}

/** A template whose values stay text, in elements and in quoted attributes. */
function html(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw({ raw: parts }, ...values.map(escapeHtml));
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const SCRIPT = 'text/javascript; charset=utf-8';
const STYLE = 'text/css; charset=utf-8';
const OWN_SCRIPT = 'start.js';

/** The media type of each file that the page loads. No other file can be asked for. */
const ASSET_TYPES: Readonly<Record<string, string>> = {
  [OWN_SCRIPT]: SCRIPT,
  'swagger-ui-bundle.js': SCRIPT,
  'swagger-ui.css': STYLE,
  'index.css': STYLE,
  'favicon-32x32.png': 'image/png',
  'oauth2-redirect.html': 'text/html; charset=utf-8',
  'oauth2-redirect.js': SCRIPT,
};

/** A handler that serves the assets. Each is read on its first request. */
function assetHandler(): RouteHandlerMethod {
  const assets = new Map<string, ReturnType<typeof loadAsset>>();
  return async (request, reply) => {
    // Cast: the route has this parameter.
    const { asset: name } = request.params as { asset: string };
    if (!Object.hasOwn(ASSET_TYPES, name)) throw problem(404);
    if (!assets.has(name)) assets.set(name, loadAsset(name));
    const { bytes, etag } = await assets.get(name)!;
    reply.header('etag', etag).header('cache-control', 'no-cache');
    if (request.headers['if-none-match']?.includes(etag)) return reply.code(304).send();
    return reply.type(ASSET_TYPES[name]!).send(bytes);
  };
}

async function loadAsset(name: string): Promise<{ bytes: Buffer; etag: string }> {
  const { createHash } = await import('node:crypto');
  const { gunzipSync } = await import('node:zlib');
  const bytes =
    name === OWN_SCRIPT
      ? Buffer.from(startScript())
      : gunzipSync(Buffer.from(loadSwaggerUi()[name] ?? '', 'base64'));
  return { bytes, etag: `"${createHash('sha256').update(bytes).digest('base64url')}"` };
}

import { type OpenAPIDocument, toYaml } from '@stipule/openapi';
import type { FastifyInstance, RouteHandlerMethod } from 'fastify';
import { invalidOption } from '../../errors/mistakes.js';
import type { DocsOptions } from '../options.js';
import { ASSET_TYPES, assetHandler } from './assets.js';
import { renderPage } from './html.js';

const DEFAULT_PATH = '/docs';

const DOCUMENT_FORMATS = [
  { ending: 'json', write: (document: OpenAPIDocument): string => JSON.stringify(document) },
  { ending: 'yaml', write: toYaml },
];

/** Serves the docs page, its assets, and the document as JSON and YAML. */
export function serveDocs(
  app: FastifyInstance,
  title: string,
  options: DocsOptions,
  _warn: unknown,
): void {
  const pagePath = readPagePath(options.path ?? DEFAULT_PATH);
  const isMoved = options.path !== undefined;
  const serve = (url: string, handler: RouteHandlerMethod): void => {
    app.get(url, { schema: { hide: true }, onRequest: options.onRequest ?? [] }, handler);
  };

  const documentUrl = isMoved ? 'openapi.json' : '../openapi.json';
  const page = pageHandler(title, documentUrl);
  serve(pagePath || '/', page);
  // A router that ignores trailing slashes has this route by now.
  if (!app.hasRoute({ method: 'GET', url: `${app.prefix.replace(/\/$/, '')}${pagePath}/` })) {
    serve(`${pagePath}/`, page);
  }

  for (const [name, mediaType] of Object.entries(ASSET_TYPES)) {
    serve(`${pagePath}/assets/${name}`, assetHandler(name, mediaType));
  }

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

/** `documentUrl` is relative to the page's path taken as a folder. */
function pageHandler(title: string, documentUrl: string): RouteHandlerMethod {
  return (request, reply) => {
    const segments = request.url.replace(/\?.*/s, '').split('/').slice(1);
    const lastSegment = segments.pop();
    const folder = lastSegment ? `./${lastSegment}/` : './';
    return reply.type('text/html; charset=utf-8').send(
      renderPage({
        title,
        assetsUrl: `${folder}assets/`,
        documentUrl: `${folder}${documentUrl}`,
        rootUrl: `./${'../'.repeat(segments.length)}`,
      }),
    );
  };
}

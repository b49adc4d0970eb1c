import { createHash } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import loadSwaggerUi from './load-swagger-ui.cjs';
import { START_SCRIPT } from './start-script.js';

const SCRIPT = 'text/javascript; charset=utf-8';
const STYLE = 'text/css; charset=utf-8';
const OWN_SCRIPT = 'start.js';

/** The media type of each file that the page loads. No other file can be asked for. */
export const ASSET_TYPES = {
  [OWN_SCRIPT]: SCRIPT,
  'swagger-ui-bundle.js': SCRIPT,
  'swagger-ui.css': STYLE,
  'index.css': STYLE,
  'favicon-32x32.png': 'image/png',
  'oauth2-redirect.html': 'text/html; charset=utf-8',
  'oauth2-redirect.js': SCRIPT,
};

interface Asset {
  bytes: Buffer;
  etag: string;
}

/** A handler that serves one asset, which is read on the first request. */
export function assetHandler(
  name: string,
  mediaType: string,
): (request: FastifyRequest, reply: FastifyReply) => Promise<FastifyReply> {
  let asset: Asset | undefined;
  return async (request, reply) => {
    const { bytes, etag } = (asset ??= await loadAsset(name));
    reply.header('etag', etag).header('cache-control', 'no-cache');
    if (request.headers['if-none-match']?.includes(etag)) return reply.code(304).send();
    return reply.type(mediaType).send(bytes);
  };
}

async function loadAsset(name: string): Promise<Asset> {
  const { gunzipSync } = await import('node:zlib');
  const bytes =
    name === OWN_SCRIPT
      ? Buffer.from(START_SCRIPT)
      : gunzipSync(Buffer.from(loadSwaggerUi()[name] ?? '', 'base64'));
  return { bytes, etag: `"${createHash('sha256').update(bytes).digest('base64url')}"` };
}

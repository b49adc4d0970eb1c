import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { FastifyReply, FastifyRequest } from 'fastify';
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

/** The folder of `swagger-ui-dist`; undefined if it is not installed, as beside a lone bundle. */
export function findSwaggerUi(): string | undefined {
  // In a CommonJS bundle, `import.meta` is empty and `__filename` is the bundle.
  const thisFile = import.meta.url || __filename;
  try {
    return dirname(createRequire(thisFile).resolve('swagger-ui-dist/swagger-ui-bundle.js'));
  } catch {
    return undefined;
  }
}

/** A handler that serves one asset, which is read on the first request. */
export function assetHandler(
  folder: string,
  name: string,
  mediaType: string,
): (request: FastifyRequest, reply: FastifyReply) => Promise<FastifyReply> {
  let asset: Asset | undefined;
  return async (request, reply) => {
    const { bytes, etag } = (asset ??= await loadAsset(folder, name));
    reply.header('etag', etag).header('cache-control', 'no-cache');
    if (request.headers['if-none-match']?.includes(etag)) return reply.code(304).send();
    return reply.type(mediaType).send(bytes);
  };
}

async function loadAsset(folder: string, name: string): Promise<Asset> {
  const bytes =
    name === OWN_SCRIPT ? Buffer.from(START_SCRIPT) : await readFile(join(folder, name));
  return { bytes, etag: `"${createHash('sha256').update(bytes).digest('base64url')}"` };
}

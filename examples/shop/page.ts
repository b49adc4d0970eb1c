import { readFile } from 'node:fs/promises';
import { binary, type StipulePlugin } from 'stipule/fastify';

/** Each file's path from this one, once it is compiled into dist/shop. */
const FILES = [
  ['/', '../../shop/web/index.html', 'text/html'],
  ['/web/main.js', 'web/main.js', 'text/javascript'],
  ['/web/api.js', 'web/api.js', 'text/javascript'],
] as const;

/** Serves the page in web/, which calls the shop through its generated client. */
export const pageRoutes: StipulePlugin = async (app) => {
  for (const [url, path, type] of FILES) {
    const schema = { hide: true, response: { 200: binary(type) } };
    app.get(url, { schema }, () => readFile(new URL(path, import.meta.url)));
  }
};

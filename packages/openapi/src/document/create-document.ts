import { invalidOptions } from '../invalid-options.js';
import { isObject } from '../json-schema/keywords.js';
import { copyExtensions, setUnlessEmpty } from './copy.js';
import { downgrade } from './downgrade.js';
import { describeMissingMethod, listOperations } from './list-operations.js';
import { OperationIds } from './operation-ids.js';
import { writeWebhooks } from './operation.js';
import { writePaths } from './paths.js';
import { createContext } from './operation-context.js';
import { collectSecuritySchemes } from './security.js';
import { checkOptions, writeComponents, writeHead } from './settings.js';
import type { DocumentOptions, OpenAPIDocument, OpenAPIVersion } from './types.js';
import { reportWarnings } from './warnings.js';

/**
 * Builds an OpenAPI document: plain JSON, and the same for the same options.
 *
 * @example
 * const document = createDocument({
 *   info: { title: 'Notes', version: '1.0.0' },
 *   operations: [
 *     { method: 'get', path: '/notes', responses: { 200: { content: { 'application/json': Notes } } } },
 *   ],
 * });
 */
export function createDocument<Version extends OpenAPIVersion = '3.1'>(
  options: DocumentOptions<Version>,
): OpenAPIDocument<Version> {
  checkOptions(options);
  const version: OpenAPIVersion = options.version ?? '3.1';
  const ids = reserveIds(options);
  const schemes = collectSecuritySchemes(options);
  reportWarnings(options, schemes);

  const { context, listed } = createContext(options, version, { ids, schemes });
  const paths = writePaths(options.operations, context);
  const webhooks = writeWebhooks(options.webhooks, context);
  for (const reference of listed) context.writer.write(reference);
  const schemas = context.writer.finish((name) => `#/components/schemas/${name}`);

  const document = writeHead(options, version);
  document.paths = paths;
  setUnlessEmpty(document, 'webhooks', webhooks);
  setUnlessEmpty(document, 'components', writeComponents(options, schemas, schemes));
  copyExtensions(document, options);
  if (version !== '3.2') downgrade(document, { version, schemes });
  // Cast: the types of `openapi-types` lack many keywords that the specification allows.
  return applyTransform(
    document as unknown as OpenAPIDocument,
    options,
  ) as OpenAPIDocument<Version>;
}

function reserveIds(options: DocumentOptions): OperationIds {
  const ids = new OperationIds();
  for (const located of listOperations(options)) {
    const missingMethod = describeMissingMethod(located);
    if (missingMethod !== undefined) throw invalidOptions(missingMethod);
    ids.reserve(...located);
  }
  return ids;
}

function applyTransform(document: OpenAPIDocument, { transform }: DocumentOptions): object {
  const result: unknown = transform?.(document);
  if (result === undefined) return document;
  if (isObject(result) && typeof result.openapi === 'string') return result;
  // Nobody awaits a promise here, so its rejection would end the process.
  if (result instanceof Promise) result.catch(() => undefined);
  throw invalidOptions(
    'transform must return the document, or change it and return nothing. It cannot be async.',
  );
}

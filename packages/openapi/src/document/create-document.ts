import { pickExtensions, unlessEmpty } from './given.js';
import { OperationIds } from './operation-ids.js';
import { writeWebhooks } from './operation.js';
import { writePaths } from './paths.js';
import { createScope, type Json } from './scope.js';
import { checkOptions, writeGivenComponents, writeHead } from './settings.js';
import type { DocumentOptions, OpenAPIDocument, OpenAPIVersion } from './types.js';

/** Builds an OpenAPI document: plain JSON, and the same for the same options. */
export function createDocument<Version extends OpenAPIVersion = '3.1'>(
  options: DocumentOptions<Version>,
): OpenAPIDocument<Version> {
  checkOptions(options);
  const version = options.version ?? '3.1';
  const ids = new OperationIds();
  for (const operation of options.operations) ids.reserve(operation, operation.path);
  ids.reserveAll(options.webhooks);

  const { scope, listed } = createScope(options, version, ids);
  const paths = writePaths(options.operations, scope);
  const webhooks = writeWebhooks(options.webhooks, scope);
  for (const reference of listed) scope.writer.write(reference);
  const schemas = scope.writer.finish((name) => `#/components/schemas/${name}`);

  const document: Json = {
    ...writeHead(options, version),
    paths,
    ...unlessEmpty(version === '3.0' ? 'x-webhooks' : 'webhooks', webhooks),
    ...unlessEmpty('components', {
      ...unlessEmpty('schemas', schemas),
      ...writeGivenComponents(options, version),
    }),
    ...pickExtensions(options),
  };
  // Cast: the types of `openapi-types` lack many keywords that the specification allows.
  return document as unknown as OpenAPIDocument<Version>;
}

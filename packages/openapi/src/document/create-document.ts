import { invalidOptions } from '../invalid-options.js';
import { isObject } from '../json-schema/keywords.js';
import { COMPONENT_NAME } from '../metadata.js';
import { reportWarnings } from './check-document.js';
import { copyDefined, copyExtensions, setUnlessEmpty } from './copy.js';
import { downgrade } from './downgrade.js';
import { describeMissingMethod, listOperations, OperationIds } from './list-operations.js';
import { createContext, type Json } from './operation-context.js';
import { writePaths, writeWebhooks } from './operation.js';
import { collectSecuritySchemes } from './security.js';
import type {
  DocumentOptions,
  DocumentSettings,
  OpenAPIDocument,
  OpenAPIVersion,
} from './types.js';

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

/** The release of each version that a document names. */
const RELEASES: Readonly<Record<OpenAPIVersion, string>> = {
  '3.0': '3.0.3',
  '3.1': '3.1.0',
  '3.2': '3.2.0',
};

function refuse(message: string): never {
  throw invalidOptions(message);
}

/** Refuses options that could only give an invalid document. */
function checkOptions(options: DocumentOptions): void {
  const { info, version = '3.1', operations, components = {} } = options;
  if (typeof version !== 'string' || !Object.hasOwn(RELEASES, version)) {
    refuse(
      `The OpenAPI version must be the text '3.0', '3.1' or '3.2', not ${JSON.stringify(version)}.`,
    );
  }
  if (!isObject(info) || typeof info.title !== 'string' || typeof info.version !== 'string') {
    refuse('info needs a title and a version, both as text.');
  }
  if (options.transform !== undefined && typeof options.transform !== 'function') {
    refuse('transform must be a function that takes the document.');
  }
  if (!Array.isArray(operations)) refuse('operations must be an array.');
  const lacking = options.operations.findIndex(
    (operation) => typeof operation?.method !== 'string' || typeof operation.path !== 'string',
  );
  if (lacking >= 0) refuse(`operations[${lacking}] needs a method and a path, both as text.`);
  const misnamed = Object.keys(components.schemas ?? {}).find((name) => !COMPONENT_NAME.test(name));
  if (misnamed !== undefined) {
    refuse(`The component name "${misnamed}" may hold only letters, digits, ".", "-" and "_".`);
  }
  for (const [name, scheme] of Object.entries(components.securitySchemes ?? {})) {
    if (version === '3.0' && scheme.type === 'mutualTLS') {
      refuse(`The security scheme "${name}" is mutualTLS, which needs OpenAPI 3.1 or later.`);
    }
  }
}

/** The fields that stand before `paths`. */
function writeHead(settings: DocumentSettings, version: OpenAPIVersion): Json {
  const head = { openapi: RELEASES[version] };
  const { tags: given } = settings;
  const toTag = (tag: unknown): unknown => (typeof tag === 'string' ? { name: tag } : tag);
  const tags = Array.isArray(given) ? given.map(toTag) : given;
  return copyDefined(head, { ...settings, tags }, [
    'info',
    'externalDocs',
    'servers',
    'tags',
    'security',
  ]);
}

/** The Components Object: the written schemas, and the rest as it was given. */
function writeComponents(settings: DocumentSettings, schemas: object, schemes: object): Json {
  const given: Json = { ...settings.components, schemas: undefined };
  setUnlessEmpty(given, 'securitySchemes', schemes);
  return copyDefined(setUnlessEmpty({}, 'schemas', schemas), given, Object.keys(given));
}

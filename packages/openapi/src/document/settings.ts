import { invalidOptions } from '../invalid-options.js';
import { isObject } from '../json-schema/keywords.js';
import { COMPONENT_NAME } from '../metadata.js';
import { copyDefined, setUnlessEmpty } from './copy.js';
import type { Json } from './operation-context.js';
import type { DocumentOptions, DocumentSettings, OpenAPIVersion } from './types.js';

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
export function checkOptions(options: DocumentOptions): void {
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
export function writeHead(settings: DocumentSettings, version: OpenAPIVersion): Json {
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
export function writeComponents(
  settings: DocumentSettings,
  schemas: object,
  schemes: object,
): Json {
  const given: Json = { ...settings.components, schemas: undefined };
  setUnlessEmpty(given, 'securitySchemes', schemes);
  return copyDefined(setUnlessEmpty({}, 'schemas', schemas), given, Object.keys(given));
}

// A document is written as OpenAPI 3.2. This module rewrites it for an older version, in which the
// newer fields become extensions. Schema Objects are not its job: `SchemaWriter` has the dialects.
import { isObject } from '../json-schema/keywords.js';
import type { Json } from './operation-context.js';
import { describeRoles, type SecuritySchemes, withoutRoles } from './security.js';
import type { SecurityRequirement } from './types.js';

/** The objects of the specification that have, or lead to, a field which 3.0 lacks. */
type ObjectName =
  | 'document'
  | 'info'
  | 'license'
  | 'server'
  | 'tag'
  | 'components'
  | 'callback'
  | 'pathItem'
  | 'operation'
  | 'message'
  | 'response'
  | 'mediaType'
  | 'encoding'
  | 'example'
  | 'link'
  | 'securityScheme'
  | 'flows';

interface ObjectShape {
  /** The fields that hold one object. */
  readonly one?: Readonly<Record<string, ObjectName>>;
  /** The fields that hold a list or a map of objects. */
  readonly many?: Readonly<Record<string, ObjectName>>;
  readonly since31?: readonly string[];
  readonly since32?: readonly string[];
}

/** The methods that have a field of their own in a Path Item Object. */
export const METHODS = 'get put post delete options head patch trace query'.split(' ');

const SHAPES: Readonly<Record<ObjectName, ObjectShape>> = {
  document: {
    one: { info: 'info', components: 'components' },
    many: { servers: 'server', tags: 'tag', paths: 'pathItem', webhooks: 'pathItem' },
    since31: ['webhooks'],
  },
  info: { one: { license: 'license' }, since31: ['summary'] },
  license: { since31: ['identifier'] },
  server: { since32: ['name'] },
  tag: { since32: ['summary', 'parent', 'kind'] },
  components: {
    many: {
      responses: 'response',
      parameters: 'message',
      examples: 'example',
      requestBodies: 'message',
      headers: 'message',
      securitySchemes: 'securityScheme',
      links: 'link',
      callbacks: 'callback',
      pathItems: 'pathItem',
    },
    since31: ['pathItems'],
    since32: ['mediaTypes'],
  },
  callback: {},
  pathItem: {
    one: Object.fromEntries(METHODS.map((method) => [method, 'operation'])),
    many: { servers: 'server', parameters: 'message', additionalOperations: 'operation' },
  },
  operation: {
    one: { requestBody: 'message' },
    many: {
      servers: 'server',
      parameters: 'message',
      responses: 'response',
      callbacks: 'callback',
    },
  },
  // A parameter, a header or a request body.
  message: { many: { content: 'mediaType', examples: 'example' } },
  response: {
    many: { headers: 'message', content: 'mediaType', links: 'link' },
    since32: ['summary'],
  },
  mediaType: {
    many: { examples: 'example', encoding: 'encoding' },
    since32: ['description', 'itemSchema', 'prefixEncoding', 'itemEncoding'],
  },
  encoding: {
    many: { headers: 'message' },
    since32: ['encoding', 'prefixEncoding', 'itemEncoding'],
  },
  example: { since32: ['dataValue', 'serializedValue'] },
  link: { one: { server: 'server' } },
  securityScheme: { one: { flows: 'flows' }, since32: ['deprecated', 'oauth2MetadataUrl'] },
  flows: { since32: ['deviceAuthorization'] },
};

interface Target {
  readonly version: '3.0' | '3.1';
  readonly schemes: SecuritySchemes;
}

function moveToExtensions(object: Json, fields: readonly string[] | undefined): void {
  if (fields === undefined) return;
  for (const field of fields) {
    if (!(field in object)) continue;
    object[`x-${field}`] = object[field];
    delete object[field];
  }
}

/** The OpenAPI Initiative has registered an extension for the methods that 3.1 lacks. */
function moveNewMethods(pathItem: Json): void {
  const { query, additionalOperations } = pathItem;
  if (query === undefined && additionalOperations === undefined) return;
  delete pathItem.query;
  delete pathItem.additionalOperations;
  pathItem['x-oai-additionalOperations'] = {
    ...(isObject(query) && { QUERY: query }),
    ...(isObject(additionalOperations) && additionalOperations),
  };
}

function moveRoles(holder: Json, schemes: SecuritySchemes): void {
  // Cast: the document and an operation hold requirements under this key.
  const requirements = holder.security as SecurityRequirement[] | undefined;
  if (requirements === undefined || describeRoles(requirements, schemes).length === 0) return;
  holder['x-security'] = structuredClone(requirements);
  holder.security = withoutRoles(requirements, schemes);
}

function visitEach(holder: unknown, name: ObjectName, target: Target): void {
  if (typeof holder !== 'object' || holder === null) return;
  for (const member of Object.values(holder)) visit(member, name, target);
}

function visit(object: unknown, name: ObjectName, target: Target): void {
  if (!isObject(object) || '$ref' in object) return;
  if (name === 'callback') return visitEach(object, 'pathItem', target);
  const { one, many, since31, since32 } = SHAPES[name];
  for (const field in object) {
    if (one && Object.hasOwn(one, field)) visit(object[field], one[field]!, target);
    if (many && Object.hasOwn(many, field)) visitEach(object[field], many[field]!, target);
  }
  if (name === 'pathItem') moveNewMethods(object);
  // Older tools would show no example at all.
  if (name === 'example' && 'dataValue' in object && !('externalValue' in object)) {
    object.value ??= structuredClone(object.dataValue);
  }
  moveToExtensions(object, since32);
  if (target.version !== '3.0') return;
  moveToExtensions(object, since31);
  if (name === 'document' || name === 'operation') moveRoles(object, target.schemes);
}

/** Rewrites a 3.2 document, in place, for an older version. */
export function downgrade(document: Json, target: Target): void {
  visit(document, 'document', target);
}

// A document is written as OpenAPI 3.2. This module rewrites it for an older version, in which the
// newer fields become extensions. Schema Objects are not its job: `SchemaWriter` has the dialects.
import { distinct } from '../json-schema/combine.js';
import { isObject, mapValues } from '../json-schema/keywords.js';
import type { SecuritySchemes } from './check-document.js';
import type { Json, OperationContext } from './context.js';
import type { SecurityRequirement } from './types.js';

/** The methods that have a field of their own in a Path Item Object. */
export const METHODS = 'get put post delete options head patch trace query'.split(' ');

/** What a field of the specification holds, if that has or leads to something that 3.0 lacks. */
interface Holder {
  /** How many lists or maps stand between the field and its objects. */
  readonly depth: 0 | 1 | 2;
  readonly since31?: readonly string[];
  readonly since32?: readonly string[];
}

const ONE: Holder = { depth: 0 };
const MANY: Holder = { depth: 1 };
const DOCUMENT: Holder = { depth: 0, since31: ['webhooks'] };

/** A field's name means the same wherever it stands. Only a link has user data under these names. */
const HOLDERS: ReadonlyMap<string, Holder> = new Map([
  ...METHODS.map((method) => [method, ONE] as const),
  ['additionalOperations', MANY],
  ['info', { depth: 0, since31: ['summary'] }],
  ['license', { depth: 0, since31: ['identifier'] }],
  ['server', { depth: 0, since32: ['name'] }],
  ['servers', { depth: 1, since32: ['name'] }],
  ['tags', { depth: 1, since32: ['summary', 'parent', 'kind'] }],
  ['components', { depth: 0, since31: ['pathItems'], since32: ['mediaTypes'] }],
  ['paths', MANY],
  ['webhooks', MANY],
  ['pathItems', MANY],
  ['callbacks', { depth: 2 }],
  ['parameters', MANY],
  ['headers', MANY],
  ['requestBody', ONE],
  ['requestBodies', MANY],
  ['responses', { depth: 1, since32: ['summary'] }],
  [
    'content',
    { depth: 1, since32: ['description', 'itemSchema', 'prefixEncoding', 'itemEncoding'] },
  ],
  ['encoding', { depth: 1, since32: ['encoding', 'prefixEncoding', 'itemEncoding'] }],
  ['examples', { depth: 1, since32: ['dataValue', 'serializedValue'] }],
  ['links', MANY],
  ['securitySchemes', { depth: 1, since32: ['deprecated', 'oauth2MetadataUrl'] }],
  ['flows', { depth: 0, since32: ['deviceAuthorization'] }],
]);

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

/** In OpenAPI 3.0, only OAuth 2 and OpenID Connect may list scopes in a requirement. */
function forbidsScopes(name: string, schemes: SecuritySchemes): boolean {
  const scheme = schemes[name];
  return isObject(scheme) && ['http', 'apiKey'].includes(String(scheme.type));
}

/** Sentences for the scopes that 3.0 forbids. */
export function describeRoles(
  requirements: readonly SecurityRequirement[] = [],
  schemes: SecuritySchemes,
): string[] {
  const sentences = requirements.flatMap((requirement) =>
    Object.entries(requirement)
      .filter(([name, scopes]) => scopes.length > 0 && forbidsScopes(name, schemes))
      .map(([name, scopes]) => `With \`${name}\`, these scopes are needed: ${scopes.join(', ')}.`),
  );
  return [...new Set(sentences)];
}

/** Moves the scopes that 3.0 forbids into `x-security`. */
function moveRoles(holder: Json, schemes: SecuritySchemes): void {
  // Cast: the document and an operation hold requirements under this key.
  const requirements = holder.security as SecurityRequirement[] | undefined;
  if (requirements === undefined || describeRoles(requirements, schemes).length === 0) return;
  holder['x-security'] = structuredClone(requirements);
  const allowed = requirements.map((requirement) =>
    mapValues(requirement, (scopes, name) => (forbidsScopes(name, schemes) ? [] : scopes)),
  );
  holder.security = distinct(allowed);
}

/** Rewrites a 3.2 document, in place, for an older version. */
export function downgrade(document: Json, { version, schemes }: OperationContext): void {
  const is30 = version === '3.0';
  const visit = (value: unknown, name: string, holder: Holder, depth: number): void => {
    if (typeof value !== 'object' || value === null) return;
    // Cast: a list too can be read by its keys.
    const object = value as Json;
    if (depth > 0) for (const key in object) visit(object[key], name, holder, depth - 1);
    if (depth > 0 || object.$ref !== undefined) return;
    // Older tools would show no example at all.
    if (name === 'examples' && 'dataValue' in object && !('externalValue' in object)) {
      object.value ??= structuredClone(object.dataValue);
    }
    for (const field in object) {
      const inner = name === 'links' && field !== 'server' ? undefined : HOLDERS.get(field);
      if (inner) visit(object[field], field, inner, inner.depth);
      if (holder.since32?.includes(field) || (is30 && holder.since31?.includes(field))) {
        object[`x-${field}`] = object[field];
        delete object[field];
      }
    }
    moveNewMethods(object);
    if (is30) moveRoles(object, schemes);
  };
  visit(document, '', DOCUMENT, 0);
}

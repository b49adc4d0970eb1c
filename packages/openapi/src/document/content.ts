import { binary } from '../convert/binary.js';
import { isObject, mapValues } from '../json-schema/keywords.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { facetsOf, fieldsOf } from './fields.js';
import { pickExtensions, pickGiven, unlessEmpty } from './given.js';
import { isRequired, type Json, readSchema, type Scope } from './scope.js';
import { styleOf } from './styles.js';
import type { Content, OperationBody } from './types.js';

const FORM = /^(?:application\/x-www-form-urlencoded|multipart\/)/i;

/** How one field of a form is sent, where that is not the default. */
function encodingOf(field: JsonSchema, scope: Scope): Json {
  const { registry } = scope.plain;
  const facets = facetsOf(field, registry);
  const items = facets.flatMap(({ items }) => (isObject(items) ? facetsOf(items, registry) : []));
  const types = [...facets, ...items].flatMap(({ acceptedTypes }) =>
    Array.isArray(acceptedTypes) ? acceptedTypes.map(String) : [],
  );
  if (types.length > 0) return { contentType: types.join(', ') };
  const { style, explode, isDeclared } = styleOf(field, 'form', registry);
  return isDeclared || style !== 'form' ? { style, explode } : {};
}

function writeEncoding(schema: JsonSchema, scope: Scope): Json {
  const encodings = [...fieldsOf(schema, scope.plain.registry).fields]
    .map(([name, field]) => [name, encodingOf(field.schema, scope)] as const)
    .filter(([, encoding]) => Object.keys(encoding).length > 0);
  return Object.fromEntries(encodings);
}

/** The schema of a body for each media type, not yet written. */
export function readContent(content: Content, io: Io, scope: Scope): Record<string, JsonSchema> {
  return mapValues(content, (source, mediaType) =>
    source === 'binary' ? binary([mediaType]) : readSchema(source, scope, io, FORM.test(mediaType)),
  );
}

/** The Media Type Objects of a body. */
export function writeContent(schemas: Record<string, JsonSchema>, scope: Scope): Json {
  return mapValues(schemas, (schema, mediaType) => ({
    schema: scope.writer.write(schema),
    ...(FORM.test(mediaType) && unlessEmpty('encoding', writeEncoding(schema, scope))),
  }));
}

/** The Request Body Object. */
export function writeBody(body: OperationBody, scope: Scope): Json {
  return {
    ...pickGiven(body, ['description']),
    required:
      body.required ??
      Object.values(body.content).some((source) => source === 'binary' || isRequired(source)),
    content: writeContent(readContent(body.content, scope.request, scope), scope),
    ...pickExtensions(body),
  };
}

/* Describes one endpoint to `createDocument`. */
import { allOf, nested, plugin, reflection, string, unknown, type Validator } from '@stipule/core';
import { capitalize, isPlainObject, mapProperties } from '@stipule/core/internal';
import {
  getOpenAPI,
  type Io,
  OpenAPI,
  type Operation,
  type OperationBody,
  type OperationParameters,
  type OperationResponse,
  type SchemaSource,
} from '@stipule/openapi';
import type { FastifySchema } from 'fastify';
import {
  type Content,
  contentMapOf,
  contractOf,
  isOwn,
  type ResponseContract,
  type RouteContract,
  type TextPart,
} from '../contract/contract.js';
import { invalidRoute } from '../errors.js';
import type { Settings } from '../settings.js';
import { responsesOf } from './answers.js';
import { type CollectedRoute, type Endpoint, type EndpointGroup, versionOf } from './endpoints.js';

/** Describes an endpoint to `createDocument`. What OpenAPI has no field for goes in its description. */
export function describeOperation(
  [endpoint, ...others]: EndpointGroup,
  settings: Settings,
  warn: (message: string) => void,
): Operation {
  const { route, method, path, placeholders } = endpoint;
  const contract = contractOf(route.options);
  const { schema, security } = contract;
  const notes = new Set(routingNotes(endpoint, others));
  const omissions: Omissions = {
    unreadable: (part) =>
      notes.add(`The ${part} has a schema of another library, which is not shown here.`),
    ignored: (message) => warn(`${method} ${path}: ${message}`),
  };

  const parameters = describeParameters(contract, omissions);
  const version = versionOf(route);
  if (version !== undefined) parameters.header = withVersionHeader(parameters.header, version);
  const body = describeBody(contract, omissions);
  const responses = responsesOf(contract, settings, method, (declared) =>
    describeResponse(declared, method, schema, omissions),
  );

  const operation: Operation = {
    method,
    path,
    placeholders,
    operationId: operationIdOf(schema.operationId, endpoint),
    description: schema.description,
    parameters,
    body,
    responses,
    schemas: route.server.getSchemas(),
  };
  if (security !== undefined) {
    operation.security = security.requirements;
    operation.securitySchemes = Object.fromEntries(
      security.definitions.map(({ name, documented }) => [name, documented]),
    );
  }
  for (const key in schema) {
    const value: unknown = Reflect.get(schema, key);
    if (!COPIED_KEYS.includes(key) && !key.startsWith('x-')) checkSpelling(key, omissions);
    else if (value !== undefined) Reflect.set(operation, key, value);
  }
  if (notes.size > 0) {
    operation.description = [schema.description ?? [], ...notes].flat().join('\n\n');
    operation['x-stipule-rules'] = [...notes];
  }
  return operation;
}

/** One route can be several operations, and each needs an id of its own. */
function operationIdOf(declared: string | undefined, endpoint: Endpoint): string | undefined {
  if (declared === undefined) return undefined;
  const { route, method, omitted } = endpoint;
  const methodSuffix = route.methods.length > 1 ? capitalize(method.toLowerCase()) : '';
  const pathSuffix = omitted === undefined ? '' : `Without${capitalize(omitted)}`;
  return `${declared}${methodSuffix}${pathSuffix}`;
}

function withVersionHeader(headers: SchemaSource | undefined, version: string): SchemaSource {
  const name = 'accept-version';
  if (reflection.isSchema(headers)) {
    const field = plugin(string(), OpenAPI({ examples: [version] }));
    return allOf([headers, nested({ [name]: field })]);
  }
  const properties = { [name]: { type: 'string', examples: [version] } };
  const versionHeader = { type: 'object', required: [name], properties };
  return headers === undefined ? versionHeader : { allOf: [headers, versionHeader] };
}

function routingNotes({ route }: Endpoint, others: readonly Endpoint[]): string[] {
  const notes = others.map(
    (other) =>
      `Another route shares this address and is not shown here: ` +
      `\`${other.method} ${other.route.url}\`${constraintsInWords(other.route)}.`,
  );
  const constraints = constraintsInWords(route);
  return constraints === '' ? notes : [`This operation answers only${constraints}.`, ...notes];
}

function constraintsInWords({ constraints }: CollectedRoute): string {
  return Object.entries(constraints)
    .map(([name, value], index) => `${index === 0 ? ' for' : ' and'} ${name} \`${String(value)}\``)
    .join('');
}

/** Takes what an operation's description cannot show. */
interface Omissions {
  /** The part's schema belongs to a library that gives no JSON Schema. */
  unreadable(part: string): void;
  /** The route declares something that has no effect. */
  ignored(message: string): void;
}

const LOCATIONS = {
  params: 'path',
  querystring: 'query',
  headers: 'header',
  cookies: 'cookie',
} as const;

function describeParameters({ parts }: RouteContract, omissions: Omissions): OperationParameters {
  const parameters: OperationParameters = {};
  let part: TextPart;
  for (part in parts) {
    const source = toSource(parts[part]?.schema, 'input');
    if (source === undefined) omissions.unreadable(part);
    else parameters[LOCATIONS[part]] = source;
  }
  return parameters;
}

function describeBody(
  { bodies, schema }: RouteContract,
  omissions: Omissions,
): OperationBody | undefined {
  if (bodies.length === 0) return undefined;
  const hasMap = contentMapOf(schema.body) !== undefined;
  const contents = relabel(bodies, !hasMap, 'consumes', schema, omissions);
  // Cast: a content map is an object. It may hold a description and `x-` keys beside `content`.
  const beside = hasMap ? (schema.body as Partial<OperationBody>) : undefined;
  const isOptional = ({ kind, schema }: Content): boolean =>
    (kind === 'stipule' || kind === 'binary') && reflection.acceptsAbsent(schema);
  // Fastify does not validate an absent body against a content map of JSON Schemas.
  const required = bodies.some(isOwn) ? !bodies.some(isOptional) : beside?.required !== false;
  if (beside?.required !== undefined && beside.required !== required) {
    omissions.ignored(
      '"required" beside the content of the body has no effect. ' +
        'A body is required unless its Stipule schema is optional.',
    );
  }
  return addContents({ ...beside, required }, contents, 'input', 'body', omissions);
}

/** One response of a route, as it is sent for the given method. */
function describeResponse(
  declared: ResponseContract,
  method: string,
  schema: FastifySchema,
  omissions: Omissions,
): OperationResponse {
  const { status, summary, description, headers, links, extensions, contents, isBare } = declared;
  const response: OperationResponse = { summary, description, links, ...extensions };
  if (headers) response.headers = mapProperties(headers, (one) => toSource(one, 'output') ?? true);
  if (method === 'HEAD' || status === '204' || status === '304') return response;
  const isRelabelled = isBare && status.startsWith('2');
  const shown = isRelabelled ? relabel(contents, true, 'produces', schema, omissions) : contents;
  return addContents(response, shown, 'output', `${status} response`, omissions);
}

/** A bare JSON Schema holds for any media type, which `consumes` or `produces` may name. */
function relabel(
  contents: readonly Content[],
  isBare: boolean,
  key: 'consumes' | 'produces',
  { [key]: mediaTypes }: FastifySchema,
  omissions: Omissions,
): readonly Content[] {
  const content = contents[0];
  if (content === undefined || !Array.isArray(mediaTypes) || mediaTypes.length === 0) {
    return contents;
  }
  if (isBare && content.kind === 'foreign') {
    return mediaTypes.map((mediaType: string) => ({ ...content, mediaType }));
  }
  const unused = mediaTypes.filter((type) => !contents.some(({ mediaType }) => mediaType === type));
  if (unused.length > 0) {
    omissions.ignored(
      `"${key}" names ${unused.join(', ')}, but it applies only to plain JSON Schema without a ` +
        'content map. Write { content: { [mediaType]: { schema } } }.',
    );
  }
  return contents;
}

/** Nothing checks the bytes of a `binary()`, so its `OpenAPI({ schema })` replaces the default. */
function describeBinary(schema: Validator): SchemaSource | 'binary' {
  const metadata = getOpenAPI(schema);
  const { title, detail } = reflection.getOptions<{ title?: string; detail?: string }>(schema);
  if (Object.keys(metadata).length === 0 && (title ?? detail) === undefined) return 'binary';
  return plugin(
    unknown({ title, detail, nullable: false }),
    OpenAPI({ ...metadata, schema: metadata.schema ?? { type: 'string', format: 'binary' } }),
  );
}

/** Sets the media types of a body or a response. `part` names it in a note. */
function addContents<Message extends OperationResponse>(
  message: Message,
  contents: readonly Content[],
  io: Io,
  part: string,
  omissions: Omissions,
): Message & Pick<OperationBody, 'content'> {
  const content: Record<string, SchemaSource | 'binary'> = {};
  for (const entry of contents) {
    const { mediaType, details } = entry;
    // `createDocument` warns of the keys that it does not know.
    if (details) message.contentDetails = { ...message.contentDetails, [mediaType]: details };
    if (entry.kind === 'stream') {
      message.streams = { ...message.streams, [mediaType]: entry.stream.items };
    } else {
      const source =
        entry.kind === 'binary' ? describeBinary(entry.schema) : toSource(entry.schema, io);
      if (source === undefined) omissions.unreadable(part);
      content[mediaType] = source ?? true;
    }
  }
  return Object.assign(message, { content });
}

/** What other schema libraries offer for turning their schemas into JSON Schema. */
interface ForeignSchema {
  isFluentSchema?: boolean;
  valueOf(): object;
  '~standard'?: { jsonSchema?: Record<Io, (options: { target: string }) => object> };
}

/** A schema as `createDocument` takes it; undefined if its library gives no JSON Schema. */
function toSource(schema: unknown, io: Io): SchemaSource | undefined {
  if (reflection.isSchema(schema) || typeof schema === 'boolean') return schema;
  if (schema === undefined || schema === null) return true;

  // Cast: any object, whose members are all tested before use.
  const foreign = schema as ForeignSchema;
  if (foreign.isFluentSchema) return foreign.valueOf();
  if (foreign['~standard'] === undefined) return isPlainObject(schema) ? schema : undefined;
  try {
    return foreign['~standard'].jsonSchema?.[io]({ target: 'draft-07' });
  } catch {
    // Standard JSON Schema lets a library throw for a schema that it cannot convert.
    return undefined;
  }
}

const COPIED_KEYS = 'summary tags deprecated security externalDocs servers callbacks'.split(' ');

/** A route with one of these keys misspelt would go unchecked or unfiltered, or be published. */
const ENFORCED_KEYS = 'params querystring headers cookies body response auth hide'.split(' ');

const KEYS = [
  ...COPIED_KEYS,
  ...ENFORCED_KEYS,
  ...['errors', 'description', 'operationId', 'consumes', 'produces'],
];

/** What OpenAPI, or another framework, calls a key of a route's schema. */
const OTHER_NAMES = new Map([
  ['parameters', 'Use params, querystring, headers or cookies.'],
  ['requestBody', 'Use body.'],
  ['hidden', 'Use hide.'],
  ['example', 'Put OpenAPI({ examples }) on a schema, or examples in a content map.'],
  ['examples', 'Put OpenAPI({ examples }) on a schema, or examples in a content map.'],
  ['links', 'Give them to response().'],
]);

const stemOf = (key: string): string => key.toLowerCase().replace(/_|s$/g, '');

/**
 * Warns of a key of a route's schema that was meant for Stipule, but has no effect, and throws if it
 * was meant to be enforced. Any other unknown key may belong to another plugin.
 */
function checkSpelling(key: string, omissions: Omissions): void {
  if (KEYS.includes(key)) return;
  const meant = KEYS.find((known) => stemOf(known) === stemOf(key));
  const remedy = meant === undefined ? OTHER_NAMES.get(key) : `Use ${meant}.`;
  if (remedy === undefined) return;
  const sentence = `"${key}" in its schema has no effect. ${remedy}`;
  const enforced = [...ENFORCED_KEYS, 'parameters', 'requestBody', 'hidden'];
  if (enforced.includes(meant ?? key)) throw invalidRoute(sentence);
  omissions.ignored(sentence);
}

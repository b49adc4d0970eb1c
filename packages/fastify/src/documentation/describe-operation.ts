import * as Schema from '@stipule/core';
import { capitalize } from '@stipule/core/internal';
import {
  OpenAPI,
  type Operation,
  type OperationResponse,
  type SchemaSource,
  type Webhook,
} from '@stipule/openapi';
import type { FastifySchema } from 'fastify';
import { type AnswerSettings, responsesOf } from '../contract/answers.js';
import { contractOf } from '../contract/declared.js';
import {
  describeBody,
  describeParameters,
  describeResponse,
  type Omissions,
} from './describe-messages.js';
import { type CollectedRoute, type Endpoint, type EndpointGroup, versionOf } from './endpoints.js';
import { describeMisplacedKeys } from './misplaced-keys.js';
import type { Warn } from '../errors/mistakes.js';

const COPIED_KEYS = new Set([
  'summary',
  'tags',
  'deprecated',
  'security',
  'externalDocs',
  'servers',
  'callbacks',
]);

/** Describes an endpoint to `createDocument`. What OpenAPI has no field for goes in its description. */
export function describeOperation(
  [endpoint, ...others]: EndpointGroup,
  settings: AnswerSettings,
  warn: Warn,
): Operation {
  const { route, method, path, placeholders } = endpoint;
  const contract = contractOf(route.options);
  const { schema, security } = contract;
  const notes = new Set(routingNotes(endpoint, others));
  const omissions: Omissions = {
    unreadable: (part) =>
      notes.add(`The ${part} has a schema of another library, which is not shown here.`),
    ignored: (message) =>
      warn({ code: 'STIPULE_OPENAPI_IGNORED', message: `${method} ${path}: ${message}` }),
  };

  for (const sentence of describeMisplacedKeys(schema)) omissions.ignored(sentence);

  const parameters = describeParameters(contract, omissions);
  const version = versionOf(route);
  if (version !== undefined) parameters.header = withVersionHeader(parameters.header, version);
  const body = describeBody(contract, omissions);
  const responses = sparseRecord<OperationResponse>();
  const sentAs = { method, produces: schema.produces };
  for (const declared of responsesOf(route.options, settings)) {
    responses[declared.status] = describeResponse(declared, sentAs, omissions);
  }

  const operation: Operation = {
    method,
    path,
    placeholders,
    operationId: operationIdOf(schema.operationId, endpoint),
    parameters,
    body,
    responses,
    schemas: route.server.getSchemas(),
  };
  if (security !== undefined) {
    operation.security = security.requirements;
    operation.securitySchemes = Object.fromEntries(security.schemes);
  }
  return Object.assign(
    operation,
    copyMetadata(schema),
    describeInWords(schema.description, [...notes]),
  );
}

/** V8 would store the key 400 in an array of 400 slots. After a huge key it uses a dictionary. */
function sparseRecord<Value>(): Record<string, Value> {
  const record = { [2 ** 30]: undefined };
  Reflect.deleteProperty(record, 2 ** 30);
  // Cast: the record is empty again.
  return record as Record<string, never>;
}

function copyMetadata(schema: FastifySchema): Partial<Webhook> {
  const metadata: Record<string, unknown> = {};
  for (const key of Object.keys(schema)) {
    if (!COPIED_KEYS.has(key) && !key.startsWith('x-')) continue;
    const value: unknown = Reflect.get(schema, key);
    if (value !== undefined) metadata[key] = value;
  }
  return metadata;
}

function describeInWords(description: string | undefined, notes: string[]): Partial<Webhook> {
  if (notes.length === 0) return { description };
  const paragraphs = description === undefined ? notes : [description, ...notes];
  return { description: paragraphs.join('\n\n'), 'x-stipule-rules': notes };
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
  if (Schema.reflection.isSchema(headers)) {
    const field = Schema.plugin(Schema.string(), OpenAPI({ examples: [version] }));
    return Schema.allOf([headers, Schema.nested({ [name]: field })]);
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

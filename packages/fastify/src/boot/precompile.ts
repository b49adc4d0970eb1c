import { precompile, serializer } from '@stipule/core';
import { textModeOf } from '../body/route-body.js';
import { TEXT_MODES } from '../fields/step.js';
import { requestSchemasOf, type RouteContract } from '../contract/contract.js';

/** Generates the code that a route's first request and response would otherwise wait for. */
export function precompileRoute(contract: RouteContract): void {
  for (const { part, schema, mediaType = '' } of requestSchemasOf(contract)) {
    precompile(schema, { text: part === 'body' ? textModeOf(mediaType) : TEXT_MODES[part] });
  }
  for (const content of contract.responses.flatMap(({ contents }) => contents)) {
    if (content.kind === 'stipule') serializer(content.schema).precompile();
    if (content.kind !== 'stream') continue;
    for (const schema of content.stream.dataSchemas) serializer(schema).precompile();
  }
  for (const { bodySchema } of contract.errors) serializer(bodySchema).precompile();
}

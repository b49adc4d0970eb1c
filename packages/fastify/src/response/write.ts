import { serializer, type Issue } from '@stipule/core';
import type { FastifyReply } from 'fastify';
import { RequestContext } from '../fields/step.js';
import { JSON_HEADER } from './choose-content.js';
import type { Target } from './decide.js';
import type { Outgoing, Result } from './outgoing.js';
import { isValue } from './payload.js';

/** A value as filtered JSON, and what is wrong with it. What is of the wrong type is left out. */
export interface Checked {
  readonly json: string | Buffer;
  readonly issues: readonly Issue[] | undefined;
}

type CustomSerializer = (value: unknown) => unknown;

/** Checks, filters and encodes a value. It throws what a getter, a test or a codec throws. */
export function check(
  reply: FastifyReply,
  { schema }: Pick<Target, 'schema'>,
  value: unknown,
  asBytes = false,
): Checked {
  let issues: readonly Issue[] | undefined;
  const options = {
    context: new RequestContext(reply.request),
    name: 'response',
    onIssues: (found: readonly Issue[]): void => void (issues = found),
  };
  const serialize = serializer(schema);
  const json = asBytes ? serialize(value, options) : serialize.text(value, options);
  return { json, issues };
}

/**
 * Turns filtered JSON into the body for its media type. Undefined if it is an object, the type is
 * not JSON, and no custom serializer can write it.
 */
export function toBody(
  outgoing: Outgoing,
  target: Target,
  json: string | Buffer,
): Result | undefined {
  const { type, isJson } = target;
  const serialize = customSerializerOf(outgoing, isJson);
  if (isJson && serialize === undefined) {
    // Fastify adds the charset to the type of a string, but not to that of a Buffer.
    const lacksCharset = typeof json !== 'string' && !type.includes('charset');
    return { kind: 'body', body: json, type: lacksCharset ? `${type}; charset=utf-8` : type };
  }
  const filtered: unknown = json.length === 0 ? null : JSON.parse(json.toString());
  if (serialize !== undefined) return runSerializer(serialize, filtered, type);
  if (typeof filtered === 'object') return undefined;
  // Cast: parsed JSON that is no object is one of these.
  return { kind: 'body', body: `${filtered as string | number | boolean}`, type };
}

/** As `toBody`, but an object that the type cannot carry is sent as JSON, and not as a page. */
export function toBodyOrJson(outgoing: Outgoing, target: Target, json: string | Buffer): Result {
  return toBody(outgoing, target, json) ?? { kind: 'body', body: json, type: JSON_HEADER };
}

/** `reply.serializer()` applies to any type, and `setReplySerializer()` only to a JSON value. */
function customSerializerOf(
  { reply, route, form, status }: Outgoing,
  isJson: boolean,
): CustomSerializer | undefined {
  const { internals } = route.app;
  const own = internals.replySerializerOf(reply);
  if (own !== undefined) return own.bind(reply);
  const shared = internals.appSerializerOf(internals.contextOf(reply.request));
  if (shared === undefined || !isJson || !isValue(form)) return undefined;
  return (value) => shared(value, status);
}

function runSerializer(serialize: CustomSerializer, value: unknown, type: string): Result {
  try {
    return { kind: 'body', body: serialize(value), type };
  } catch (thrown) {
    return { kind: 'error', error: toError(thrown) };
  }
}

/** Whatever was thrown, as an `Error`: `reply.send` takes anything else for a payload. */
export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error('Internal Server Error', { cause: thrown });
}

/* `reply.serialize` and its kin. Fastify never sees a Stipule schema, so its own would not filter. */
import { reflection, type Validator } from '@stipule/core';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { findContent } from '../contract/contract.js';
import type { Internals } from '../fastify-internals.js';
import { essenceOf } from '../media-type.js';
import { breachError, logBreach } from './breach.js';
import { carryOut } from './carry-out.js';
import { contentForForm, JSON_HEADER } from './choose-content.js';
import type { Outcome, Sender } from './decide.js';
import { describeOutgoing, outcomeOf, type GuardedRoute, type Result } from './outgoing.js';
import { noteForSchema, noteForStatus } from './serialized.js';
import { problemIn } from './thrown.js';
import { check } from './write.js';

/** How the methods of a reply find out about it. */
export interface ReplyLookup {
  routeOf(reply: FastifyReply): GuardedRoute | undefined;
  senderOf(reply: FastifyReply): Sender;
}

type SerializeFunction = (value: unknown) => string;

/** Makes the serializing methods of an app's replies check and filter by Stipule's schemas. */
export function guardSerializing(
  app: FastifyInstance,
  internals: Internals,
  lookup: ReplyLookup,
): void {
  const original = internals.reply;

  function functionFor(
    reply: FastifyReply,
    key: unknown,
    type: unknown,
  ): SerializeFunction | undefined {
    const route = lookup.routeOf(reply);
    const schema = route && schemaFor(route, key, type);
    return schema && createSerializeFunction(reply, route, schema);
  }

  const methods = {
    serialize(this: FastifyReply, payload: unknown): unknown {
      const route = lookup.routeOf(this);
      const result = route && serializeForStatus(this, route, lookup.senderOf(this), payload);
      if (result?.kind === 'error') throw result.error;
      if (result?.kind === 'noBody') return '';
      if (result?.kind !== 'body') return original.serialize.call(this, payload);
      noteForStatus(this, result);
      return result.body;
    },
    serializeInput(this: FastifyReply, input: unknown, ...rest: unknown[]): unknown {
      const serialize = functionFor(this, rest[0], rest[1]);
      return serialize ? serialize(input) : original.serializeInput.call(this, input, ...rest);
    },
    getSerializationFunction(this: FastifyReply, ...args: unknown[]): unknown {
      return (
        functionFor(this, args[0], args[1]) ?? original.getSerializationFunction.apply(this, args)
      );
    },
    compileSerializationSchema(this: FastifyReply, schema: unknown, ...rest: unknown[]): unknown {
      if (!reflection.isSchema(schema)) {
        return original.compileSerializationSchema.call(this, schema, ...rest);
      }
      return createSerializeFunction(this, lookup.routeOf(this), schema);
    },
  };
  for (const [name, method] of Object.entries<unknown>(methods)) app.decorateReply(name, method);
}

function serializeForStatus(
  reply: FastifyReply,
  route: GuardedRoute,
  sender: Sender,
  payload: unknown,
): Result | undefined {
  const problem = reply.statusCode >= 400 ? problemIn(reply, route, sender, payload) : undefined;
  const outgoing = describeOutgoing(
    reply,
    route,
    sender,
    problem ?? payload,
    problem ? 'problem' : 'value',
  );
  const outcome = outcomeOf(outgoing);
  // Text is a fit payload for `binary()`, however it was made.
  if (outcome.action === 'breach' && outcome.target === undefined && outcome.code !== 'status') {
    return undefined;
  }
  // As in Fastify, it gives a string.
  const asText = { ...outgoing, wantsBytes: false };
  return carryOut(asText, outcome.action === 'stream' ? forOneItem(outcome) : outcome);
}

function forOneItem({ stream, remedy }: Extract<Outcome, { action: 'stream' }>): Outcome {
  const target = { schema: stream.anyData, type: JSON_HEADER, isJson: true, isProblem: false };
  return { action: 'serialize', target, remedy };
}

/** `key` is a Stipule schema, or a key of `schema.response`. */
function schemaFor(route: GuardedRoute, key: unknown, type: unknown): Validator | undefined {
  if (reflection.isSchema(key)) return key;
  if (typeof key !== 'string' && typeof key !== 'number') return undefined;
  const response = route.responses.find(({ status }) => status === String(key).toLowerCase());
  if (response === undefined) return undefined;
  const content =
    typeof type === 'string'
      ? findContent(response.contents, essenceOf(type), false)
      : contentForForm(response, 'value');
  return content?.kind === 'stipule' || content?.kind === 'stream' ? content.schema : undefined;
}

function createSerializeFunction(
  reply: FastifyReply,
  route: GuardedRoute | undefined,
  schema: Validator,
): SerializeFunction {
  return (value) => {
    const { json, issues } = check(reply, { schema }, value);
    if (issues !== undefined) {
      logBreach(reply, reply.statusCode, issues);
      const isTolerated = route?.app.settings.responses === 'log' || reply.statusCode >= 400;
      if (!isTolerated) throw breachError(issues);
    }
    const text = json.toString();
    noteForSchema(reply, schema, text);
    return text;
  };
}

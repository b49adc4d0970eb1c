/*
 * `reply.serialize` and the three methods like it. A `serializerCompiler` could not make them
 * filter: its functions get no reply, for refs to the request and to remember what they wrote, and
 * `reply.serialize` does not look into a content map.
 */
import { reflection, type Validator } from '@stipule/core';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { findContent } from '../contract/contents.js';
import { essenceOf } from '../media-type.js';
import { answerFor, write } from './answer.js';
import {
  type Answer,
  type AppResponses,
  contentForForm,
  describeOutgoing,
  logViolation,
  type Outgoing,
  planFor,
  useDefaultStatus,
  violationError,
} from './plan.js';

/** The last text that each schema wrote for a reply. A handler may write many to `reply.raw`. */
const lastWritten = new WeakMap<FastifyReply, WeakMap<Validator, unknown>>();

function remember<Body>(reply: FastifyReply, schema: Validator, body: Body): Body {
  lastWritten.set(reply, (lastWritten.get(reply) ?? new WeakMap()).set(schema, body));
  return body;
}

/** The answer for text that this reply has serialized, with the schema that its status declares. */
export function serializedAnswerFor(outgoing: Outgoing): Answer | undefined {
  const { reply, payload, form } = outgoing;
  const written = form === 'text' || form === 'bytes' ? lastWritten.get(reply) : undefined;
  if (written === undefined) return undefined;
  const plan = planFor({ ...outgoing, form: 'value' });
  if (plan.kind !== 'target') return undefined;
  const body = written.get(plan.schema);
  const isSame = payload === body || (Buffer.isBuffer(payload) && payload.toString() === body);
  return isSame ? { kind: 'body', body: payload, type: plan.type } : undefined;
}

/** Makes the serializing methods of an app's replies check and filter by Stipule's schemas. */
export function guardSerializing(server: FastifyInstance, app: AppResponses): void {
  const original = app.internals.reply;

  /** `key` is a Stipule schema, or a key of `schema.response`. */
  function schemaFor(reply: FastifyReply, key: unknown, type: unknown): Validator | undefined {
    if (reflection.isSchema(key)) return key;
    if (typeof key !== 'string' && typeof key !== 'number') return undefined;
    const wanted = String(key).toLowerCase();
    const response = app.routeOf(reply).responses.find(({ status }) => status === wanted);
    if (response === undefined) return undefined;
    const content =
      typeof type === 'string'
        ? findContent(response.contents, essenceOf(type), false)
        : contentForForm(response, 'value');
    return content?.kind === 'stipule' || content?.kind === 'stream' ? content.schema : undefined;
  }

  function serializeWith(reply: FastifyReply, schema: Validator, value: unknown): string {
    const { json, issues } = write(reply, schema, value);
    if (issues !== undefined) {
      logViolation(reply, reply.statusCode, issues);
      if (app.settings.responses !== 'log') throw violationError(issues);
    }
    return remember(reply, schema, json.toString());
  }

  const methods = {
    serialize(this: FastifyReply, value: unknown): unknown {
      const route = app.routeOf(this);
      useDefaultStatus(this, route);
      const outgoing = describeOutgoing(this, route, value, 'value');
      const plan = planFor(outgoing);
      if (plan.kind === 'items' && plan.stream) {
        return serializeWith(this, plan.stream.anyData, value);
      }
      // Text is a fit payload for `binary()`, however it was made.
      const isForBytes = plan.kind === 'violation' && plan.issues[0]?.code === 'notBytes';
      const answer = isForBytes ? undefined : answerFor(outgoing);
      if (answer?.kind === 'error') throw answer.error;
      if (answer?.kind === 'noBody') return '';
      if (answer?.kind !== 'body') return original.serialize.call(this, value);
      // As in Fastify, JSON is returned as a string.
      const isBytes = Buffer.isBuffer(answer.body) && app.settings.payload === 'buffer';
      const body = isBytes ? String(answer.body) : answer.body;
      const fits = plan.kind === 'target' && plan.type === answer.type;
      return fits ? remember(this, plan.schema, body) : body;
    },
    serializeInput(this: FastifyReply, value: unknown, ...rest: unknown[]): unknown {
      const schema = schemaFor(this, rest[0], rest[1]);
      if (schema === undefined) return original.serializeInput.call(this, value, ...rest);
      return serializeWith(this, schema, value);
    },
    getSerializationFunction(this: FastifyReply, key: unknown, type: unknown): unknown {
      const schema = schemaFor(this, key, type);
      if (schema === undefined) return original.getSerializationFunction.call(this, key, type);
      return (value: unknown) => serializeWith(this, schema, value);
    },
    compileSerializationSchema(this: FastifyReply, schema: unknown, ...rest: unknown[]): unknown {
      if (reflection.isSchema(schema)) {
        return (value: unknown) => serializeWith(this, schema, value);
      }
      return original.compileSerializationSchema.call(this, schema, ...rest);
    },
  };
  for (const [name, method] of Object.entries<unknown>(methods)) server.decorateReply(name, method);
}

/* `reply.compress()` serializes a value first, but hands on text only as bytes that hide it. */
import { isUint8Array } from 'node:util/types';
import type { FastifyReply, preParsingHookHandler } from 'fastify';
import { applyResult } from './apply-result.js';
import { carryOut } from './carry-out.js';
import { describeOutgoing, outcomeOf, type GuardedRoute } from './outgoing.js';
import { noteForStatus, serializedTypeOf } from './serialized.js';
import type { ReplyLookup } from './serializing.js';

type Compress = (this: FastifyReply, payload: unknown) => unknown;

/**
 * Makes `reply.compress()` check text before it compresses it. @fastify/compress gives each reply
 * that method in an `onRequest` hook, so only a later hook can wrap it.
 */
export function createCompressHook(
  route: GuardedRoute,
  lookup: ReplyLookup,
): preParsingHookHandler {
  function compressText(reply: FastifyReply, compress: Compress, text: string): unknown {
    const sender = lookup.senderOf(reply);
    const outgoing = describeOutgoing(reply, route, sender, text, 'text');
    const outcome = outcomeOf(outgoing);
    const isWritten = serializedTypeOf(reply, route, sender, text) !== undefined;
    if (isWritten || outcome.action !== 'serialize') return compress.call(reply, text);
    const result = carryOut({ ...outgoing, wantsBytes: false }, outcome);
    applyResult(outgoing, result);
    if (result.kind === 'error') return reply.send(result.error);
    if (result.kind === 'noBody') return reply.send();
    if (result.kind !== 'body') return compress.call(reply, text);
    noteForStatus(reply, result);
    return compress.call(reply, result.body);
  }

  /** Bytes that break the contract are sent in the usual way, which can still filter them. */
  function breaksContract(reply: FastifyReply, bytes: Uint8Array): boolean {
    const outgoing = describeOutgoing(reply, route, lookup.senderOf(reply), bytes, 'bytes');
    return outcomeOf(outgoing).action === 'breach';
  }

  return function guardCompress(_request, reply: FastifyReply & { compress?: Compress }, _, done) {
    const { compress } = reply;
    if (typeof compress === 'function') {
      reply.compress = (payload) => {
        if (typeof payload === 'string') return compressText(reply, compress, payload);
        const isBreach = isUint8Array(payload) && breaksContract(reply, payload);
        return isBreach ? reply.send(payload) : compress.call(reply, payload);
      };
    }
    done();
  };
}

import { pipeline, Transform, type Readable } from 'node:stream';
import { isUint8Array } from 'node:util/types';
import { issuesFor, violationError } from './violation.js';
import { formOf } from './outgoing.js';

type ChunkCheck = (chunk: unknown) => Error | null;

/**
 * The payload, or for a stream that may hold objects, one that fails at the first chunk that is
 * neither text nor bytes. Written to a socket, such a chunk would end the process.
 */
export function withCheckedChunks(payload: unknown, status: number): unknown {
  return formOf(payload) === 'objectStream' ? toByteStream(payload, status) : payload;
}

function toByteStream(stream: unknown, status: number): unknown {
  const check: ChunkCheck = (chunk) => {
    if (typeof chunk === 'string' || isUint8Array(chunk)) return null;
    const statusCode = status >= 400 ? status : 500;
    return Object.assign(violationError(issuesFor('objects')), { statusCode });
  };
  if (stream instanceof ReadableStream) {
    // Fastify has an error of its own for a locked one.
    return stream.locked ? stream : stream.pipeThrough(toWebTransform(check));
  }
  if (!isNodeStream(stream)) return stream;
  // An error destroys the last stream too, where Fastify sees it.
  return pipeline(stream, toNodeTransform(check), () => undefined);
}

function isNodeStream(stream: unknown): stream is Readable {
  return typeof stream === 'object' && stream !== null && 'pipe' in stream;
}

function toNodeTransform(check: ChunkCheck): Transform {
  return new Transform({
    writableObjectMode: true,
    writableHighWaterMark: 1,
    transform: (chunk: unknown, _encoding, done) => done(check(chunk), chunk),
  });
}

function toWebTransform(check: ChunkCheck): TransformStream {
  return new TransformStream({
    transform(chunk: unknown, controller) {
      const error = check(chunk);
      if (error !== null) throw error;
      controller.enqueue(chunk);
    },
  });
}

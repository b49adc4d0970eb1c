/* How a response is cut off or wound up, on HTTP/1 and on HTTP/2. */
import type { ServerHttp2Stream } from 'node:http2';
import type { FastifyReply } from 'fastify';

function http2StreamOf({ raw }: FastifyReply): ServerHttp2Stream | undefined {
  // Cast: only a response of HTTP/2 has a stream.
  return (raw as { stream?: ServerHttp2Stream }).stream;
}

/** Ends the response in a way that no client takes for its proper end. */
export function breakResponse(reply: FastifyReply): void {
  const stream = http2StreamOf(reply);
  // Without an error the stream would be reset with NO_ERROR, which reads as a clean end.
  if (stream !== undefined) return void stream.destroy(new Error('The stream is incomplete'));
  if (reply.request.raw.httpVersion === '1.0') resetSocket(reply);
  reply.raw.destroy();
}

/** HTTP/1.0, which proxies often speak, ends a body by closing. Only a reset differs from that. */
function resetSocket({ raw }: FastifyReply): void {
  try {
    raw.socket?.resetAndDestroy();
  } catch {
    // Only a plain TCP socket can be reset.
  }
}

/** Closes the connection once its responses are done. Left idle, it would hold up `app.close()`. */
export function closeAfterResponse(reply: FastifyReply): void {
  const { raw } = reply;
  const stream = http2StreamOf(reply);
  if (stream !== undefined) return stream.session?.close();
  const { socket } = reply.request.raw;
  // `inject` has no real socket.
  raw.once('finish', () => socket.destroySoon?.());
}

import { Readable } from 'node:stream';
import type { FastifyInstance, InjectOptions, LightMyRequestResponse } from 'fastify';

type Injectable = Pick<FastifyInstance, 'inject'>;

const MAX_REDIRECTS = 20;
const WITHOUT_BODY = new Set([204, 205, 304]);
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/**
 * A `fetch` that calls an app through `app.inject`, with no socket. A URL may be only a path.
 *
 * @example
 * const api = createClient({ baseUrl: '', fetch: injectFetch(app) });
 */
export function injectFetch(
  app: Injectable,
): (input: string | URL | Request, init?: RequestInit) => Promise<Response> {
  return async (input, init) => {
    const target = input instanceof Request ? input : new URL(input, 'http://localhost');
    // The copy that a `Request` makes of a signal stops following it once the request is collected.
    const signal = init?.signal ?? (input instanceof Request ? input.signal : undefined);
    let request = new Request(target, init);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const payload = request.body ? Buffer.from(await request.arrayBuffer()) : undefined;
      const response = await send(app, request, payload, signal);
      const next = redirectOf(request, payload, response);
      if (next === undefined) return response;
      await response.body?.cancel();
      if (request.redirect === 'error') break;
      request = next;
    }
    throw new TypeError('fetch failed', { cause: new Error('A redirect was not followed.') });
  };
}

/** The request that follows a redirect. One that leaves the app is not followed. */
function redirectOf(
  request: Request,
  payload: Buffer | undefined,
  { status, headers }: Response,
): Request | undefined {
  const location = headers.get('location');
  if (!REDIRECTS.has(status) || location === null || request.redirect === 'manual') {
    return undefined;
  }
  const url = new URL(location, request.url);
  if (url.origin !== new URL(request.url).origin) return undefined;
  const becomesGet =
    status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST';
  const method = becomesGet ? 'GET' : request.method;
  const next = new Request(url, {
    method,
    headers: request.headers,
    body: becomesGet ? null : payload,
  });
  if (becomesGet) next.headers.delete('content-type');
  return next;
}

function send(
  app: Injectable,
  request: Request,
  payload: Buffer | undefined,
  signal: AbortSignal | undefined,
): Promise<Response> {
  signal?.throwIfAborted();
  const { pathname, search, host } = new URL(request.url);
  const injected = app.inject({
    // Cast: Fastify lists the common methods, and takes any.
    method: request.method as InjectOptions['method'],
    url: pathname + search,
    headers: { host, ...Object.fromEntries(request.headers) },
    payload,
    payloadAsStream: true,
  });
  return new Promise((resolve, reject) => {
    let abort = (): void => reject(signal?.reason as Error);
    const onAbort = (): void => abort();
    signal?.addEventListener('abort', onAbort);
    injected
      .then((answer) => {
        const stream = answer.stream();
        abort = () => void stream.destroy(signal?.reason as Error);
        stream.on('error', reject).once('close', () => {
          signal?.removeEventListener('abort', onAbort);
          // This is how the app learns that its client has left.
          answer.raw.res.destroy();
        });
        if (signal?.aborted) abort();
        else resolve(toResponse(answer, stream, request.method));
      })
      .catch((cause: unknown) => reject(new TypeError('fetch failed', { cause })));
  });
}

function toResponse(answer: LightMyRequestResponse, stream: Readable, method: string): Response {
  const headers = new Headers();
  for (const [name, values] of Object.entries(answer.headers)) {
    for (const value of [values ?? []].flat()) headers.append(name, String(value));
  }
  const { statusCode: status, statusMessage: statusText } = answer;
  const hasBody = method !== 'HEAD' && !WITHOUT_BODY.has(status);
  if (!hasBody) stream.resume();
  return new Response(hasBody ? Readable.toWeb(stream) : null, { status, statusText, headers });
}

import type { FastifyInstance, FastifyReply } from 'fastify';

/** A stream that can be told that the app is closing. */
export interface Closable {
  shutDown(): void;
}

/** The streams that an app is sending. It ends them on `app.close()`, which would wait for ever. */
export class OpenStreams {
  readonly #streams = new Map<FastifyReply, Closable>();
  #isClosing = false;

  constructor(app: FastifyInstance) {
    app.addHook('preClose', (done) => {
      this.#isClosing = true;
      for (const stream of this.#streams.values()) stream.shutDown();
      done();
    });
  }

  /** Keeps a stream until its response closes. One that starts too late is shut down at once. */
  add(reply: FastifyReply, stream: Closable): void {
    this.#streams.set(reply, stream);
    reply.raw.once('close', () => this.#streams.delete(reply));
    if (this.#isClosing) stream.shutDown();
  }
}

/** Lets a fixed number of tasks run at once; the others wait in order of arrival. */
export class Limiter {
  #free: number;
  readonly #waiting = new Set<() => void>();

  constructor(concurrency: number) {
    this.#free = concurrency;
  }

  /** Runs the task when a slot is free. A task still waiting at the abort never starts. */
  async run<Result>(task: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
    if (this.#free > 0) {
      this.#free--;
    } else {
      await this.#wait(signal);
    }
    try {
      return await task();
    } finally {
      this.#release();
    }
  }

  #wait(signal: AbortSignal): Promise<void> {
    return new Promise((resolve: () => void, reject: (reason: Error) => void): void => {
      this.#waiting.add(resolve);
      signal.addEventListener('abort', (): void => {
        this.#waiting.delete(resolve);
        reject(new Error('The task was aborted before its turn.'));
      });
    });
  }

  #release(): void {
    const [next] = this.#waiting;
    if (next === undefined) {
      this.#free++;
    } else {
      this.#waiting.delete(next);
      next();
    }
  }
}

/** Gathers chunks in one buffer: a list of them would cost far more than its bytes if they were tiny. */
export class GrowingBuffer {
  #bytes = Buffer.alloc(0);
  #size = 0;

  /** `maxSize` only keeps it from reserving more than can come. */
  constructor(private readonly maxSize: number) {}

  get content(): Buffer {
    return this.#bytes.subarray(0, this.#size);
  }

  append(chunk: Buffer): void {
    const size = this.#size + chunk.length;
    if (size > this.#bytes.length) {
      const capacity = Math.max(size, Math.min(2 * size, this.maxSize));
      this.#bytes = Buffer.concat([this.#bytes], capacity);
    }
    chunk.copy(this.#bytes, this.#size);
    this.#size = size;
  }
}

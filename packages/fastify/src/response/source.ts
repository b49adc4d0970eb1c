/* The things that a handler can give items in, behind one interface. */
import { setImmediate as nextTurn } from 'node:timers/promises';

export interface Source {
  next(): IteratorResult<unknown> | Promise<IteratorResult<unknown>>;
  /** Lets go of what the source holds. It never throws, and nothing waits for it. */
  close(): void;
}

/** What may be tried on an iterable, a Node stream or a web stream. */
interface Openable {
  [Symbol.asyncIterator]?: () => AsyncIterator<unknown>;
  [Symbol.iterator]?: () => Iterator<unknown>;
  getReader?: () => ReadableStreamDefaultReader<unknown>;
  pipe?: unknown;
  on?: (event: 'error', listener: () => void) => unknown;
  read?: (size: number) => unknown;
  destroy?: () => unknown;
  cancel?: () => unknown;
  next?: unknown;
  return?: () => unknown;
}

/** Whether items can be taken from the value. A string does not count. */
export function isIterable(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return Symbol.asyncIterator in value || Symbol.iterator in value;
}

/** Whether the value is an iterator that can be closed, such as a database's cursor. */
export function isIterator(value: unknown): boolean {
  if (!isIterable(value)) return false;
  const { next, return: close }: Openable = value;
  return typeof next === 'function' && typeof close === 'function';
}

export function openSource(iterable: Openable): Source {
  // The iterator of a stream cannot be closed while it waits for an item, but the stream can.
  if (typeof iterable.getReader === 'function') {
    const reader = iterable.getReader();
    // Cast: the result of a reader differs from that of an iterator only in its type.
    const next = (): Promise<IteratorResult<unknown>> =>
      reader.read() as Promise<IteratorResult<unknown>>;
    return { next, close: () => quietly(() => reader.cancel()) };
  }
  const iterator = iteratorOf(iterable);
  if (iterator === undefined) throw new TypeError('The payload has no iterator.');
  return {
    next: () => iterator.next(),
    close() {
      quietly(() => iterator.return?.());
      if (isNodeStream(iterable)) closeUnsent(iterable);
    },
  };
}

/** Keeps the error of a Node stream that nothing reads yet from ending the process. */
export function muteErrors(source: Openable): void {
  if (!isNodeStream(source)) return;
  source.on?.('error', ignore);
  // Until it starts, a wrapper neither hears the errors of the stream inside it nor can close it.
  if (isWrapper(source)) source.read?.(0);
}

/** Closes a stream or an iterable from which nothing will be read. It never throws. */
export function closeUnsent(unsent: unknown): void {
  // Cast: each member is tested before use.
  const source = unsent as Openable;
  quietly(() => {
    if (isNodeStream(source)) {
      // A file stream that is still opening reports a missing file even after `destroy()`.
      muteErrors(source);
      return source.destroy?.();
    }
    // A web stream pulls by itself at once. That starts a wrapper inside it, which can then close.
    if (typeof source.getReader === 'function') return nextTurn().then(() => source.cancel?.());
    const iterator = typeof source.next === 'function' ? source : iteratorOf(source);
    return iterator?.return?.();
  });
}

function iteratorOf(iterable: Openable): AsyncIterator<unknown> | Iterator<unknown> | undefined {
  return iterable[Symbol.asyncIterator]?.() ?? iterable[Symbol.iterator]?.();
}

function isNodeStream(source: Openable): boolean {
  return typeof source.pipe === 'function';
}

/**
 * Whether the stream may wrap another, as those of `Readable.from`, `map()` and `filter()` do. They
 * have their methods on the instance; a file or a database's cursor has a class.
 */
function isWrapper(stream: Openable): boolean {
  return Object.hasOwn(stream, '_read') && Object.hasOwn(stream, '_destroy');
}

function quietly(action: () => unknown): void {
  try {
    Promise.resolve(action()).catch(ignore);
  } catch {
    // The response is over, so nobody is left to tell.
  }
}

function ignore(): void {}

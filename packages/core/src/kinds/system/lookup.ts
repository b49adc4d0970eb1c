import { StipuleError } from '../../errors/stipule-error.js';
import { isHostname } from '../../formats/names.js';
import { type Address, readAddress } from '../shared/addresses.js';
import { loadBuiltin } from './node-builtins.js';

type Answer = string | { readonly address: string };
type Answers = Answer | readonly Answer[];

/**
 * Returns the addresses of a host name; the functions of `node:dns/promises` fit. For an unknown
 * name it rejects or returns an empty list. `signal` aborts when the time is up.
 */
export type IpResolver = (
  hostname: string,
  options: { readonly signal: AbortSignal },
) => Answers | Promise<Answers>;

/** How long a lookup may take by default, in milliseconds, its wait for a turn included. */
export const DEFAULT_LOOKUP_TIMEOUT = 5000;

const CONCURRENT_LOOKUPS = 8;
/** The system resolver would read "127.1", "0x7f.1" and "2130706433" as addresses. */
const ENDS_IN_NUMBER = /(?:^|\.)(?:\d+|0x[\da-f]*)$/i;
const ZONE = /%.*/;

const limiters = new WeakMap<IpResolver, Limiter>();

/** Whether the text is a name to look up: a host name, perhaps with a final dot. */
export function isLookupName(text: string): boolean {
  const name = text.endsWith('.') ? text.slice(0, -1) : text;
  return isHostname(name) && !ENDS_IN_NUMBER.test(name);
}

/** The addresses of a name, in the resolver's order: none if it is unknown. */
export async function lookUp(
  name: string,
  lookup: true | IpResolver,
  timeout: number,
): Promise<Address[] | 'timeout'> {
  const resolver = lookup === true ? systemResolver : lookup;
  const controller = new AbortController();
  const { signal } = controller;
  const deadline = new Promise<'timeout'>((resolve: (result: 'timeout') => void): void => {
    signal.addEventListener('abort', (): void => resolve('timeout'));
  });
  const timer = setTimeout((): void => controller.abort(), timeout);

  // A system lookup cannot be cancelled and holds a thread, so it keeps its slot until it ends.
  // A user's resolver might never settle: it is told to stop, and its slot is freed.
  const task = (): Promise<Address[] | 'timeout'> => {
    const answer = ask(resolver, name, signal);
    return lookup === true ? answer : Promise.race([deadline, answer]);
  };
  try {
    return await Promise.race([deadline, limiterOf(resolver).run(task, signal)]);
  } finally {
    clearTimeout(timer);
  }
}

function limiterOf(resolver: IpResolver): Limiter {
  const limiter = limiters.get(resolver) ?? new Limiter(CONCURRENT_LOOKUPS);
  limiters.set(resolver, limiter);
  return limiter;
}

async function ask(resolver: IpResolver, name: string, signal: AbortSignal): Promise<Address[]> {
  try {
    const addresses = [await resolver(name, { signal })].flat().map(readAnswer);
    // An answer that cannot be read cannot be checked against the lists.
    return addresses.every((address) => address !== undefined) ? addresses : [];
  } catch (error) {
    // A resolver rejects for an unknown name. A bug in it, such as a TypeError, must not look like
    // that.
    if (isBug(error)) throw error;
    return [];
  }
}

function isBug(error: unknown): boolean {
  return (
    error instanceof TypeError || error instanceof ReferenceError || error instanceof StipuleError
  );
}

function readAnswer(answer: Answer | undefined): Address | undefined {
  const text = typeof answer === 'string' ? answer : answer?.address;
  return readAddress(text?.replace(ZONE, ''));
}

function systemResolver(hostname: string): Promise<Answers> {
  return loadBuiltin('node:dns').promises.lookup(hostname, { all: true });
}

/** Lets a fixed number of tasks run at once; the others wait in order of arrival. */
class Limiter {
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

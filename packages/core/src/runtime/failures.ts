import { limitPath } from '../errors/issue-limits.js';
import type { Path } from '../errors/schema-error.js';
import type { NodeOptions } from '../schema/node.js';
import { type Entry, type Failure, countEntries } from './run.js';

/** A failure with its whole path. */
export interface LocatedFailure {
  readonly failure: Failure;
  readonly path: Path;
  readonly label: NodeOptions['label'];
  /** Whether a record's key failed, and not the value under it. */
  readonly isKey: boolean;
}

/**
 * The first `limit` failures of a chain, oldest first. `mayRepeat` is set where several schemas
 * checked one value: what they both found is then listed once.
 */
export function locateFailures(
  newest: Entry | undefined,
  limit: number,
  mayRepeat = false,
): LocatedFailure[] {
  const plain = mayRepeat ? undefined : locatePlain(newest, limit);
  if (plain !== undefined) return plain;
  const collector = new Collector(limit, mayRepeat);
  collector.addChain(newest, undefined, [], undefined, false);
  return collector.found;
}

/** The usual chain, in which each failure has its whole path already. Undefined for any other. */
function locatePlain(newest: Entry | undefined, limit: number): LocatedFailure[] | undefined {
  let count = countEntries(newest);
  if (count > limit) return undefined;
  const found = new Array<LocatedFailure>(count);
  for (let entry = newest; entry && count > 0; entry = entry.previous) {
    if (entry.template === undefined || entry.template.path !== undefined) return undefined;
    const { path, site } = entry;
    found[--count] = { failure: entry, path: path.slice(), label: site.label, isKey: false };
  }
  return found;
}

/** The oldest failure of a chain, or of its part after `since`. */
export function firstFailure(newest: Entry | undefined, since?: Entry): Failure | undefined {
  if (newest === undefined || newest === since) return undefined;
  let oldest = newest;
  while (oldest.previous !== undefined && oldest.previous !== since) oldest = oldest.previous;
  return oldest.template ? oldest : firstFailure(oldest.newest, oldest.oldestExcluded);
}

/** A string that is the same for two failures that make the same issue. */
function failureKey({ path, isKey, failure: { template } }: LocatedFailure): string {
  return `${pathKey(path)} ${isKey} ${template.code} ${template.message}`;
}

/** A string of bounded length that is the same for equal paths. */
function pathKey(path: Readonly<Path>): string {
  return JSON.stringify(limitPath(path));
}

class Collector {
  readonly found: LocatedFailure[] = [];
  readonly #limit: number;
  /** The failures that are listed, and for each chain the paths under which it was read. */
  readonly #seen: { failures: Set<string>; chains: Map<Entry, Set<string>> } | undefined;

  constructor(limit: number, skipsRepeats: boolean) {
    this.#limit = limit;
    this.#seen = skipsRepeats ? { failures: new Set(), chains: new Map() } : undefined;
  }

  addChain(
    newest: Entry | undefined,
    oldestExcluded: Entry | undefined,
    prefix: Readonly<Path>,
    outerLabel: NodeOptions['label'],
    isKey: boolean,
  ): void {
    for (const entry of oldestFirst(newest, oldestExcluded)) {
      if (this.found.length >= this.#limit) return;
      const path = prefix.length === 0 ? entry.path.slice() : prefix.concat(entry.path);
      const label = entry.site.label ?? (entry.path.length === 0 ? outerLabel : undefined);
      if (entry.template === undefined) {
        // Only a whole chain can be shared, as the memoized result of an attempt.
        const isRepeat = !entry.oldestExcluded && this.#wasRead(entry.newest, path);
        const holdsKey = isKey || entry.site.isKey === true;
        if (!isRepeat) this.addChain(entry.newest, entry.oldestExcluded, path, label, holdsKey);
      } else if (entry.template.path?.length) {
        const inner = path.concat(entry.template.path);
        this.#add({ failure: entry, path: inner, label: undefined, isKey });
      } else {
        this.#add({ failure: entry, path, label, isKey });
      }
    }
  }

  #add(located: LocatedFailure): void {
    if (!this.#seen || addNew(this.#seen.failures, failureKey(located))) this.found.push(located);
  }

  /** Reading a shared chain at each of its uses would take exponential time. */
  #wasRead(chain: Entry, path: Readonly<Path>): boolean {
    if (!this.#seen) return false;
    const paths = this.#seen.chains.get(chain) ?? new Set();
    this.#seen.chains.set(chain, paths);
    return !addNew(paths, pathKey(path));
  }
}

function addNew(set: Set<string>, entry: string): boolean {
  const sizeBefore = set.size;
  return set.add(entry).size > sizeBefore;
}

function oldestFirst(newest: Entry | undefined, oldestExcluded: Entry | undefined): Entry[] {
  let count = countEntries(newest, oldestExcluded);
  const entries = new Array<Entry>(count);
  for (let entry = newest; entry && count > 0; entry = entry.previous) entries[--count] = entry;
  return entries;
}

// What `--check` says about a document file that is out of date.
import { diffDocuments, formatChange } from '@stipule/openapi/diff';
import { codeOf, messageOf } from './files.js';

const MAX_VALUE_LENGTH = 60;

/** The parts of a document that `diffDocuments` reads. */
const CONTRACT = /^(paths|components|(x-)?webhooks|security)\b/;

interface Difference {
  readonly place: string;
  readonly message: string;
}

/** Lists the changes as `stipule diff` does, then those that it ignores. Empty if the data is equal. */
export function listChanges(stored: unknown, current: unknown): string[] {
  const differences = compareData(stored, current, []);
  if (differences.length === 0) return [];
  try {
    const { changes } = diffDocuments(stored, current);
    const others = differences.filter(({ place }) => changes.length === 0 || !CONTRACT.test(place));
    return [
      ...changes.map(formatChange),
      ...others.map(({ place, message }) =>
        formatChange({ verdict: 'safe', operation: '', location: place, message }),
      ),
    ];
  } catch (error) {
    if (codeOf(error) !== 'STIPULE_OPENAPI_INVALID_DOCUMENT') throw error;
    return [messageOf(error)];
  }
}

/** The places where two JSON values differ. The order of keys does not count. */
function compareData(stored: unknown, current: unknown, path: string[]): Difference[] {
  if (stored === current) return [];
  if (areComparable(stored, current)) {
    const [before, after] = [entriesOf(stored), entriesOf(current)];
    return [...new Set([...before.keys(), ...after.keys()])].flatMap((key) =>
      compareData(before.get(key), after.get(key), [...path, key]),
    );
  }
  const place = path.join(' > ');
  if (stored === undefined) return [{ place, message: 'added' }];
  if (current === undefined) return [{ place, message: 'removed' }];
  return [{ place, message: `is ${show(current)}, and was ${show(stored)}` }];
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function areComparable(first: unknown, second: unknown): boolean {
  return (
    isContainer(first) && isContainer(second) && Array.isArray(first) === Array.isArray(second)
  );
}

function entriesOf(value: unknown): Map<string, unknown> {
  return new Map(isContainer(value) ? Object.entries(value) : []);
}

function show(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}

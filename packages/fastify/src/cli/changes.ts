// What `--check` says about a document file that is out of date.
import { shorten } from '@stipule/core/internal';
import { type Change, diffDocuments, formatChange } from '@stipule/openapi/diff';
import { codeOf, messageOf } from './files.js';

const MAX_VALUE_LENGTH = 60;

/** The parts of a document that `diffDocuments` reads. */
const CONTRACT = /^(paths|components|(x-)?webhooks|security)\b/;

/** Lists the changes as `stipule diff` does, then those that it ignores. Empty if the data is equal. */
export function listChanges(stored: unknown, current: unknown): string[] {
  const differences = compareData(stored, current, []);
  if (differences.length === 0) return [];
  try {
    const { changes } = diffDocuments(stored, current);
    const others = differences.filter(
      (one) => changes.length === 0 || !CONTRACT.test(one.location),
    );
    return [...changes, ...others].map(formatChange);
  } catch (error) {
    if (codeOf(error) !== 'STIPULE_OPENAPI_INVALID_DOCUMENT') throw error;
    return [messageOf(error)];
  }
}

/** The places where two JSON values differ. The order of keys does not count. */
function compareData(stored: unknown, current: unknown, path: string[]): Change[] {
  if (stored === current) return [];
  const isAlike = Array.isArray(stored) === Array.isArray(current);
  if (isAlike && stored instanceof Object && current instanceof Object) {
    const [before, after] = [new Map(Object.entries(stored)), new Map(Object.entries(current))];
    return [...new Set([...before.keys(), ...after.keys()])].flatMap((key) =>
      compareData(before.get(key), after.get(key), [...path, key]),
    );
  }
  const show = (value: unknown): string => shorten(JSON.stringify(value), MAX_VALUE_LENGTH);
  let message = stored === undefined ? 'added' : 'removed';
  if (stored !== undefined && current !== undefined) {
    message = `is ${show(current)}, and was ${show(stored)}`;
  }
  return [{ verdict: 'safe', operation: '', location: path.join(' > '), message }];
}

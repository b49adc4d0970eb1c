import { shorten } from './printable.js';
import type { Path } from './schema-error.js';

// A client chooses the keys and values that issues mention, and one key can be in every issue.
// These limits keep the size of the issues independent of the size of the input.

/** The most characters in an issue's message, and in a string among its params. */
const LONGEST_MESSAGE = 1000;

const LONGEST_KEY = 256;
/** Once the keys of a path add up to this many characters, the later ones are cut shorter. */
const LONG_PATH = 2000;
const LONGEST_KEY_IN_LONG_PATH = 32;

/** The message, cut if it is very long. A user's function may have returned something else. */
export function limitMessage(message: string): string {
  return typeof message === 'string' ? shorten(message, LONGEST_MESSAGE) : message;
}

/** A copy of the path in which each very long key is cut, and ends in "…". */
export function limitPath(path: Readonly<Path>): Path {
  let length = 0;
  return path.map((key) => {
    if (typeof key !== 'string') return key;
    const kept = shorten(key, length < LONG_PATH ? LONGEST_KEY : LONGEST_KEY_IN_LONG_PATH);
    length += kept.length;
    return kept;
  });
}

/**
 * Makes a path with very long keys cut them when it is written as JSON, as a logger does. In
 * memory it stays exact, which costs nothing: all issues share the input's own strings.
 */
export function limitPathInJson(path: Path): Path {
  // Every issue passes here, and a plain loop costs a fraction of `some`.
  for (let index = 0; index < path.length; index++) {
    const key = path[index];
    if (typeof key === 'string' && key.length > LONGEST_KEY_IN_LONG_PATH) return cutInJson(path);
  }
  return path;
}

function cutInJson(path: Path): Path {
  const limited = limitPath(path);
  if (limited.every((key, index) => key === path[index])) return path;
  return Object.defineProperty(path, 'toJSON', { value: () => limited });
}

/** The params with each very long string cut. A user's test or kind may have put the input there. */
export function limitParams(
  params: Readonly<Record<string, unknown>>,
): Readonly<Record<string, unknown>> {
  let limited = params;
  for (const name in params) {
    const param = params[name];
    if (typeof param === 'string' && param.length > LONGEST_MESSAGE) {
      limited = { ...limited, [name]: shorten(param, LONGEST_MESSAGE) };
    }
  }
  return limited;
}

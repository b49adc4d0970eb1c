import { contenders } from './contenders.js';
import { summarize } from './rounds.js';

/**
 * One table of results. `heading` has its `title`, `unit`, whether `higher` or `lower` is `better`,
 * the `group` under which the summary shows it, and any `asides`: peers that do less work here.
 * `samples` has a list of numbers for each name.
 */
export function comparison({ asides = [], ...heading }, names, samples) {
  const rows = names.map((name, index) => ({
    ...contenders[name],
    ...(asides.includes(name) && { role: 'aside' }),
    ...summarize(samples[index]),
  }));
  const direction = heading.better === 'higher' ? -1 : 1;
  return { ...heading, rows: rows.sort((a, b) => direction * (a.median - b.median)) };
}

/** A table for each key of `headings`, where every sample is an object with those keys. */
export function comparisons(names, samples, headings) {
  return Object.entries(headings).map(([key, heading]) => {
    const column = samples.map((list) => list.map((sample) => sample[key]));
    return comparison(heading, names, column);
  });
}

/** Half the distance between a row's quartiles, as a share of its median. */
export function spreadOf({ median, low, high }) {
  return (high - low) / 2 / median;
}

/**
 * Stipule against the best peer; undefined unless both ran. The ratio's spread is the sum of the
 * two rows' spreads, and a ratio within that of 1 is a tie.
 */
export function standingOf({ rows = [], better }) {
  const subject = rows.find(({ role }) => role === 'subject');
  const peer = rows.find(({ role }) => role === 'peer');
  if (!subject || !peer) return undefined;
  const ratio = better === 'higher' ? subject.median / peer.median : peer.median / subject.median;
  const spread = spreadOf(subject) + spreadOf(peer);
  const isTie = Math.max(ratio, 1 / ratio) - 1 <= Math.max(spread, 0.005);
  const outcome = isTie ? 'tie' : ratio > 1 ? 'ahead' : 'behind';
  return { peer: peer.label, ratio, spread, outcome };
}

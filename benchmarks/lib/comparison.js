import { contenders } from './contenders.js';
import { summarize } from './rounds.js';

/**
 * One table of results. `heading` has its `title`, `unit`, whether `higher` or `lower` is `better`,
 * the `group` under which the summary shows it, and any `asides`: peers that do less work here.
 * `samples` has a list of numbers for each name.
 */
export function comparison({ asides = [], ...heading }, names, samples) {
  const own = samples[names.findIndex((name) => contenders[name].role === 'subject')];
  const rows = names.map((name, index) => {
    const role = asides.includes(name) ? 'aside' : contenders[name].role;
    const lead = own && role === 'peer' ? leadOver(samples[index], own, heading.better) : undefined;
    return { ...contenders[name], role, ...summarize(samples[index]), lead };
  });
  const direction = heading.better === 'higher' ? -1 : 1;
  return { ...heading, rows: rows.sort((a, b) => direction * (a.median - b.median)) };
}

/** Stipule's ratio to a peer, round by round, so that a slow spell of the machine cancels out. */
function leadOver(theirs, own, better) {
  const ratioIn = (sample, round) =>
    better === 'higher' ? sample / theirs[round] : theirs[round] / sample;
  return summarize(own.map(ratioIn));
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
 * Stipule against the best peer; undefined unless both ran. A ratio within its spread of 1 is a tie.
 */
export function standingOf({ rows = [] }) {
  const [peer] = rows.filter(({ lead }) => lead).sort((a, b) => a.lead.median - b.lead.median);
  if (!peer) return undefined;
  const ratio = peer.lead.median;
  const spread = spreadOf(peer.lead);
  const isTie = Math.max(ratio, 1 / ratio) - 1 <= Math.max(spread, 0.005);
  const outcome = isTie ? 'tie' : ratio > 1 ? 'ahead' : 'behind';
  return { peer: peer.label, ratio, spread, outcome };
}

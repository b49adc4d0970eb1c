import { listsOnlyHostNames } from '@stipule/core/internal';
import type { Options } from './types.js';

// Values for a document's examples, where a kind knows more than its keywords show. The generator
// of values tries them first.

/** A longer example helps nobody. */
const LONGEST_SAMPLE = 256;

/** For a kind that suggests no values: its keywords are enough to make an example. */
export const fromKeywords = (): never[] => [];

/** The length nearest to `wanted` that a schema's options allow. */
export function fittingLength(options: Options, wanted: number): number {
  const sizeOr = (size: unknown, otherwise: number): number =>
    typeof size === 'number' ? size : otherwise;
  const atLeast = Math.max(wanted, sizeOr(options.minLength, 0));
  const length = sizeOr(options.length, Math.min(atLeast, sizeOr(options.maxLength, Infinity)));
  return Math.min(length, LONGEST_SAMPLE);
}

/** `wanted`, or the nearest value within the bounds of a date or a bigint, counted in `step`s. */
export function withinBounds(options: Options, wanted: bigint, step: bigint): bigint {
  const limit = (bound: unknown, offset: bigint): bigint[] => {
    if (bound instanceof Date) return [BigInt(bound.getTime()) + offset];
    return typeof bound === 'bigint' ? [bound + offset] : [];
  };
  let value = wanted;
  for (const low of [...limit(options.min, 0n), ...limit(options.exclusiveMin, step)]) {
    if (value < low) value = low;
  }
  for (const high of [...limit(options.max, 0n), ...limit(options.exclusiveMax, -step)]) {
    if (value > high) value = high;
  }
  return value;
}

/** URLs with an accepted scheme, and an allowed host unless the document hides those. */
export function urlSamples({ protocols, allow, sensitive }: Options): string[] {
  const schemes = Array.isArray(protocols) ? protocols.map(String) : ['https'];
  const scheme = schemes.includes('https') ? 'https' : schemes[0];
  if (scheme === 'mailto') return ['mailto:user@example.com'];
  const globs: unknown[] = allow === undefined ? ['example.com', 'example.org'] : [allow].flat();
  const isHidden = allow !== undefined && (sensitive === true || !listsOnlyHostNames(allow));
  return (isHidden ? [] : globs)
    .flatMap((glob) => (typeof glob === 'string' ? glob.replace(/\*+/g, 'www') : []))
    .filter((host) => /^[\w.-]+$/.test(host))
    .map((host) => `${scheme}://${host}/`);
}

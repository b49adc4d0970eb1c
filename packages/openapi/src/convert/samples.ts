import type { reflection, Rule } from '@stipule/core';
import { samplesMatching } from '../patterns/sample.js';
import type { Options } from './types.js';

// Values for a document's examples, where a kind knows more than its keywords show. The writer
// takes the first that passes the keywords.

/** By the name that a kind's `format` constraint has. */
const FORMATS: Readonly<Record<string, readonly string[]>> = {
  email: ['user@example.com', 'ada@example.org', 'a@b.co'],
  'idn-email': ['user@example.com', 'ada@example.org', 'a@b.co'],
  uuid: ['3fa85f64-5717-4562-b3fc-2c963f66afa6', '7c9e6679-7425-40de-944b-e07fc1f90ae7'],
  hostname: ['example.com', 'example.org', 'a.co'],
  date: ['2026-01-31', '2026-02-28'],
  time: ['09:30:00Z', '17:00:00Z'],
  'date-time': ['2026-01-31T09:30:00Z', '2026-02-28T17:00:00Z'],
  path: ['example.txt', 'notes.txt', 'a'],
};

const WORDS = ['example', 'abc123', 'ABC', '123'];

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

/** The rules that must all hold, also those inside `combine` and `serial`. */
function demandedRules(rules: readonly Rule[] = []): Rule[] {
  return rules.flatMap((rule) =>
    rule.type === 'negate' ? [] : [rule, ...demandedRules(rule.rules)],
  );
}

/** Strings for a kind of text. */
export function textSamples(
  constraints: readonly reflection.ConstraintInfo[],
  options: Options,
): string[] {
  const format = constraints.find(({ code }) => code === 'format');
  if (format) return [...(FORMATS[String(format.setting)] ?? [])];
  const rules = demandedRules(options.tests);
  if (rules.some(({ type }) => type === 'email')) return [...(FORMATS.email ?? [])];
  const wanted = constraints
    .filter(({ code }) => code !== 'notMatch')
    .map(({ setting }) => setting);
  const inRules = rules.filter(({ type }) => type === 'matches');
  const patterns = [...wanted, ...inRules.flatMap((rule) => rule.arguments.flat())];
  const regexp = patterns.find((pattern) => pattern instanceof RegExp);
  // The words stay short here: a long text that fails a user's pattern can take it very long.
  if (regexp) {
    return [...samplesMatching(regexp, fittingLength(options, 8)), ...WORDS, 'Example-123!'];
  }
  return WORDS.map((word) => ''.padEnd(fittingLength(options, word.length), word));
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

/** URLs with an accepted scheme, and an allowed host unless those are secret. */
export function urlSamples({ protocols, allow, sensitive }: Options): string[] {
  const schemes = Array.isArray(protocols) ? protocols.map(String) : ['https'];
  const scheme = schemes.includes('https') ? 'https' : schemes[0];
  if (scheme === 'mailto') return ['mailto:user@example.com'];
  const globs: unknown[] = allow === undefined ? ['example.com', 'example.org'] : [allow].flat();
  return (allow !== undefined && sensitive ? [] : globs)
    .flatMap((glob) => (typeof glob === 'string' ? glob.replace(/\*+/g, 'www') : []))
    .filter((host) => /^[\w.-]+$/.test(host))
    .map((host) => `${scheme}://${host}/`);
}

// Strings that are likely to pass a format or a pattern. The caller checks them.
import type { AST } from '@eslint-community/regexpp';
import { regExpOf } from '../json-schema/evaluate.js';
import { parse } from '../patterns/translate.js';

const EMAILS = ['user@example.com', 'ada@example.org', 'a@b.co'];
const HOSTS = ['example.com', 'example.org', 'a.co'];
const URLS = ['https://example.com/', 'https://example.org/a', 'urn:example:a'];
const UUIDS = [
  '3fa85f64-5717-4562-b3fc-2c963f66afa6',
  '7c9e6679-7425-40de-944b-e07fc1f90ae7',
  '019c1363-55c0-7b3e-8f4a-2c963f66afa6',
  '00000000-0000-0000-0000-000000000000',
];

/** Valid strings of each format, the most readable first. */
export const FORMAT_SAMPLES: ReadonlyMap<unknown, readonly string[]> = new Map([
  ['email', EMAILS],
  ['idn-email', EMAILS],
  ['hostname', HOSTS],
  ['uri', URLS],
  ['iri', URLS],
  ['uri-reference', [...URLS, '/a']],
  ['uuid', UUIDS],
  ['date', ['2026-01-31', '2026-02-28']],
  ['time', ['09:30:00Z', '17:00:00.5+01:00']],
  ['date-time', ['2026-01-31T09:30:00Z', '2026-02-28T17:00:00.5+01:00']],
  ['duration', ['P1D', 'PT30M']],
  ['ipv4', ['192.0.2.1', '198.51.100.7']],
  ['ipv6', ['2001:db8::1', '2001:db8::2']],
]);

/** No email address or host name is longer. */
const LONGEST_ADDRESS = 253;

/** A format's sample with at least some length, if it is a URL or has a host. */
export function lengthen(sample: string, length: number): string {
  if (URLS.includes(sample)) return sample.padEnd(length, 'a');
  if (length <= sample.length || length > LONGEST_ADDRESS) return sample;
  return sample.replace('example.', `${''.padEnd(length - sample.length, 'a.')}example.`);
}

/** Texts for a string that has no format, the most readable first. */
export const WORDS = ['example', 'abc123', 'ABC', '123', 'Example-123!', 'two words', 'é', '_', ''];

/** Letters and digits come first, so that they win where a class leaves a choice. */
const CHARACTERS = [
  ...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890',
  ...'_-. /:@+#!"$%&\'()*,;<=>?[\\]^`{|}~éßЖ語\n',
];

/** A sample is cut off here, since quantifiers multiply. */
const LONGEST_SAMPLE = 2048;

/** How often to repeat the parts of a pattern that must occur, and those that need not. */
type Repeats = readonly [required: number, optional: number];

/**
 * Returns a function that makes a text for a pattern, in which each quantifier repeats as near to the
 * wanted number of times as it can. `pick` chooses an index below a count. Lookarounds and
 * backreferences are ignored.
 */
export function samplerOf(
  pattern: string,
  pick: (count: number) => number,
): (repeats: Repeats) => string {
  const regExp = regExpOf(pattern);
  const tree = regExp && parse(regExp);
  const classes = new Map<AST.Node, string[]>();
  // Counts the classes passed, so that neighbours differ: "abc" and not "aaa".
  let position = 0;

  const sample = (node: AST.Node, repeats: Repeats): string => {
    if (node.type === 'Character') return String.fromCodePoint(node.value);
    if (node.type === 'Assertion' || node.type === 'Backreference') return '';
    if (node.type === 'Pattern' || node.type === 'Group' || node.type === 'CapturingGroup') {
      // An alternative for the empty text, as in `^$|…`, is the last choice.
      const alternatives = node.alternatives.toSorted(
        (first, second) => Number(first.raw === '^$') - Number(second.raw === '^$'),
      );
      const elements = alternatives[pick(alternatives.length)]?.elements ?? [];
      return elements.map((element) => sample(element, repeats)).join('');
    }
    if (node.type === 'Quantifier') {
      const count = Math.min(Math.max(node.min, repeats[node.min === 0 ? 1 : 0]), node.max);
      let text = '';
      for (let index = 0; index < count && text.length <= LONGEST_SAMPLE; index++) {
        const next = sample(node.element, repeats);
        if (next === '') break;
        text += next;
      }
      return text;
    }
    let members = classes.get(node);
    if (members === undefined) {
      const atom = new RegExp(node.raw, regExp?.flags);
      // A class in another script names some of its members itself.
      members = [...new Set([...CHARACTERS, ...node.raw])].filter((one) => atom.test(one));
      classes.set(node, members);
    }
    return members[(pick(members.length) + (position++ % 3)) % members.length] ?? '';
  };
  return (repeats) => {
    position = 0;
    return tree ? sample(tree, repeats) : '';
  };
}

import type { AST } from '@eslint-community/regexpp';
import { parse } from './translate.js';

/** Tried in this order for a character class, so that letters and digits win. */
const CHARACTERS = [...'abcABC123xyzXYZ0456789defghijklmnopqrstuvwDEFGHIJKLMNOPQRSTUVW_-. /:@+#!é'];

/** A sample is cut off here, since quantifiers multiply. */
const LONGEST_SAMPLE = 256;

interface Sampling {
  readonly flags: string;
  /** How often to repeat where a quantifier leaves a choice. */
  readonly repeats: number;
  /** Counts the classes passed, so that neighbours differ: "abc" and not "aaa". */
  position: number;
}

function sampleOf(node: AST.Node, sampling: Sampling): string {
  switch (node.type) {
    case 'Pattern':
    case 'Group':
    case 'CapturingGroup':
      return node.alternatives[0]?.elements.map((each) => sampleOf(each, sampling)).join('') ?? '';
    case 'Quantifier': {
      const count = Math.min(Math.max(node.min, sampling.repeats), node.max);
      let text = '';
      for (let index = 0; index < count && text.length <= LONGEST_SAMPLE; index++) {
        const next = sampleOf(node.element, sampling);
        if (next === '') break;
        text += next;
      }
      return text;
    }
    case 'Character':
      return String.fromCodePoint(node.value);
    case 'Assertion':
    case 'Backreference':
      return '';
    default: {
      const atom = new RegExp(node.raw, sampling.flags);
      const choices = CHARACTERS.filter((character) => atom.test(character)).slice(0, 3);
      return choices[sampling.position++ % choices.length] ?? '';
    }
  }
}

/**
 * Short texts that are likely to match an expression, some as near to `length` as it allows.
 * Lookarounds and backreferences are ignored, so the caller checks them.
 */
export function samplesMatching(regexp: RegExp, length: number): string[] {
  const flags = regexp.flags.replace(/[^suv]/g, '');
  const tree = parse(regexp);
  return [...new Set([3, 1, length, Math.ceil(length / 2), 0])]
    .map((repeats) => sampleOf(tree, { flags, repeats, position: 0 }))
    .filter((text) => text.length <= LONGEST_SAMPLE);
}

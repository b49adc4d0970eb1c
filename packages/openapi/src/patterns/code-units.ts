import type { AST } from '@eslint-community/regexpp';

// JSON Schema reads text by code point; a regular expression without the `u` flag reads UTF-16
// units. The two agree unless the expression can count or split the halves of a surrogate pair.

const FIRST_SURROGATE = 0xd800;
const LAST_SURROGATE = 0xdfff;

/** Where the match stands: between characters, perhaps inside a pair, or unknown. */
type Position = 'between' | 'inside' | 'unsafe';

/** Whether an atom matches surrogates: all of them, as `.` does, none, or only some. */
function surrogatesOf(node: AST.Node): 'all' | 'none' | 'some' {
  switch (node.type) {
    case 'Character':
      return node.value >= FIRST_SURROGATE && node.value <= LAST_SURROGATE ? 'some' : 'none';
    case 'CharacterClassRange':
      return node.max.value >= FIRST_SURROGATE && node.min.value <= LAST_SURROGATE
        ? 'some'
        : 'none';
    case 'CharacterSet':
      return node.kind === 'any' || node.negate ? 'all' : 'none';
    case 'CharacterClass': {
      const members = node.elements.map(surrogatesOf);
      if (members.includes('some')) return 'some';
      return members.includes('all') === node.negate ? 'none' : 'all';
    }
    default:
      return 'none';
  }
}

function worst(positions: readonly Position[]): Position {
  if (positions.includes('unsafe')) return 'unsafe';
  return positions.includes('inside') ? 'inside' : 'between';
}

function afterAlternatives(alternatives: readonly AST.Alternative[], start: Position): Position {
  return worst(alternatives.map(({ elements }) => elements.reduce(after, start)));
}

function afterQuantifier(start: Position, { element, min, max }: AST.Quantifier): Position {
  if (surrogatesOf(element) === 'all') {
    return start === 'between' && min <= 1 && max === Infinity ? 'inside' : 'unsafe';
  }
  const once = after(start, element);
  return worst([once, max > 1 ? after(once, element) : once, min === 0 ? start : once]);
}

function afterAssertion(start: Position, node: AST.Assertion): Position {
  if (node.kind === 'word') return node.negate ? 'unsafe' : 'between';
  if (node.kind !== 'lookahead' && node.kind !== 'lookbehind') return 'between';
  const inner = afterAlternatives(node.alternatives, 'between');
  return start === 'between' && inner !== 'unsafe' ? 'between' : 'unsafe';
}

function after(start: Position, node: AST.Element): Position {
  if (start === 'unsafe') return start;
  switch (node.type) {
    case 'Quantifier':
      return afterQuantifier(start, node);
    case 'Assertion':
      return afterAssertion(start, node);
    case 'Group':
    case 'CapturingGroup':
      return afterAlternatives(node.alternatives, start);
    case 'Backreference':
      return 'unsafe';
    default:
      return surrogatesOf(node) === 'none' ? 'between' : 'unsafe';
  }
}

/** Whether a pattern is sure to match the same texts by code unit as by code point. */
export function ignoresCodeUnits(pattern: AST.Pattern): boolean {
  return pattern.alternatives.every(({ elements }) => {
    const [only, ...others] = elements;
    const isLoneAtom = only !== undefined && others.length === 0 && surrogatesOf(only) === 'all';
    return isLoneAtom || elements.reduce(after, 'between') !== 'unsafe';
  });
}

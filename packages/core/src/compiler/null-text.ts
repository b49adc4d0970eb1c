import { childSchemas, leavesOf } from '../analysis/graph.js';
import { acceptsNull } from '../analysis/presence.js';
import { acceptedTypes, keepsEmptyText, producedTypes } from '../analysis/traits.js';
import type { SchemaNode } from '../schema/node.js';
import { Type } from '../values/type-mask.js';
import { kindOf } from './kind.js';

const NULL_WORD = 'null';

/**
 * The texts that mean null for this schema in a query, a header or a form: `'null'`, `''`, both or
 * neither. A text that the schema takes as a value is not among them.
 */
export function nullTexts(node: SchemaNode): readonly string[] {
  if (!acceptsNull(node) || node.options.coerce === false) return [];
  const texts = mayTakeNullWord(node, new Set()) ? [] : [NULL_WORD];
  return keepsEmptyText(node) ? texts : [...texts, ''];
}

function mayTakeNullWord(node: SchemaNode, seen: Set<SchemaNode>): boolean {
  return leavesOf(node, seen).some((leaf) => {
    const kind = kindOf(leaf);
    if (kind.constants) return kind.constants(leaf).includes(NULL_WORD);
    if (kind.refusesText) return !kind.refusesText(NULL_WORD, leaf);
    const types = producedTypes(leaf);
    // In text, a lone value is a list of one.
    const [firstItem] = types === Type.array ? childSchemas(leaf) : [];
    if (firstItem) return mayTakeNullWord(firstItem, seen);
    // Dates and bigints are read from text too, but never from a word.
    if (types === Type.date || types === Type.bigint) return false;
    return (acceptedTypes(leaf, false) & Type.string) !== 0;
  });
}

import { childSchemas, leavesOf } from '../analysis/graph.js';
import { acceptsNull } from '../analysis/presence.js';
import { acceptedTypes, keepsEmptyText, producedTypes } from '../analysis/traits.js';
import type { KindInfo, SchemaNode } from '../schema/node.js';
import type { Expectation } from '../schema/wording.js';
import { Type } from '../values/type-mask.js';
import type { Code } from './code.js';
import type { Step } from './step.js';

/** Something that a value of the right type must also satisfy. */
export interface Constraint extends Expectation {
  /** Set where the constraint is on the output, and so waits for the children. */
  readonly afterChildren?: boolean;
  /** Set on a length or a count. It is checked first, and its failure ends the work on the value. */
  readonly isSize?: boolean;
  /** The condition under which the step's value fails. */
  violated(step: Step): Code;
  /** The issue as an expression, where its message depends on the value. */
  issue?(step: Step): Code;
  /** The constraint as a JSON Schema pattern that the text must match, or with `refuses` must not. */
  readonly pattern?: { readonly source: string; readonly refuses?: true };
}

/** A schema inside another, under the words with which `describe` introduces it. */
export type Heading = readonly [words: string, schema: SchemaNode];

/**
 * A kind of schema. The compiler handles the common options, and calls these in the order given,
 * for a value that is present and not null.
 */
export interface Kind<Node extends SchemaNode = SchemaNode> extends KindInfo<Node> {
  /** Whether the kind writes an object itself, in place of what its `toJSON` gives. */
  readonly ownsInstance?: (value: object) => boolean;
  /** Set where `read` rejects null and absence too, so the fast path need not test for them. */
  readonly rejectsEmpty?: boolean;
  /**
   * Under `fromDatabase`, converts what a driver returns, before `toJSON` and `read` see it. It
   * returns the value unchanged if converting would lose something.
   */
  fromDatabase?(value: unknown, node: Node): unknown;
  /** For a string with a fixed format: whether the format rules out this text. */
  refusesText?(this: void, text: string, node: Node): boolean;
  /** The text after those of the kind's sanitizers that change nothing a second time. */
  normalize?(this: void, text: string, node: Node): string;
  /** Where several spellings mean one thing, the one that lists and rules compare. */
  readonly canonical?: (text: string) => string;
  /** For a kind whose strings are times: the milliseconds of a text or a bound, or else NaN. */
  readonly timeOf?: (value: unknown) => number;
  /**
   * Decodes the value and rejects a wrong type, in every mode. It runs again on what transforms
   * return. A kind with `members` hands the value to them here.
   */
  read(step: Step<Node>): void;
  /** Cleans input. Output is not cleaned again. */
  sanitize?(step: Step<Node>): void;
  /** What the options demand. `describe` reads these too. */
  constraints?(node: Node): readonly Constraint[];
  /** Takes the place of the common `allow` and `deny`, and makes any check that needs more room. */
  checkAllowDeny?(this: void, step: Step<Node>): void;
  /** Hands the parts of the value to the children, and builds the output. */
  descend?(step: Step<Node>): void;
  /** Gives the value its output form, or its form in JSON while writing. */
  format?(step: Step<Node>): void;
  /** Whether `read` and `descend` write bytes themselves in the `write` task. */
  streams?(node: Node): boolean;
  /** Sentences for `describe` on the options that are not constraints. */
  remarks?(node: Node): readonly string[];
  /** The children as `describe` lists them. By default, each is under its key. */
  headings?(node: Node): readonly Heading[];
  /** Sentences for `describe` on the entries of `allow` and `deny`, where `checkAllowDeny` reads them. */
  listRemarks?(allowed: string | undefined, denied: string | undefined): readonly string[];
}

/** A node's kind, with its checks. Cast: nodes are only ever made from a `Kind`. */
export function kindOf(node: SchemaNode): Kind {
  return node.kind as Kind;
}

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

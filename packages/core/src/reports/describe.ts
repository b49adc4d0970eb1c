import { assertFinite, childSchemas } from '../analysis/graph.js';
import { keysTiedToSecrets } from '../analysis/refs.js';
import { holdsSensitive } from '../analysis/traits.js';
import { type Heading, kindOf } from '../compiler/kind.js';
import {
  ASTChildType,
  type Branch,
  type NodeCondition,
  type SchemaNode,
  isNode,
} from '../schema/node.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema } from '../types/validator.js';
import { printable } from '../errors/printable.js';
import { optionSentences, sentence, typeSentence } from './sentences.js';

/** Where in a description a schema comes up. */
interface Position {
  /** The headings that lead to it. */
  readonly trail: readonly string[];
  /** The number of the section. The first has none. */
  readonly section?: number;
  readonly isSecret: boolean;
}

const INDENT = '  ';
const LONGEST_LINE = 4000;
/** A schema with parts that lies deeper than this is described in a section of its own. */
const DEEPEST_INDENT = 16;

/**
 * A schema in plain sentences: a line for itself, and an indented one for each part.
 *
 * @example
 * describe(integer({ min: 1 })); // 'An integer. It must be at least 1.'
 */
export function describe(schema: AnySchema): string {
  return describeNode(toNode(schema, 'describe'), false);
}

/** The description of a node. That of a secret one lists none of its values. */
export function describeNode(node: SchemaNode, isSecret: boolean): string {
  assertFinite(node);
  const description = new Description();
  description.addAll(node, isSecret);
  return description.lines.join('\n');
}

class Description {
  readonly lines: string[] = [];
  /** The schemas with parts that are already described. Each is described once. */
  readonly #positions = new Map<SchemaNode, Position>();
  /** The schemas that get a section of their own. */
  readonly #sections = new Map<SchemaNode, Position>();

  addAll(root: SchemaNode, isSecret: boolean): void {
    this.#addSchema(root, { trail: [], isSecret });
    // The loop also reaches the sections that are added while it runs.
    for (const [node, position] of this.#sections) {
      this.lines.push('', `Part ${position.section}:`);
      this.#addDetails(node, position);
    }
  }

  #addSchema(node: SchemaNode, outer: Position): void {
    const { options } = node;
    const [target] = node.kind.recurs ? childSchemas(node) : [];
    const isOnlyLink = target && !target.kind.recurs && Object.keys(options).length === 0;
    if (isOnlyLink) return this.#addSchema(target, outer);
    const earlier = this.#positions.get(node);
    if (earlier) return this.#addLine(outer, [`The same as ${nameOf(earlier)}.`]);
    if (childSchemas(node).length === 0 && !options.conditions) {
      return this.#addDetails(node, outer);
    }
    if (outer.trail.length <= DEEPEST_INDENT) {
      this.#positions.set(node, outer);
      return this.#addDetails(node, outer);
    }
    const start = { trail: [], isSecret: outer.isSecret, section: this.#sections.size + 2 };
    this.#positions.set(node, start);
    this.#sections.set(node, start);
    this.#addLine(outer, [`See ${nameOf(start)}.`]);
  }

  #addDetails(node: SchemaNode, outer: Position): void {
    const { options } = node;
    const position = { ...outer, isSecret: outer.isSecret || options.sensitive === true };
    const about = [options.title, options.detail].filter(Boolean).join(': ');
    this.#addLine(position, [
      ...(about === '' ? [] : [sentence(about)]),
      typeSentence(node, position.isSecret),
      ...optionSentences(node, position.isSecret || holdsSensitive(node)),
    ]);
    const fields = node.kind.fields?.(node);
    const secretKeys = fields && keysTiedToSecrets(fields);
    for (const [words, part] of headingsOf(node)) {
      this.#addSchema(part, under(position, words, secretKeys?.has(words)));
    }
    for (const condition of options.conditions ?? []) this.#addCondition(node, condition, position);
  }

  #addCondition(node: SchemaNode, condition: NodeCondition, position: Position): void {
    Object.entries(condition.when).forEach(([path, test], index) => {
      this.#addSchema(test, under(position, `${index === 0 ? 'If' : 'And'} ${path} is`));
    });
    const { then, otherwise } = condition;
    if (then) this.#addBranch(node, then, under(position, 'Then'));
    if (otherwise) this.#addBranch(node, otherwise, under(position, 'Otherwise'));
  }

  /** For a branch that sets options, adds only what they change. */
  #addBranch(node: SchemaNode, branch: Branch, position: Position): void {
    if (isNode(branch)) return this.#addSchema(branch, position);
    const changed = node.withBranch(branch);
    const isSecret = position.isSecret || holdsSensitive(changed);
    const before = optionSentences(node, isSecret);
    const after = optionSentences(changed, isSecret);
    const added = after.filter((one) => !before.includes(one));
    const dropped = before.filter((one) => !after.includes(one));
    const retraction = dropped.length > 0 ? ['No longer:', ...dropped] : ['Nothing changes.'];
    this.#addLine(position, added.length > 0 ? added : retraction);
  }

  #addLine({ trail }: Position, sentences: readonly string[]): void {
    const lead = trail.length === 0 ? '' : `${INDENT.repeat(trail.length - 1)}- ${trail.at(-1)}: `;
    this.lines.push(printable(lead + sentences.join(' '), LONGEST_LINE));
  }
}

function under({ trail, section, isSecret }: Position, words: string, isTied = false): Position {
  return { trail: [...trail, words], section, isSecret: isSecret || isTied };
}

function nameOf({ trail, section }: Position): string {
  const steps = section === undefined ? trail : [`part ${section}`, ...trail];
  return steps.length === 0 ? 'the whole value' : steps.join(' > ');
}

function headingsOf(node: SchemaNode): readonly Heading[] {
  const own = kindOf(node).headings?.(node);
  if (own) return own;
  return (node.kind.children?.(node) ?? []).flatMap((child) =>
    child.type === ASTChildType.VALIDATOR ? [[String(child.key), child.value] as const] : [],
  );
}

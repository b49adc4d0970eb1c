// Schemas and issues in plain sentences.
import { assertFinite, childSchemas, leavesOf } from '../analysis/graph.js';
import {
  absenceTreatment,
  asConditionTest,
  demandsValue,
  nullTreatment,
} from '../analysis/presence.js';
import { keysTiedToSecrets } from '../analysis/refs.js';
import { holdsSensitive, producedTypes } from '../analysis/traits.js';
import { appliesTo, typesForRules } from '../compiler/emit-checks.js';
import { type Heading, kindOf } from '../compiler/kind.js';
import { behaviourOf } from '../compiler/rule.js';
import { capitalize, printable, printablePath } from '../errors/printable.js';
import type { Issue } from '../errors/schema-error.js';
import { type IssueDetail, detailsOf } from '../runtime/issues.js';
import { HIDDEN } from '../runtime/run.js';
import {
  type Branch,
  type Child,
  type SchemaNode,
  type Transform,
  isNode,
} from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import { isReference } from '../schema/ref.js';
import { toNode } from '../schema/variants.js';
import { alternatives, listRemarks, sentencesIf, show, showList } from '../schema/wording.js';
import type { AnySchema } from '../types/validator.js';
import { isArray, isObject } from '../values/objects.js';
import { Type } from '../values/type-mask.js';
import { preview } from './preview.js';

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
function describeNode(root: SchemaNode, isSecret: boolean): string {
  assertFinite(root);
  const lines: string[] = [];
  /** The schemas with parts, each of which is described once. */
  const positions = new Map<SchemaNode, Position>();
  const sections: [SchemaNode, Position][] = [];

  function addLine({ trail }: Position, sentences: readonly string[]): void {
    const lead = trail.length === 0 ? '' : `${INDENT.repeat(trail.length - 1)}- ${trail.at(-1)}: `;
    lines.push(printable(lead + sentences.join(' '), LONGEST_LINE));
  }

  function addSchema(node: SchemaNode, position: Position): void {
    const [child] = childSchemas(node);
    const isOnlyLink = node.kind.recurs && Object.keys(node.options).length === 0;
    if (isOnlyLink && child && !child.kind.recurs) return addSchema(child, position);
    const earlier = positions.get(node);
    if (earlier) return addLine(position, [`The same as ${nameOf(earlier)}.`]);
    if (!child && !node.options.conditions) return addDetails(node, position);
    positions.set(node, position);
    if (position.trail.length <= DEEPEST_INDENT) return addDetails(node, position);
    const start = { trail: [], isSecret: position.isSecret, section: sections.length + 2 };
    positions.set(node, start);
    sections.push([node, start]);
    addLine(position, [`See ${nameOf(start)}.`]);
  }

  function addDetails(node: SchemaNode, outer: Position): void {
    const { title, detail, sensitive = false, conditions = [] } = node.options;
    const position = { ...outer, isSecret: outer.isSecret || sensitive };
    const about = [title, detail].filter(Boolean).join(': ');
    addLine(position, [
      ...sentencesIf([about, sentence(about)]),
      typeSentence(node, position.isSecret),
      ...optionSentences(node, position.isSecret || holdsSensitive(node)),
    ]);
    const fields = node.kind.fields?.(node);
    const secretKeys = fields && keysTiedToSecrets(fields);
    for (const [words, part] of headingsOf(node)) {
      addSchema(part, under(position, words, secretKeys?.has(words)));
    }
    for (const { when, then, otherwise } of conditions) {
      for (const [index, [path, test]] of Object.entries(when).entries()) {
        addSchema(asConditionTest(test), under(position, `${index ? 'And' : 'If'} ${path} is`));
      }
      if (then) addBranch(node, then, under(position, 'Then'));
      if (otherwise) addBranch(node, otherwise, under(position, 'Otherwise'));
    }
  }

  /** For a branch that sets options, adds only what they change. */
  function addBranch(node: SchemaNode, branch: Branch, position: Position): void {
    if (isNode(branch)) return addSchema(branch, position);
    const changed = node.withBranch(branch);
    const hides = position.isSecret || holdsSensitive(changed);
    const before = optionSentences(node, hides);
    const after = optionSentences(changed, hides);
    const added = after.filter((one) => !before.includes(one));
    const dropped = before.filter((one) => !after.includes(one));
    const retraction = dropped.length > 0 ? ['No longer:', ...dropped] : ['Nothing changes.'];
    addLine(position, added.length > 0 ? added : retraction);
  }

  addSchema(root, { trail: [], isSecret });
  // The loop also reaches the sections that are added while it runs.
  for (const [node, position] of sections) {
    lines.push('', `Part ${position.section}:`);
    addDetails(node, position);
  }
  return lines.join('\n');
}

function under({ trail, section, isSecret }: Position, words: string, isTied = false): Position {
  return { trail: [...trail, words], section, isSecret: isSecret || isTied };
}

function nameOf({ trail, section }: Position): string {
  const steps = section === undefined ? trail : [`part ${section}`, ...trail];
  return steps.length === 0 ? 'the whole value' : steps.join(' > ');
}

function headingsOf(node: SchemaNode): readonly Heading[] {
  const byKey = ({ key, value }: Child): Heading[] => (isNode(value) ? [[String(key), value]] : []);
  return kindOf(node).headings?.(node) ?? node.kind.children?.(node).flatMap(byKey) ?? [];
}

/** The type of a node, as a sentence. A secret one names no value. */
function typeSentence(node: SchemaNode, isSecret: boolean): string {
  const leaves = node.kind.members ? leavesOf(node) : [node];
  const hides = (leaf: SchemaNode): boolean =>
    leaf.kind.constants !== undefined && (isSecret || leaf.options.sensitive === true);
  const wordFor = (leaf: SchemaNode): string =>
    hides(leaf) ? 'an allowed value' : leaf.kind.expected(leaf);
  const words = leaves.some(hides) ? alternatives(leaves.map(wordFor)) : node.kind.expected(node);
  return sentence(node.kind.constants && !/^(an|one) /.test(words) ? `exactly ${words}` : words);
}

/** What a node's own options demand and do, in sentences. Those of a secret one list no value. */
function optionSentences(node: SchemaNode, isSecret: boolean): string[] {
  const { options } = node;
  const kind = kindOf(node);
  const repeatsType = `must be ${kind.expected(node)}`;
  const constraints = (kind.constraints?.(node) ?? []).map(({ message }) => message);
  const tests = (options.tests ?? [])
    .filter((rule) => appliesTo(rule, node))
    .map((rule) => `must ${behaviourOf(rule).phrase(typesForRules(node), isSecret)}`);
  const demands = (messages: string[]): string[] => messages.map((message) => `It ${message}.`);
  return [
    ...presenceSentences(node, isSecret),
    ...sentencesIf([options.coerce, 'It can be given as text.']),
    ...(kind.remarks?.(node) ?? []),
    ...(options.transforms ?? []).map(transformSentence),
    ...demands(constraints.filter((message) => message !== repeatsType)),
    ...listSentences(node, isSecret),
    ...demands(tests),
    ...sentencesIf(
      [options.raw, `It is given back as it came${when(options.raw)}.`],
      [options.sensitive, 'It is sensitive.'],
      [options.readOnly, 'It is read-only: it is written, and ignored in input.'],
      [options.writeOnly, 'It is write-only: it is read, and never written.'],
    ),
  ];
}

/** A phrase with a capital letter and a full stop. */
function sentence(phrase: string): string {
  const capitalized = capitalize(phrase);
  return /[.!?]$/.test(capitalized) ? capitalized : `${capitalized}.`;
}

function presenceSentences(node: SchemaNode, isSecret: boolean): string[] {
  const { base, stripEmpty, optional, required, forbidden, default: fill, tests } = node.options;
  // Of `nil` and `never`, the type says it all.
  const hasValues = producedTypes(node) !== Type.none;
  const isFree = hasValues && !tests?.some(demandsValue) && forbidden !== true;
  const isOptional = absenceTreatment(node) === 'accept' && !required && fill === undefined;
  return sentencesIf(
    [base !== undefined, `In its place, ${shown(base, isSecret)} is checked.`],
    [stripEmpty, `An empty value counts as absent${when(stripEmpty)}.`],
    [fill !== undefined, `It defaults to ${shown(fill, isSecret)}.`],
    [isFree && isOptional, 'It is optional.'],
    [required ?? (optional === false && fill === undefined), `It is required${when(required)}.`],
    [forbidden, `It must not be given${when(forbidden)}.`],
    [isFree && nullTreatment(node) === 'accept', 'It may be null.'],
  );
}

function listSentences(node: SchemaNode, isSecret: boolean): readonly string[] {
  const { allow, deny } = node.options;
  if (isArray(allow) && allow.length === 0) return ['No value is allowed.'];
  const entries = (list: unknown): string | undefined => {
    if (list === undefined) return undefined;
    return isSecret ? 'a hidden list' : showList(list);
  };
  const kind = kindOf(node);
  const lists = [entries(allow), entries(deny)] as const;
  return kind.listRemarks?.(...lists) ?? listRemarks('be one of')(...lists);
}

function transformSentence({ name }: Transform): string {
  return `It goes through ${name === undefined ? 'a transform' : `the transform "${name}"`}.`;
}

function when(setting: unknown): string {
  return isReference(setting) ? ` if ${show(setting)} is true` : '';
}

function shown(setting: unknown, isSecret: boolean): string {
  if (isReference(setting)) return setting.path ? `the value of ${setting.path}` : show(setting);
  if (typeof setting === 'function') return 'a computed value';
  return isSecret ? 'a hidden value' : show(setting);
}

/**
 * A report for people on each issue: its message, its path, the given value and what was expected.
 * The value and the expectation need an error that `validate` or a serializer threw.
 *
 * @example
 * try {
 *   Config.validate(input);
 * } catch (error) {
 *   if (error instanceof SchemaError) console.error(explain(error));
 * }
 */
export function explain(error: { readonly issues: readonly Issue[] }): string {
  if (!isObject(error) || !isArray(error.issues)) {
    throw invalidArgument('explain', 'a SchemaError, or another object with issues', error);
  }
  const details = detailsOf(error);
  const firstIssues = new Map<SchemaNode, number>();
  const expectation = ({ node, isSecret }: IssueDetail, number: number): string[] => {
    const first = firstIssues.get(node);
    if (first !== undefined) return [`Expected: The same as in ${first}.`];
    const lines = `Expected: ${describeNode(node, isSecret)}`.split('\n');
    if (lines.length > 1) firstIssues.set(node, number);
    return lines;
  };
  const reports = error.issues.map(({ message, path }, index) => {
    const detail = details[index];
    const lead = `${index + 1}. `;
    const lines = [
      printable(message),
      `At path: ${printablePath(path)}`,
      ...(detail ? [`Given: ${given(detail)}`, ...expectation(detail, index + 1)] : []),
    ];
    return lead + lines.join(`\n${' '.repeat(lead.length)}`);
  });
  return reports.join('\n\n');
}

function given({ value, isHidden }: IssueDetail): string {
  if (isHidden) return HIDDEN;
  return value === undefined ? 'nothing' : preview(value);
}

// Questions and walks over the graph of schemas, which may have cycles and very long chains.
import { StipuleError } from '../errors/stipule-error.js';
import { ASTChildType, type Rule, type SchemaNode, isNode } from '../schema/node.js';
import { branchesOf } from '../schema/variants.js';

/** A longer chain is taken to be endless. A finite model has at most one link for each `lazy`. */
const MOST_LAZY_LINKS = 15_000;
const DEEPEST_SCHEMA = 100_000;
/** Below this depth a question is answered from a work list, so that it overflows no stack. */
const DEEPEST_RECURSION = 32;
/** An answer that changes this often contradicts itself, as in a `noneOf` that excludes itself. */
const MOST_CHANGES = 100;

/** Each rule, and the rules inside it. */
export function allRules(rules: readonly Rule[] = []): Rule[] {
  return rules.flatMap((rule) => [rule, ...allRules(rule.rules)]);
}

/** The schemas that a node's value, or a part of it, is handed to. */
export function childSchemas(node: SchemaNode): SchemaNode[] {
  const schemas: SchemaNode[] = [];
  for (const child of node.kind.children?.(node) ?? []) {
    if (child.type === ASTChildType.VALIDATOR) schemas.push(child.value);
  }
  return node.kind.optionSchemas ? [...schemas, ...node.kind.optionSchemas(node)] : schemas;
}

/** The schemas in a node's conditions and rules. Their refs start where the node's do. */
export function attachedSchemas(node: SchemaNode): SchemaNode[] {
  const { conditions, tests } = node.options;
  if (conditions === undefined && tests === undefined) return [];
  return [
    ...(conditions ?? []).flatMap(({ when }) => Object.values(when)),
    ...branchesOf(node),
    ...allRules(tests).flatMap((rule) => rule.arguments.flat().filter(isNode)),
  ];
}

function leadsNowhere({ kind, options }: SchemaNode): boolean {
  return !kind.children && !options.conditions && !options.tests;
}

const NO_SCHEMAS: readonly SchemaNode[] = [];

function findTargets(node: SchemaNode): SchemaNode[] {
  const { kind, options } = node;
  const hasOthers = options.conditions ?? options.tests ?? kind.optionSchemas?.(node).length;
  if (hasOthers) return [...childSchemas(node), ...attachedSchemas(node)];
  return kind.fields ? [...kind.fields(node).values()] : childSchemas(node);
}

/** The schemas that a node leads to directly. */
function targetsOf(node: SchemaNode): readonly SchemaNode[] {
  return leadsNowhere(node) ? NO_SCHEMAS : (node.facts.targets ??= findTargets(node));
}

let questionCount = 0;

export type Question<Answer = boolean> = (node: SchemaNode) => Answer;

/** A node whose answer is still being worked out. */
interface Guess<Answer> {
  readonly node: SchemaNode;
  /** All of its search. One that ended in an error, as from a `lazy`, leaves its guesses behind. */
  readonly guesses: readonly Guess<Answer>[];
  readonly depth: number;
  readonly lazyLinks: number;
  readonly askers: Guess<Answer>[];
  answer: Answer;
  changes: number;
}

/**
 * Makes a memoized question whose answer for a node follows from that for others, which `decide`
 * gets through `ask`. In a cycle every answer starts as `least`, and is worked out again when one
 * that it depends on changes. Asking about all nodes of a model takes linear time.
 */
export function question<Answer extends boolean | number>(
  least: NoInfer<Answer>,
  decide: (node: SchemaNode, ask: Question<Answer>) => Answer,
): Question<Answer> {
  // It is numbered when it is first asked, so that each node's list of answers stays short.
  let number = -1;
  let recursion = 0;

  // Cast: only this question stores an answer, or a guess at one, under its number.
  const stored = (node: SchemaNode): Answer | Guess<Answer> | undefined =>
    leadsNowhere(node) ? decide(node, ask) : (node.facts.answers[number] as Answer | undefined);

  function ask(node: SchemaNode): Answer {
    if (number === -1) number = questionCount++;
    const answer = stored(node);
    if (answer !== undefined && typeof answer !== 'object') return answer;
    if (node.kind.recurs || recursion === DEEPEST_RECURSION) return solve(node);
    recursion++;
    try {
      return (node.facts.answers[number] = decide(node, ask));
    } finally {
      recursion--;
    }
  }

  function solve(root: SchemaNode): Answer {
    const guesses: Guess<Answer>[] = [];
    const unvisited: Guess<Answer>[] = [];
    const outdated = new Set<Guess<Answer>>();
    const add = (node: SchemaNode, asker?: Guess<Answer>): Guess<Answer> => {
      const depth = (asker?.depth ?? 0) + 1;
      const lazyLinks = (asker?.lazyLinks ?? 0) + (node.kind.recurs ? 1 : 0);
      if (lazyLinks > MOST_LAZY_LINKS || depth > DEEPEST_SCHEMA) throw endlessSchema();
      const askers = asker ? [asker] : [];
      const guess = { node, guesses, depth, lazyLinks, askers, answer: least, changes: 0 };
      node.facts.answers[number] = guess;
      guesses.push(guess);
      unvisited.push(guess);
      return guess;
    };
    const update = (guess: Guess<Answer>): void => {
      const answer = decide(guess.node, (node) => {
        const other = stored(node);
        if (other !== undefined && typeof other !== 'object') return other;
        if (other?.guesses !== guesses) return add(node, guess).answer;
        other.askers.push(guess);
        return other.answer;
      });
      if (answer === guess.answer || guess.changes++ > MOST_CHANGES) return;
      guess.answer = answer;
      for (const asker of guess.askers) outdated.add(asker);
    };

    // Depth first, to find an endless schema soon.
    const visitAll = (): void => {
      for (let next = unvisited.pop(); next; next = unvisited.pop()) update(next);
    };

    const start = add(root);
    visitAll();
    for (const guess of outdated) {
      outdated.delete(guess);
      update(guess);
      visitAll();
    }
    for (const { node, answer } of guesses) node.facts.answers[number] = answer;
    return start.answer;
  }

  return ask;
}

/** Makes a memoized test of whether `matches` holds for a node or any that it leads to. */
export function anywhere(matches: Question): Question {
  return question<boolean>(false, (node, ask) => matches(node) || targetsOf(node).some(ask));
}

/** Throws for a schema without end, on which a walk would never finish. */
export const assertFinite: (root: SchemaNode) => void = anywhere(() => false);

/** A node and all that it leads to, parents first. The walk enters only what `enters` holds for. */
export function allSchemas(root: SchemaNode, enters: Question = () => true): SchemaNode[] {
  assertFinite(root);
  const all = new Set<SchemaNode>();
  flatten([root], (node) => (enters(node) ? targetsOf(node) : undefined), all);
  return [...all];
}

/** Replaces each schema with those that `expand` gives, at any depth. `seen` gets all on the way. */
export function flatten(
  roots: readonly SchemaNode[],
  expand: (node: SchemaNode) => readonly SchemaNode[] | undefined,
  seen = new Set<SchemaNode>(),
): SchemaNode[] {
  const leaves: SchemaNode[] = [];
  const stack = roots.toReversed();
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (seen.has(node)) continue;
    seen.add(node);
    const inner = expand(node);
    if (inner === undefined) leaves.push(node);
    else for (const one of inner.toReversed()) stack.push(one);
  }
  return leaves;
}

/** The schemas that a node hands its whole value to: its conditions' branches, or its members. */
export function delegatesOf(node: SchemaNode): readonly SchemaNode[] | undefined {
  return node.options.conditions ? branchesOf(node) : node.kind.members?.(node);
}

/** The schemas that finally take a node's value: the node itself, or its delegates at any depth. */
export function leavesOf(root: SchemaNode, seen?: Set<SchemaNode>): SchemaNode[] {
  if (!seen && !root.kind.members && !root.options.conditions) return [root];
  return flatten([root], delegatesOf, seen);
}

/** A node, its leaves, and every schema between them. */
export function layersOf(root: SchemaNode): SchemaNode[] {
  const layers = new Set<SchemaNode>();
  leavesOf(root, layers);
  return [...layers];
}

/** The keys that these schemas themselves declare. */
export function fieldNamesOf(nodes: readonly SchemaNode[]): string[] {
  return nodes.flatMap((node) => [...(node.kind.fields?.(node).keys() ?? [])]);
}

function endlessSchema(): StipuleError {
  return new StipuleError(
    'STIPULE_ENDLESS_SCHEMA',
    `The schema does not end within ${MOST_LAZY_LINKS} lazy() links or ${DEEPEST_SCHEMA} levels. ` +
      'If a lazy() builds a new schema on each call, keep that schema in a constant and return ' +
      'it: lazy(() => Tree).',
  );
}

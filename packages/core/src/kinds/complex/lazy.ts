import { expectedOfLeaves } from '../../analysis/expected.js';
import { RUN, js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import type { Step } from '../../compiler/step.js';
import { withFramesOf } from '../../errors/stipule-error.js';
import { TOO_DEEP, isTooDeep } from '../../runtime/issues.js';
import { type SchemaNode, memoizeByNode, positionalChildren } from '../../schema/node.js';
import { invalidArgument } from '../../schema/option-specs.js';
import { toNode } from '../../schema/variants.js';
import type { Apply } from '../../types/flags.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { SchemaOf } from '../../types/schema-of.js';
import type { AnySchema, InferInput, InferSchema, InferWritten } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';

type LazyNode = SchemaNode<() => unknown>;

/** Where `lazy` was called with each function. A wrong result only shows long after that. */
const callSites = new WeakMap<() => unknown, Error>();

/** One function always gives one schema, so `lazy(makeTree)` inside `makeTree` comes to an end. */
const resolve = memoizeByNode((getSchema: () => unknown) => {
  const schema = getSchema();
  try {
    return toNode(schema, 'lazy', 'a function that returns a schema');
  } catch (error) {
    throw error instanceof Error ? withFramesOf(error, callSites.get(getSchema)) : error;
  }
});

function targetOf(node: LazyNode): SchemaNode {
  return resolve(node.structure);
}

function readLazy(step: Step<LazyNode>): void {
  step.reportAndDiscardIf(
    js`${isTooDeep}(${RUN}, ${step.site}, ${step.value}, ${RUN}.depth)`,
    TOO_DEEP,
  );
  step.emit(js`${RUN}.depth++;`);
  step.set(step.child(targetOf(step.node), { separate: true }));
  step.emit(js`${RUN}.depth--;`);
}

const LAZY: Kind<LazyNode> = {
  module: 'complex',
  name: 'lazy',
  recurs: true,
  delegatesWholly: true,
  expected: expectedOfLeaves,
  children: (node) => positionalChildren([targetOf(node)]),
  members: (node) => [targetOf(node)],
  acceptsEmpty: (node, _, acceptsEmpty) => acceptsEmpty(targetOf(node)),
  headings: (node) => [['That is', targetOf(node)]],
  read: readLazy,
  streams: () => true,
};

/**
 * A schema that is looked up on first use, so that it can refer to itself or to a later one.
 *
 * @example
 * const Tree: Validator<Tree> = nested({ name: string(), children: list(lazy(() => Tree)) });
 */
export function lazy<
  Target extends AnySchema,
  const List extends readonly RawOptions<Loose>[] = [],
>(
  getSchema: () => Target,
  ...options: Known<List, RawOptions<Loose>>
): SchemaOf<
  InferSchema<Target>,
  InferInput<Target>,
  InferWritten<Target>,
  RawOptions<Loose>,
  Apply<never, List>
> {
  if (typeof getSchema !== 'function') {
    throw invalidArgument('lazy', 'a function that returns a schema', getSchema);
  }
  callSites.set(getSchema, new Error());
  return createValidator(LAZY, getSchema, options);
}

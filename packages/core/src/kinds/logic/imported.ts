// The kinds that an imported schema needs beyond the public ones. `@stipule/openapi` builds them.
import { anywhere, fieldNamesOf, leavesOf } from '../../analysis/graph.js';
import { type Outline, outlineOf } from '../../analysis/outline.js';
import { acceptedTypes } from '../../analysis/traits.js';
import { RUN, js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { type Mode, checksConstraints, isWriting } from '../../compiler/mode.js';
import { readUntyped } from '../../compiler/open-kind.js';
import type { Step } from '../../compiler/step.js';
import { StipuleError } from '../../errors/stipule-error.js';
import { type Callable, attemptSync } from '../../runtime/attempts.js';
import { type Attempt, type IssueTemplate, type Run, TOO_DEEP } from '../../runtime/run.js';
import { isUntypedPart, mergeOutputs } from '../../runtime/outputs.js';
import { type SchemaNode, byName, positionalChildren } from '../../schema/node.js';
import { toNode, toNodes } from '../../schema/variants.js';
import type { AnySchema, Validator } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { decoded } from '../../values/encoded.js';
import { isObject, nestsTooDeep } from '../../values/objects.js';
import { Type, typeOf } from '../../values/type-mask.js';

type MembersNode = SchemaNode<readonly SchemaNode[]>;

const module = 'imported';

// Messages call a kind by its name, so these have that of the function which a user called.
const FROM_JSON = 'fromJsonSchema';
const FROM_STANDARD = 'fromStandardSchema';

/** A schema's function for `attemptSync`. It is generated at its first try. */
function trial(step: Step, node: SchemaNode, mode: Partial<Mode> = {}): Callable {
  return step.callable(node, { mode: { ...mode, async: false, peers: undefined }, onUse: true });
}

/** What the kinds here have in common that hand their value to members. */
function delegating<Node extends SchemaNode>(
  members: (node: Node) => readonly SchemaNode[],
): Omit<Kind<Node>, 'read'> {
  return {
    module,
    name: FROM_JSON,
    expected(node): string {
      const [first] = members(node);
      return first?.kind.expected(first) ?? 'any value';
    },
    children: (node) => positionalChildren(members(node)),
    members,
    acceptsEmpty: (node, _, accepts) => members(node).some(accepts),
  };
}

function stripsUnknownKeys(member: SchemaNode): boolean {
  return leavesOf(member).some(
    ({ kind, options }) => kind.fields !== undefined && byName(options).unknownKeys !== 'keep',
  );
}

/** Which members must pass. `filtered` is `any`, for a value that has only keys which may be sent. */
type Needs = 'all' | 'any' | 'filtered';

function readMerged(step: Step<MembersNode>, needs: Needs): void {
  const needsAll = needs === 'all';
  const members = step.node.structure.map((node) => ({
    callable: trial(step, node),
    // A member that takes any object must not send the keys that another member leaves out.
    yields: needs === 'any' && isWriting(step.mode) && !stripsUnknownKeys(node),
  }));
  let outline: Outline | undefined;
  const read = (value: unknown, run: Run): unknown => {
    const cache = run.useCache();
    const tried = members.map((member) => ({
      ...member,
      ...attemptSync(member.callable, value, run),
    }));
    const failed = tried.filter(({ failures }) => failures !== undefined);
    if (needsAll ? failed.length > 0 : failed.length === tried.length) {
      const closest = failed.reduce((best, next) => (next.count < best.count ? next : best));
      for (const result of needsAll ? failed : [closest]) run.adopt(step.site, [], result);
      cache.mayRepeat = true;
      return undefined;
    }
    const passed = tried.filter(({ failures }) => failures === undefined);
    const preferred = passed.filter(({ yields }) => !yields);
    const outputs = (preferred.length > 0 ? preferred : passed).map((result) => result.value);
    if (!isObject(outputs[0])) return outputs[0];
    outline ??= outlineOf(step.node.structure);
    const outlines = { earlier: outline, later: outline };
    return outputs.reduce((earlier, later) =>
      isUntypedPart(later, outline, run) ? earlier : mergeOutputs(earlier, later, outlines, run),
    );
  };
  step.set(step.call(js`${read}(${step.value}, ${RUN})`));
}

const ANY_OF: Kind<MembersNode> = {
  ...delegating((node) => node.structure),
  branches: () => true,
  read: (step) => readMerged(step, 'any'),
};

const ALL_OF: Kind<MembersNode> = {
  ...ANY_OF,
  name: 'allOf',
  mergesMembers: true,
  acceptsEmpty: ({ structure }, _, accepts) => structure.every(accepts),
  read: (step) => readMerged(step, 'all'),
};

const FILTERED: Kind<MembersNode> = { ...ANY_OF, read: (step) => readMerged(step, 'filtered') };

/** Every member reads the original value, and the outputs of those that pass are merged. */
export function merged(needs: Needs, members: readonly AnySchema[]): Validator {
  return createValidator(
    { all: ALL_OF, any: ANY_OF, filtered: FILTERED }[needs],
    toNodes(members, 'merged'),
    [],
  );
}

/** What a guard can do with the value that it checks. Only a guard's `schemas` can be tried. */
export interface GuardContext {
  readonly passes: (schema: AnySchema, value: unknown) => boolean;
  /** Reports the issues that a schema finds in the value. */
  readonly demand: (schema: AnySchema) => void;
  readonly report: (issue: IssueTemplate) => void;
}

/** A check of a whole value, which adds nothing to the output. */
export interface Guard {
  readonly schemas: readonly AnySchema[];
  readonly check: (value: unknown, context: GuardContext) => void;
}

type GuardedNode = SchemaNode<{ readonly shape: SchemaNode; readonly guards: readonly Guard[] }>;

const AS_JSON: Partial<Mode> = { task: 'parse', coerce: false, text: undefined, asGiven: false };

function testedBy({ structure }: GuardedNode): SchemaNode[] {
  return structure.guards.flatMap(({ schemas }) => toNodes(schemas, 'guarded', 0));
}

function readGuarded(step: Step<GuardedNode>): void {
  const { shape, guards } = step.node.structure;
  const trials = new Map<unknown, Callable>(
    testedBy(step.node).map((node) => [node, trial(step, node, AS_JSON)]),
  );
  const check = (value: unknown, run: Run): void => {
    const tryOn = (schema: AnySchema, part: unknown): Attempt =>
      attemptSync(trials.get(schema)!, part, run);
    const context: GuardContext = {
      passes: (schema, part) => tryOn(schema, part).failures === undefined,
      demand: (schema) => void run.adopt(step.site, [], tryOn(schema, value)),
      report: (issue) => run.fail(step.site, [], value, issue),
    };
    for (const guard of guards) guard.check(value, context);
  };
  const input = step.variable(step.value);
  const hasFailed = step.watch();
  step.set(step.child(shape, { mode: { peers: undefined } }));
  if (!checksConstraints(step.mode)) return;
  // JSON Schema judges the JSON itself: the input, unless that is text or is still to be filtered.
  const json = isWriting(step.mode) || step.coerces ? js`${decoded}(${step.value})` : input;
  step.when(js`!${hasFailed} && ${step.value} !== undefined`, () => {
    step.call(js`${check}(${json}, ${RUN})`);
  });
}

const GUARDED: Kind<GuardedNode> = {
  ...delegating(({ structure }) => [structure.shape]),
  children: (node) => positionalChildren([node.structure.shape, ...testedBy(node)]),
  branches: () => true,
  headings: ({ structure }) => [['That is', structure.shape]],
  read: readGuarded,
};

/** A schema whose valid values must also pass some guards. */
export function guarded(shape: AnySchema, guards: readonly Guard[]): Validator {
  return createValidator(GUARDED, { shape: toNode(shape, 'guarded'), guards }, []);
}

const UNTYPED: Kind<SchemaNode<SchemaNode>> = {
  ...delegating((node) => [node.structure]),
  accepts: () => Type.present,
  read(step): void {
    const { structure: shape } = step.node;
    // Text has no type of its own, and a container of another type would be sent unfiltered.
    const containers = isWriting(step.mode) ? Type.object | Type.array | Type.date : Type.none;
    const checked = step.coerces ? Type.present : acceptedTypes(shape, false) | containers;
    const isChecked = js`${typeOf}(${step.value}) & ${checked | Type.absent}`;
    step.when(isChecked, () => step.set(step.child(shape)));
    step.otherwise(() => readUntyped(step));
  },
};

/** A JSON Schema without `type`: it passes the values of every type that `shape` does not read. */
export function untyped(shape: AnySchema): Validator {
  return createValidator(UNTYPED, toNode(shape, 'untyped'), [{ nullable: true }]);
}

const LENIENT: Kind<MembersNode> = {
  module,
  name: 'lenient',
  expected: () => 'any value',
  accepts: () => Type.present,
  children: (node) => positionalChildren(node.structure),
  acceptsEmpty: () => true,
  keepsEmptyText: () => true,
  read(step): void {
    const trials = step.node.structure.map((node) => trial(step, node, { nullTextDecided: false }));
    const read = (value: unknown, run: Run): unknown => {
      for (const callable of trials) {
        const result = attemptSync(callable, value, run);
        if (result.failures === undefined) return result.value;
      }
      return value;
    };
    step.set(step.call(js`${read}(${step.value}, ${RUN})`));
  },
};

/** Never fails: its output is that of the first member that passes, or else the value itself. */
export function lenient(members: readonly AnySchema[]): Validator {
  return createValidator(LENIENT, toNodes(members, 'lenient'), []);
}

/** What another library made of a value. */
export type Outcome = { value: unknown; issues?: undefined } | { issues: Iterable<IssueTemplate> };

/** A schema of another library, with the Stipule schemas that surround its own validation. */
export interface Adapter {
  /** The input, as reflection sees it. */
  readonly shape: AnySchema;
  readonly isAsync: boolean;
  /** The schema that prepares input for the library, if any has to. */
  readonly decoder: (isText: boolean) => AnySchema | undefined;
  readonly validate: (value: unknown, mayAwait: boolean) => Outcome | Promise<Outcome>;
  /** The schema that serializes output. */
  readonly writer: () => AnySchema;
}

type AdaptedNode = SchemaNode<Adapter>;

const mayNest = anywhere((node) => node.kind.recurs ?? node.kind.isUntyped?.(node) === true);

/** In an `allOf`, the library must neither refuse nor pass on the keys of the other members. */
function emitOwnKeys(step: Step<AdaptedNode>, peers: readonly SchemaNode[]): void {
  const own = new Set(fieldNamesOf(leavesOf(step.node)));
  const theirs = new Set(fieldNamesOf(peers).filter((key) => !own.has(key)));
  const pick = (value: object): object =>
    Object.fromEntries(Object.entries(value).filter(([key]) => !theirs.has(key)));
  step.when(js`${typeOf}(${step.value}) === ${Type.object}`, () =>
    step.set(js`${pick}(${step.value})`),
  );
}

function readAdapted(step: Step<AdaptedNode>): void {
  const { structure: adapter } = step.node;
  if (isWriting(step.mode)) return step.set(step.child(toNode(adapter.writer(), 'adapted')));
  // A library that follows the input down would overflow the stack.
  if (mayNest(step.node)) step.reportAndDiscardIf(js`${nestsTooDeep}(${step.value})`, TOO_DEEP);
  if (step.mode.peers) emitOwnKeys(step, step.mode.peers);
  const decoder = adapter.decoder(step.coerces);
  if (decoder) {
    const hasFailed = step.watch();
    step.set(step.child(toNode(decoder, 'adapted'), { mode: { peers: undefined } }));
    step.when(hasFailed, () => step.discard());
  }
  const mayAwait = step.mode.async === true;
  const conclude = (outcome: Outcome, value: unknown, run: Run): unknown => {
    if (outcome.issues === undefined) return outcome.value;
    for (const issue of outcome.issues) {
      run.fail(step.site, [], value, issue);
      if (run.issuesLeft <= 0) break;
    }
    // An `allOf` goes on to its other objects only if this one has an output.
    return step.mode.peers && isObject(value) ? {} : undefined;
  };
  const validate = (value: unknown, run: Run): unknown => {
    const outcome = adapter.validate(value, mayAwait);
    if (!(outcome instanceof Promise)) return conclude(outcome, value, run);
    if (mayAwait) return outcome.then((settled) => conclude(settled, value, run));
    outcome.catch(() => undefined);
    throw new StipuleError(
      'STIPULE_ASYNC_SCHEMA',
      'A schema of another library returned a promise in a sync call. ' +
        'Call validateAsync, checkAsync or isValid.',
    );
  };
  step.set(step.call(js`${validate}(${step.value}, ${RUN})`));
}

const shapeOf = ({ structure }: AdaptedNode): SchemaNode => toNode(structure.shape, 'adapted');

const ADAPTED: Kind<AdaptedNode> = {
  ...delegating((node) => [shapeOf(node)]),
  name: FROM_STANDARD,
  opaque: true,
  // The library decides what it takes: `z.coerce.number()` takes more than its JSON Schema says.
  accepts: () => Type.present,
  isAsync: ({ structure }) => structure.isAsync,
  changesValue: () => true,
  headings: (node) => [['Another library validates', shapeOf(node)]],
  read: readAdapted,
  streams: () => true,
};

/** A schema that another library validates, and that Stipule decodes and serializes. */
export function adapted(adapter: Adapter): Validator {
  return createValidator(ADAPTED, adapter, []);
}

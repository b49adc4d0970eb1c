// The steps of one node, in their order: null, absence and defaults first, and then the kind's own.
import { layersOf, leavesOf } from '../analysis/graph.js';
import {
  absenceTreatment,
  acceptsAbsent,
  asConditionTest,
  demandsValue,
  mayLoseValue,
  mayOmit,
  nullTreatment,
} from '../analysis/presence.js';
import { targetsIn, typesMeantBy } from '../analysis/refs.js';
import {
  acceptedTypes,
  changesValue,
  isAsync,
  keepsEmptyText,
  producedTypes,
} from '../analysis/traits.js';
import { notifyValidation } from '../plugins/registry.js';
import {
  type Callable,
  type Eventually,
  andThen,
  attemptOnTarget,
  firstThatPasses,
  mayBeLarge,
} from '../runtime/attempts.js';
import {
  type IssueTemplate,
  type Run,
  type Subtrees,
  computeDefault,
  synchronous,
} from '../runtime/run.js';
import { type Scope, resolve } from '../runtime/scope.js';
import {
  type NodeCondition,
  type ObjectNode,
  type Rule,
  type SchemaNode,
  type Transform,
  entryIn,
} from '../schema/node.js';
import { isReference, referTo } from '../schema/ref.js';
import { isInternalCopy, variantOf, withoutBase, withoutDefault } from '../schema/variants.js';
import { copyData, copyUnlessOwn } from '../values/copy.js';
import { isEmpty, isObject } from '../values/objects.js';
import { booleanFromText } from '../values/text.js';
import { Type, typeOf } from '../values/type-mask.js';
import { type Code, RUN, either, js } from './code.js';
import { emitText } from './emit-bytes.js';
import { emitEmptyExit, emitEmptyTests, emitLists, emitTests } from './emit-checks.js';
import { type Constraint, kindOf, nullTexts } from './kind.js';
import { findMasks } from './masks.js';
import {
  type Mode,
  checksConstraints,
  holdsOutput,
  isWriting,
  leftOutBy,
  verdictMode,
} from './mode.js';
import type { Step } from './step.js';

/** The issue for a required value that is absent. */
export const REQUIRED: IssueTemplate = { code: 'required', message: 'is required' };
const FORBIDDEN: IssueTemplate = { code: 'forbidden', message: 'is not allowed' };
const NOT_NULLABLE: IssueTemplate = { code: 'nullable', message: 'must not be null' };

const SCALARS = Type.string | Type.number | Type.boolean | Type.bigint;

/**
 * Emits all of a node's steps. While writing, it reports `required` if a member turned a required
 * value into `undefined`. Otherwise the JSON would lack the field, or have a key without a value.
 */
export function emitNode(step: Step): void {
  const { node, value, mode } = step;
  if (!isWriting(mode) || !mayLoseValue(node)) return emitSteps(step);
  // Under `raw` or `base` the output is the input, which may be absent where there is a default.
  const isDue = mode.asGiven ? step.variable(js`${value} !== undefined`) : js`true`;
  const hasFailed = step.watch();
  emitSteps(step);
  const isLost = js`${isDue} && ${value} === undefined && !${hasFailed}`;
  step.reportIf(isLost, withRequiredRule(REQUIRED, node));
}

function emitSteps(step: Step): void {
  const { node, options, mode, value, builder } = step;
  if (mode.observed && !isInternalCopy(node)) {
    step.emit(js`${notifyValidation}(${RUN}, ${step.site}, ${step.path}, ${value});`);
  }
  if (options.base !== undefined) return emitBase(step);
  if (options.conditions) return emitConditions(step, options.conditions);

  const original = options.raw && !isWriting(mode) ? step.variable(value) : undefined;
  emitRetryIfEmptied(step, () =>
    builder.block(js`${step.exit}:`, () => {
      const given = mayCleanToEmpty(step) ? step.variable(value) : undefined;
      emitJsonValue(step);
      emitPresence(step);
      emitPresent(step, given);
    }),
  );
  for (const mask of masksOf(node, mode)) {
    step.set(js`${mask}.apply(${value}, ${step.subtrees})`);
  }
  if (original) step.when(flag(step, options.raw), () => step.set(original));
}

/** Only a node that gives one value to several schemas can have masks. */
export function masksOf(node: ObjectNode, mode: Mode): ReturnType<typeof findMasks> {
  const { kind, options } = node;
  return (kind.members ?? options.tests ?? options.patterns)
    ? findMasks(node, leftOutBy(mode))
    : [];
}

/** A ref counts as on if it is truthy, except for text that says no, such as "false" or "0". */
function isOn(value: unknown): boolean {
  return Boolean(typeof value === 'string' ? booleanFromText(value) : value);
}

/** The condition under which a flag, or the ref that stands for it, is on. */
function flag(step: Step, setting: unknown): Code {
  return isReference(setting) ? js`${isOn}(${step.setting(setting)})` : js`${Boolean(setting)}`;
}

/**
 * Emits the handling of null, absence and defaults, which comes before the kind's own steps. Past
 * this point a null or absent value remains only if the node leaves it to its members.
 */
function emitPresence(step: Step): void {
  const { value, options, mode, node } = step;
  if (mode.fromDatabase) emitDatabaseConversion(step);
  if (isWriting(mode)) emitJsonForm(step);
  if (mode.text) emitNullText(step);
  emitEmptying(step);
  if (options.forbidden) step.when(flag(step, options.forbidden), () => emitForbidden(step));
  if (options.default !== undefined) step.when(js`${value} === undefined`, () => emitDefault(step));
  for (const empty of [undefined, null]) {
    const treatment = empty === null ? nullTreatment(node) : absenceTreatment(node);
    const isMet = js`${value} === ${empty}`;
    if (treatment === 'refuse' && mode.fastPath) {
      if (!kindOf(node).rejectsEmpty) step.exitFastPathIf(isMet);
    } else if (treatment !== 'pass') {
      step.when(isMet, () =>
        (empty === null ? emitNull : emitAbsent)(step, treatment === 'refuse'),
      );
    }
  }
  if (mode.text && !(acceptedTypes(node, step.coerces) & Type.array)) {
    const params = { repeated: true, type: node.kind.name };
    step.reportAndDiscardIf(js`Array.isArray(${value})`, {
      code: 'type',
      message: 'must be given once',
      params,
    });
  }
}

/**
 * Emits a node's steps, and runs them again on `undefined` if a member turned a present value into
 * an absent one, as `stripEmpty` does. The node's own `default` and `required` then apply.
 */
function emitRetryIfEmptied(step: Step, emitSteps: () => void): void {
  const { node, options, value, mode } = step;
  const minds =
    options.default !== undefined ||
    options.required !== undefined ||
    options.optional === false ||
    mayLoseValue(node);
  if (!minds || isWriting(mode) || !node.kind.members?.(node).some((member) => mayOmit(member))) {
    return emitSteps();
  }
  const wasPresent = step.variable(js`${value} !== undefined`);
  const hasFailed = step.watch();
  emitSteps();
  step.when(js`${wasPresent} && ${value} === undefined && !${hasFailed}`, () => emitAsAbsent(step));
}

function emitAsAbsent(step: Step, mode: Partial<Mode> = { observed: false }): void {
  const again = step.callable(step.node, { mode });
  step.set(step.call(js`${again}.run(undefined, ${RUN}, ${step.scope})`));
}

/** Whether `stripEmpty` must also look at what `trim`, a transform or the like leaves of a value. */
function mayCleanToEmpty({ node, mode }: Step): boolean {
  if (!node.options.stripEmpty || isWriting(mode)) return false;
  const cleans = (layer: SchemaNode): boolean =>
    layer.options.transforms !== undefined || (!!kindOf(layer).sanitize && changesValue(layer));
  return cleans(node) || (!node.kind.opaque && leavesOf(node).some(cleans));
}

/** Runs the node again on `undefined` if cleaning emptied what was given. A default stays. */
function emitAbsentIfCleanedToEmpty(step: Step, given: Code): void {
  const { value, options } = step;
  const isEmptied = js`${isEmpty}(${value}) && ${given} !== undefined && !${isEmpty}(${given})`;
  step.when(js`${isEmptied} && ${flag(step, options.stripEmpty)}`, () => {
    emitAsAbsent(step);
    step.skipRest();
  });
}

/** A database has null where the schema has an absent value, and its own types for the rest. */
function emitDatabaseConversion(step: Step): void {
  const { value, node } = step;
  if (acceptsAbsent(node) && nullTreatment(node) === 'refuse') {
    step.when(js`${value} === null`, () => step.set(js`undefined`));
  }
  const kind = kindOf(node);
  if (!kind.fromDatabase) return;
  step.when(js`${value} !== undefined && ${value} !== null`, () =>
    step.set(js`${kind}.fromDatabase(${value}, ${node})`),
  );
}

function emitNullText(step: Step): void {
  const { value, node, mode } = step;
  if (mode.nullTextDecided || mode.strictText || !step.coerces) return;
  const matches = nullTexts(node).map((text) => js`${value} === ${text}`);
  if (matches.length > 0) step.when(either(matches), () => step.set(js`null`));
}

function emitJsonForm(step: Step): void {
  const { value, node } = step;
  if (node.kind.members || node.kind.opaque) return;
  const { ownsInstance } = kindOf(node);
  const hasForm = js`typeof ${value} === 'object' && typeof ${value}?.toJSON === 'function'`;
  const isDue = ownsInstance ? js`${hasForm} && !${ownsInstance}(${value})` : hasForm;
  if (step.mode.fastPath) {
    // Calling `toJSON` is left to the full function. A scalar kind fails on any object anyway.
    if (acceptedTypes(node, false) & ~SCALARS) step.exitFastPathIf(isDue);
    return;
  }
  const key = step.placement.path.at(-1) ?? '';
  step.when(isDue, () => step.set(js`${value}.toJSON(String(${key}))`));
}

function emitEmptying(step: Step): void {
  const { value, options, mode, node } = step;
  // Under `raw` or `base`, an empty input is written unchanged, although it validated as absent.
  const drop = (): void => (mode.asGiven ? step.skipRest() : step.set(js`undefined`));
  if (options.stripEmpty && !holdsOutput(mode)) {
    step.when(js`${isEmpty}(${value}) && ${flag(step, options.stripEmpty)}`, drop);
  }
  if (step.coerces && !keepsEmptyText(node)) step.when(js`${value} === ''`, drop);
}

/** A forbidden value that is absent stays so, in every mode: it gets no default. */
function emitForbidden(step: Step): void {
  step.when(js`${step.value} === undefined`, () => step.skipRest());
  if (checksConstraints(step.mode)) step.reportAndDiscardIf(js`true`, FORBIDDEN);
}

function emitDefault(step: Step): void {
  const { node, mode } = step;
  const { default: fill } = node.options;
  if (mode.asGiven) {
    // Under `raw` or `base` the output is the input, so the default is not written.
    step.skipRest();
  } else if (isWriting(mode) && !isOwnOutput(node, fill)) {
    emitFilledAsOnInput(step);
  } else if (isReference(fill)) {
    emitDefaultByRef(step);
  } else if (typeof fill === 'function') {
    step.set(js`${computeDefault}(${fill})`);
  } else {
    step.set(isObject(fill) ? js`${copyData}(${fill})` : js`${fill}`);
  }
}

/** Emits a schema's run on what a ref led to, and returns the variable with the output. */
function emitOnTarget(step: Step, node: SchemaNode, target: Code): Code {
  const args = js`${step.callable(node)}, ${target}, ${targetsIn(node)}, ${RUN}, ${step.scope}`;
  const result = step.variable(step.awaited(js`${attemptOnTarget}(${args})`));
  return step.variable(js`${RUN}.adopt(${step.site}, ${step.path}, ${result})`);
}

/** A run copies this many parts of defaults from refs. After that, the rows share one output. */
const MOST_COPIED_PARTS = 10_000;

/** Counts a default against the run's allowance for copies. */
function mayCopy(value: unknown, run: Run): boolean {
  if (!isObject(value)) return !mayBeLarge(value);
  const cache = run.useCache();
  const parts = cache.merges ? [] : Object.values(value);
  cache.copiedParts += parts.length;
  if (cache.copiedParts <= MOST_COPIED_PARTS) return parts.every((part) => mayCopy(part, run));
  cache.merges ??= new Map();
  return false;
}

/** Emits a default that is a ref. A copy of a large one for each row of a list would be quadratic. */
function emitDefaultByRef(step: Step): void {
  const { node, value } = step;
  step.set(step.setting(node.options.default));
  step.when(js`!${mayCopy}(${value}, ${RUN})`, () => {
    step.set(emitOnTarget(step, withoutDefault(node), value));
    step.skipRest();
  });
  step.set(js`${copyData}(${value})`);
}

/** While writing, replaces an absent value with its default, validated and transformed as input. */
export function emitFilledAsOnInput(step: Step): void {
  const hasFailed = step.watch();
  emitAsAbsent(step, { task: 'parse' });
  step.when(hasFailed, () => step.discard());
}

/** Whether validating the default would return it unchanged, so that it can be written directly. */
function isOwnOutput(node: SchemaNode, fill: unknown): boolean {
  if (isObject(fill) || typeof fill === 'function' || node.kind.members) return false;
  return !changesValue(node) && (producedTypes(node) & typeOf(fill)) !== 0;
}

function emitAbsent(step: Step, isRefused: boolean): void {
  const { options, mode, node } = step;
  if (mode.task === 'cast') return step.skipRest();
  const refuse = (): void => {
    step.report(withRequiredRule(REQUIRED, node));
    step.skipRest();
  };
  if (isRefused) return refuse();
  if (options.required) step.when(flag(step, options.required), refuse);
  emitEmptyTests(step);
  step.skipRest();
}

function emitNull(step: Step, isRefused: boolean): void {
  const { options, mode, node } = step;
  if (isRefused && mode.task !== 'cast') {
    step.report(withRequiredRule({ ...NOT_NULLABLE, wording: options.typeError }, node));
    return step.discard();
  }
  emitEmptyTests(step);
  if (mode.task === 'write') emitText(step.builder, 'null');
  step.skipRest();
}

/**
 * The issue for a missing or null value, with the message, code and params of the node's
 * `rules.required()` if it has any. The value is refused before that rule could run.
 */
function withRequiredRule(issue: IssueTemplate, node: SchemaNode): IssueTemplate {
  const rule = findCustomized(layersOf(node).flatMap(({ options }) => options.tests ?? []));
  if (rule === undefined) return issue;
  const { name = issue.code, message, params } = rule.options;
  return { ...issue, code: name, params: { ...params }, wording: issue.wording ?? message };
}

function findCustomized(rules: readonly Rule[]): Rule | undefined {
  for (const rule of rules.filter(demandsValue)) {
    const { name, message, params } = rule.options;
    const found = (name ?? message ?? params) === undefined ? findCustomized(rule.rules) : rule;
    if (found) return found;
  }
  return undefined;
}

function emitPresent(step: Step, given: Code | undefined): void {
  const { node, mode } = step;
  const kind = kindOf(node);
  const hasFailedToRead = given && step.watch();
  emitRead(step);
  if (!isWriting(mode)) {
    kind.sanitize?.(step);
    emitTransforms(step);
  }
  if (given) emitUnless(step, hasFailedToRead, () => emitAbsentIfCleanedToEmpty(step, given));
  const constraints = checksConstraints(mode) ? (kind.constraints?.(node) ?? []) : [];
  const onInput = constraints.filter(({ afterChildren }) => !afterChildren);
  const sizes = onInput.filter(({ isSize }) => isSize);
  const others = onInput.filter(({ isSize }) => !isSize);
  const onOutput = constraints.filter(({ afterChildren }) => afterChildren);
  const { allow, deny, tests } = step.options;
  const hasFailed = tests && step.watch();
  const hasWrongSize = emitSizes(step, sizes);
  emitUnless(step, hasWrongSize, () => emitConstraints(step, others));
  // The serializer goes on, because with `onIssues` it still writes the filtered value.
  if (hasWrongSize && kind.descend && !isWriting(mode)) {
    step.when(hasWrongSize, () => step.discard());
  }

  const checksOutput = onOutput.length > 0 || (allow ?? deny) !== undefined;
  const hasFailedChild = kind.descend && checksOutput ? step.watch() : undefined;
  kind.descend?.(step);
  if (checksConstraints(mode)) {
    emitUnless(step, hasFailedChild ?? hasWrongSize, () => {
      emitConstraints(step, onOutput);
      if (kind.checkAllowDeny) kind.checkAllowDeny(step);
      else emitLists(step);
    });
    // A test may assume that the value is valid, and must never act on one that was refused.
    emitUnless(step, hasFailed, () => emitTests(step));
  }
  kind.format?.(step);
}

function emitUnless(step: Step, condition: Code | undefined, body: () => void): void {
  if (condition) step.when(js`!${condition}`, body);
  else body();
}

/**
 * Emits the checks of a length or a count, and returns the condition that one failed. Such a value
 * may be huge, so it gets no further work: no patterns, no children and no tests.
 */
function emitSizes(step: Step, sizes: readonly Constraint[]): Code | undefined {
  const hasFailed = sizes.length > 0 && !step.mode.fastPath ? step.watch() : undefined;
  emitConstraints(step, sizes);
  return hasFailed && step.variable(hasFailed);
}

function emitRead(step: Step): void {
  const { node, mode, value, options } = step;
  const kind = kindOf(node);
  if (!kind.members && !kind.opaque) {
    if (!mode.asGiven || kind.descend) return kind.read(step);
    // Under `raw` or `base`, a string that decodes to a valid value is written as it came.
    const given = step.variable(value);
    kind.read(step);
    return step.when(js`typeof ${given} === 'string'`, () => {
      step.set(given);
      step.skipRest();
    });
  }
  const hasLaterSteps = options.transforms ?? options.allow ?? options.deny ?? options.tests;
  if (!hasLaterSteps) return kind.read(step);
  const hasFailed = step.watch();
  kind.read(step);
  step.when(hasFailed, () => step.skipRest());
  emitEmptyExit(step);
}

function emitTransforms(step: Step): void {
  const kind = kindOf(step.node);
  for (const transform of step.options.transforms ?? []) {
    step.set(js`${applyTransform}(${transform}, ${step.value}, ${step.subtrees})`);
    if (!kind.members && !kind.opaque) kind.read(step);
  }
}

function applyTransform({ name, apply }: Transform, value: never, subtrees?: Subtrees): unknown {
  if (name !== undefined) return apply(value, subtrees?.identities);
  // A user's function gets a copy, so that it cannot change the input.
  const copy = subtrees ? copyUnlessOwn(value, subtrees.copies) : copyData(value);
  // Cast: the copy has the type of the value.
  return synchronous(apply(copy as never), 'A transform');
}

function emitConstraints(step: Step, constraints: readonly Constraint[]): void {
  for (const constraint of constraints) {
    const { code, message, params } = constraint;
    const violated = constraint.violated(step);
    if (step.mode.fastPath) step.exitFastPathIf(violated);
    else step.reportIf(violated, constraint.issue?.(step) ?? { code, message, params });
  }
}

/**
 * Among text fields, reads a value that came as JSON by JSON's rules, so that the
 * string `"007"` stays a string. See the run option `json`.
 */
function emitJsonValue(step: Step): void {
  const { node, value, mode } = step;
  if (!mode.text || mode.fastPath || isWriting(mode) || !node.kind.children) return;
  const asJson = step.compiler.compileOnUse(node, { ...mode, text: undefined, coerce: false });
  step.when(js`typeof ${value} === 'object' && ${RUN}.options?.json?.values.has(${value})`, () => {
    step.emit(js`if (${value} instanceof String) ${value} = String(${value});`);
    step.set(step.call(js`${asJson}.run(${value}, ${RUN}, ${step.scope})`));
    step.skipRest();
  });
}

/** Emits a node with a `base`: the schema validates that value, and the input is returned as is. */
function emitBase(step: Step): void {
  const { node, mode, value } = step;
  if (isWriting(mode)) {
    step.when(js`${value} !== undefined && ${value} !== null`, () =>
      step.set(step.child(withoutBase(node), { mode: { asGiven: true } })),
    );
  } else if (mode.task !== 'cast') {
    const base = step.setting(node.options.base);
    if (isReference(node.options.base)) emitOnTarget(step, withoutBase(node), base);
    else step.child(withoutBase(node), { value: base });
  }
}

/** Emits whether the target of a ref passes a condition's test. */
function passesTest(step: Step, path: string, test: SchemaNode): Code {
  const { target } = referTo(path);
  const callable = step.compiler.compile(asConditionTest(test), verdictMode(step.mode));
  const refs = targetsIn(test);
  // A field's type was compared with the test beforehand. Nothing declares what the context holds.
  const skipped = target.source === 'field' ? Type.none : Type.present & ~typesMeantBy(test);
  const passes = (run: Run, scope: Scope | undefined): Eventually<boolean> => {
    const value = resolve(target, run, scope);
    if (typeOf(value) & skipped) return false;
    return andThen(attemptOnTarget(callable, value, refs, run, scope), ({ failures }) => !failures);
  };
  return step.awaited(js`${passes}(${RUN}, ${step.scope})`);
}

/**
 * Emits a node with `conditions`. Each combination of outcomes is compiled when it first occurs.
 */
function emitConditions(step: Step, conditions: readonly NodeCondition[]): void {
  const { compiler, node } = step;
  const { secret, fromDatabase } = step.mode;
  const variantMode = { ...step.placement.mode, secret, fromDatabase };
  const variants = new Map<string, Callable>();
  const select = (outcomes: string): Callable =>
    entryIn(variants, outcomes, () => {
      const decided = Array.from(outcomes, (outcome) => outcome === '1');
      return compiler.compile(variantOf(node, decided), variantMode);
    });

  const outcomes = step.variable(js`''`);
  for (const { when } of conditions) {
    const fails = Object.entries(when).map(([path, test]) => js`!${passesTest(step, path, test)}`);
    step.emit(js`${outcomes} += ${either(fails)} ? '0' : '1';`);
  }
  const isUncertain = conditions.map(({ when }) => Object.values(when).some(isAsync));
  const variant =
    isWriting(step.mode) && isUncertain.includes(true)
      ? js`${firstThatPasses}(${possibleOutcomes}(${outcomes}, ${isUncertain}).map(${select}))`
      : js`${select}(${outcomes})`;
  step.set(step.call(js`${variant}.run(${step.value}, ${RUN}, ${step.scope})`));
}

/**
 * The outcomes that validation may have had, as strings of `0` and `1`. Writing skips async tests,
 * so a condition that has one and holds here may have failed on input.
 */
function possibleOutcomes(outcomes: string, isUncertain: readonly boolean[]): string[] {
  return Array.from(outcomes).reduce(
    (starts, outcome, index) => [
      ...starts.map((start) => start + outcome),
      ...(outcome === '1' && isUncertain[index] ? starts.map((start) => `${start}0`) : []),
    ],
    [''],
  );
}

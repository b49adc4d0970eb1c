// Null, absence and defaults: what happens to a value before its kind reads it.
import { childSchemas, layersOf, leavesOf } from '../analysis/graph.js';
import {
  type Treatment,
  absenceTreatment,
  acceptsAbsent,
  acceptsNull,
  demandsValue,
  mayLoseValue,
  mayOmit,
  nullTreatment,
} from '../analysis/presence.js';
import { targetsIn } from '../analysis/refs.js';
import { acceptedTypes, changesValue, keepsEmptyText, producedTypes } from '../analysis/traits.js';
import { attemptOnTarget, mayBeLarge } from '../runtime/attempts.js';
import { type IssueTemplate, type Run, computeDefault } from '../runtime/run.js';
import type { Rule, SchemaNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { withoutDefault } from '../schema/variants.js';
import { copyData } from '../values/copy.js';
import { isEmpty, isObject } from '../values/objects.js';
import { booleanFromText } from '../values/text.js';
import { Type, typeOf } from '../values/type-mask.js';
import { type Code, RUN, either, js } from './code.js';
import { emitText } from './emit-bytes.js';
import { emitEmptyTests } from './emit-checks.js';
import { kindOf } from './kind.js';
import { type Mode, checksConstraints, holdsOutput, isWriting } from './mode.js';
import type { Step } from './step.js';

/** The issue for a required value that is absent. */
export const REQUIRED: IssueTemplate = { code: 'required', message: 'is required' };
const FORBIDDEN: IssueTemplate = { code: 'forbidden', message: 'is not allowed' };
const NOT_NULLABLE: IssueTemplate = { code: 'nullable', message: 'must not be null' };

const SCALARS = Type.string | Type.number | Type.boolean | Type.bigint;

/** A ref counts as on if it is truthy, except for text that says no, such as "false" or "0". */
function isOn(value: unknown): boolean {
  return Boolean(typeof value === 'string' ? booleanFromText(value) : value);
}

/** The condition under which a flag, or the ref that stands for it, is on. */
export function flag(step: Step, setting: unknown): Code {
  return isReference(setting) ? js`${isOn}(${step.setting(setting)})` : js`${Boolean(setting)}`;
}

/**
 * Emits the handling of null, absence and defaults, which comes before the kind's own steps. Past
 * this point a null or absent value remains only if the node leaves it to its members.
 */
export function emitPresence(step: Step): void {
  const { value, options, mode, node } = step;
  if (mode.fromDatabase) emitDatabaseConversion(step);
  if (isWriting(mode)) emitJsonForm(step);
  if (mode.text) emitNullText(step);
  emitEmptying(step);
  if (options.forbidden) step.when(flag(step, options.forbidden), () => emitForbidden(step));
  if (options.default !== undefined) step.when(js`${value} === undefined`, () => emitDefault(step));
  emitEmptyCase(step, js`${value} === undefined`, absenceTreatment(node), emitAbsent);
  emitEmptyCase(step, js`${value} === null`, nullTreatment(node), emitNull);
  if (mode.text && !(acceptedTypes(node, step.coerces) & Type.array)) {
    const params = { repeated: true, type: node.kind.name };
    step.reportAndDiscardIf(js`Array.isArray(${value})`, {
      code: 'type',
      message: 'must be given once',
      params,
    });
  }
}

function emitEmptyCase(
  step: Step,
  condition: Code,
  treatment: Treatment,
  emitCase: (step: Step) => void,
): void {
  if (treatment === 'pass') return;
  if (treatment === 'accept' || !step.mode.fastPath) step.when(condition, () => emitCase(step));
  else if (!kindOf(step.node).rejectsEmpty) step.exitFastPathIf(condition);
}

/**
 * Emits a node's steps, and runs them again on `undefined` if a member turned a present value into
 * an absent one, as `stripEmpty` does. The node's own `default` and `required` then apply.
 */
export function emitRetryIfEmptied(step: Step, emitSteps: () => void): void {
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
export function mayCleanToEmpty({ node, mode }: Step): boolean {
  if (!node.options.stripEmpty || isWriting(mode)) return false;
  const cleans = (layer: SchemaNode): boolean =>
    layer.options.transforms !== undefined || (!!kindOf(layer).sanitize && changesValue(layer));
  return cleans(node) || (!node.kind.opaque && leavesOf(node).some(cleans));
}

/** Runs the node again on `undefined` if cleaning emptied what was given. A default stays. */
export function emitAbsentIfCleanedToEmpty(step: Step, given: Code): void {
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
export function emitOnTarget(step: Step, node: SchemaNode, target: Code): Code {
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

function emitAbsent(step: Step): void {
  const { options, mode, node } = step;
  if (mode.task === 'cast') return step.skipRest();
  if (absenceTreatment(node) === 'refuse') {
    step.report(withRequiredRule(REQUIRED, node));
  } else {
    if (options.required) {
      step.reportIf(flag(step, options.required), withRequiredRule(REQUIRED, node), () =>
        step.skipRest(),
      );
    }
    emitEmptyTests(step);
  }
  step.skipRest();
}

function emitNull(step: Step): void {
  const { options, mode, node } = step;
  const treatment = nullTreatment(node);
  if (treatment === 'refuse' && mode.task !== 'cast') {
    step.report(withRequiredRule({ ...NOT_NULLABLE, wording: options.typeError }, node));
    step.set(js`undefined`);
  } else {
    emitEmptyTests(step);
    if (mode.task === 'write') emitText(step.builder, 'null');
  }
  step.skipRest();
}

/**
 * The issue for a missing or null value, with the message, code and params of the node's
 * `rules.required()` if it has any. The value is refused before that rule could run.
 */
export function withRequiredRule(issue: IssueTemplate, node: SchemaNode): IssueTemplate {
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

import { childSchemas, leavesOf } from '../../analysis/graph.js';
import { mayOmit } from '../../analysis/presence.js';
import {
  acceptedTypes,
  changesAnyValue,
  holdsSensitive,
  isOneWay,
  producedTypes,
} from '../../analysis/traits.js';
import { type Code, POSITION, RUN, js } from '../../compiler/code.js';
import { emitText } from '../../compiler/emit-bytes.js';
import type { Kind } from '../../compiler/kind.js';
import { type Mode, isWriting } from '../../compiler/mode.js';
import { type Step, emitCall } from '../../compiler/step.js';
import { shorten } from '../../errors/printable.js';
import { StipuleError } from '../../errors/stipule-error.js';
import type { IssueTemplate, Site } from '../../runtime/run.js';
import { type SchemaNode, positionalChildren } from '../../schema/node.js';
import { toNode } from '../../schema/variants.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { Apply, SchemaOf } from '../../types/schema-of.js';
import type { AnySchema, InferInput, InferSchema, InferWritten } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { isDate } from '../../values/builtins.js';
import { writeProperty } from '../../values/objects.js';
import { Type } from '../../values/type-mask.js';
import { writeCommaIfDue } from '../../writing/output.js';
import { writeString } from '../../writing/strings.js';
import { type KeyCountOptions, keyCounts } from '../shared/limits.js';
import { mix } from '../shared/mixins.js';
import { emitLoop, keyCounter, keyInPath, readObject } from '../shared/objects.js';

/** The options of `record`. */
export interface RecordOptions extends RawOptions<Loose>, KeyCountOptions {}

/** A record need not have every key that its key schema allows. */
export type RecordOf<Key, Value> = string extends Key
  ? Record<string, Value>
  : number extends Key
    ? Record<number, Value>
    : [Key] extends [string | number]
      ? { [Name in Key]?: Value }
      : Record<string, Value>;

type RecordNode = SchemaNode<readonly [key: SchemaNode, value: SchemaNode], KeyCountOptions>;

const LONGEST_KEY_IN_LABEL = 100;

function collision(key: string): IssueTemplate {
  return {
    code: 'unique',
    message: 'is the same key as an earlier one, once it is read',
    params: { key: true },
    path: [key],
  };
}

/** A key of another type is kept as the text that its schema can read again. */
function keyText(key: unknown): string {
  return isDate(key) ? key.toJSON() : String(key);
}

/** Keys are text, so a schema for another type decodes them, also on their way out. */
function keyMode(key: SchemaNode, mode: Mode): Partial<Mode> {
  const isText = producedTypes(key) === Type.string;
  const coerce = !isText && acceptedTypes(key, false) !== Type.present;
  return { coerce, text: undefined, ...(isWriting(mode) && !isText ? { task: 'parse' } : {}) };
}

/** Makes the issues of a wrong key begin with `key "name"`, so that they do not blame the value. */
function keySite(site: Site, key: string): Site {
  const shown = `key ${JSON.stringify(shorten(key, LONGEST_KEY_IN_LABEL))}`;
  return { ...site, label: site.secret ? 'a key' : shown, isKey: true };
}

/** Emits the check of a key, and returns the variable with its output. */
function emitKey(step: Step<RecordNode>, key: Code, site: Site): Code {
  const layers = new Set<SchemaNode>();
  leavesOf(site.node, layers);
  layers.forEach(verifyKey);
  const shownKey = keyInPath(key, site.secret);
  const handover = { value: key, key: shownKey, mode: keyMode(site.node, step.mode) };
  if (step.mode.fastPath) return step.child(site.node, handover);
  const check = step.callable(site.node, handover);
  const call = step.awaited(js`${check}.run(${key}, ${RUN}, ${step.scope})`);
  const placement = { ...step.placement, path: [...step.placement.path, shownKey] };
  return emitCall(step.builder, placement, js`${keySite}(${site}, ${key})`, call);
}

/** Emits the entries, as JSON text or into a new object. */
function emitEntries(step: Step<RecordNode>): void {
  const { node, value, mode, builder } = step;
  const [keySchema, valueSchema] = node.structure;
  const output = mode.task === 'write' ? undefined : step.variable(js`{}`);
  const countKey = keyCounter(step);
  const changesKeys = !isWriting(mode) && mayChangeKeys(node);
  const secret = step.site.secret || holdsSensitive(keySchema);
  const [keys, key] = [step.variable(js`Object.keys(${value})`), builder.name()];
  const shownKey = keyInPath(key, secret);
  const before = (): void => {
    step.emit(js`${POSITION} = ${writeString}(${writeCommaIfDue}(${POSITION}), ${key});`);
    emitText(builder, ':');
  };

  if (!output) emitText(builder, '{');
  emitLoop(step, js`for (const ${key} of ${keys})`, () => {
    const given = step.variable(js`${value}[${key}]`);
    step.emit(js`if (${given} === undefined) continue;`);
    const hasFailed = step.watch();
    const read = emitKey(step, key, { node: keySchema, label: undefined, secret });
    const keyOutput = step.variable(js`${hasFailed} ? undefined : ${read}`);
    const framing = output ? undefined : { before };
    const item = step.child(valueSchema, { value: given, key: shownKey, framing });
    if (!output) return;
    step.when(js`${keyOutput} !== undefined && ${item} !== undefined`, () => {
      const name = changesKeys ? step.variable(js`${keyText}(${keyOutput})`) : key;
      if (changesKeys) {
        step.reportIf(js`Object.hasOwn(${output}, ${name})`, js`${collision}(${shownKey})`);
      }
      step.emit(js`${writeProperty}(${output}, ${name}, ${item}, ${keys}.length); ${countKey}`);
    });
  });
  if (output) step.set(output);
  else emitText(builder, '}');
}

/** Whether two keys of the input can become the same key of the output. */
function mayChangeKeys({ structure: [key] }: RecordNode): boolean {
  return producedTypes(key) !== Type.string || changesAnyValue(key);
}

function mayDropEntry(part: SchemaNode): boolean {
  return mayOmit(part) || isOneWay(part, 'readOnly') || isOneWay(part, 'writeOnly');
}

const KEY_COUNTS = keyCounts((node) => childSchemas(node).some(mayDropEntry));

/** The output's keys are text, so what a codec decodes could never be encoded again. */
function verifyKey(key: SchemaNode): void {
  if (key.kind.encodes) {
    throw new StipuleError(
      'STIPULE_INVALID_ARGUMENT',
      `record() cannot take ${key.kind.name}() for its keys, which stay text. Use a string ` +
        'schema, or put a codec() around the whole record.',
    );
  }
  // The target of a `lazy` may not exist yet. `emitKey` checks it.
  if (!key.kind.recurs) key.kind.members?.(key).forEach(verifyKey);
}

const RECORD: Kind<RecordNode> = {
  module: 'complex',
  name: 'record',
  readsKeys: true,
  ...mix<RecordNode>(KEY_COUNTS, { verify: (node) => verifyKey(node.structure[0]) }),
  expected: () => 'an object',
  accepts: () => Type.object,
  children: (node) => positionalChildren(node.structure),
  headings: ({ structure: [key, value] }) => [
    ['Each key', key],
    ['Each value', value],
  ],
  rejectsEmpty: true,
  read: readObject,
  descend: emitEntries,
  streams: (node) => !mayOmit(node.structure[0]) && KEY_COUNTS.constraints(node).length === 0,
};

/**
 * An object with one schema for all keys, and one for all values.
 *
 * @example
 * record(string(), integer({ min: 0 }));
 */
export function record<
  Key extends AnySchema,
  Value extends AnySchema,
  const List extends readonly RecordOptions[] = [],
>(
  key: Key,
  value: Value,
  ...options: Known<List, RecordOptions>
): SchemaOf<
  RecordOf<InferSchema<Key>, InferSchema<Value>>,
  RecordOf<InferInput<Key>, InferInput<Value>>,
  RecordOf<InferSchema<Key>, InferWritten<Value>>,
  RecordOptions,
  Apply<never, List>
> {
  const schemas = [
    toNode(key, 'record', 'a schema for its keys'),
    toNode(value, 'record', 'a schema for its keys and one for its values'),
  ] as const;
  return createValidator(RECORD, schemas, options);
}

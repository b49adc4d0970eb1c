import { type Code, js, quote } from '../../compiler/code.js';
import type { Constraint } from '../../compiler/kind.js';
import { RUN } from '../../compiler/names.js';
import type { Step } from '../../compiler/step.js';
import { HIDDEN } from '../../runtime/issues.js';
import type { IssueTemplate } from '../../runtime/run.js';
import type { SchemaNode } from '../../schema/node.js';
import type { OptionSpecs } from '../../schema/option-specs.js';
import { holdsProperties, readProperty } from '../../values/objects.js';
import {
  SIZE,
  type Measure,
  type Size,
  type SizeNames,
  sizeConstraints,
  verifySizes,
} from './sizes.js';

/** Limits on the number of keys in the output. */
export interface KeyCountOptions {
  readonly minKeys?: Size;
  readonly maxKeys?: Size;
}

/** What `KeyCountOptions` take. */
export const KEY_COUNT_OPTIONS: OptionSpecs = { minKeys: SIZE, maxKeys: SIZE };

const KEY_COUNT_NAMES: SizeNames = { least: 'minKeys', most: 'maxKeys' };

const KEYS: Measure = {
  noun: 'key',
  afterChildren: true,
  fewer: (object, size) => js`Object.keys(${object}).length < ${size}`,
  more: (object, size) => js`Object.keys(${object}).length > ${size}`,
};

/** The constraints of `KeyCountOptions`. */
export function keyCountConstraints(node: SchemaNode): Constraint[] {
  return sizeConstraints(node, KEY_COUNT_NAMES, KEYS);
}

/** Throws if `minKeys` is above `maxKeys`. */
export function verifyKeyCounts(node: SchemaNode): void {
  verifySizes(node, KEY_COUNT_NAMES);
}

/** Rejects what is not an object with its data in properties. */
export function readObject(step: Step, template?: IssueTemplate): void {
  const { value } = step;
  step.reject(js`${value}?.constructor !== Object && !${holdsProperties}(${value})`, template);
}

/**
 * Reads a property that is not inherited from `Object.prototype`, even if that is polluted later.
 */
export function propertyOf(step: Step, key: string): Code {
  const object = step.value;
  const careful = js`${readProperty}(${object}, ${quote(key)})`;
  if (key in Object.prototype) return careful;
  const inherited = js`${Object.prototype}[${quote(key)}]`;
  if (step.mode.fastPath) {
    step.giveUp(js`${inherited} !== undefined`);
    return js`${object}[${quote(key)}]`;
  }
  return js`(${inherited} === undefined ? ${object}[${quote(key)}] : ${careful})`;
}

/** A key that the client chose, as paths and labels show it: hidden in a sensitive value. */
export function keyInPath(key: Code, isSensitive: boolean): Code {
  return isSensitive ? js`${HIDDEN}` : key;
}

/**
 * Emits a loop that stops at `maxIssues`. With `onIssues`, the serializer still needs every item.
 */
export function emitLoop(step: Step, head: Code, body: () => void): void {
  const { task, fastPath } = step.mode;
  step.builder.block(head, () => {
    // Stop only after an item of this loop has failed; otherwise a truncated list would pass as
    // valid.
    const hasFailed = fastPath ? undefined : step.watch();
    body();
    if (hasFailed === undefined) return;
    const isFull = js`${hasFailed} && ${RUN}.issuesLeft <= 0`;
    step.emit(js`if (${task === 'encode' ? js`${isFull} && !${RUN}.keepsOutput` : isFull}) break;`);
  });
}

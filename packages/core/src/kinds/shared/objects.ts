import { type Code, RUN, js, quote } from '../../compiler/code.js';
import type { Step } from '../../compiler/step.js';
import { HIDDEN, type IssueTemplate } from '../../runtime/run.js';
import type { SchemaNode } from '../../schema/node.js';
import { classNameOf } from '../../values/builtins.js';
import { holdsProperties, isCollection, readProperty } from '../../values/objects.js';
import type { KeyCountOptions } from './limits.js';

/**
 * Emits a counter, and returns the statement that counts one kept key. It ends the loop once
 * `maxKeys` is certain to fail.
 */
export function keyCounter(step: Step<SchemaNode<unknown, KeyCountOptions>>): Code {
  const { mode, options } = step;
  if (options.maxKeys === undefined || mode.task !== 'parse' || mode.asGiven) return js``;
  const most = step.variable(step.setting(options.maxKeys));
  return js`if (++${step.variable(js`0`)} > ${most} && typeof ${most} === 'number') break;`;
}

/** Rejects what is not an object with its data in properties. */
export function readObject(step: Step, template?: IssueTemplate): void {
  const { value } = step;
  const isWrong = js`${value}?.constructor !== Object && !${holdsProperties}(${value})`;
  if (step.mode.fastPath) return step.exitFastPathIf(isWrong);
  step.reportAndDiscardIf(isWrong, js`${notAnObject}(${value}, ${template ?? step.wrongType()})`);
}

/** A Map or a FormData looks like an object to its user, so the message says what is wrong. */
function notAnObject(value: unknown, issue: IssueTemplate): IssueTemplate {
  Object.freeze(issue.params);
  if (!isCollection(value) || ArrayBuffer.isView(value) || !(Symbol.iterator in value)) {
    return issue;
  }
  const remedy = 'convert it with Object.fromEntries()';
  return { ...issue, message: `${issue.message}, not a ${classNameOf(value)}; ${remedy}` };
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
    step.exitFastPathIf(js`${inherited} !== undefined`);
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

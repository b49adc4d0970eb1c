import { mayOmit } from '../analysis/presence.js';
import { type IssueTemplate, TOO_DEEP } from '../runtime/run.js';
import type { KindInfo } from '../schema/node.js';
import { Unwritable, encodeUntyped } from '../values/encoded.js';
import { nestsTooDeep } from '../values/objects.js';
import { Type } from '../values/type-mask.js';
import { RUN, js } from './code.js';
import type { Kind } from './kind.js';
import { isWriting } from './mode.js';
import type { Step } from './step.js';

/** Takes the step's value whatever its type, within the depth limit. */
export function readUntyped(step: Step): void {
  const { value } = step;
  if (!isWriting(step.mode)) {
    step.reportAndDiscardIf(
      js`typeof ${value} === 'object' && ${nestsTooDeep}(${value})`,
      TOO_DEEP,
    );
  } else {
    emitUntypedEncoding(step);
  }
  // Only `allOf` and `union` ask which outputs were untyped, and they create `cache` beforehand.
  if (!step.mode.fastPath) step.emit(js`${RUN}.cache?.noteUntyped(${value});`);
}

function issueFor({ part }: Unwritable, wrongType: IssueTemplate): IssueTemplate {
  if (part === undefined) return TOO_DEEP;
  return {
    ...wrongType,
    message: `${wrongType.message}, but has ${part}, whose data would be lost`,
  };
}

function emitUntypedEncoding(step: Step): void {
  const { value } = step;
  const hasNoJsonForm = js`typeof ${value} === 'function' || typeof ${value} === 'symbol'`;
  const unwritable = step.wrongType('a value that JSON can hold');
  step.reportAndDiscardIf(hasNoJsonForm, unwritable);
  const encoded = step.variable(js`${encodeUntyped}(${value})`);
  step.reportAndDiscardIf(
    js`${encoded} instanceof ${Unwritable}`,
    js`${issueFor}(${encoded}, ${unwritable})`,
  );
  // A `toJSON` that gives nothing makes the value absent.
  if (!mayOmit(step.node)) {
    step.reportAndDiscardIf(js`${encoded} === undefined && ${value} !== undefined`, unwritable);
  }
  step.set(encoded);
}

/** A kind that takes values of every type. */
export function openKind(name: string, presence: KindInfo['presence']): Kind {
  return {
    module: 'primitive',
    name,
    presence,
    expected: () => 'any value',
    accepts: () => Type.present,
    keepsEmptyText: () => true,
    ownsInstance: () => true,
    isUntyped: () => true,
    read: readUntyped,
  };
}

/** The kind of `mixed`, which is also what a condition's test is when it is given as options. */
export const MIXED: Kind = openKind('mixed', { optional: true });

/** The kind of `unknown`, which is also what checks a key that an object keeps. */
export const UNKNOWN: Kind = openKind('unknown', { nullable: true });

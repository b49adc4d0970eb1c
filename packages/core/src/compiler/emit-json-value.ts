import { type Eventually, attempt } from '../runtime/attempts.js';
import type { Attempt, Run } from '../runtime/run.js';
import type { Scope } from '../runtime/scope.js';
import { js } from './code.js';
import { isWriting, type Mode } from './mode.js';
import { RUN } from './names.js';
import type { Step } from './step.js';

function isFromJson(value: unknown, run: Run): boolean {
  return run.options?.json?.values.has(value) === true;
}

/** A string may still be a list's only item, or a tag that was sent as text. */
function isFinal({ failures }: Attempt, given: unknown, run: Run): boolean {
  return (
    failures === undefined || (typeof given === 'object' && run.options?.json?.coerce !== true)
  );
}

/**
 * Among text fields, reads a value that came as JSON by JSON's rules, so that the
 * string `"007"` stays a string. See the run option `json`.
 */
export function emitJsonValue(step: Step): void {
  const { node, value, compiler } = step;
  if (!step.mode.text || step.mode.fastPath || isWriting(step.mode) || !node.kind.children) return;
  const mode: Mode = { ...step.mode, text: undefined, coerce: false };
  // Compiled on first use, since most fields never get JSON.
  const tryAsJson = (given: unknown, run: Run, scope: Scope | undefined): Eventually<Attempt> =>
    attempt(compiler.compile(node, mode), given, run, scope);

  // Only a union or the like can take a string for something else.
  const mayBeJson = node.kind.members ? js`true` : js`typeof ${value} === 'object'`;
  step.when(js`${mayBeJson} && ${isFromJson}(${value}, ${RUN})`, () => {
    const tried = step.variable(step.call(js`${tryAsJson}(${value}, ${RUN}, ${step.scope})`));
    step.when(js`${isFinal}(${tried}, ${value}, ${RUN})`, () => {
      step.set(js`${RUN}.adopt(${step.site}, ${step.path}, ${tried})`);
      step.leave();
    });
  });
}

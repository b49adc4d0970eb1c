import type { Run } from '../runtime/run.js';
import type { Scope } from '../runtime/scope.js';
import { js } from './code.js';
import { isWriting, type Mode } from './mode.js';
import { RUN } from './names.js';
import type { Step } from './step.js';

function isFromJson(value: unknown, run: Run): boolean {
  return run.options?.json?.values.has(value) === true;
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
  const readAsJson = (given: unknown, run: Run, scope: Scope | undefined): unknown =>
    compiler.compile(node, mode).run(given instanceof String ? String(given) : given, run, scope);

  step.when(js`typeof ${value} === 'object' && ${isFromJson}(${value}, ${RUN})`, () => {
    step.set(step.call(js`${readAsJson}(${value}, ${RUN}, ${step.scope})`));
    step.leave();
  });
}

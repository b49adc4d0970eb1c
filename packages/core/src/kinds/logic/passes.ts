import { type Code, js } from '../../compiler/code.js';
import type { Mode } from '../../compiler/mode.js';
import { RUN } from '../../compiler/names.js';
import type { Step } from '../../compiler/step.js';
import { attempt } from '../../runtime/attempts.js';
import type { SchemaNode } from '../../schema/node.js';

/**
 * Emits a test of the step's value against a schema, whose output and issues are dropped. The value
 * is read as input, also while casting, unless `mode` says that it is output.
 */
export function emitPasses(step: Step, node: SchemaNode, mode: Partial<Mode> = {}): Code {
  const callable = step.callable(node, { mode: { task: 'parse', asGiven: false, ...mode } });
  const result = step.call(js`${attempt}(${callable}, ${step.value}, ${RUN}, ${step.scope})`);
  return js`(${result}.failures === undefined)`;
}

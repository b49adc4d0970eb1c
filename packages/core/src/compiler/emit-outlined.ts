import { type Code, js } from './code.js';
import { FunctionBuilder } from './function-builder.js';
import { FAST_PATH_FAILED } from './mode.js';
import { POSITION, RUN, SCOPE, TARGET, VALUE } from './names.js';
import { emitCall } from './placement.js';
import { Step } from './step.js';

/**
 * Emits a part of a step as a function of its own, and a call to it, so that no function grows too
 * long for V8 to optimize. `body` gets a step with the same node and value, and reads `target`
 * as `TARGET`.
 */
export function emitOutlined<Part extends Step>(
  step: Part,
  target: Code,
  body: (part: Step<Part['node']>) => void,
): void {
  const { mode, value, scope } = step;
  const builder = new FunctionBuilder();
  const innerScope = mode.fastPath ? scope : SCOPE;
  const placement = { node: step.node, mode, input: VALUE, path: [], scope: innerScope };
  body(new Step(step.compiler, builder, placement));

  if (mode.fastPath) {
    const part = builder.build([VALUE, TARGET]);
    step.builder.needsRun ||= builder.needsRun;
    step.giveUp(js`${part}(${value}, ${target}) === ${FAST_PATH_FAILED}`);
  } else if (mode.task === 'write') {
    builder.emit(js`return ${POSITION};`);
    const part = builder.build([VALUE, RUN, SCOPE, POSITION]);
    const call = js`(${POSITION} = ${part}(${value}, ${RUN}, ${scope}, ${POSITION}))`;
    emitCall(step.builder, step.placement, step.site, call);
  } else {
    const part = builder.build([VALUE, RUN, SCOPE, TARGET], mode.async);
    step.call(js`${part}(${value}, ${RUN}, ${scope}, ${target})`);
  }
}

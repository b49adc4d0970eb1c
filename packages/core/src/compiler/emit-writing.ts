import { mayLoseValue, mayOmit } from '../analysis/presence.js';
import type { SchemaNode } from '../schema/node.js';
import { hasJsonForm } from '../values/objects.js';
import { type Code, js } from './code.js';
import { emitOutput } from './emit-bytes.js';
import type { FunctionBuilder } from './function-builder.js';
import { branches } from './inlining.js';
import { kindOf } from './kind.js';
import { masksOf } from './masks.js';
import type { Mode } from './mode.js';
import { type Placement, isFromDatabase } from './placement.js';

/**
 * Emits a node in the `write` task. One that streams writes its parts as it checks them. Any other
 * is first checked whole in the `encode` task, and its output is then written.
 */
export function emitWriting(
  builder: FunctionBuilder,
  placement: Placement,
  inlineOrCall: (placement: Placement) => Code,
): Code {
  const { node, framing } = placement;
  const input = builder.variable(placement.input);
  const emitEncoded = (separate: boolean | undefined): void => {
    const mode: Mode = { ...placement.mode, task: 'encode' };
    const output = inlineOrCall({ ...placement, input, mode, separate });
    builder.block(js`if (${output} !== undefined)`, () => {
      framing?.before();
      emitOutput(builder, output, node);
    });
    if (framing?.absent) builder.block(js`else`, () => framing.absent?.());
  };
  const emitStreamed = (): void => {
    framing?.before();
    inlineOrCall({ ...placement, input });
  };

  if (!streams(node, placement.mode)) {
    emitEncoded(placement.separate);
  } else if (mayOmit(node)) {
    // Streaming writes the key first, so it cannot take a value that may turn out to be absent.
    const isEmpty = isFromDatabase(placement) ? js`${input} == null` : js`${input} === undefined`;
    builder.block(js`if (${isEmpty} || ${hasJsonForm}(${input}))`, () => emitEncoded(true));
    builder.block(js`else`, emitStreamed);
  } else {
    emitStreamed();
  }
  return input;
}

/** Whether the node can write its parts as it checks them: no step of it needs the whole value. */
export function streams(node: SchemaNode, mode: Mode): boolean {
  const { base, conditions, raw, tests, allow, deny, forbidden } = node.options;
  const needsWholeValue = [base, conditions, raw, tests, allow, deny, forbidden].some(
    (setting) => setting !== undefined,
  );
  if (needsWholeValue || mode.asGiven || branches(node) || mayLoseValue(node)) return false;
  return kindOf(node).streams?.(node) === true && masksOf(node, 'writeOnly').length === 0;
}

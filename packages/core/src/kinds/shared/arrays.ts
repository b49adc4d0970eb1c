import { childSchemas, leavesOf } from '../../analysis/graph.js';
import { Outline } from '../../analysis/outline.js';
import { type Code, js } from '../../compiler/code.js';
import { emitText } from '../../compiler/emit-bytes.js';
import { isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import type { SchemaNode } from '../../schema/node.js';
import { isPlainObject } from '../../values/objects.js';
import { listFromText } from '../../values/text.js';
import { emitLoop } from './objects.js';

const NUMBERED_KEYS = {
  code: 'type',
  message: 'may be a list or an object here, so its numbered keys are ambiguous; send it as JSON',
  params: Object.freeze({ expected: 'an array', cause: 'numberedKeys' }),
};

const DIGITS = /^\d+$/;

function isNumbered(value: unknown): boolean {
  if (!isPlainObject(value) || !Object.hasOwn(value, 0)) return false;
  return Object.keys(value).every((key) => DIGITS.test(key));
}

/** Whether the first item would strip the key `0`, and so make `[{}]` of numbered items. */
function stripsNumbers(list: SchemaNode): boolean {
  const [item] = childSchemas(list);
  if (item === undefined) return false;
  // A transform sees the keys before they are stripped.
  const strips = leavesOf(item).some(({ kind, options }) => kind.fields && !options.transforms);
  return strips && Outline.of([item]).partAt('0') === undefined;
}

/** Rejects what is not an array. In text, one value is a list of one. */
export function readArray(step: Step): void {
  const { value, mode } = step;
  if (mode.text && !isWriting(mode)) {
    if (stripsNumbers(step.node))
      step.reportAndDiscardIf(js`${isNumbered}(${value})`, NUMBERED_KEYS);
    step.when(js`${value} !== undefined && ${value} !== null`, () =>
      step.set(js`${listFromText}(${value}, ${mode.text === 'commas'})`),
    );
  }
  step.reportAndDiscardIf(js`!Array.isArray(${value})`);
}

/** Hands the items of an array to their schemas, and gathers the outputs or writes them. */
export class ItemEmitter {
  readonly #step: Step;
  readonly #output: Code | undefined;

  constructor(step: Step) {
    this.#step = step;
    const { task, fastPath } = step.mode;
    if (task === 'write') {
      emitText(step.builder, '[');
    } else {
      // Reading keeps every item, and an array of the right length need not grow.
      const empty = task === 'encode' && !fastPath ? js`[]` : js`new Array(${step.value}.length)`;
      this.#output = step.variable(empty);
    }
  }

  /** Emits one item, and returns the variable with its output. */
  item(node: SchemaNode, index: number | Code): Code {
    const step = this.#step;
    // A recursive list would otherwise wrap a lone value in an array without end.
    const mode =
      step.mode.text && leavesOf(node).includes(step.node) ? { text: undefined } : undefined;
    const handover = { value: js`${step.value}[${index}]`, key: index, mode };
    if (this.#output) return step.child(node, handover);
    const before = (): void => step.when(js`${index} > 0`, () => emitText(step.builder, ','));
    const absent = (): void => {
      before();
      emitText(step.builder, 'null');
    };
    return step.child(node, { ...handover, framing: { before, absent } });
  }

  /** Emits a tuple's item, which keeps its position even if it is invalid. */
  fixed(node: SchemaNode, index: number): void {
    const item = this.item(node, index);
    if (!this.#output) return;
    const isThere = js`${index} < ${this.#step.value}.length || ${item} !== undefined`;
    this.#step.emit(js`if (${isThere}) ${this.#output}[${index}] = ${item};`);
  }

  /** Emits every item from an index on. */
  rest(node: SchemaNode, from: number): void {
    const step = this.#step;
    const index = step.builder.name();
    const head = js`for (let ${index} = ${from}; ${index} < ${step.value}.length; ${index}++)`;
    emitLoop(step, head, () => {
      // With `onIssues`, the serializer leaves out an item of the wrong type.
      const hasFailed =
        step.mode.task === 'encode' && !step.mode.fastPath ? step.watch() : undefined;
      const item = this.item(node, index);
      if (!this.#output) return;
      step.emit(
        hasFailed
          ? js`if (${item} !== undefined || !${hasFailed}) ${this.#output}.push(${item});`
          : js`${this.#output}[${index}] = ${item};`,
      );
    });
  }

  finish(): void {
    if (this.#output) this.#step.set(this.#output);
    else emitText(this.#step.builder, ']');
  }
}

import { acceptsNull } from '../analysis/presence.js';
import { producedTypes } from '../analysis/traits.js';
import type { SchemaNode } from '../schema/node.js';
import { isDate } from '../values/builtins.js';
import { Type } from '../values/type-mask.js';
import { writeNumber } from '../writing/numbers.js';
import { CAPACITY, SLACK, bytes, flush, view, writeVerbatim } from '../writing/output.js';
import { writeString } from '../writing/strings.js';
import { writeDate, writeValue } from '../writing/values.js';
import { type Code, type FunctionBuilder, POSITION, js } from './code.js';

const MOST_CONSTANTS = 8;
const SPACE = 0x20;

const encoder = new TextEncoder();

/** Emits the writing of JSON text that is known now, up to eight bytes in one store. */
export function emitText(builder: FunctionBuilder, text: string): void {
  const encoded = encoder.encode(text);
  if (encoded.length > SLACK / 4) {
    builder.emit(js`${POSITION} = ${writeVerbatim}(${POSITION}, ${text});`);
    return;
  }
  builder.emit(js`if (${POSITION} > ${CAPACITY}) ${POSITION} = ${flush}(${POSITION});`);
  if (encoded.length === 1) {
    builder.emit(js`${bytes}[${POSITION}++] = ${encoded[0]};`);
    return;
  }
  // The last store may reach past the text. What follows overwrites that.
  const padded = new Uint8Array(encoded.length + 8).fill(SPACE);
  padded.set(encoded);
  const words = new DataView(padded.buffer);
  for (let offset = 0; offset < encoded.length; offset += 8) {
    const at = offset === 0 ? POSITION : js`${POSITION} + ${offset}`;
    // Eight bytes of JSON text never read as NaN or infinity, so a literal keeps their bits.
    builder.emit(
      encoded.length - offset > 4
        ? js`${view}.setFloat64(${at}, ${words.getFloat64(offset, true)}, true);`
        : js`${view}.setInt32(${at}, ${words.getInt32(offset, true)}, true);`,
    );
  }
  builder.emit(js`${POSITION} += ${encoded.length};`);
}

/** Emits the writing of a node's encoded output. A few constants are encoded ahead. */
export function emitOutput(builder: FunctionBuilder, value: Code, node: SchemaNode): void {
  const types = producedTypes(node);
  const own = types === Type.boolean ? [true, false] : (node.kind.constants?.(node) ?? []);
  const constants = new Set(own.length <= MOST_CONSTANTS ? own : []);
  if (acceptsNull(node)) constants.add(null);
  for (const constant of constants) {
    if (constant === undefined || typeof constant === 'bigint') continue;
    builder.block(js`if (${value} === ${constant})`, () =>
      emitText(builder, JSON.stringify(constant)),
    );
    builder.emit(js`else`);
  }
  emitValue(builder, value, types);
}

/** Emits the writing of an encoded value, which most likely has one of these `Type` bits. */
export function emitValue(builder: FunctionBuilder, value: Code, likely: number): void {
  const prefer = (test: Code, write: unknown): void =>
    builder.emit(js`if (${test}) ${POSITION} = ${write}(${POSITION}, ${value}); else`);
  if (likely === Type.string) prefer(js`typeof ${value} === 'string'`, writeString);
  if (likely === Type.number) prefer(js`typeof ${value} === 'number'`, writeNumber);
  if (likely === Type.date) prefer(js`${isDate}(${value})`, writeDate);
  builder.emit(js`${POSITION} = ${writeValue}(${POSITION}, ${value});`);
}

import { producedTypes } from '../analysis/traits.js';
import type { SchemaNode } from '../schema/node.js';
import { writeDate } from '../writing/dates.js';
import { writeValue } from '../writing/json-values.js';
import { writeNumber } from '../writing/numbers.js';
import { CAPACITY, SLACK, bytes, flush, view, writeVerbatim } from '../writing/output.js';
import { writeString } from '../writing/strings.js';
import { isDate } from '../values/builtins.js';
import { Type } from '../values/type-mask.js';
import { type Code, js } from './code.js';
import type { FunctionBuilder } from './function-builder.js';
import { POSITION } from './names.js';

const MOST_CONSTANTS = 8;

const encoder = new TextEncoder();

/** Emits the writing of JSON text that is known now, four bytes to a store. */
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
  const padded = new Uint8Array(Math.ceil(encoded.length / 4) * 4);
  padded.set(encoded);
  const words = new DataView(padded.buffer);
  for (let offset = 0; offset < padded.length; offset += 4) {
    builder.emit(
      js`${view}.setInt32(${POSITION} + ${offset}, ${words.getInt32(offset, true)}, true);`,
    );
  }
  builder.emit(js`${POSITION} += ${encoded.length};`);
}

/** Emits the writing of a node's encoded output. A few constants are encoded ahead. */
export function emitOutput(builder: FunctionBuilder, value: Code, node: SchemaNode): void {
  const types = producedTypes(node);
  const constants = types === Type.boolean ? [true, false] : (node.kind.constants?.(node) ?? []);
  for (const constant of constants.length <= MOST_CONSTANTS ? constants : []) {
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
  if (likely === Type.string) {
    builder.emit(
      js`if (typeof ${value} === 'string') ${POSITION} = ${writeString}(${POSITION}, ${value});`,
    );
    builder.emit(js`else`);
  } else if (likely === Type.number) {
    builder.emit(
      js`if (typeof ${value} === 'number') ${POSITION} = ${writeNumber}(${POSITION}, ${value});`,
    );
    builder.emit(js`else`);
  } else if (likely === Type.date) {
    builder.emit(js`if (${isDate}(${value})) ${POSITION} = ${writeDate}(${POSITION}, ${value});`);
    builder.emit(js`else`);
  }
  builder.emit(js`${POSITION} = ${writeValue}(${POSITION}, ${value});`);
}

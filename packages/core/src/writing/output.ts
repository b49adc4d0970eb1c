import { decodeUtf8 } from './decode.js';

/** Once the position passes this, the next writer flushes. */
export const CAPACITY = 64 * 1024;

/** How much one writer may add, after it has checked the position. */
export const SLACK = 2048;

/**
 * The one buffer that JSON is written into. It never grows, so no large response stays in memory.
 */
export const bytes = /* @__PURE__ */ new Uint8Array(CAPACITY + SLACK);

/** The same bytes, for wider stores. */
export const view = /* @__PURE__ */ new DataView(bytes.buffer);

const OPENING_BRACE = 0x7b;
const COMMA = 0x2c;

const hasBuffer = typeof Buffer === 'function';
const asBuffer = hasBuffer ? Buffer.from(bytes.buffer) : undefined;
const encoder = /* @__PURE__ */ new TextEncoder();

let flushed: Uint8Array[] = [];
let isTaken = false;

/** Claims the buffer. A getter or a test that serializes something itself finds it taken. */
export function claimOutput(): boolean {
  if (isTaken) return false;
  isTaken = true;
  return true;
}

/** Gives the buffer back. */
export function releaseOutput(): void {
  isTaken = false;
  if (flushed.length > 0) flushed = [];
}

/** Moves what was written out of the buffer, and gives the new position. */
export function flush(position: number): number {
  flushed.push(bytes.slice(0, position));
  return 0;
}

/** Writes the comma before a key, unless it is the first of its object. */
export function writeCommaIfDue(position: number): number {
  // No JSON value ends in an opening brace.
  if (position > 0 && bytes[position - 1] === OPENING_BRACE) return position;
  bytes[position] = COMMA;
  return position + 1;
}

/** Writes text that is already JSON. */
export function writeVerbatim(position: number, json: string): number {
  if (position + json.length * 3 <= CAPACITY) {
    const written = asBuffer
      ? asBuffer.write(json, position)
      : encoder.encodeInto(json, bytes.subarray(position)).written;
    return position + written;
  }
  if (json.length * 3 <= CAPACITY) return writeVerbatim(flush(position), json);
  flush(position);
  flushed.push(toBytes(json));
  return 0;
}

/** Text as UTF-8, in a `Buffer` where there is one. */
export function toBytes(text: string): Uint8Array {
  return hasBuffer ? Buffer.from(text) : encoder.encode(text);
}

/** A copy of all that was written. */
export function takeBytes(position: number): Uint8Array {
  let length = position;
  for (const chunk of flushed) length += chunk.length;
  const result = hasBuffer ? Buffer.allocUnsafe(length) : new Uint8Array(length);
  let offset = 0;
  for (const chunk of flushed) {
    result.set(chunk, offset);
    offset += chunk.length;
  }
  result.set(new Uint8Array(bytes.buffer, 0, position), offset);
  return result;
}

/** All that was written, as text. */
export function takeText(position: number): string {
  if (!asBuffer) return new TextDecoder().decode(takeBytes(position));
  let text = '';
  for (const { buffer, byteOffset, length } of flushed) {
    const words = new DataView(buffer, byteOffset, length);
    text += decodeUtf8(Buffer.from(buffer, byteOffset, length), words, length);
  }
  return text + decodeUtf8(asBuffer, view, position);
}

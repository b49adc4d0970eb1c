/** Once the position passes this, the next writer flushes. */
export const CAPACITY = 64 * 1024;

/** How many bytes a writer may add after it has checked the position. */
export const SLACK = 2048;

/** The one buffer that JSON is written into. It never grows, so no large response stays in memory. */
export const bytes = /* @__PURE__ */ new Uint8Array(CAPACITY + SLACK);

/** The same bytes, for wider stores. */
export const view = /* @__PURE__ */ new DataView(bytes.buffer);

/** What a serializer's call returns. */
export type OutputForm = 'text' | 'bytes';

const OPENING_BRACE = 0x7b;
const COMMA = 0x2c;

const hasBuffer = typeof Buffer === 'function';
const asBuffer = hasBuffer ? Buffer.from(bytes.buffer) : undefined;
const encoder = /* @__PURE__ */ new TextEncoder();

/** The form that the call which holds the buffer wants; undefined while the buffer is free. */
let claimedFor: OutputForm | undefined;
let flushedText = '';
let flushedBytes: Uint8Array[] = [];

/** Claims the buffer. False if it is in use, as when a getter or a test calls a serializer. */
export function claimOutput(form: OutputForm): boolean {
  if (claimedFor !== undefined) return false;
  claimedFor = form;
  return true;
}

/** Gives the buffer back. */
export function releaseOutput(): void {
  claimedFor = undefined;
  flushedText = '';
  if (flushedBytes.length > 0) flushedBytes = [];
}

/** Moves what was written out of the buffer, and returns the new position. */
export function flush(position: number): number {
  if (claimedFor === 'text') flushedText += decode(position);
  else flushedBytes.push(bytes.slice(0, position));
  return 0;
}

/** Writes the comma before a key, unless it is the first of its object. */
export function writeCommaIfDue(position: number): number {
  // No JSON value ends in an opening brace.
  if (position > 0 && bytes[position - 1] === OPENING_BRACE) return position;
  bytes[position] = COMMA;
  return position + 1;
}

/** Writes text as UTF-8, unescaped, and returns the next position. The text must fit. */
export function writeUtf8(position: number, text: string): number {
  if (asBuffer) return position + asBuffer.write(text, position);
  return position + encoder.encodeInto(text, bytes.subarray(position)).written;
}

/** Writes text that is already JSON, of any length. */
export function writeVerbatim(position: number, json: string): number {
  // A UTF-16 unit takes three bytes at most.
  if (position + json.length * 3 <= CAPACITY) return writeUtf8(position, json);
  flush(position);
  if (json.length * 3 <= CAPACITY) return writeUtf8(0, json);
  if (claimedFor === 'text') flushedText += json;
  else flushedBytes.push(toBytes(json));
  return 0;
}

/** Text as UTF-8, in a `Buffer` where there is one. */
export function toBytes(text: string): Uint8Array {
  return hasBuffer ? Buffer.from(text) : encoder.encode(text);
}

/** A copy of all that was written, after a claim for bytes. */
export function takeBytes(position: number): Uint8Array {
  let length = position;
  for (const chunk of flushedBytes) length += chunk.length;
  const result = hasBuffer ? Buffer.allocUnsafe(length) : new Uint8Array(length);
  let offset = 0;
  for (const chunk of flushedBytes) {
    result.set(chunk, offset);
    offset += chunk.length;
  }
  result.set(new Uint8Array(bytes.buffer, 0, position), offset);
  return result;
}

/** All that was written, after a claim for text. */
export function takeText(position: number): string {
  return flushedText + decode(position);
}

function decode(length: number): string {
  if (asBuffer) return decodeUtf8(asBuffer, view, length);
  return new TextDecoder().decode(bytes.subarray(0, length));
}

const WORD = 4;
const HIGH_BITS = 0x80808080;
/** A shorter stretch of ASCII is not worth a native call of its own. */
const SHORTEST_ASCII_RUN = 64;

/**
 * UTF-8 as text. V8 copies ASCII at once, but decodes byte by byte from the first other character
 * on. JSON is mostly ASCII, so its long stretches are taken apart from the rest.
 */
function decodeUtf8(source: Buffer, words: DataView, length: number): string {
  let text = '';
  let start = 0;
  for (;;) {
    const mixedStart = endOfAscii(words, start, length);
    if (mixedStart + 2 * WORD > length) return text + source.toString('utf8', start, length);
    const mixedEnd = endOfMixed(words, mixedStart, length);
    text += source.toString('latin1', start, mixedStart);
    text += source.toString('utf8', mixedStart, mixedEnd);
    start = mixedEnd;
  }
}

/** The position of the next two words that are not all ASCII, or are cut short. */
function endOfAscii(words: DataView, from: number, length: number): number {
  let position = from;
  while (position + 2 * WORD <= length) {
    if ((words.getInt32(position, true) | words.getInt32(position + WORD, true)) & HIGH_BITS) break;
    position += 2 * WORD;
  }
  return position;
}

/** The position of the next long stretch of ASCII, or else the end. */
function endOfMixed(words: DataView, from: number, length: number): number {
  let asciiStart = from;
  for (let position = from; position + WORD <= length; position += WORD) {
    if (words.getInt32(position, true) & HIGH_BITS) asciiStart = position + WORD;
    else if (position - asciiStart >= SHORTEST_ASCII_RUN) return asciiStart;
  }
  return length;
}

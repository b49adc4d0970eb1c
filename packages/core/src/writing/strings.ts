import * as buffer from './output.js';

// V8 treats a module's own constants as known, and imported ones as values to load.
const { CAPACITY, SLACK, bytes: output, flush, view: words, writeUtf8, writeVerbatim } = buffer;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

const LONE_SURROGATE = /[\ud800-\udfff]/u;
const FOUR_SPACES = 0x20202020;

/** A native call costs as much as copying this many characters in a loop. */
const LONGEST_LOOPED_TEXT = 40;
/** A longer text might not fit the slack. */
const LONGEST_COPIED_TEXT = SLACK / 4;

/** Writes a string in quotes. */
export function writeString(from: number, text: string): number {
  const { length } = text;
  const start = from > CAPACITY ? flush(from) : from;
  if (length > LONGEST_LOOPED_TEXT) return writeLongString(start, text);
  output[start] = QUOTE;
  let index = 0;
  for (; index + 4 <= length; index += 4) {
    const first = text.charCodeAt(index);
    const second = text.charCodeAt(index + 1);
    const third = text.charCodeAt(index + 2);
    const fourth = text.charCodeAt(index + 3);
    const word = first | (second << 8) | (third << 16) | (fourth << 24);
    if ((first | second | third | fourth) > 0x7f || needsEscape(word)) break;
    words.setInt32(start + 1 + index, word, true);
  }
  for (; index < length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x20 || unit > 0x7f || unit === QUOTE || unit === BACKSLASH) {
      return writeRestOfString(start, start + 1 + index, text, index);
    }
    output[start + 1 + index] = unit;
  }
  output[start + 1 + length] = QUOTE;
  return start + length + 2;
}

/** Copies the text natively, and starts again if the copy shows that it needs escapes. */
function writeLongString(start: number, text: string): number {
  if (text.length > LONGEST_COPIED_TEXT) return writeVerbatim(start, JSON.stringify(text));
  const end = writeUtf8(start + 1, text);
  words.setInt32(end, FOUR_SPACES, true);
  let position = start + 1;
  while (position < end && !needsEscape(words.getInt32(position, true))) position += 4;
  const isAscii = end - start - 1 === text.length;
  if (position < end || (!isAscii && LONE_SURROGATE.test(text))) {
    return writeVerbatim(start, JSON.stringify(text));
  }
  output[start] = QUOTE;
  output[end] = QUOTE;
  return end + 1;
}

/** Whether one of four bytes is a control, a quote or a backslash: its top bit then borrows. */
function needsEscape(word: number): boolean {
  const controls = word - 0x20202020;
  const quotes = (word ^ 0x22222222) - 0x01010101;
  const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101;
  return ((controls | quotes | backslashes) & ~word & 0x80808080) !== 0;
}

function writeRestOfString(start: number, from: number, text: string, first: number): number {
  let position = from;
  for (let index = first; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit === QUOTE || unit === BACKSLASH) {
      output[position++] = BACKSLASH;
      output[position++] = unit;
    } else if (unit >= 0x20 && unit < 0x80) {
      output[position++] = unit;
    } else if (unit >= 0x80 && unit < 0x800) {
      output[position++] = 0xc0 | (unit >> 6);
      output[position++] = 0x80 | (unit & 0x3f);
    } else if (unit >= 0x800 && (unit & 0xf800) !== 0xd800) {
      const bits = (unit >> 12) | ((unit << 2) & 0x3f00) | ((unit << 16) & 0x3f0000);
      words.setInt32(position, 0x8080e0 | bits, true);
      position += 3;
    } else {
      const point = text.codePointAt(index++) ?? 0;
      // A control character or a lone surrogate needs an escape.
      if (point < 0x10000) return writeVerbatim(start, JSON.stringify(text));
      output[position++] = 0xf0 | (point >> 18);
      output[position++] = 0x80 | ((point >> 12) & 0x3f);
      output[position++] = 0x80 | ((point >> 6) & 0x3f);
      output[position++] = 0x80 | (point & 0x3f);
    }
  }
  output[position] = QUOTE;
  return position + 1;
}

/** Writes a short text that is ASCII and already JSON. */
export function writeAscii(from: number, text: string): number {
  let position = from > CAPACITY ? flush(from) : from;
  for (let index = 0; index < text.length; index++) output[position++] = text.charCodeAt(index);
  return position;
}

/* The bodies that Stipule reads from their bytes: text, JSON, JSON Lines and URL-encoded forms. */
import type { FastifyInstance, FastifyRequest } from 'fastify';
import secureJson from 'secure-json-parse';
import { malformed, quoteName, tooLarge, unsupported } from '../errors.js';
import { poisoningOptionsOf } from '../fields/decode.js';
import { restoreExactIntegers } from '../fields/exact-integers.js';
import { type Pair, SentText, splitAssignment, unescapeQuery } from '../fields/pairs.js';
import type { FieldPlan, Shape } from '../fields/plan.js';

const { isUtf8 } = process.getBuiltinModule('node:buffer');

/** The hidden field in which a browser names the charset of the other fields. */
export const CHARSET_FIELD = '_charset_';

/** UTF-32 comes first, since its little-endian mark starts as that of UTF-16 does. */
const BYTE_ORDER_MARKS: readonly [charset: string, mark: Buffer][] = [
  ['utf-32le', Buffer.of(0xff, 0xfe, 0, 0)],
  ['utf-32be', Buffer.of(0, 0, 0xfe, 0xff)],
  ['utf-8', Buffer.of(0xef, 0xbb, 0xbf)],
  ['utf-16le', Buffer.of(0xff, 0xfe)],
  ['utf-16be', Buffer.of(0xfe, 0xff)],
];

/** ASCII is read as UTF-8, which contains it, and not as the windows-1252 of `TextDecoder`. */
const READ_AS_UTF8 = /^(?:utf-?8|(?:us-)?ascii)$/i;

const GZIP_START = Buffer.of(0x1f, 0x8b);

function meansUtf8(charset: string | undefined): boolean {
  return charset === undefined || READ_AS_UTF8.test(charset);
}

/** The charset that the bytes announce with a byte-order mark, and that mark. */
function byteOrderMarkOf(bytes: Buffer): [charset: string, mark: Buffer] | undefined {
  const first = bytes[0];
  if (first === undefined || (first > 0 && first < 0xef)) return undefined;
  return BYTE_ORDER_MARKS.find(([, mark]) => mark.equals(bytes.subarray(0, mark.length)));
}

/** Decodes a whole text. A byte-order mark is dropped, and wins over the declared charset. */
export function decodeText(bytes: Buffer, declared: string | undefined, subject: string): string {
  const marked = byteOrderMarkOf(bytes);
  if (marked === undefined) return decodeBytes(bytes, declared, subject);
  return decodeBytes(bytes.subarray(marked[1].length), marked[0], subject);
}

/** Decodes bytes, or throws an error that names the subject and the charset. It never guesses. */
export function decodeBytes(bytes: Buffer, charset: string | undefined, subject: string): string {
  if (meansUtf8(charset)) {
    if (isUtf8(bytes)) return bytes.toString();
    if (bytes.subarray(0, 2).equals(GZIP_START)) {
      throw malformed(`${subject} is compressed with gzip. Send it uncompressed.`);
    }
    throw malformed(`${subject} is not valid UTF-8. Send UTF-8, or declare its charset.`);
  }
  const decoder = createDecoder(charset ?? '');
  try {
    // In one piece, some versions of Node read windows-1252 as Latin-1 and lose the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw malformed(`${subject} is not valid ${decoder.encoding}, its declared charset.`);
  }
}

function createDecoder(charset: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    const message = `The charset ${quoteName(charset)} is not supported. Send UTF-8.`;
    throw unsupported(message, 'STIPULE_UNSUPPORTED_CHARSET');
  }
}

/** Returns a function that parses JSON as Fastify does. `shape` is given if it holds a `bigint()`. */
export function createJsonReader(
  server: FastifyInstance,
  shape: Shape | undefined,
): (text: string, request: FastifyRequest) => unknown {
  const { protoAction, constructorAction } = poisoningOptionsOf(server);
  const parse = server.getDefaultJsonParser(protoAction, constructorAction);
  return (text, request) => {
    let failure: Error | null | undefined;
    let parsed: unknown;
    // Fastify's parser calls back before it returns.
    void parse(request, text, (error, value) => {
      failure = error;
      parsed = value;
    });
    if (!failure) return shape ? restoreExactIntegers(parsed, text, shape) : parsed;
    const error = withoutQuotedBody(failure);
    error.message = `${error.message.replace(/\.$/, '')}. ${explainJsonMistake(text, 1)}`.trimEnd();
    throw error;
  };
}

/** The message of `JSON.parse` quotes the body, and some parsers pass it on. */
export function withoutQuotedBody(error: Error): Error {
  return error instanceof SyntaxError ? malformed('The body is not valid JSON.') : error;
}

/** Reads one JSON value from each line that is not blank. */
export function parseJsonLines(
  text: string,
  server: FastifyInstance,
  shape: Shape | undefined,
): unknown[] {
  const options = poisoningOptionsOf(server);
  const items: unknown[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    if (line.trim() === '') continue;
    try {
      const item: unknown = secureJson.parse(line, null, options);
      items.push(shape ? restoreExactIntegers(item, line, shape) : item);
    } catch {
      const cause = explainJsonMistake(line, index + 1);
      throw malformed(`Line ${index + 1} must hold one whole JSON value. ${cause}`.trimEnd());
    }
  }
  return items;
}

/** Matches a JSON string, or the rest of its line if it is never closed. */
const STRINGS = /"(?:[^"\\\n]|\\.)*"?/g;

/** What people and other languages write that JSON does not allow, looked for outside strings. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^```/m, 'a Markdown code fence; send only what is inside it'],
  [/^[\w%[\]-]+=/, 'the look of a form; send JSON, or give the Content-Type of a form'],
  [/['‘’“”]/, 'single or curly quotes; use straight double quotes'],
  [/\/\/|\/\*|#/, 'a comment'],
  [/,\s*[}\]]/, 'a comma after the last entry'],
  [/[{,]\s*[A-Za-z_]\w*\s*:/, 'a key without double quotes'],
  [/\b(?:NaN|Infinity|undefined|None)\b/, 'NaN, Infinity, undefined or None; send null'],
  [/\b(?:True|False)\b/, 'True or False with a capital letter'],
  [/[}\]]\s*[{[]/, 'a second value, with no comma or list to join it to the first'],
];

/** Past this length a text is not searched, since matching a long string takes stack. */
const LONGEST_SEARCHED = 1_000_000;

/**
 * A sentence that says why a text was rejected as JSON, if that can be told. It quotes
 * nothing, since a body may hold a secret.
 */
function explainJsonMistake(text: string, firstLine: number): string {
  const lineAt = (searched: string, index: number): number =>
    firstLine + searched.slice(0, index).split('\n').length - 1;
  if (text.trim() === '') return 'It holds only white space.';
  let complaint: string;
  try {
    JSON.parse(text);
    return 'It has the key __proto__, or constructor.prototype, which this server refuses.';
  } catch (error) {
    complaint = String(error);
  }
  const position = /at position (\d+)(?: \(line[^)]*\))?$/.exec(complaint)?.[1];
  if (/^SyntaxError: Bad (?:control|escaped)/.test(complaint) && position !== undefined) {
    const line = lineAt(text, Number(position));
    return `Line ${line} has a string with a line break, a tab or a backslash that is not escaped.`;
  }
  const structure = text.slice(0, LONGEST_SEARCHED).replace(STRINGS, '""');
  for (const [pattern, mistake] of MISTAKES) {
    const found = pattern.exec(structure);
    if (found) return `Line ${lineAt(structure, found.index)} has ${mistake}.`;
  }
  const isCutShort = /^SyntaxError: Unexpected end/.test(complaint);
  if (isCutShort || Number(position) >= text.trimEnd().length) return 'It ends too early.';
  return position ? `The mistake is in line ${lineAt(text, Number(position))}.` : '';
}

const BAD_ESCAPE = /%(?![\da-f]{2})/i;
const NOT_ASCII = /[\x80-\xff]/;

/** Reads `application/x-www-form-urlencoded`. Unlike the lenient parsers, it garbles nothing. */
export function parseForm(
  bytes: Buffer,
  declared: string | undefined,
  plan: FieldPlan,
  maxFields: number,
): Pair[] {
  if (byteOrderMarkOf(bytes) !== undefined) {
    const unmarked = decodeText(bytes, undefined, 'The body').replace(/^\uFEFF+/, '');
    return parseForm(Buffer.from(unmarked), 'utf-8', plan, maxFields);
  }
  // A form sent from a file ends in a line break. One that belongs to a value is always escaped.
  const text = bytes.toString('latin1');
  const blankFrom = bytes.findLastIndex((byte) => byte > 0x20) + 1;
  const lineEnd = text.slice(blankFrom).search(/[\r\n]/);
  const sent: [name: string, escaped: string | undefined][] = [];
  for (const [pair] of (lineEnd === -1 ? text : text.slice(0, blankFrom + lineEnd)).matchAll(
    /[^&]+/g,
  )) {
    if (sent.length === maxFields) throw tooLarge(`The form has more than ${maxFields} fields.`);
    sent.push(splitAssignment(pair));
  }
  const charset = declared ?? (sent.find(([name]) => name === CHARSET_FIELD)?.[1] || undefined);
  const isInUtf8 = meansUtf8(charset);

  function decode(escaped: string, field?: string): string {
    const isUsual = (isInUtf8 || !escaped.includes('%')) && !NOT_ASCII.test(escaped);
    const decoded = isUsual ? unescapeQuery(escaped) : undefined;
    if (decoded !== undefined) return decoded;
    const subject = field === undefined ? "A field's name" : `The field ${plan.quote(field)}`;
    if (BAD_ESCAPE.test(escaped)) {
      throw malformed(`${subject} has bad percent-encoding. Write % as %25.`);
    }
    return decodeBytes(unescapeBytes(escaped), charset, subject);
  }

  /** In a charset of several bytes, a piece of a valid text can be invalid. */
  function unescape(piece: string): string | undefined {
    try {
      return decode(piece);
    } catch {
      return undefined;
    }
  }

  return sent.map(([escapedName, escaped]) => {
    const name = decode(escapedName);
    const isBare = escaped === undefined;
    return [name, new SentText(decode(escaped ?? '', name), { escaped, unescape, isBare })];
  });
}

/** Undoes valid escapes in a text that has one character for each byte. */
function unescapeBytes(escaped: string): Buffer {
  const bytes = Buffer.allocUnsafe(escaped.length);
  let size = 0;
  for (let at = 0; at < escaped.length; at++) {
    if (escaped[at] === '%') {
      bytes[size++] = Number.parseInt(escaped.slice(at + 1, at + 3), 16);
      at += 2;
    } else {
      bytes[size++] = escaped[at] === '+' ? 0x20 : escaped.charCodeAt(at);
    }
  }
  return bytes.subarray(0, size);
}

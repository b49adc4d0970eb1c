/* Bytes as text in their charset, and as a URL-encoded form. */
import { malformed, quoteName, tooLarge, unsupported } from '../errors.js';
import { type Pair, SentText, splitAssignment, unescapeQuery } from '../fields/pairs.js';
import type { FieldPlan } from '../fields/plan.js';

const { isUtf8 } = process.getBuiltinModule('node:buffer');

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
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    if (isGzip) throw malformed(`${subject} is compressed with gzip. Send it uncompressed.`);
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
  const form = lineEnd === -1 ? text : text.slice(0, blankFrom + lineEnd);
  const sent: [name: string, escaped: string | undefined][] = [];
  for (const [pair] of form.matchAll(/[^&]+/g)) {
    if (sent.length === maxFields) throw tooLarge(`The form has more than ${maxFields} fields.`);
    sent.push(splitAssignment(pair));
  }
  // In this hidden field, a browser names the charset of the others.
  const charset = declared ?? (sent.find(([name]) => name === '_charset_')?.[1] || undefined);
  const isInUtf8 = meansUtf8(charset);

  function decode(escaped: string, field?: string): string {
    const isUsual = (isInUtf8 || !escaped.includes('%')) && !NOT_ASCII.test(escaped);
    const decoded = isUsual ? unescapeQuery(escaped) : undefined;
    if (decoded !== undefined) return decoded;
    const subject = field === undefined ? "A field's name" : `The field ${plan.quote(field)}`;
    if (BAD_ESCAPE.test(escaped)) {
      throw malformed(`${subject} has bad percent-encoding. Write % as %25.`);
    }
    // The global `unescape` gives one character for each escaped byte.
    return decodeBytes(
      Buffer.from(unescape(escaped.replaceAll('+', ' ')), 'latin1'),
      charset,
      subject,
    );
  }

  /** In a charset of several bytes, a piece of a valid text can be invalid. */
  function tryDecode(piece: string): string | undefined {
    try {
      return decode(piece);
    } catch {
      return undefined;
    }
  }

  return sent.map(([escapedName, escaped]) => {
    const name = decode(escapedName);
    const isBare = escaped === undefined;
    return [
      name,
      new SentText(decode(escaped ?? '', name), { escaped, unescape: tryDecode, isBare }),
    ];
  });
}

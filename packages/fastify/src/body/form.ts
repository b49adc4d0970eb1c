import { malformed, quoteName, tooLarge } from '../errors/http-error.js';
import { addValue, createValues, type Values } from '../fields/values.js';
import { byteOrderMarkOf, decodeBytes, decodeText } from './charset.js';

/** The hidden field in which a browser names the charset of the other fields. */
export const CHARSET_FIELD = '_charset_';

const ESCAPE = /\+|%([\da-f]{2})?/gi;

/** Reads `application/x-www-form-urlencoded`. Unlike the lenient parsers, it garbles nothing. */
export function parseForm(bytes: Buffer, declared: string | undefined, maxFields: number): Values {
  if (byteOrderMarkOf(bytes) !== undefined) {
    return parseForm(Buffer.from(withoutMarks(bytes)), 'utf-8', maxFields);
  }
  const pairs = splitPairs(withoutLineEnds(bytes).toString('latin1'), maxFields);
  const charset = declared ?? (pairs.find(([name]) => name === CHARSET_FIELD)?.[1] || undefined);
  const values = createValues();
  for (const [escapedName, escapedValue] of pairs) {
    const name = unescape(escapedName, charset, "A field's name");
    addValue(values, name, unescape(escapedValue, charset, `The field ${quoteName(name)}`));
  }
  return values;
}

function withoutMarks(bytes: Buffer): string {
  return decodeText(bytes, undefined, 'The body').replace(/^\uFEFF+/, '');
}

/** A form sent from a file ends as files do. A line break in a value is always escaped. */
function withoutLineEnds(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0x0a && byte !== 0x0d) + 1);
}

function splitPairs(text: string, maxFields: number): [name: string, value: string][] {
  const pairs: [string, string][] = [];
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    if (pairs.length === maxFields) throw tooLarge(`The form has more than ${maxFields} fields.`);
    const equals = pair.indexOf('=');
    pairs.push(equals === -1 ? [pair, ''] : [pair.slice(0, equals), pair.slice(equals + 1)]);
  }
  return pairs;
}

function unescape(escaped: string, charset: string | undefined, subject: string): string {
  const latin1 = escaped.replace(ESCAPE, (match: string, hex: string | undefined) => {
    if (match === '+') return ' ';
    if (hex !== undefined) return String.fromCharCode(Number.parseInt(hex, 16));
    throw malformed(`${subject} has bad percent-encoding. Write % as %25.`);
  });
  return decodeBytes(Buffer.from(latin1, 'latin1'), charset, subject);
}

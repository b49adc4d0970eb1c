import { malformed, tooLarge } from '../errors/http-error.js';
import { lazySource, toPair, type FieldSource, type Pair } from '../fields/source.js';
import { addValue, createValues, type Values } from '../fields/values.js';
import { byteOrderMarkOf, decodeBytes, decodeText, meansUtf8 } from './charset.js';

/** The hidden field in which a browser names the charset of the other fields. */
export const CHARSET_FIELD = '_charset_';

const ESCAPE = /\+|%([\da-f]{2})?/gi;
/** Text that needs no decoding in UTF-8. */
const PLAIN = /^[^%+\x80-\xff]*$/;

/** The fields of a form or a multipart body. */
export interface ParsedFields {
  readonly values: Values;
  readonly source: FieldSource;
}

/** A form, and whether a parser that assumes UTF-8 would read it wrongly. */
export interface ParsedForm extends ParsedFields {
  readonly differsFromUtf8: boolean;
}

/** What the route says about its forms. */
export interface FormSetup {
  readonly maxFields: number;
  /** Quotes a field's name for a message. */
  readonly quoteField: (name: string) => string;
}

/** Reads `application/x-www-form-urlencoded`. Unlike the lenient parsers, it garbles nothing. */
export function parseForm(
  bytes: Buffer,
  declared: string | undefined,
  setup: FormSetup,
): ParsedForm {
  const { maxFields, quoteField } = setup;
  if (byteOrderMarkOf(bytes) !== undefined) {
    const unmarked = Buffer.from(withoutMarks(bytes));
    return { ...parseForm(unmarked, 'utf-8', setup), differsFromUtf8: true };
  }
  const escaped = splitPairs(withoutLineEnds(bytes).toString('latin1'), maxFields);
  const charset = declared ?? (escaped.find(([name]) => name === CHARSET_FIELD)?.[1] || undefined);
  const isUtf8 = meansUtf8(charset);
  let differsFromUtf8 = false;

  function decode(text: string, field?: string): string {
    if (isUtf8 && PLAIN.test(text)) return text;
    const subject = field === undefined ? "A field's name" : `The field ${quoteField(field)}`;
    const unescaped = unescape(text, subject);
    const decoded = decodeBytes(unescaped, charset, subject);
    differsFromUtf8 ||= !isUtf8 && decoded !== unescaped.toString();
    return decoded;
  }

  const values = createValues();
  const pairs = escaped.map(([name, value]): Pair => [decode(name), value]);
  for (const [name, value = ''] of pairs) addValue(values, name, decode(value, name));
  return { values, source: lazySource(() => pairs, orUndefined(decode)), differsFromUtf8 };
}

/** In a charset of several bytes, a piece of a valid text can be invalid. */
function orUndefined(decode: (text: string) => string): FieldSource['unescape'] {
  return (text) => {
    try {
      return decode(text);
    } catch {
      return undefined;
    }
  };
}

function withoutMarks(bytes: Buffer): string {
  return decodeText(bytes, undefined, 'The body').replace(/^\uFEFF+/, '');
}

/** A form sent from a file ends in a line break. One that belongs to a value is always escaped. */
function withoutLineEnds(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0x0a && byte !== 0x0d) + 1);
}

function splitPairs(text: string, maxFields: number): Pair[] {
  const pairs: Pair[] = [];
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    if (pairs.length === maxFields) throw tooLarge(`The form has more than ${maxFields} fields.`);
    pairs.push(toPair(pair));
  }
  return pairs;
}

function unescape(escaped: string, subject: string): Buffer {
  const latin1 = escaped.replace(ESCAPE, (match: string, hex: string | undefined) => {
    if (match === '+') return ' ';
    if (hex !== undefined) return String.fromCharCode(Number.parseInt(hex, 16));
    throw malformed(`${subject} has bad percent-encoding. Write % as %25.`);
  });
  return Buffer.from(latin1, 'latin1');
}

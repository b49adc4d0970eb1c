import { malformed } from '../errors/http-error.js';
import type { FieldPlan } from '../fields/fields.js';
import { quoteField } from '../fields/hidden-keys.js';
import { essenceOf, parameterOf } from '../media-type.js';
import { decodeBytes } from './charset.js';

/** A part's headers by lower-case name, with one character for each byte. */
export type PartHeaders = Readonly<Record<string, readonly string[] | undefined>>;

/** What the headers of a part say. */
export interface PartHead {
  readonly name: string;
  readonly contentType: string | undefined;
  /** Without any directory. */
  readonly fileName: string | undefined;
}

const UNCHANGED_ENCODINGS = new Set(['7bit', '8bit', 'binary']);

/** Reads the headers of a part, or throws if they are malformed. */
export function readPartHead(
  headers: PartHeaders,
  charset: string | undefined,
  fields: FieldPlan,
): PartHead {
  const disposition = headers['content-disposition']?.[0] ?? '';
  const name = textParameter(disposition, 'name', charset);
  if (essenceOf(disposition) !== 'form-data' || name === undefined) throw unnamedPart();
  const encoding = headers['content-transfer-encoding']?.[0]?.trim().toLowerCase();
  if (encoding !== undefined && !UNCHANGED_ENCODINGS.has(encoding)) {
    throw malformed(`The part ${quoteField(name, fields)} must have no Content-Transfer-Encoding.`);
  }
  const path = extendedFileNameOf(disposition) ?? textParameter(disposition, 'filename', charset);
  const fileName = path === undefined ? undefined : withoutDirectory(path);
  return { name, contentType: headers['content-type']?.[0], fileName };
}

/** The error for a part whose headers do not say which field it is. */
export function unnamedPart(): Error {
  return malformed(
    'A part lacks the header Content-Disposition: form-data; name="…", ' +
      'or its boundary is not followed by CRLF.',
  );
}

function withoutDirectory(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return name === '.' || name === '..' ? '' : name;
}

function textParameter(disposition: string, key: string, charset?: string): string | undefined {
  const raw = parameterOf(disposition, key);
  if (raw === undefined) return undefined;
  const text = decodeBytes(Buffer.from(raw, 'latin1'), charset, `A part's ${key}`);
  // Browsers escape a quote this way. Line breaks are left escaped.
  return text.replaceAll('%22', '"');
}

/** `filename*=UTF-8''…`, which some libraries send beside an ASCII stand-in. */
function extendedFileNameOf(disposition: string): string | undefined {
  const escaped = /^utf-8'[^']*'(.*)$/i.exec(parameterOf(disposition, 'filename*') ?? '')?.[1];
  try {
    return escaped && decodeURIComponent(escaped);
  } catch {
    throw malformed("A part's filename* has bad percent-encoding.");
  }
}

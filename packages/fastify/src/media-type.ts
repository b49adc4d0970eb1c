export const JSON_TYPE = 'application/json';
export const PROBLEM_TYPE = 'application/problem+json';
export const FORM_TYPE = 'application/x-www-form-urlencoded';
export const MULTIPART_TYPE = 'multipart/form-data';
export const BYTES_TYPE = 'application/octet-stream';

const MEDIA_RANGE = /^(?:\*\/\*|[\w!#$&^.+-]+\/(?:\*|[\w!#$&^.+-]+))$/;
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

/** A header value in lower case without its parameters: `Text/CSV; a=b` gives `text/csv`. */
export function essenceOf(header: string): string {
  const end = header.indexOf(';');
  return (end === -1 ? header : header.slice(0, end)).trim().toLowerCase();
}

/** One parameter of a `Content-Type` or `Content-Disposition` value, by its lower-case name. */
export function parameterOf(header: string, name: string): string | undefined {
  if (!header.includes(';')) return undefined;
  for (const [, key, quoted, bare] of header.matchAll(PARAMETER)) {
    // Any other backslash stays: browsers do not escape the ones in a Windows path.
    if (key?.toLowerCase() === name) return quoted?.replace(/\\(["\\])/g, '$1') ?? bare?.trim();
  }
  return undefined;
}

/** Whether the text is a media type such as `image/png`, or a range such as `image/*`. */
export function isMediaRange(text: unknown): text is string {
  return typeof text === 'string' && MEDIA_RANGE.test(essenceOf(text));
}

export function isJsonType(mediaType: string): boolean {
  return mediaType === JSON_TYPE || mediaType.endsWith('+json');
}

/** Whether the media type is the range itself, or falls under its wildcard. */
export function isInRange(mediaType: string, range: string): boolean {
  if (range === mediaType || range === '*/*') return true;
  return range.endsWith('/*') && mediaType.startsWith(range.slice(0, -1));
}

// IP addresses, URIs and the URLs of the web, as text.

/** A lookup table over ASCII: 1 for a member, 0 otherwise. */
type CharacterSet = Uint8Array;

/** The ASCII digits, for building sets. */
const DIGITS = '0123456789';

/** The ASCII letters in both cases, for building sets. */
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Builds the set of the given ASCII characters. */
function characterSet(members: string): CharacterSet {
  const set = new Uint8Array(128);
  for (const member of members) {
    set[member.charCodeAt(0)] = 1;
  }
  return set;
}

/** The first index in `start..end` whose character is not in the set, or `end`. */
function skip(set: CharacterSet, text: string, start: number, end: number): number {
  let index = start;
  while (index < end && set[text.charCodeAt(index)] === 1) {
    index++;
  }
  return index;
}

/** The hexadecimal digits in both cases. */
const HEX_DIGITS: CharacterSet = characterSet(`${DIGITS}abcdefABCDEF`);

const DOT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const MAX_IPV6_LENGTH = 45;

/**
 * Whether the text is four decimal parts from 0 to 255. A leading zero is refused, since some
 * readers take it for octal and would reach another address.
 */
export function isIPv4(text: string): boolean {
  let parts = 1;
  let part = -1;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === DOT) {
      if (part < 0 || ++parts > 4) return false;
      part = -1;
    } else {
      const digit = code - ZERO;
      if (digit < 0 || digit > 9 || part === 0) return false;
      part = Math.max(part, 0) * 10 + digit;
      if (part > 255) return false;
    }
  }
  return parts === 4 && part >= 0;
}

/** Whether the text is an IPv6 address as RFC 4291 writes it: no zone, brackets or prefix. */
export function isIPv6(text: string): boolean {
  return countIPv6Groups(text) >= 0;
}

/** How many of its eight groups an IPv6 address writes out, or -1 if the text is not one. */
export function countIPv6Groups(text: string): number {
  const end = text.length;
  if (end > MAX_IPV6_LENGTH) return -1;
  let compressed = text.startsWith('::');
  let index = compressed ? 2 : 0;
  let groups = 0;
  while (index < end) {
    const groupEnd = skip(HEX_DIGITS, text, index, end);
    if (groupEnd < end && text.charCodeAt(groupEnd) === DOT) {
      if (!isIPv4(text.slice(index))) return -1;
      groups += 2;
      break;
    }
    if (groupEnd === index || groupEnd - index > 4) return -1;
    groups++;
    if (groupEnd === end) break;
    index = groupEnd + 1;
    if (text.charCodeAt(groupEnd) !== COLON || index === end) return -1;
    if (text.charCodeAt(index) === COLON && !compressed) {
      compressed = true;
      index++;
    }
  }
  return (compressed ? groups < 8 : groups === 8) ? groups : -1;
}

const UNRESERVED_AND_SUB_DELIMITERS = `${LETTERS}${DIGITS}-._~!$&'()*+,;=`;
const SCHEME_START = characterSet(LETTERS);
const SCHEME = characterSet(`${LETTERS}${DIGITS}+-.`);
const USER_INFO = characterSet(`${UNRESERVED_AND_SUB_DELIMITERS}:`);
const REGISTERED_NAME = characterSet(UNRESERVED_AND_SUB_DELIMITERS);
const PORT = characterSet(DIGITS);
// A path ends at its first "?", and a query allows all that a path does, so one set reads both.
const PATH_AND_QUERY = characterSet(`${UNRESERVED_AND_SUB_DELIMITERS}:@/?`);
const FUTURE_ADDRESS = /^v[\da-f]+\.[\w.~!$&'()*+,;=:-]+$/i;

/** Whether the text is an RFC 3986 URI: it has a scheme, and may have a fragment. */
export function isUri(text: string): boolean {
  const colon = skip(SCHEME, text, 0, text.length);
  if (SCHEME_START[text.charCodeAt(0)] !== 1 || text[colon] !== ':') return false;
  return endsWithHierarchy(text, colon + 1);
}

/** Whether the text is an RFC 3986 URI reference: a URI, or one relative to some base. */
export function isUriReference(text: string): boolean {
  // A colon in the first segment can only end a scheme.
  const firstDelimiter = text[text.search(/[:/?#]/)];
  return firstDelimiter === ':' ? isUri(text) : endsWithHierarchy(text, 0);
}

/** Reads all that follows the scheme: authority, path, query and fragment. */
function endsWithHierarchy(text: string, start: number): boolean {
  let index = start;
  if (text.startsWith('//', index)) {
    index = skipAuthority(text, index + 2);
    if (index < 0 || !'/?#'.includes(text.charAt(index))) return false;
  }
  index = skipEncoded(PATH_AND_QUERY, text, index);
  if (text[index] === '#') {
    index = skipEncoded(PATH_AND_QUERY, text, index + 1);
  }
  return index === text.length;
}

/** The index after user, host and port, or -1 for a wrong address in brackets. */
function skipAuthority(text: string, start: number): number {
  const userEnd = skipEncoded(USER_INFO, text, start);
  const hostStart = text[userEnd] === '@' ? userEnd + 1 : start;
  const hostEnd =
    text[hostStart] === '['
      ? skipBracketedAddress(text, hostStart)
      : skipEncoded(REGISTERED_NAME, text, hostStart);
  return text[hostEnd] === ':' ? skip(PORT, text, hostEnd + 1, text.length) : hostEnd;
}

function skipBracketedAddress(text: string, start: number): number {
  const close = text.indexOf(']', start);
  if (close < 0) return -1;
  const address = text.slice(start + 1, close);
  return isIPv6(address) || FUTURE_ADDRESS.test(address) ? close + 1 : -1;
}

/** Skips members of the set and percent-encoded bytes. */
function skipEncoded(set: CharacterSet, text: string, start: number): number {
  let index = skip(set, text, start, text.length);
  while (text[index] === '%' && skip(HEX_DIGITS, text, index + 1, index + 3) === index + 3) {
    index = skip(set, text, index + 3, text.length);
  }
  return index;
}

/** Browsers read what follows these schemes as a host, even when the "//" is missing. */
const NEEDS_HOST = /^(?:https?|wss?|ftp):/i;
const HAS_AUTHORITY = /^[^:]+:\/\/[^/?#]/;
const AUTHORITY = /^(?:(?:https?|wss?|ftp|file):\/*|(?:[^:/?#]+:)?\/\/+)([^/?#]*)/i;
/** `URL` takes quadratic time on an international host, so a longer authority never reaches it. */
const MAX_AUTHORITY_LENGTH = 2048;
const MAX_HOST_LENGTH = 255;

// Most URLs: the web's schemes, and a lower-case host that ends in letters and has no Punycode.
// One pattern settles these many times faster than `isUri` and `new URL` together.
const USUAL_ORIGIN = /https?:\/\/(?:[a-z\d]+(?:-[a-z\d]+)*\.)*[a-z]+(?::\d{1,4})?/.source;
const UNESCAPED = /[\w.~!$&'()*+,;=:@/?-]*/.source;
const ESCAPED = `${UNESCAPED}(?:%[\\da-fA-F]{2}${UNESCAPED})*`;
const USUAL_URL = new RegExp(`^${USUAL_ORIGIN}(?:[/?]${ESCAPED})?(?:#${ESCAPED})?$`);

/** All up to the end of the host and port, where brackets hold an IPv6 address. */
const SCHEME_AND_AUTHORITY = /^(?:[^:/?#]+:)?(?:\/\/[^/?#]*)?/;
const NON_ASCII = /[^\0-\x7f]/gu;
/** What RFC 3986 wants percent-encoded after the host, a "%" that starts no escape included. */
const UNENCODED = /[^\w.~!$&'()*+,;=:@/?#%-]|%(?![\da-fA-F]{2})/gu;
/** Parsers drop these, or disagree on them: before the query, some read a backslash as a slash. */
const NEVER_LENIENT = /[\p{Cc}\p{Cs}\p{Z}\p{Bidi_Control}\ufeff]|^[^?#]*\\/u;
const LONE_SURROGATE = /\p{Cs}/u;

/** Percent-encodes what RFC 3986 does not allow, and reports each such character to `onEncode`. */
export function encodeUrl(
  text: string,
  onEncode?: (character: string, isInAuthority: boolean) => void,
): string {
  if (LONE_SURROGATE.test(text)) return text;
  const encoding = (isInAuthority: boolean) => (character: string) => {
    onEncode?.(character, isInAuthority);
    return encodeURIComponent(character);
  };
  const start = SCHEME_AND_AUTHORITY.exec(text)?.[0] ?? '';
  const authority = start.replace(NON_ASCII, encoding(true));
  const rest = text.slice(start.length).replace(UNENCODED, encoding(false));
  // Only the first "#" starts the fragment.
  const fragment = rest.indexOf('#') + 1;
  return authority + rest.slice(0, fragment) + rest.slice(fragment).replace(/#/g, encoding(false));
}

/** What `lenient` checks in place of the text: the URL with the characters it tolerates encoded. */
export function encodeLeniently(text: string): string {
  return isUri(text) || NEVER_LENIENT.test(text) ? text : encodeUrl(text);
}

/** The scheme of a URI in lower case. */
export function protocolOf(uri: string): string {
  return uri.slice(0, uri.indexOf(':')).toLowerCase();
}

/** Whether the text is a URI that, if its scheme is one of the web's, `fetch` would also read. */
export function isUrl(text: string): boolean {
  if (text.length <= MAX_AUTHORITY_LENGTH && USUAL_URL.test(text)) return true;
  if (!isUri(text)) return false;
  return !NEEDS_HOST.test(text) || (HAS_AUTHORITY.test(text) && parseUrl(text) !== undefined);
}

/** Whether relative references can be resolved against this. */
export function isBaseUrl(base: unknown): boolean {
  return typeof base === 'string' && parseUrl('.', base) !== undefined;
}

/** Makes a relative reference absolute. Any other text is left for the format check. */
export function resolveUrl(text: string, base: string, isLenient: boolean): string {
  const strict = isLenient ? encodeLeniently(text) : text;
  if (isUri(strict) || !isUriReference(strict)) return text;
  return parseUrl(text, base)?.href ?? text;
}

/**
 * The host that a client would contact: the WHATWG hostname without trailing dots. It is empty
 * for a URI that has no host, and undefined for one whose host cannot be read.
 */
export function hostOf(uri: string): string | undefined {
  if (!AUTHORITY.test(uri)) return '';
  const hostname = parseUrl(uri)?.hostname;
  if (hostname === undefined || hostname === '') return hostname;
  // `URL` leaves the host of a scheme such as "redis" as written: in capitals, encoded or numeric.
  const host = NEEDS_HOST.test(uri) ? hostname : parseUrl(`http://${hostname}`)?.hostname;
  return host === undefined || host.length > MAX_HOST_LENGTH ? undefined : host.replace(/\.+$/, '');
}

function parseUrl(text: string, base?: string): URL | undefined {
  if ((AUTHORITY.exec(text)?.[1]?.length ?? 0) > MAX_AUTHORITY_LENGTH) return undefined;
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

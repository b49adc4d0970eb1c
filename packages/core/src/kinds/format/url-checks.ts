import { isUri, isUriReference } from '../../formats/uri.js';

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

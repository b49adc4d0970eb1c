// URIs and the URLs of the web, as text.
import { readIPv6 } from './names.js';
import { lazyRegExp } from './pattern.js';

// The grammar of RFC 3986. "%" counts as an ordinary character here, and `BROKEN_ESCAPE` checks it
// apart: V8 repeats a single class without using its stack, which a long text would overflow.
const NAME = "\\w.~!$&'()*+,;=%-";
const SERVER = `//(?:[:${NAME}]*@)?(?:\\[(?<address>[^\\]]*)\\]|[${NAME}]*)(?::\\d*)?(?=[/?#]|$)`;
// A path ends at its first "?", and a query allows all that a path does, so one class reads both.
const HIERARCHY = `(?:${SERVER}|(?!//))[:@/?${NAME}]*(?:#[:@/?${NAME}]*)?$`;
const URI = new RegExp(`^[a-zA-Z][a-zA-Z\\d+.-]*:${HIERARCHY}`);
// A colon in the first segment could only end a scheme.
const RELATIVE_REFERENCE = new RegExp(`^(?![^:/?#]*:)${HIERARCHY}`);
const BROKEN_ESCAPE = /%(?![\da-f]{2})/i;
const FUTURE_ADDRESS = /^v[\da-f]+\.[\w.~!$&'()*+,;=:-]+$/i;

function fits(grammar: RegExp, text: string): boolean {
  const parts = grammar.exec(text)?.groups;
  if (parts === undefined || BROKEN_ESCAPE.test(text)) return false;
  const { address } = parts;
  return address === undefined || readIPv6(address) !== undefined || FUTURE_ADDRESS.test(address);
}

/** Whether the text is an RFC 3986 URI: it has a scheme, and may have a fragment. */
export function isUri(text: string): boolean {
  return fits(URI, text);
}

/** Whether the text is a URI reference without a scheme, which is relative to some base. */
export function isRelativeReference(text: string): boolean {
  return fits(RELATIVE_REFERENCE, text);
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
const NEVER_LENIENT = lazyRegExp(String.raw`[\p{Cc}\p{Cs}\p{Z}\p{Bidi_Control}\ufeff]|^[^?#]*\\`);
const LONE_SURROGATE = /[\ud800-\udfff]/u;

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
  return isUri(text) || NEVER_LENIENT().test(text) ? text : encodeUrl(text);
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
  if (!isRelativeReference(strict)) return text;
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

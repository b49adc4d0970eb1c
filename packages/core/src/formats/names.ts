// Host names, email addresses and UUIDs.
import { lazyRegExp } from './pattern.js';
import { isIPv4, readIPv6 } from './uri.js';

/** DNS labels joined by dots, whatever their length. */
const HOSTNAME = /^[a-zA-Z0-9]+(?:(?:\.|-+)[a-zA-Z0-9]+)*$/;
const MAX_NAME_LENGTH = 253;
const MAX_LABEL_LENGTH = 63;

/** Whether the text is an RFC 1123 host name, with no trailing dot. */
export function isHostname(text: string): boolean {
  return text.length <= MAX_NAME_LENGTH && HOSTNAME.test(text) && hasShortLabels(text);
}

function hasShortLabels(name: string): boolean {
  if (name.length <= MAX_LABEL_LENGTH) return true;
  return name.split('.').every((label: string): boolean => label.length <= MAX_LABEL_LENGTH);
}

const ATOM = /[\w!#$%&'*+/=?^`{|}~-]+/.source;
const DOTTED = `${ATOM}(?:\\.${ATOM})*`;
const QUOTED = /"(?:[ !#-[\]-~]|\\[ -~])*"/.source;
const LOCAL_PART = new RegExp(`^(?:${DOTTED}|${QUOTED})$`);
const USUAL_MAILBOX = /^\w+(?:[.+-]\w+)*@[a-zA-Z\d]+(?:[.-][a-zA-Z\d]+)*$/;
const DOTTED_QUAD = /(?<=^|:)\d{1,3}(?:\.\d{1,3}){3}$/;
const IPV6_TAG = /^IPv6:/i;
const MAX_LOCAL_LENGTH = 64;
const MAX_LENGTH = 254;
const NON_ASCII = /[^\0-\x7f]/gu;
/** Controls, spaces and invisible marks, but for the two joiners that some scripts need. */
const INVISIBLE = lazyRegExp(String.raw`(?![ \u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Co}\p{Z}]`);
const INTERNATIONAL_LABEL = lazyRegExp(
  String.raw`^(?!-)(?:[\p{L}\p{M}\p{Nd}·・-]|\p{Join_Control})+(?<!-)$`,
);

/**
 * Whether the text is an RFC 5321 mailbox, quoted local parts and address literals included,
 * within that RFC's sizes: 64 characters before the `@` and 254 in all.
 */
export function isEmail(text: string): boolean {
  // No part of a text this short can be too long, so one pass settles nearly every address.
  return (text.length <= MAX_LOCAL_LENGTH && USUAL_MAILBOX.test(text)) || hasMailboxParts(text);
}

/** Whether the text is an RFC 6531 mailbox: one of RFC 5321 that may also be in other scripts. */
export function isInternationalEmail(text: string): boolean {
  if (!text.includes('@')) return false;
  if (isEmail(text)) return true;
  const at = text.lastIndexOf('@');
  if (text.length > MAX_LENGTH || INVISIBLE().test(text)) return false;
  // Before the "@", each byte of such a character may stand wherever a letter may.
  const local = text
    .slice(0, at)
    .replace(NON_ASCII, (character) => 'a'.repeat(new TextEncoder().encode(character).length));
  return isEmail(`${local}@${toAsciiDomain(text.slice(at + 1))}`);
}

/** The text with its ASCII letters in lower case. No other character turns into one of them. */
export function lowerCaseAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** One spelling for each mailbox. Mail servers ignore letter case, also before the `@`. */
export function canonicalEmail(text: string): string {
  const at = text.lastIndexOf('@') + 1;
  if (text.length > MAX_LENGTH) return text;
  return lowerCaseAscii(text.slice(0, at) + toAsciiDomain(text.slice(at)));
}

/** The domain in Punycode. One that has no such form comes back as it is. */
function toAsciiDomain(domain: string): string {
  if (domain.search(NON_ASCII) < 0) return domain;
  if (!domain.split('.').every((label) => INTERNATIONAL_LABEL().test(label))) return domain;
  try {
    return new URL(`http://${domain}`).hostname;
  } catch {
    return domain;
  }
}

function hasMailboxParts(text: string): boolean {
  if (text.length > MAX_LENGTH || !text.includes('@')) return false;
  const at = text.lastIndexOf('@');
  if (at > MAX_LOCAL_LENGTH || !LOCAL_PART.test(text.slice(0, at))) return false;
  const domain = text.slice(at + 1);
  const isBracketed = domain.startsWith('[') && domain.endsWith(']');
  return isBracketed ? isAddressLiteral(domain.slice(1, -1)) : isHostname(domain);
}

// Mail differs from other address text twice: a decimal part may have leading zeros, and "::"
// stands for at least two groups.
function isAddressLiteral(text: string): boolean {
  const literal = text.replace(DOTTED_QUAD, dropLeadingZeros);
  if (!IPV6_TAG.test(literal)) return isIPv4(literal);
  const address = readIPv6(literal.replace(IPV6_TAG, ''));
  return address !== undefined && address.omitted !== 1;
}

function dropLeadingZeros(quad: string): string {
  return quad.split('.').map(Number).join('.');
}

const GROUP_LENGTHS = [8, 4, 4, 4, 12];

// A hex digit is a word character that is no later letter and no underscore. Written so, and with
// the classes repeated rather than counted, the test takes a third of the usual expression's time:
// V8 looks these two classes up in tables, but tests [0-9a-fA-F] by branches that it cannot
// predict.
const UUID = new RegExp(`^(?=${groupsOf('\\w')})${groupsOf('[^g-zG-Z_]')}$`);

/** Whether the text is an RFC 9562 UUID: any version and variant, in either letter case. */
export function isUuid(text: string): boolean {
  return UUID.test(text);
}

function groupsOf(digit: string): string {
  return GROUP_LENGTHS.map((length: number): string => digit.repeat(length)).join('-');
}

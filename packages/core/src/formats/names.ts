// IP addresses, host names, email addresses and UUIDs.
import { lazyRegExp } from './pattern.js';

const OCTET = /(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)/.source;
const IPV4 = new RegExp(`^(?:${OCTET}\\.){3}${OCTET}$`);
const HEX_GROUPS = /^(?:[\da-f]{1,4}(?::[\da-f]{1,4})*)?$/i;
const MAX_IPV6_LENGTH = 45;

/**
 * Whether the text is four decimal parts from 0 to 255. A leading zero is refused, since some
 * readers take it for octal and would reach another address.
 */
export function isIPv4(text: string): boolean {
  return IPV4.test(text);
}

/** The eight groups of RFC 4291 text, and how many of them "::" stands for. No zone or brackets. */
export function readIPv6(text: string): { groups: number[]; omitted: number } | undefined {
  const lastStart = text.length > MAX_IPV6_LENGTH ? 0 : text.lastIndexOf(':') + 1;
  if (lastStart === 0) return undefined;
  const last = text.slice(lastStart);
  const hex = isIPv4(last) ? text.slice(0, lastStart) + asTwoGroups(last) : text;
  const halves = hex.split('::');
  if (halves.length > 2 || !halves.every((half) => HEX_GROUPS.test(half))) return undefined;
  const [head = [], tail = []] = halves.map(readGroups);
  const omitted = 8 - head.length - tail.length;
  if (halves.length === 2 ? omitted < 1 : omitted !== 0) return undefined;
  return { groups: head.concat(new Array<number>(omitted).fill(0), tail), omitted };
}

function asTwoGroups(ipv4: string): string {
  const [a = 0, b = 0, c = 0, d = 0] = ipv4.split('.').map(Number);
  return `${(a * 256 + b).toString(16)}:${(c * 256 + d).toString(16)}`;
}

function readGroups(half: string): number[] {
  return half === '' ? [] : half.split(':').map((group) => parseInt(group, 16));
}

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

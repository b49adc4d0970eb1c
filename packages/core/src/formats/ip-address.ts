import { HEX_DIGITS, skip } from './characters.js';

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

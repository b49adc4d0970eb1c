import ipaddr from 'ipaddr.js';

import { isIPv4, isIPv6 } from '../../formats/ip-address.js';
import { isBytes } from '../../values/builtins.js';

/** A parsed IP address of either version. */
export type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** How `ip` writes an address: `2001:db8::1`, `2001:db8:0:0:0:0:0:1`, or its numbers. */
export type IpFormat = 'short' | 'long' | 'array';

/** Reads strict address text, 4 or 16 bytes, or the 8 groups that `format: 'array'` gives. */
export function readAddress(value: unknown): Address | undefined {
  if (typeof value === 'string') return readText(value);
  if (isBytes(value)) return readBytes(value);
  if (!Array.isArray(value)) return undefined;
  return value.length === 8 ? readGroups(value) : readBytes(value);
}

function readText(text: string): Address | undefined {
  if (isIPv4(text)) return new ipaddr.IPv4(text.split('.').map(Number));
  if (!isIPv6(text)) return undefined;
  // ipaddr.js takes "::1.2.3.4" for "::ffff:1.2.3.4", which is another address.
  return ipaddr.IPv6.parse(text.includes('.') ? withHexTail(text) : text);
}

function withHexTail(text: string): string {
  const tail = text.lastIndexOf(':') + 1;
  const { parts } = ipaddr.IPv4.parse(text.slice(tail)).toIPv4MappedAddress();
  const groups = parts.slice(-2).map((part: number): string => part.toString(16));
  return text.slice(0, tail) + groups.join(':');
}

function readBytes(items: ArrayLike<unknown>): Address | undefined {
  if (items.length !== 4 && items.length !== 16) return undefined;
  const bytes = readNumbers(items, 0xff);
  return bytes && ipaddr.fromByteArray(bytes);
}

function readGroups(items: ArrayLike<unknown>): Address | undefined {
  const groups = readNumbers(items, 0xffff);
  return groups && new ipaddr.IPv6(groups);
}

function readNumbers(items: ArrayLike<unknown>, max: number): number[] | undefined {
  const numbers: number[] = [];
  for (const item of Array.from(items)) {
    if (typeof item !== 'number' || !Number.isInteger(item) || item < 0 || item > max) {
      return undefined;
    }
    numbers.push(item | 0);
  }
  return numbers;
}

/** The IPv4 address inside an IPv4-mapped one (`::ffff:a.b.c.d`), if it is one. */
export function unmap(address: Address): Address | undefined {
  const isMapped = address instanceof ipaddr.IPv6 && address.isIPv4MappedAddress();
  return isMapped ? address.toIPv4Address() : undefined;
}

/** The address in the wanted version, or undefined if it has another and cannot be mapped. */
export function toVersion(
  address: Address,
  version: 4 | 6 | undefined,
  mapping: boolean,
): Address | undefined {
  if (version === undefined || address.kind() === `ipv${version}`) return address;
  if (!mapping) return undefined;
  return address instanceof ipaddr.IPv4 ? address.toIPv4MappedAddress() : unmap(address);
}

/** Writes the address; `short` is the canonical text of RFC 5952, section 4. */
export function formatAddress(address: Address, format: IpFormat): string | number[] {
  if (format === 'array') return address instanceof ipaddr.IPv4 ? address.octets : address.parts;
  return format === 'long' ? address.toNormalizedString() : address.toString();
}

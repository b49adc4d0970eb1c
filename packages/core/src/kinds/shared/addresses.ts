// IP addresses, their ranges, and the lists of ranges that `ip` and `url` take.
import ipaddr from 'ipaddr.js';
import { isIPv4, isIPv6 } from '../../formats/uri.js';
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
function unmap(address: Address): Address | undefined {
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

/** The addresses that share their first `bits` bits with `base`. */
interface Block {
  readonly base: Address;
  readonly bits: number;
}

/** One entry of `allow` or `deny`, as the blocks that it stands for. */
export interface Range {
  readonly blocks: readonly Block[];
  readonly source: 'written' | 'named' | 'special';
}

/** The range names, in lower case; `special` holds all the others. */
export const RANGE_NAMES = [
  'unspecified',
  'broadcast',
  'multicast',
  'linklocal',
  'loopback',
  'private',
  'carriergradenat',
  'reserved',
  'uniquelocal',
  'ipv4mapped',
  'rfc6145',
  'rfc6052',
  '6to4',
  'teredo',
  'special',
] as const;

// ipaddr.js calls unassigned IPv6 space "unicast", but only 2000::/3 is global. The IPv4 block
// joins multicast and reserved, so that a range across both counts as inside `special`.
const OUTSIDE_GLOBAL_UNICAST = ['::/3', '4000::/2', '8000::/1', '224.0.0.0/3'];
const ADDRESS_AND_PREFIX = /^([^/]+)(?:\/(0|[1-9]\d{0,2}))?$/;

/** Reads an address, a CIDR range or a range name; undefined if the entry is none of them. */
export function readRange(entry: unknown): Range | undefined {
  const name = typeof entry === 'string' ? entry.toLowerCase() : undefined;
  if (name === 'special') return { blocks: specialBlocks(), source: 'special' };
  if (RANGE_NAMES.some((known: string): boolean => known === name)) {
    return { blocks: libraryBlocks(name), source: 'named' };
  }
  const block = readBlock(entry);
  return block && { blocks: [block], source: 'written' };
}

/** Whether the address is in the block. An address of the other version never is. */
function contains({ base, bits }: Block, address: Address): boolean {
  return base.kind() === address.kind() && address.match(base, bits);
}

/** How many bits an address of this version has. */
function bitLength(address: Address): number {
  return address.kind() === 'ipv4' ? 32 : 128;
}

function readBlock(entry: unknown): Block | undefined {
  const parts = typeof entry === 'string' ? ADDRESS_AND_PREFIX.exec(entry) : null;
  const base = readAddress(parts?.[1] ?? entry);
  if (base === undefined) return undefined;
  const bits = Number(parts?.[2] ?? bitLength(base));
  return bits <= bitLength(base) ? { base, bits } : undefined;
}

function specialBlocks(): Block[] {
  const outside = OUTSIDE_GLOBAL_UNICAST.map((text: string) => ipaddr.parseCIDR(text));
  return [...libraryBlocks(undefined), ...outside.map(toBlock)];
}

type Subnet = [base: Address, bits: number];
type SubnetTable = Record<string, Subnet | Subnet[]>;

/** The blocks that ipaddr.js knows under this name, or under any name. */
function libraryBlocks(name: string | undefined): Block[] {
  const blocks: Block[] = [];
  for (const family of [ipaddr.IPv4, ipaddr.IPv6]) {
    // The library's typings omit this table, and `range()` does not tell a block's size.
    const table = Reflect.get(family.prototype, 'SpecialRanges') as SubnetTable;
    for (const [key, subnets] of Object.entries(table)) {
      if (name !== undefined && key.toLowerCase() !== name) continue;
      blocks.push(...(isSubnet(subnets) ? [subnets] : subnets).map(toBlock));
    }
  }
  return blocks;
}

function isSubnet(value: Subnet | Subnet[]): value is Subnet {
  return typeof value[1] === 'number';
}

function toBlock([base, bits]: Subnet): Block {
  return { base, bits };
}

/** Names the list that refuses an address, or returns undefined if the address passes. */
export type AddressFilter = (address: Address) => 'allow' | 'deny' | undefined;

interface Entry extends Block {
  readonly list: 'allow' | 'deny';
  readonly source: Range['source'];
}

/**
 * Joins the two lists into one decision: the most specific matching entry decides. An address
 * that matches none passes only if every allow entry is an exception to a denied range.
 */
export function createAddressFilter(
  allow: readonly Range[] | undefined,
  deny: readonly Range[],
): AddressFilter {
  const allowed = toEntries(allow ?? [], 'allow');
  const denied = toEntries(deny, 'deny');
  const entries = [...allowed, ...denied].sort(byPrecedence);
  const onlyExceptions =
    allowed.length > 0 && allowed.every((entry: Entry): boolean => isException(entry, denied));
  const unlisted = allow === undefined || onlyExceptions ? undefined : 'allow';

  return (address: Address): ReturnType<AddressFilter> => {
    const inner = unmap(address);
    for (const entry of entries) {
      if (contains(entry, address) || (inner !== undefined && contains(entry, inner))) {
        return entry.list === 'deny' ? 'deny' : undefined;
      }
    }
    return unlisted;
  };
}

function toEntries(ranges: readonly Range[], list: Entry['list']): Entry[] {
  return ranges.flatMap(({ blocks, source }: Range): Entry[] =>
    blocks.map((block: Block): Entry => ({ ...block, list, source })),
  );
}

/** Whether the entry lies inside a denied block and wins over it. */
function isException(entry: Entry, denied: readonly Entry[]): boolean {
  return denied.some(
    (outer: Entry): boolean =>
      outer.bits <= entry.bits && contains(outer, entry.base) && byPrecedence(entry, outer) < 0,
  );
}

/** The smaller block first, then a written range before a name, then deny before allow. */
function byPrecedence(first: Entry, second: Entry): number {
  return (
    hostBits(first) - hostBits(second) ||
    Number(second.source === 'written') - Number(first.source === 'written') ||
    Number(second.list === 'deny') - Number(first.list === 'deny')
  );
}

/** A size that compares across versions, as a mapped address needs. `special` is the widest. */
function hostBits({ base, bits, source }: Entry): number {
  return source === 'special' ? 129 : bitLength(base) - bits;
}

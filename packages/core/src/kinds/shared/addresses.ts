// IP addresses, their ranges, and the lists of ranges that `ip` and `url` take.
import type { IPv4, IPv6 } from 'ipaddr.js';
import { isIPv4, readIPv6 } from '../../formats/uri.js';
import { isBytes } from '../../values/builtins.js';
import { isArray } from '../../values/objects.js';
import ipaddr from './load-ipaddr.cjs';

/** A parsed IP address of either version. */
export type Address = IPv4 | IPv6;

/** How `ip` writes an address: `2001:db8::1`, `2001:db8:0:0:0:0:0:1`, or its numbers. */
export type IpFormat = 'short' | 'long' | 'array';

/** Reads strict address text, 4 or 16 bytes, or the 8 groups that `format: 'array'` gives. */
export function readAddress(value: unknown): Address | undefined {
  if (typeof value === 'string') return readText(value);
  if (!isBytes(value) && !isArray(value)) return undefined;
  const areGroups = value.length === 8 && isArray(value);
  if (!areGroups && value.length !== 4 && value.length !== 16) return undefined;
  const items = Array.from<unknown>(value);
  const fits = (item: unknown): item is number =>
    typeof item === 'number' && item === (item & (areGroups ? 0xffff : 0xff));
  if (!items.every(fits)) return undefined;
  // `Math.abs` turns -0 into 0.
  const numbers = items.map(Math.abs);
  return areGroups ? new (ipaddr().IPv6)(numbers) : ipaddr().fromByteArray(numbers);
}

function readText(text: string): Address | undefined {
  if (isIPv4(text)) return new (ipaddr().IPv4)(text.split('.').map(Number));
  // ipaddr.js's own parser takes "::1.2.3.4" for "::ffff:1.2.3.4", which is another address.
  const groups = readIPv6(text)?.groups;
  return groups && new (ipaddr().IPv6)(groups);
}

/** The IPv4 address inside an IPv4-mapped one (`::ffff:a.b.c.d`), if it is one. */
export function unmap(address: Address): Address | undefined {
  const isMapped = address instanceof ipaddr().IPv6 && address.isIPv4MappedAddress();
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
  return address instanceof ipaddr().IPv4 ? address.toIPv4MappedAddress() : unmap(address);
}

/** Writes the address; `short` is the canonical text of RFC 5952, section 4. */
export function formatAddress(address: Address, format: IpFormat): string | number[] {
  if (format === 'array') return address instanceof ipaddr().IPv4 ? address.octets : address.parts;
  return format === 'long' ? address.toNormalizedString() : address.toString();
}

/** The addresses of one version that differ from `base` in their last `hostBits` bits alone. */
interface Block {
  readonly base: Address;
  readonly hostBits: number;
}

/** One entry of `allow` or `deny`, as the blocks that it stands for. */
export interface Range {
  readonly blocks: readonly Block[];
  /** Of two blocks of one size, the higher rank decides: a written range, a name, `special`. */
  readonly rank: number;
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
  if (name === 'special') return { blocks: specialBlocks(), rank: 0 };
  if (RANGE_NAMES.some((known) => known === name)) return { blocks: libraryBlocks(name), rank: 1 };
  const block = readBlock(entry);
  return block && { blocks: [block], rank: 2 };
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
  return bits <= bitLength(base) ? toBlock([base, bits]) : undefined;
}

let special: Block[] | undefined;

/** The outermost blocks only, so that an allowed range inside one of them is an exception whole. */
function specialBlocks(): Block[] {
  if (special !== undefined) return special;
  const outside = OUTSIDE_GLOBAL_UNICAST.map((text) => toBlock(ipaddr().parseCIDR(text)));
  const all = [...libraryBlocks(undefined), ...outside];
  const index = new BlockIndex(all);
  special = all.filter(({ base, hostBits }) =>
    index.around(base).every((outer) => outer.hostBits <= hostBits),
  );
  return special;
}

type Subnet = [base: Address, bits: number];
type SubnetTable = Record<string, Subnet | Subnet[]>;

/** The blocks that ipaddr.js knows under this name, or under any name. */
function libraryBlocks(name: string | undefined): Block[] {
  const isSubnet = (value: Subnet | Subnet[]): value is Subnet => typeof value[1] === 'number';
  // The library's typings omit this table, and `range()` does not tell a block's size.
  return [ipaddr().IPv4, ipaddr().IPv6]
    .flatMap((type) => Object.entries(Reflect.get(type.prototype, 'SpecialRanges') as SubnetTable))
    .filter(([key]) => name === undefined || key.toLowerCase() === name)
    .flatMap(([, subnets]) => (isSubnet(subnets) ? [subnets] : subnets).map(toBlock));
}

function toBlock([base, bits]: Subnet): Block {
  return { base, hostBits: bitLength(base) - bits };
}

/** The address as one number. */
function numberOf(address: Address): bigint {
  if ('octets' in address) return BigInt(address.octets.reduce((sum, byte) => sum * 256 + byte));
  return address.parts.reduce((sum, group) => (sum << 16n) | BigInt(group), 0n);
}

/** Finds the blocks around an address with one look-up for each size, however long the list is. */
class BlockIndex<Item extends Block> {
  /** For each version and each number of host bits, the blocks by their prefix. */
  readonly #sizes: Record<string, Map<bigint, Map<bigint, Item>>> = {};

  /** Of two equal blocks, the later one is kept. */
  constructor(blocks: readonly Item[]) {
    for (const block of blocks) {
      const sizes = (this.#sizes[block.base.kind()] ??= new Map<bigint, Map<bigint, Item>>());
      const shift = BigInt(block.hostBits);
      const byPrefix = sizes.get(shift) ?? new Map<bigint, Item>();
      sizes.set(shift, byPrefix.set(numberOf(block.base) >> shift, block));
    }
  }

  around(address: Address): Item[] {
    const sizes = this.#sizes[address.kind()];
    if (sizes === undefined) return [];
    const number = numberOf(address);
    const found: Item[] = [];
    for (const [shift, byPrefix] of sizes) {
      const block = byPrefix.get(number >> shift);
      if (block !== undefined) found.push(block);
    }
    return found;
  }
}

interface Entry extends Block {
  readonly list: 'allow' | 'deny';
  readonly rank: number;
}

/** The ranges of `allow` and `deny`, joined into one decision. */
export class AddressLists {
  /** Whether an address that no entry covers is refused: `allow` holds more than exceptions. */
  readonly isExclusive: boolean;
  readonly #index: BlockIndex<Entry>;

  constructor(allow: readonly Range[] | undefined, deny: readonly Range[]) {
    const allowed = toEntries(allow ?? [], 'allow');
    const denied = toEntries(deny, 'deny');
    this.#index = new BlockIndex([...allowed, ...denied].sort(byPrecedence).reverse());
    const deniedIndex = new BlockIndex(denied.sort(byPrecedence).reverse());
    const isException = (entry: Entry): boolean =>
      deniedIndex.around(entry.base).some((outer) => byPrecedence(entry, outer) < 0);
    this.isExclusive = allow !== undefined && !(allowed.length > 0 && allowed.every(isException));
  }

  /** The list with the most specific entry for the address. A mapped one also counts as IPv4. */
  listOf(address: Address): Entry['list'] | undefined {
    const inner = unmap(address);
    const entries = this.#index.around(address);
    if (inner !== undefined) entries.push(...this.#index.around(inner));
    return entries.sort(byPrecedence)[0]?.list;
  }

  /** The list that refuses the address, if one does. */
  refusalOf(address: Address): Entry['list'] | undefined {
    const list = this.listOf(address);
    if (list === undefined) return this.isExclusive ? 'allow' : undefined;
    return list === 'deny' ? list : undefined;
  }
}

function toEntries(ranges: readonly Range[], list: Entry['list']): Entry[] {
  return ranges.flatMap(({ blocks, rank }) => blocks.map((block) => ({ ...block, list, rank })));
}

/** The smaller block first, then the higher rank, then deny before allow. */
function byPrecedence(first: Entry, second: Entry): number {
  return (
    first.hostBits - second.hostBits ||
    second.rank - first.rank ||
    Number(second.list === 'deny') - Number(first.list === 'deny')
  );
}

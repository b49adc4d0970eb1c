// IP addresses, their ranges, and the lists of ranges that `ip` and `url` take.
import type { IPv4, IPv6 } from 'ipaddr.js';
import { isIPv4, readIPv6 } from '../../formats/names.js';
import { isBytes } from '../../values/builtins.js';
import { isArray } from '../../values/objects.js';
import type { ListName, Lists } from './pattern-lists.js';
import ipaddr from './load-ipaddr.cjs';

/** A parsed IP address of either version. */
export type Address = IPv4 | IPv6;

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

/** The addresses of one version that differ from `base` in their last `hostBits` bits alone. */
interface Block {
  readonly base: Address;
  readonly hostBits: number;
  /** Of two blocks of one size, the higher rank decides: a written range, a name, `special`. */
  readonly rank: number;
}

/** One entry of `allow` or `deny`, as the blocks that it stands for. */
export type Range = readonly Block[];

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
  if (name === 'special') return (special ??= specialBlocks());
  if (RANGE_NAMES.some((known) => known === name)) {
    return librarySubnets(name).map((subnet) => toBlock(subnet, 1));
  }
  const parts = name === undefined ? null : ADDRESS_AND_PREFIX.exec(name);
  const base = readAddress(parts?.[1] ?? entry);
  const block = base && toBlock([base, Number(parts?.[2] ?? bitLength(base))], 2);
  return block && block.hostBits >= 0 ? [block] : undefined;
}

function bitLength(address: Address): number {
  return address.kind() === 'ipv4' ? 32 : 128;
}

type Subnet = [base: Address, bits: number];
type SubnetTable = Record<string, Subnet | Subnet[]>;

function toBlock([base, bits]: Subnet, rank: number): Block {
  return { base, hostBits: bitLength(base) - bits, rank };
}

/** The subnets that ipaddr.js knows under this name, or under any name. */
function librarySubnets(name?: string): Subnet[] {
  const isSubnet = (value: Subnet | Subnet[]): value is Subnet => typeof value[1] === 'number';
  // The library's typings omit this table, and `range()` does not tell a block's size.
  return [ipaddr().IPv4, ipaddr().IPv6]
    .flatMap((type) => Object.entries(Reflect.get(type.prototype, 'SpecialRanges') as SubnetTable))
    .filter(([key]) => name === undefined || key.toLowerCase() === name)
    .flatMap(([, subnets]) => (isSubnet(subnets) ? [subnets] : subnets));
}

let special: Range | undefined;

/** The outermost blocks only, so that an allowed range inside one of them is an exception whole. */
function specialBlocks(): Range {
  const outside = OUTSIDE_GLOBAL_UNICAST.map((text) => ipaddr().parseCIDR(text));
  const all = [...librarySubnets(), ...outside].map((subnet) => toBlock(subnet, 0));
  const around = indexBlocks(all);
  return all.filter(({ base, hostBits }) => around(base).every((one) => one.hostBits <= hostBits));
}

/** The address as one number. Two bits in front tell the version, also of a prefix of the number. */
function numberOf(address: Address): bigint {
  if ('octets' in address) return BigInt(address.octets.reduce((sum, byte) => sum * 256 + byte, 2));
  return address.parts.reduce((sum, group) => (sum << 16n) | BigInt(group), 3n);
}

/**
 * Returns a function that finds the blocks around an address, with one look-up for each size,
 * however long the list is. Of two equal blocks, the later one is kept.
 */
function indexBlocks<Item extends Block>(blocks: readonly Item[]): (address: Address) => Item[] {
  const byPrefix = new Map<bigint, Item>();
  const sizes = { ipv4: new Set<bigint>(), ipv6: new Set<bigint>() };
  for (const block of blocks) {
    byPrefix.set(numberOf(block.base) >> BigInt(block.hostBits), block);
    sizes[block.base.kind()].add(BigInt(block.hostBits));
  }
  return (address) => {
    if (blocks.length === 0) return [];
    const number = numberOf(address);
    const found: Item[] = [];
    for (const size of sizes[address.kind()]) {
      const block = byPrefix.get(number >> size);
      if (block !== undefined) found.push(block);
    }
    return found;
  };
}

interface Entry extends Block {
  readonly list: ListName;
}

/** The smaller block first, then the higher rank, then deny before allow. */
function byPrecedence(first: Entry, second: Entry): number {
  return (
    first.hostBits - second.hostBits ||
    second.rank - first.rank ||
    Number(second.list === 'deny') - Number(first.list === 'deny')
  );
}

/** The ranges of `allow` and `deny`, joined into one decision. */
export class AddressLists {
  /** Whether an address that no entry covers is refused: `allow` holds more than exceptions. */
  readonly isExclusive: boolean;
  readonly #around: (address: Address) => Entry[];

  constructor({ allow, deny }: Lists<Range>) {
    const allowed = (allow ?? []).flat().map((block): Entry => ({ ...block, list: 'allow' }));
    const denied = deny.flat().map((block): Entry => ({ ...block, list: 'deny' }));
    this.#around = indexBlocks([...allowed, ...denied].sort(byPrecedence).reverse());
    const deniedAround = indexBlocks(denied.sort(byPrecedence).reverse());
    const isException = (entry: Entry): boolean =>
      deniedAround(entry.base).some((outer) => byPrecedence(entry, outer) < 0);
    this.isExclusive = allow !== undefined && !(allowed.length > 0 && allowed.every(isException));
  }

  /** The list with the most specific entry for the address. A mapped one also counts as IPv4. */
  listOf(address: Address): ListName | undefined {
    const inner = unmap(address);
    const entries = this.#around(address);
    if (inner !== undefined) entries.push(...this.#around(inner));
    return entries.sort(byPrecedence)[0]?.list;
  }
}

import { type Address, unmap } from './address.js';
import { type Block, type Range, bitLength, contains } from './address-ranges.js';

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

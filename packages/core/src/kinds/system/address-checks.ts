import type { AddressFilter } from './address-lists.js';
import { type Address, readAddress, toVersion } from './address.js';
import { type IpResolver, isLookupName, lookUp } from './lookup.js';

/** What an address must be like. */
export interface AddressRules {
  readonly version: 4 | 6 | undefined;
  readonly mapping: boolean;
  readonly filter: AddressFilter;
}

/** The normalized address if it passes; otherwise the input, and why it is refused. */
export interface AddressResult {
  readonly text: string;
  readonly refusal?: 'format' | 'version' | 'allow' | 'deny' | 'unknownName' | 'timeout';
}

/** Checks an address, given as a string. */
export function checkAddress(text: string, rules: AddressRules): AddressResult {
  const address = readAddress(text);
  return address ? checkCandidates(text, [address], rules) : { text, refusal: 'format' };
}

/** Checks an address, or else the addresses that a host name resolves to. */
export async function checkAddressOrName(
  text: string,
  rules: AddressRules,
  lookup: true | IpResolver,
  timeout: number,
): Promise<AddressResult> {
  if (!isLookupName(text)) return checkAddress(text, rules);
  const answers = await lookUp(text, lookup, timeout);
  if (answers === 'timeout') return { text, refusal: 'timeout' };
  if (answers.length === 0) return { text, refusal: 'unknownName' };
  return checkCandidates(text, answers, rules);
}

/** Every candidate of the wanted version must pass the lists, and the first is the result. */
function checkCandidates(
  given: string,
  candidates: readonly Address[],
  { version, mapping, filter }: AddressRules,
): AddressResult {
  const addresses = candidates.flatMap((address) => toVersion(address, version, mapping) ?? []);
  const [first] = addresses;
  if (first === undefined) return { text: given, refusal: 'version' };
  const refusal = addresses.map(filter).find((list) => list !== undefined);
  // A report shows the refused value, and should not give away what a name resolves to.
  return refusal ? { text: given, refusal } : { text: first.toString() };
}

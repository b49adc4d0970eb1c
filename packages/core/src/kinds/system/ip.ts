// `ip`, and the lookup of host names.
import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { holdsOutput, isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { StipuleError } from '../../errors/stipule-error.js';
import { isHostname } from '../../formats/names.js';
import type { Eventually } from '../../runtime/attempts.js';
import type { IssueTemplate } from '../../runtime/run.js';
import { entryIn } from '../../schema/node.js';
import { FLAG, choiceSpec, optionSpec } from '../../schema/option-specs.js';
import { expectation, listRemarks, sentencesIf } from '../../schema/wording.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isBytes } from '../../values/builtins.js';
import { Type } from '../../values/type-mask.js';
import {
  type Address,
  type Range,
  AddressLists,
  RANGE_NAMES,
  readAddress,
  readRange,
  unmap,
} from '../shared/addresses.js';
import type { NodeOf } from '../shared/mixins.js';
import {
  type ListGrammar,
  listOptions,
  preparedLists,
  reportRefusal,
} from '../shared/pattern-lists.js';
import { loadBuiltin } from './node-builtins.js';

type Answer = string | { readonly address: string };
type Answers = Answer | readonly Answer[];

/**
 * Returns the addresses of a host name; the functions of `node:dns/promises` fit. For an unknown
 * name it rejects or returns an empty list. `signal` aborts when the time is up.
 */
export type IpResolver = (
  hostname: string,
  options: { readonly signal: AbortSignal },
) => Answers | Promise<Answers>;

const DEFAULT_LOOKUP_TIMEOUT = 5000;
const CONCURRENT_LOOKUPS = 8;
/** The system resolver would read "127.1", "0x7f.1" and "2130706433" as addresses. */
const ENDS_IN_NUMBER = /(?:^|\.)(?:\d+|0x[\da-f]*)$/i;
const ZONE = /%.*/;

/** The functions that start each resolver's lookups, in order of arrival. The first few are running. */
const queues = new WeakMap<IpResolver, Set<() => void>>();

/** Whether the text is a name to look up: a host name, perhaps with a final dot. */
function isLookupName(text: string): boolean {
  const name = text.endsWith('.') ? text.slice(0, -1) : text;
  return isHostname(name) && !ENDS_IN_NUMBER.test(name);
}

/** The addresses of a name, in the resolver's order: none if it is unknown. */
function lookUp(
  name: string,
  lookup: true | IpResolver,
  timeout: number,
): Promise<Address[] | 'timeout'> {
  const resolver = lookup === true ? systemResolver : lookup;
  const queue = entryIn(queues, resolver, () => new Set());
  const controller = new AbortController();
  return new Promise((resolve, reject) => {
    let hasStarted = false;
    const start = (): void => {
      if (hasStarted) return;
      hasStarted = true;
      ask(resolver, name, controller.signal).finally(leave).then(resolve, reject);
    };
    const leave = (): void => {
      clearTimeout(timer);
      if (queue.delete(start)) startFirst(queue);
    };
    const timer = setTimeout(() => {
      resolve('timeout');
      controller.abort();
      // A system lookup cannot be cancelled and holds a thread, so it keeps its place until it ends.
      // A user's resolver might never settle.
      if (!hasStarted || lookup !== true) leave();
    }, timeout);
    startFirst(queue.add(start));
  });
}

function startFirst(queue: Set<() => void>): void {
  let count = 0;
  for (const start of queue) {
    if (++count > CONCURRENT_LOOKUPS) return;
    start();
  }
}

async function ask(resolver: IpResolver, name: string, signal: AbortSignal): Promise<Address[]> {
  try {
    const addresses = [await resolver(name, { signal })].flat().map(readAnswer);
    // An answer that cannot be read cannot be checked against the lists.
    return addresses.every((address) => address !== undefined) ? addresses : [];
  } catch (error) {
    // A resolver rejects for an unknown name. A bug in it, such as a TypeError, must not look like
    // that.
    if ([TypeError, ReferenceError, StipuleError].some((bug) => error instanceof bug)) throw error;
    return [];
  }
}

function readAnswer(answer: Answer | undefined): Address | undefined {
  const text = typeof answer === 'string' ? answer : answer?.address;
  return readAddress(text?.replace(ZONE, ''));
}

function systemResolver(hostname: string): Promise<Answers> {
  return loadBuiltin('node:dns').promises.lookup(hostname, { all: true });
}

/** What `ip` reads: text, 4 or 16 bytes, or 8 groups of 16 bits. */
export type IpInput = string | readonly number[] | Uint8Array;

/** The options of `ip`. `allow` and `deny` hold addresses, CIDR ranges and range names. */
export interface IpOptions extends RawOptions<string, IpInput> {
  /** The only version that passes. */
  readonly version?: 4 | 6;
  /** With `version`, convert between `a.b.c.d` and `::ffff:a.b.c.d` instead of refusing. */
  readonly mapping?: boolean;
  /** Also take a host name, resolved by the system or by this function. Async. */
  readonly lookup?: boolean | IpResolver;
  /** How many milliseconds a lookup may take, its wait for a turn included. The default is 5000. */
  readonly lookupTimeout?: number;
  /** The output: `2001:db8::1` by default, `2001:db8:0:0:0:0:0:1`, or its numbers. */
  readonly format?: 'short' | 'long' | 'array';
}

type IpNode = NodeOf<IpOptions>;

/** The address in the wanted version, or undefined if it has another and cannot be mapped. */
function toVersion(address: Address, { version, mapping }: IpNode['options']): Address | undefined {
  if (version === undefined || address.kind() === `ipv${version}`) return address;
  if (!mapping) return undefined;
  return 'octets' in address ? address.toIPv4MappedAddress() : unmap(address);
}

type Refusal = 'format' | 'version' | 'allow' | 'deny' | 'unknown' | 'timeout';

/** The normalized address if it passes; otherwise the input, and why it is refused. */
interface Outcome {
  readonly text: string;
  readonly refusal?: Refusal;
}

/** Checks an address. With `lookup`, also the addresses that a host name resolves to. */
function addressCheck(
  lists: AddressLists,
  options: IpNode['options'],
): (text: string) => Eventually<Outcome> {
  const { lookup, lookupTimeout = DEFAULT_LOOKUP_TIMEOUT } = options;
  const unlisted = lists.isExclusive ? 'allow' : undefined;
  // Every candidate of the wanted version must pass the lists, and the first is the result. A report
  // shows a refused value, so that stays the given text and does not give away what it resolves to.
  const choose = (text: string, candidates: readonly Address[]): Outcome => {
    const addresses = candidates.flatMap((address) => toVersion(address, options) ?? []);
    for (const address of addresses) {
      const list = lists.listOf(address);
      const refusal = list === 'allow' ? undefined : (list ?? unlisted);
      if (refusal) return { text, refusal };
    }
    return addresses[0] ? { text: addresses[0].toString() } : { text, refusal: 'version' };
  };
  return (text) => {
    const address = readAddress(text);
    if (address) return choose(text, [address]);
    if (!lookup || !isLookupName(text)) return { text, refusal: 'format' };
    return lookUp(text, lookup, lookupTimeout).then((answers) => {
      if (answers === 'timeout') return { text, refusal: 'timeout' };
      return answers.length === 0 ? { text, refusal: 'unknown' } : choose(text, answers);
    });
  };
}

/** Above this, `setTimeout` fires at once. */
const MAX_TIMEOUT = 2 ** 31 - 1;

const RANGES: ListGrammar<Range> = {
  kind: 'ip',
  expected: `an address, a CIDR range such as "10.0.0.0/8", or one of ${RANGE_NAMES.join(', ')}`,
  read: readRange,
};

function expected({ version, lookup }: IpNode['options']): string {
  return `an IP${version ? `v${version}` : ''} address${lookup ? ' or a host name' : ''}`;
}

function shortText(value: unknown): string | undefined {
  return readAddress(value)?.toString();
}

/**
 * The value stays a string until the last step, so that transforms and tests always see one form.
 */
function readIp(step: Step<IpNode>): void {
  const { value, mode, options } = step;
  if (holdsOutput(mode)) {
    const isArray = options.format === 'array';
    const isWrong = isArray ? js`!Array.isArray(${value})` : js`typeof ${value} !== 'string'`;
    step.reportAndDiscardIf(
      isWrong,
      step.wrongType(`an IP address as ${isArray ? 'an array' : 'text'}`),
    );
  }
  step.when(js`typeof ${value} !== 'string'`, () => {
    const text = step.variable(js`${shortText}(${value})`);
    step.reportAndDiscardIf(js`${text} === undefined`);
    step.set(mode.asGiven ? js`Array.from(${value})` : text);
  });
}

/** The ranges describe the server's network, so no issue shows them. */
function issuesOf({ version, lookup }: IpNode['options']): Record<Refusal, IssueTemplate> {
  const params = { ...(version && { version }), ...(lookup && { lookup: true }) };
  const ofFormat = `must be ${expected({ version, lookup })}`;
  const ofVersion = `must ${lookup ? 'lead to' : 'be'} ${expected({ version })}`;
  return {
    format: { code: 'format', message: ofFormat, params: { format: 'ip', ...params } },
    version: { code: 'version', message: ofVersion, params },
    allow: { code: 'allow', message: 'must be an allowed address' },
    deny: { code: 'deny', message: 'must not be a denied address' },
    unknown: expectation('lookup', 'unknown', 'must be a host name that resolves to an address'),
    timeout: expectation('lookup', 'timeout', 'could not be looked up in time'),
  };
}

function emitAddressCheck(step: Step<IpNode>): void {
  const { value, mode } = step;
  const options = {
    ...step.options,
    mapping: step.options.mapping && !isWriting(mode),
    lookup: mode.async && step.options.lookup,
  };
  const check = preparedLists(step, RANGES, (lists) =>
    addressCheck(new AddressLists(lists), options),
  );
  const call = js`${check}(${value})`;
  const outcome = step.variable(options.lookup ? step.awaited(call) : call);
  reportRefusal(step, js`${outcome}.refusal`, issuesOf(options));
  step.set(js`${outcome}.text`);
}

function formatIp(step: Step<IpNode>): void {
  const { value, mode, options } = step;
  const { format = 'short' } = options;
  // The address check has left the short form in the variable, but `cast` skips that check.
  const isCast = mode.task === 'cast';
  if (mode.asGiven || (format === 'short' && !isCast)) return;
  const toOutput = (text: string): string | number[] => {
    const read = readAddress(text);
    if (read === undefined) return text;
    const address = (isCast && toVersion(read, options)) || read;
    if (format === 'array') return 'octets' in address ? address.octets : address.parts;
    return format === 'long' ? address.toNormalizedString() : address.toString();
  };
  step.set(js`${toOutput}(${value})`);
}

function rangeRemarks(allowed?: string, denied?: string): string[] {
  if (!allowed || !denied) return listRemarks('be an address in')(allowed, denied);
  return [
    `It is allowed in ${allowed} and denied in ${denied}, where the most specific entry decides.`,
    'Other addresses pass only if each allowed entry lies inside a denied one.',
  ];
}

const IP: Kind<IpNode> = {
  module: 'system',
  name: 'ip',
  options: {
    version: choiceSpec(4, 6),
    mapping: FLAG,
    lookup: optionSpec('true, false or a resolver function', (setting) =>
      ['boolean', 'function'].includes(typeof setting),
    ),
    lookupTimeout: optionSpec(
      `a number of milliseconds from 1 to ${MAX_TIMEOUT}`,
      (setting) => typeof setting === 'number' && setting >= 1 && setting <= MAX_TIMEOUT,
    ),
    format: choiceSpec('short', 'long', 'array'),
    ...listOptions(RANGES),
  },
  expected: ({ options }) => expected(options),
  accepts: () => Type.string | Type.array | Type.object,
  produces: ({ options }) => Type.string | (options.format === 'array' ? Type.array : Type.none),
  isAsync: ({ options }) => Boolean(options.lookup),
  changesValue: () => true,
  ownsInstance: isBytes,
  refusesText: (text, { options }) => !options.lookup && readAddress(text) === undefined,
  canonical: (text) => shortText(text) ?? text,
  read: readIp,
  checkAllowDeny: emitAddressCheck,
  format: formatIp,
  remarks: ({ options: { mapping, version, format = 'short' } }) =>
    sentencesIf(
      [mapping && version, 'IPv4 and IPv4-mapped addresses are converted to that version.'],
      [format !== 'short', `It is given back in ${format} form.`],
    ),
  listRemarks: rangeRemarks,
};

/**
 * An IPv4 or IPv6 address, in its canonical form.
 *
 * @example
 * const PublicAddress = ip({ deny: ['special'] });
 */
export const ip: Constructor<string, IpInput, IpOptions> = (...options: readonly unknown[]) =>
  createValidator(IP, undefined, options);

// `ip`, and the lookup of host names.
import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { holdsOutput, isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { StipuleError } from '../../errors/stipule-error.js';
import { isHostname } from '../../formats/names.js';
import type { IssueTemplate } from '../../runtime/run.js';
import type { SchemaNode } from '../../schema/node.js';
import { FLAG, choiceSpec, optionSpec } from '../../schema/option-specs.js';
import { expectation, listRemarks, sentencesIf } from '../../schema/wording.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isBytes } from '../../values/builtins.js';
import { Type } from '../../values/type-mask.js';
import {
  type Address,
  type IpFormat,
  type Range,
  AddressLists,
  RANGE_NAMES,
  formatAddress,
  readAddress,
  readRange,
  toVersion,
} from '../shared/addresses.js';
import {
  type ListGrammar,
  listSpecs,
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

/** How long a lookup may take by default, in milliseconds, its wait for a turn included. */
const DEFAULT_LOOKUP_TIMEOUT = 5000;

const CONCURRENT_LOOKUPS = 8;
/** The system resolver would read "127.1", "0x7f.1" and "2130706433" as addresses. */
const ENDS_IN_NUMBER = /(?:^|\.)(?:\d+|0x[\da-f]*)$/i;
const ZONE = /%.*/;

const limiters = new WeakMap<IpResolver, Limiter>();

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
  const controller = new AbortController();
  const { signal } = controller;
  const deadline = new Promise<'timeout'>((resolve) => {
    signal.addEventListener('abort', (): void => resolve('timeout'));
  });
  const timer = setTimeout((): void => controller.abort(), timeout);

  // A system lookup cannot be cancelled and holds a thread, so it keeps its slot until it ends.
  // A user's resolver might never settle: it is told to stop, and its slot is freed.
  const task = (): Promise<Address[] | 'timeout'> => {
    const answer = ask(resolver, name, signal);
    return lookup === true ? answer : Promise.race([deadline, answer]);
  };
  const limiter = limiters.get(resolver) ?? new Limiter();
  limiters.set(resolver, limiter);
  return Promise.race([deadline, limiter.run(task, signal)]).finally(() => clearTimeout(timer));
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

/** Lets a fixed number of tasks run at once; the others wait in order of arrival. */
class Limiter {
  #running = 0;
  readonly #waiting = new Set<() => void>();

  /** Runs the task when a slot is free. A task still waiting at the abort never starts or settles. */
  run<Result>(task: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
    return new Promise((resolve) => {
      const start = (): void => resolve(task().finally(() => this.#release()));
      this.#waiting.add(start);
      signal.addEventListener('abort', () => this.#waiting.delete(start));
      this.#startNext();
    });
  }

  #release(): void {
    this.#running--;
    this.#startNext();
  }

  #startNext(): void {
    const [start] = this.#waiting;
    if (start === undefined || this.#running === CONCURRENT_LOOKUPS) return;
    this.#waiting.delete(start);
    this.#running++;
    start();
  }
}

/** The version and the ranges that an address must fit. */
interface AddressRules {
  readonly version: 4 | 6 | undefined;
  readonly mapping: boolean;
  readonly lists: AddressLists;
}

type Refusal = 'format' | 'version' | keyof typeof ISSUES;

/** The normalized address if it passes; otherwise the input, and why it is refused. */
interface AddressResult {
  readonly text: string;
  readonly refusal?: Refusal;
}

/** Checks an address, given as a string. */
function checkAddress(text: string, rules: AddressRules): AddressResult {
  const address = readAddress(text);
  return address ? checkCandidates(text, [address], rules) : { text, refusal: 'format' };
}

/** Checks an address, or else the addresses that a host name resolves to. */
async function checkAddressOrName(
  text: string,
  rules: AddressRules,
  lookup: true | IpResolver,
  timeout: number,
): Promise<AddressResult> {
  if (!isLookupName(text)) return checkAddress(text, rules);
  const answers = await lookUp(text, lookup, timeout);
  if (answers === 'timeout') return { text, refusal: 'timeout' };
  if (answers.length === 0) return { text, refusal: 'unknown' };
  return checkCandidates(text, answers, rules);
}

/** Every candidate of the wanted version must pass the lists, and the first is the result. */
function checkCandidates(
  given: string,
  candidates: readonly Address[],
  { version, mapping, lists }: AddressRules,
): AddressResult {
  const addresses = candidates.flatMap((address) => toVersion(address, version, mapping) ?? []);
  const [first] = addresses;
  if (first === undefined) return { text: given, refusal: 'version' };
  const refusal = addresses.map((address) => lists.refusalOf(address)).find(Boolean);
  // A report shows the refused value, and should not give away what a name resolves to.
  return refusal ? { text: given, refusal } : { text: first.toString() };
}

/** What `ip` reads: text, 4 or 16 bytes, or 8 groups of 16 bits. */
export type IpInput = string | readonly number[] | Uint8Array;

interface IpSettings {
  /** The only version that passes. */
  readonly version?: 4 | 6;
  /** With `version`, convert between `a.b.c.d` and `::ffff:a.b.c.d` instead of refusing. */
  readonly mapping?: boolean;
  /** Also take a host name, resolved by the system or by this function. Async. */
  readonly lookup?: boolean | IpResolver;
  /** How many milliseconds a lookup may take. The default is 5000. */
  readonly lookupTimeout?: number;
  /** The form of the output. The default is `'short'`. */
  readonly format?: IpFormat;
}

/** The options of `ip`. `allow` and `deny` hold addresses, CIDR ranges and range names. */
export interface IpOptions extends RawOptions<string, IpInput>, IpSettings {}

type IpNode = SchemaNode<undefined, IpSettings>;

/** Above this, `setTimeout` fires at once. */
const MAX_TIMEOUT = 2 ** 31 - 1;

const RANGES: ListGrammar<Range> = {
  kind: 'ip',
  expected: `an address, a CIDR range such as "10.0.0.0/8", or one of ${RANGE_NAMES.join(', ')}`,
  read: readRange,
};

function addressIn(version: IpSettings['version']): string {
  return `an IP${version === undefined ? '' : `v${version}`} address`;
}

function expected({ options }: IpNode): string {
  return addressIn(options.version) + (options.lookup ? ' or a host name' : '');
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
const ISSUES = {
  allow: { code: 'allow', message: 'must be an allowed address' },
  deny: { code: 'deny', message: 'must not be a denied address' },
  unknown: expectation('lookup', 'unknown', 'must be a host name that resolves to an address'),
  timeout: expectation('lookup', 'timeout', 'could not be looked up in time'),
};

function issuesOf({ node }: Step<IpNode>, looksUp: boolean): Record<Refusal, IssueTemplate> {
  const { version } = node.options;
  const address = addressIn(version);
  const params = { ...(version && { version }), ...(looksUp && { lookup: true }) };
  const message = `must be ${looksUp ? expected(node) : address}`;
  return {
    ...ISSUES,
    format: { code: 'format', message, params: { format: 'ip', ...params } },
    version: { code: 'version', message: `must ${looksUp ? 'lead to' : 'be'} ${address}`, params },
  };
}

function emitAddressCheck(step: Step<IpNode>): void {
  const { value, mode, options } = step;
  const { version, lookupTimeout = DEFAULT_LOOKUP_TIMEOUT } = options;
  const mapping = options.mapping === true && !isWriting(mode);
  const lookup = mode.async === true && options.lookup;
  const rules = preparedLists(step, RANGES, ({ allow, deny }): AddressRules => ({
    version,
    mapping,
    lists: new AddressLists(allow, deny),
  }));
  const result = step.variable(
    lookup
      ? step.awaited(js`${checkAddressOrName}(${value}, ${rules}, ${lookup}, ${lookupTimeout})`)
      : js`${checkAddress}(${value}, ${rules})`,
  );
  reportRefusal(step, js`${result}.refusal`, issuesOf(step, Boolean(lookup)));
  step.set(js`${result}.text`);
}

function formatIp(step: Step<IpNode>): void {
  const { value, mode, options } = step;
  const { format = 'short', version, mapping = false } = options;
  // The address check has left the short form in the variable, but `cast` skips that check.
  const isCast = mode.task === 'cast';
  if (mode.asGiven || (format === 'short' && !isCast)) return;
  const toOutput = (text: string): string | number[] => {
    const address = readAddress(text);
    if (address === undefined) return text;
    return formatAddress(toVersion(address, version, mapping && isCast) ?? address, format);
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
    ...listSpecs(RANGES),
  },
  expected,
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

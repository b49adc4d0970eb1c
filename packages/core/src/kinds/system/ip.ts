import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { holdsOutput, isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import type { IssueTemplate } from '../../runtime/run.js';
import type { SchemaNode } from '../../schema/node.js';
import { choiceSpec, FLAG, optionSpec } from '../../schema/option-specs.js';
import { listRemarks, sentencesIf } from '../../schema/wording.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isBytes } from '../../values/builtins.js';
import { Type } from '../../values/type-mask.js';
import {
  type Address,
  AddressLists,
  formatAddress,
  type IpFormat,
  type Range,
  RANGE_NAMES,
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
import { DEFAULT_LOOKUP_TIMEOUT, type IpResolver, isLookupName, lookUp } from './lookup.js';

/** The version and the ranges that an address must fit. */
interface AddressRules {
  readonly version: 4 | 6 | undefined;
  readonly mapping: boolean;
  readonly lists: AddressLists;
}

/** The normalized address if it passes; otherwise the input, and why it is refused. */
interface AddressResult {
  readonly text: string;
  readonly refusal?: 'format' | 'version' | 'allow' | 'deny' | 'unknownName' | 'timeout';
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
  if (answers.length === 0) return { text, refusal: 'unknownName' };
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

function issuesOf(
  step: Step<IpNode>,
  looksUp: boolean,
): Record<NonNullable<AddressResult['refusal']>, IssueTemplate> {
  const { version } = step.options;
  const address = addressIn(version);
  const settings = { ...(version && { version }), ...(looksUp && { lookup: true }) };
  return {
    format: {
      code: 'format',
      message: `must be ${looksUp ? expected(step.node) : address}`,
      params: { format: 'ip', ...settings },
    },
    version: {
      code: 'version',
      message: `must ${looksUp ? 'lead to' : 'be'} ${address}`,
      params: settings,
    },
    unknownName: {
      code: 'lookup',
      message: 'must be a host name that resolves to an address',
      params: { lookup: 'unknown' },
    },
    timeout: {
      code: 'lookup',
      message: 'could not be looked up in time',
      params: { lookup: 'timeout' },
    },
    // The ranges describe the server's network, so no issue shows them.
    allow: { code: 'allow', message: 'must be an allowed address' },
    deny: { code: 'deny', message: 'must not be a denied address' },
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

import { js } from '../../compiler/code.js';
import { notAllowedIssue } from '../../compiler/emit-checks.js';
import type { Constraint } from '../../compiler/kind.js';
import type { Step } from '../../compiler/step.js';
import { nearestName } from '../../errors/nearest-name.js';
import { isIPv4 } from '../../formats/names.js';
import { lazyRegExp } from '../../formats/pattern.js';
import {
  encodeLeniently,
  encodeUrl,
  hostOf,
  isBaseUrl,
  isRelativeReference,
  isUri,
  isUrl,
  protocolOf,
  resolveUrl,
} from '../../formats/uri.js';
import { type OptionSpec, FLAG, optionSpec } from '../../schema/option-specs.js';
import { alternatives, expectation, listRemarks, sentencesIf } from '../../schema/wording.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isArray } from '../../values/objects.js';
import { type StringOptions, type TextFormat, formatKind } from '../primitive/string.js';
import {
  type Range,
  AddressLists,
  RANGE_NAMES,
  readAddress,
  readRange,
  unmap,
} from '../shared/addresses.js';
import type { NodeOf } from '../shared/mixins.js';
import type { NearMiss } from '../shared/near-miss.js';
import {
  type ListGrammar,
  type ListName,
  type Lists,
  GLOB,
  compileGlob,
  isGlob,
  listOptions,
  preparedLists,
  refusingUnmatchable,
  reportRefusal,
} from '../shared/pattern-lists.js';

/** The options of `url`. `allow` and `deny` hold hosts, globs for them, and ranges. */
export interface UrlOptions extends StringOptions {
  /** The accepted schemes, `['http', 'https']` by default. `'any'` takes every RFC 3986 URI. */
  readonly protocols?: readonly string[] | 'any';
  /** A base URL, against which a relative reference is made absolute. */
  readonly resolve?: string;
  /**
   * Also take what browsers show unencoded, such as `[`, `|` and `ü`. The string is kept as it is.
   */
  readonly lenient?: boolean;
}

type UrlNode = NodeOf<UrlOptions>;

const SCHEME_AND_NO_SPACE = /^[a-zA-Z][a-zA-Z0-9+.-]*:\S*$/;
const VISIBLE = lazyRegExp(String.raw`^[^\p{C}\p{Z}]$`);

function unencoded(character: string): NearMiss {
  const shown = VISIBLE().test(character) ? JSON.stringify(character) : 'an invisible character';
  const advice = `which must be encoded as ${encodeURIComponent(character)}`;
  const words = `has ${character === ' ' ? 'a space' : shown}, ${advice}`;
  return { cause: 'unencoded', character, words };
}

/** The grammar of `url` under these options. */
function urlFormat({ protocols, resolve, lenient }: UrlNode['options']): TextFormat {
  const isStrict = protocols === 'any' ? isUri : isUrl;
  const passes = (text: string): boolean =>
    isStrict(text) || (resolve !== undefined && isRelativeReference(text));

  function explain(text: string, { site }: Step): NearMiss | undefined {
    let first: NearMiss | undefined;
    const encoded = encodeUrl(text, (character, isInAuthority) => {
      if (first || site.secret || (lenient && encodeLeniently(character) !== character)) return;
      first = isInAuthority ? { cause: 'internationalHost' } : unencoded(character);
    });
    if (encoded === text || !passes(encoded)) return undefined;
    const remedy = passes(encodeLeniently(text)) && { option: 'lenient' };
    return { cause: 'unencoded', ...remedy, ...first };
  }

  const absolute = protocols === 'any' ? 'a URI' : 'an absolute URL';
  const expected = resolve === undefined ? absolute : 'a URL or a relative reference';
  const strict = { name: 'uri', expected, test: isStrict, explain };
  if (!lenient) return strict;
  const forms = [{ pattern: SCHEME_AND_NO_SPACE, approximate: true } as const];
  return { ...strict, test: (text) => isStrict(encodeLeniently(text)), forms };
}

/** An entry of `allow` or `deny`: a range of addresses, or a glob for hosts as `hostOf` returns them. */
type HostEntry = Range | HostGlob;

interface HostGlob {
  readonly glob: string;
  /** The one host that it stands for, or the test of a glob with wildcards. */
  readonly covers: string | ((host: string) => boolean);
}

const WILDCARD = /[*?[\]{}()|]/;
/** Marks of a URL, a port or a user: a glob that holds one could never match a host. */
const NOT_IN_A_HOST = /[/:#\\\s]|@(?!\()/;
const LABEL = /[^.,|{}()]+/g;
const NON_ASCII = /[\u0080-\uffff]/;

/** These names always lead to the loopback address (RFC 6761). */
const LOCALHOST = /(?:^|\.)localhost\.?$/i;

/** A connection to the unspecified address reaches the loopback address. */
const LOOPBACK_OF_UNSPECIFIED = new Map([
  ['0.0.0.0', '127.0.0.1'],
  ['[::]', '::1'],
]);

function isRange(entry: HostEntry): entry is Range {
  return isArray(entry);
}

function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\]$/, '$1');
}

/** Reads what `ip` takes in its lists, a host or a glob; undefined if it could match no host. */
function readHostEntry(entry: unknown, list: ListName): HostEntry | undefined {
  if (!isGlob(entry)) return undefined;
  // As proxies read it, ".example.org" is the domain with its subdomains.
  const glob = list === 'deny' ? entry.replace(/^\.(?=.)/, '{*.,}') : entry;
  const range = readRange(withoutBrackets(glob));
  if (range !== undefined || NOT_IN_A_HOST.test(glob)) return range;
  if (WILDCARD.test(glob)) {
    return { glob, covers: compileGlob(glob.replace(/\.$/, '').replace(LABEL, toAscii), true) };
  }
  const name = hostOf(`http://${glob}`);
  if (!name) return undefined;
  // `URL` reads a spelling such as "0x7f.1" as an address.
  return isIPv4(name) ? readRange(name) : { glob, covers: name };
}

/** A misspelt name of a range would be read as a host, and deny nothing. */
function adviseOnHost(entry: string, list: ListName): string | undefined {
  if (list === 'allow' || !/^[\w-]+$/.test(entry) || readRange(entry)) return undefined;
  const name = nearestName(entry.replace(/[-_]/g, ''), RANGE_NAMES);
  return name && `Write "${name}" for the range, or "${entry}." for a host of that name`;
}

/** Whether a client may see `allow`. Addresses describe the server's network, and names do not. */
export function listsOnlyHostNames(allow: unknown): boolean {
  return ![allow].flat().some((entry) => isArray(readHostEntry(entry, 'allow')));
}

/** Tests a host against all these entries. Names are looked up, since a ref may bring thousands. */
function hostMatcher(entries: readonly HostGlob[]): (host: string) => boolean {
  const all = new Set(entries.map(({ covers }) => covers));
  const globs = [...all].filter((covers) => typeof covers !== 'string');
  return (host) => all.has(host) || globs.some((matches) => matches(host));
}

/** Returns the function that names the list which refuses a URL. */
function hostFilter(lists: Lists<HostEntry>): (uri: string) => ListName | undefined {
  const globsOf = (entries: readonly HostEntry[] = []): HostGlob[] =>
    entries.filter((entry): entry is HostGlob => !isRange(entry));
  const allowed = globsOf(lists.allow);
  const [isAllowed, isDenied] = [hostMatcher(allowed), hostMatcher(globsOf(lists.deny))];
  const ranges = new AddressLists({
    allow: lists.allow?.filter(isRange),
    deny: lists.deny.filter(isRange),
  });
  const namesLocalhost = allowed.some(({ glob }) => LOCALHOST.test(glob));
  const isDeniedLoopback = (host: string): boolean => {
    const isLocalhost = LOCALHOST.test(host) && !namesLocalhost;
    const loopback = readAddress(isLocalhost ? '127.0.0.1' : LOOPBACK_OF_UNSPECIFIED.get(host));
    return loopback !== undefined && ranges.listOf(loopback) === 'deny';
  };

  return (uri) => {
    const host = hostOf(uri);
    if (host === undefined) return refusingUnmatchable(lists);
    const address = readAddress(withoutBrackets(host));
    const list = address && ranges.listOf(address);
    // A glob such as "10.*" also sees the IPv4 address inside a mapped one.
    const inner = (address && unmap(address))?.toString();
    const covers = (matches: (host: string) => boolean): boolean =>
      matches(host) || (inner !== undefined && matches(inner));
    if (list === 'deny' || covers(isDenied) || covers(isDeniedLoopback)) return 'deny';
    if (list === 'allow' || covers(isAllowed)) return undefined;
    return ranges.isExclusive || allowed.length > 0 ? 'allow' : undefined;
  };
}

function toAscii(label: string): string {
  return NON_ASCII.test(label) ? (hostOf(`http://${label}`) ?? label) : label;
}

const WEB_PROTOCOLS: readonly string[] = ['http', 'https'];
/** `URL` writes a protocol with its colon, so users may too. */
const PROTOCOL = /^[a-z][a-z\d+.-]*:?$/i;

const PROTOCOLS: OptionSpec = {
  expected: '"any", or an array of one or more schemes such as "https"',
  accepts: (setting) =>
    setting === 'any' || (isArray(setting) && setting.length > 0 && setting.every(isProtocol)),
  normalize: (setting) =>
    isArray(setting)
      ? Object.freeze(setting.map((entry) => protocolOf(`${String(entry)}:`)))
      : setting,
};

const HOSTS: ListGrammar<HostEntry> = {
  kind: 'url',
  expected: `a host with no scheme, port or path, a range of addresses, or ${GLOB}`,
  read: readHostEntry,
  advise: adviseOnHost,
};

const NOT_ALLOWED = { code: 'allow', message: 'must have an allowed host' };
const DENIED = { code: 'deny', message: 'must not have a denied host' };

function isProtocol(entry: unknown): boolean {
  return typeof entry === 'string' && PROTOCOL.test(entry);
}

function protocolConstraints({ options }: UrlNode): Constraint[] {
  const { protocols = WEB_PROTOCOLS } = options;
  if (protocols === 'any') return [];
  const isUrl = urlFormat(options).test;
  const prefixes = protocols.map((protocol) => `${protocol}:`);
  const isOther = (text: string): boolean => {
    // Most schemes are in lower case, and comparing those needs no new string.
    for (const prefix of prefixes) if (text.startsWith(prefix)) return false;
    return !protocols.includes(protocolOf(text)) && isUrl(text);
  };
  const message = `must use the protocol ${alternatives(protocols)}`;
  const expected = expectation('protocols', protocols, message);
  return [{ ...expected, violated: (step) => js`${isOther}(${step.value})` }];
}

function emitHostCheck(step: Step<UrlNode>): void {
  const { options, value } = step;
  if (options.allow === undefined && options.deny === undefined) return;
  step.when(js`${urlFormat(options).test}(${value})`, () => {
    const filter = preparedLists(step, HOSTS, hostFilter);
    const allow = listsOnlyHostNames(options.allow)
      ? notAllowedIssue(step, 'must have a host that matches one of', NOT_ALLOWED.message)
      : NOT_ALLOWED;
    reportRefusal(step, step.variable(js`${filter}(${value})`), { allow, deny: DENIED });
  });
}

const URL_KIND = formatKind<UrlNode>(urlFormat, {
  module: 'format',
  name: 'url',
  options: {
    protocols: PROTOCOLS,
    resolve: optionSpec('an absolute URL that a path can follow', isBaseUrl),
    lenient: FLAG,
    ...listOptions(HOSTS),
  },
  refusesText: (text, { options }) =>
    options.resolve === undefined && !urlFormat(options).test(text),
  changesValue: ({ options }) => options.resolve !== undefined,
  sanitize(step): void {
    const { resolve, lenient = false } = step.options;
    if (resolve !== undefined) step.set(js`${resolveUrl}(${step.value}, ${resolve}, ${lenient})`);
  },
  constraints: protocolConstraints,
  checkAllowDeny: emitHostCheck,
  remarks: ({ options }) =>
    sentencesIf(
      [options.resolve, `It is resolved against ${options.resolve}.`],
      [options.lenient, 'Characters such as "[", "|" and "ü" need not be percent-encoded.'],
    ),
  listRemarks: listRemarks('have a host that matches one of'),
});

/**
 * A URL, by default an `http` or `https` one. It never makes a request.
 *
 * @example
 * const webhook = url({ protocols: ['https'], allow: ['*.example.org'] });
 */
export const url: Constructor<string, string, UrlOptions> = (...options: readonly unknown[]) =>
  createValidator(URL_KIND, undefined, options);

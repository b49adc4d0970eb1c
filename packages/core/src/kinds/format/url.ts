import { js } from '../../compiler/code.js';
import type { Constraint, Kind } from '../../compiler/kind.js';
import type { Step } from '../../compiler/step.js';
import { FLAG, type OptionSpec, optionSpec } from '../../schema/option-specs.js';
import { alternatives, expectation, listRemarks, sentencesIf } from '../../schema/wording.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isArray } from '../../values/objects.js';
import { formatConstraint, formatKind } from '../shared/format-kind.js';
import { GLOB, isGlob } from '../shared/globs.js';
import {
  type ListGrammar,
  type ListName,
  type Lists,
  type ListWording,
  listIssues,
  listSpecs,
  preparedLists,
  refusingList,
  refusingUnmatchable,
  reportRefusal,
} from '../shared/pattern-lists.js';
import { TEXT_KIND, type TextNode } from '../shared/text-kind.js';
import type { StringOptions } from '../shared/text-options.js';
import { type HostGlob, hostGlob } from './host-globs.js';
import { hostOf, isBaseUrl, protocolOf, resolveUrl } from './url-checks.js';
import { type UrlSettings, urlFormat } from './url-format.js';

/** The options of `url`. `allow` and `deny` hold globs for the host. */
export interface UrlOptions extends StringOptions, UrlSettings {}

type UrlNode = TextNode<undefined, UrlSettings>;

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

const HOSTS: ListGrammar<HostGlob> = {
  kind: 'url',
  expected: `a host with no scheme, port or path, or ${GLOB}`,
  read: (entry) => (isGlob(entry) ? hostGlob(entry) : undefined),
};

const LIST_WORDING: ListWording = {
  listed: 'must have a host that matches one of',
  unlisted: 'must have an allowed host',
  denied: 'must not have a denied host',
};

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
  return [
    {
      ...expectation('protocols', protocols, message),
      violated: (step) => js`${isOther}(${step.value})`,
    },
  ];
}

function checkHost(uri: string, lists: Lists<HostGlob>): ListName | undefined {
  const host = hostOf(uri);
  if (host === undefined) return refusingUnmatchable(lists);
  return refusingList(lists, (matches) => matches(host));
}

function emitHostCheck(step: Step<UrlNode>): void {
  const { options, value } = step;
  if (options.allow === undefined && options.deny === undefined) return;
  step.when(js`${urlFormat(options).test}(${value})`, () => {
    const lists = preparedLists(step, HOSTS, (compiled) => compiled);
    const issues = listIssues(step, LIST_WORDING);
    reportRefusal(step, step.variable(js`${checkHost}(${value}, ${lists})`), issues);
  });
}

const URL_KIND: Kind<UrlNode> = {
  ...formatKind({ module: 'format', name: 'url', formatOf: urlFormat }),
  options: {
    protocols: PROTOCOLS,
    resolve: optionSpec('an absolute URL that a path can follow', isBaseUrl),
    lenient: FLAG,
    ...listSpecs(HOSTS),
    ...TEXT_KIND.options,
  },
  refusesText: (text, { options }) =>
    options.resolve === undefined && !urlFormat(options).test(text),
  changesValue: (node) => node.options.resolve !== undefined || TEXT_KIND.changesValue(node),
  sanitize(step): void {
    const { resolve, lenient = false } = step.options;
    TEXT_KIND.sanitize(step);
    if (resolve !== undefined) step.set(js`${resolveUrl}(${step.value}, ${resolve}, ${lenient})`);
  },
  constraints: (node) => [
    formatConstraint(urlFormat(node.options)),
    ...protocolConstraints(node),
    ...TEXT_KIND.constraints(node),
  ],
  checkAllowDeny: emitHostCheck,
  remarks: (node) => [
    ...TEXT_KIND.remarks(node),
    ...sentencesIf(
      [node.options.resolve, `It is resolved against ${node.options.resolve}.`],
      [node.options.lenient, 'Characters such as "[", "|" and "ü" need not be percent-encoded.'],
    ),
  ],
  listRemarks: listRemarks('have a host that matches one of'),
};

/**
 * A URL, by default an `http` or `https` one. It never makes a request.
 *
 * @example
 * const webhook = url({ protocols: ['https'], allow: ['*.example.org'] });
 */
export const url: Constructor<string, string, UrlOptions> = (...options: readonly unknown[]) =>
  createValidator(URL_KIND, undefined, options);

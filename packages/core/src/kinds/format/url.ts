import { js } from '../../compiler/code.js';
import type { Constraint, Kind } from '../../compiler/kind.js';
import type { Step } from '../../compiler/step.js';
import { isUri } from '../../formats/uri.js';
import { type OptionSpec, optionSpec } from '../../schema/option-specs.js';
import { alternatives, expectation, listRemarks, sentencesIf } from '../../schema/wording.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isArray } from '../../values/objects.js';
import { GLOB, isGlob } from '../shared/globs.js';
import {
  type ListGrammar,
  type ListName,
  type Lists,
  type ListWording,
  listProblems,
  listSpecs,
  preparedLists,
  refusingList,
  refusingUnmatchable,
  reportRefusal,
} from '../shared/pattern-lists.js';
import { TEXT_KIND, type TextNode, formatConstraint } from '../shared/text-kind.js';
import type { StringOptions } from '../shared/text-options.js';
import { type HostGlob, hostGlob } from './host-globs.js';
import { hostOf, isBaseUrl, isUrl, protocolOf, resolveUrl } from './url-checks.js';

interface UrlSettings {
  /** The accepted schemes, `['http', 'https']` by default. `'any'` takes every RFC 3986 URI. */
  readonly protocols?: readonly string[] | 'any';
  /** A base URL, against which a relative reference is made absolute. */
  readonly resolve?: string;
}

/** The options of `url`. `allow` and `deny` hold globs for the host. */
export interface UrlOptions extends StringOptions, UrlSettings {}

type UrlNode = TextNode<undefined, UrlSettings>;

const WEB_PROTOCOLS: readonly string[] = ['http', 'https'];
/** `URL` spells a protocol with its colon, so users may too. */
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

function expected({ options }: UrlNode): string {
  if (options.resolve !== undefined) return 'a URL or a relative reference';
  return options.protocols === 'any' ? 'a URI' : 'an absolute URL';
}

function formatOf({ options }: UrlNode): (text: string) => boolean {
  return options.protocols === 'any' ? isUri : isUrl;
}

function protocolConstraints({ options: { protocols = WEB_PROTOCOLS } }: UrlNode): Constraint[] {
  if (protocols === 'any') return [];
  const isOther = (text: string): boolean => !protocols.includes(protocolOf(text)) && isUrl(text);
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

function screenHost(step: Step<UrlNode>): void {
  const { node, options, value } = step;
  if (options.allow === undefined && options.deny === undefined) return;
  step.when(js`${formatOf(node)}(${value})`, () => {
    const lists = preparedLists(step, HOSTS, (compiled) => compiled);
    const problems = listProblems(step, LIST_WORDING);
    reportRefusal(step, step.variable(js`${checkHost}(${value}, ${lists})`), problems);
  });
}

const URL_KIND: Kind<UrlNode> = {
  ...TEXT_KIND,
  module: 'format',
  name: 'url',
  options: {
    protocols: PROTOCOLS,
    resolve: optionSpec('an absolute URL that a path can follow', isBaseUrl),
    ...listSpecs(HOSTS),
    ...TEXT_KIND.options,
  },
  expected,
  changesValue: (node) => node.options.resolve !== undefined || TEXT_KIND.changesValue(node),
  sanitize(step): void {
    const { resolve } = step.options;
    TEXT_KIND.sanitize(step);
    if (resolve !== undefined) step.set(js`${resolveUrl}(${step.value}, ${resolve})`);
  },
  constraints: (node) => [
    formatConstraint('uri', expected(node), formatOf(node)),
    ...protocolConstraints(node),
    ...TEXT_KIND.constraints(node),
  ],
  checkAllowDeny: screenHost,
  remarks: (node) => [
    ...TEXT_KIND.remarks(node),
    ...sentencesIf([node.options.resolve, `It is resolved against ${node.options.resolve}.`]),
  ],
  listRemarks: listRemarks('have a host that matches one of'),
};

/** A URL, by default an `http` or `https` one. It never makes a request. */
export const url: Constructor<string, string, UrlOptions> = (...options) =>
  createValidator(URL_KIND, undefined, options);

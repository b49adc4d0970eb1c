import { reflection } from '@stipule/core';
import { listsOnlyHostNames } from '@stipule/core/internal';
import { allOf, anyOf, both, must } from '../../json-schema/combine.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { anyCasePattern } from '../../patterns/translate.js';
import { ofTextForm, toCheck } from '../constraints.js';
import { isAsSent } from '../reading.js';
import { fromKeywords, urlSamples } from '../samples.js';
import type { Check, KindSchema, Node, Options } from '../types.js';

const BOUNDS = ['min', 'max', 'exclusiveMin', 'exclusiveMax'];
const TEXT: JsonSchema = { type: 'string' };

/** Whether nothing but removing characters happens before a text is checked. */
function onlyShortens(options: Options): boolean {
  const { makeString, replace, lowerCase, upperCase, resolve, transforms = [] } = options;
  const shortens = transforms.every(({ name }) => name === 'trim' || name === 'strip');
  return shortens && !makeString && !replace && !lowerCase && !upperCase && !resolve;
}

function formatCheck({ validator }: Node, phrase: string): Check {
  const forms = reflection.getTextForms(validator);
  const schema = anyOf(forms.map(ofTextForm));
  const isApproximate = forms.some(({ approximate }) => approximate);
  return { phrase, schema: isApproximate ? both(schema, must(phrase)) : schema };
}

/** A kind that is a string. `convertOwn` takes over the constraints that only that kind has. */
export function text(
  node: Node,
  convertOwn?: (constraint: reflection.ConstraintInfo) => Check[] | undefined,
): KindSchema {
  const { validator, options, reading } = node;
  const constraints = reflection.getConstraints(validator);
  const isStripped = options.stripDisallowed && reading.io === 'input' && !options.transforms;
  const checks = constraints.flatMap((constraint) => {
    if (constraint.code === 'format') return [formatCheck(node, constraint.phrase)];
    if (isStripped && constraint.pattern) return [];
    return convertOwn?.(constraint) ?? [toCheck(constraint, 'string')];
  });
  const isPlain = constraints.length === 0 && (options.tests ?? options.deny) === undefined;
  // No keyword holds the bounds of a date or a time, so an example could lie outside them.
  const isBounded = constraints.some(({ code }) => BOUNDS.includes(code));
  const samples = isPlain || isBounded ? undefined : fromKeywords;
  if (options.makeString && isAsSent(node)) {
    return { schema: { type: ['string', 'number', 'boolean'] }, checks, samples };
  }
  // Trimming only shortens a string, so `minLength` also holds for the untrimmed one.
  const { minLength } = options;
  const mayBeDropped =
    reading.asGiven || (options.stripEmpty && reflection.changesValue(validator));
  const staysLong = typeof minLength === 'number' && !mayBeDropped && onlyShortens(options);
  return { schema: staysLong ? { ...TEXT, minLength } : TEXT, checks, samples };
}

const WEB_PROTOCOLS = ['http', 'https', 'ws', 'wss', 'ftp'];

function protocolChecks(protocols: readonly string[]): Check[] {
  const pattern = `^(?:${protocols.map(anyCasePattern).join('|')}):`;
  const scheme = {
    phrase: `have the scheme ${reflection.describeSettings(protocols, ' or ')}`,
    schema: { pattern },
  };
  const needsHost = protocols.some((protocol) => WEB_PROTOCOLS.includes(protocol));
  return needsHost
    ? [scheme, { phrase: 'have a host and port that a browser can read' }]
    : [scheme];
}

/** The lists of these kinds hold globs or ranges, which JSON Schema cannot express. */
function hasLists({ allow, deny }: Options): boolean {
  return allow !== undefined || deny !== undefined;
}

/** A client needs to know the allowed hosts. Addresses and denied hosts describe the server's network. */
function hostChecks({ allow, deny, sensitive }: Options): Check[] {
  const isListed = allow !== undefined && !sensitive && listsOnlyHostNames(allow);
  return [
    ...(isListed
      ? [{ phrase: `have a host that matches ${reflection.describeSettings(allow, ' or ')}` }]
      : []),
    ...(deny !== undefined || (allow !== undefined && !isListed)
      ? [{ phrase: 'have a host that the server permits' }]
      : []),
  ];
}

/** The kind `url`. */
export function url(node: Node): KindSchema {
  const own = text(node, ({ code, setting }) =>
    code === 'protocols' && Array.isArray(setting)
      ? protocolChecks(setting.map(String))
      : undefined,
  );
  const checks = [...(own.checks ?? []), ...hostChecks(node.options)];
  return { ...own, checks, samples: () => urlSamples(node.options) };
}

/** The kind `file`. Folders and globs describe the server's disk, so only their effect is told. */
export function file(node: Node): KindSchema {
  const { options, reading } = node;
  if (options.resolve && reading.io === 'output') return { schema: { type: 'string' } };
  const own = text(node);
  const checks = [...(own.checks ?? [])];
  if ((options.confine ?? options.baseDir !== undefined) || hasLists(options)) {
    checks.push({ phrase: 'be a path that the server permits' });
  }
  const access = ['writable', 'readable', 'exists'].find((option) => options[option]);
  if (access && reading.io === 'input') {
    checks.push({ phrase: `name a file that ${access === 'exists' ? access : `is ${access}`}` });
  }
  return { ...own, checks };
}

function numbers(count: number, maximum: number): JsonSchema {
  return {
    type: 'array',
    items: { type: 'integer', minimum: 0, maximum },
    minItems: count,
    maxItems: count,
  };
}

/** The forms of each version: text, the array that is written, and any other that is read. */
const FORMS: Readonly<Record<number, readonly JsonSchema[]>> = {
  4: [{ type: 'string', format: 'ipv4' }, numbers(4, 0xff)],
  6: [{ type: 'string', format: 'ipv6' }, numbers(8, 0xffff), numbers(16, 0xff)],
};

/** The kind `ip`. */
export function ip(node: Node): KindSchema {
  const { options, reading } = node;
  const { version, mapping, lookup, format } = options;
  const isSent = isAsSent(node);
  const isFixed = typeof version === 'number' && !reading.asGiven && !(isSent && mapping);
  const forms = (isFixed ? [version] : [4, 6]).flatMap((each) => {
    const all = FORMS[each] ?? [];
    if (isSent) return reading.coerce === 'decoded' ? all.slice(0, 1) : all;
    return format === 'array' ? all.slice(1, 2) : all.slice(0, 1);
  });
  const takesAnyText = reading.asGiven || (isSent && (lookup || options.transforms));
  const names: JsonSchema[] = takesAnyText ? [{ type: 'string' }] : [];
  const rules = [
    ...(names.length > 0
      ? [`be an IP address${lookup ? ', or a host name that resolves to one' : ''}`]
      : []),
    ...(typeof version === 'number' && !isFixed ? [`have an IPv${version} form`] : []),
    // Ranges describe the server's network, and an allowed one may be a hole in a denied one.
    ...(hasLists(options) ? ['be an address that the server permits'] : []),
  ];
  const samples = (): string[] => [version === 6 ? '2001:db8::1' : '192.0.2.1'];
  return { schema: both(anyOf([...forms, ...names]), allOf(rules.map(must))), samples };
}

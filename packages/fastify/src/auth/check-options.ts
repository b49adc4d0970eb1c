import { invalidOption } from '../errors/mistakes.js';
import { isPlainObject } from '../plain-object.js';

const SHARED_OPTIONS = ['verify', 'scopesOf', 'description'];
/** What OpenAPI allows as the key of a component. */
const COMPONENT_NAME = /^[\w.-]+$/;
/** What HTTP allows as the name of a header, a cookie or an authentication scheme. */
const HTTP_TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

const URLS_BY_FLOW = new Map([
  ['implicit', ['authorizationUrl']],
  ['password', ['tokenUrl']],
  ['clientCredentials', ['tokenUrl']],
  ['authorizationCode', ['authorizationUrl', 'tokenUrl']],
  ['deviceAuthorization', ['deviceAuthorizationUrl', 'tokenUrl']],
]);

/** Checks what all schemes share. `ownOptions` are the other keys that this one takes. */
export function checkScheme(name: unknown, options: unknown, ownOptions: readonly string[]): void {
  if (typeof name !== 'string' || !COMPONENT_NAME.test(name)) {
    throw invalidOption('The first argument is a name of letters, digits, ".", "-" and "_".');
  }
  if (!isPlainObject(options) || typeof options.verify !== 'function') {
    throw invalidOption('The second argument is an object with a verify function.');
  }
  const known = [...ownOptions, ...SHARED_OPTIONS];
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw invalidOption(`It has no option "${unknown}". It takes ${known.join(', ')}.`);
  }
  if (options.scopesOf !== undefined && typeof options.scopesOf !== 'function') {
    throw invalidOption('scopesOf must be a function.');
  }
  if (options.description !== undefined && typeof options.description !== 'string') {
    throw invalidOption('description must be a string.');
  }
}

/** Throws unless the option is a string that is not empty. */
export function checkText(option: string, value: unknown): void {
  if (typeof value === 'string' && value !== '') return;
  throw invalidOption(`${option} must be a string that is not empty.`);
}

/** Throws unless the option can stand as one word in a header. */
export function checkHttpToken(option: string, value: unknown): void {
  if (typeof value === 'string' && HTTP_TOKEN.test(value)) return;
  throw invalidOption(`${option} must be one word, without spaces or separators such as ":".`);
}

/** Throws unless the flows make a valid document. */
export function checkFlows(flows: unknown): void {
  const entries = isPlainObject(flows) ? Object.entries(flows) : [];
  const named = entries.filter(([name, flow]) => flow !== undefined && !name.startsWith('x-'));
  const choices = [...URLS_BY_FLOW.keys()].join(', ');
  if (named.length === 0) throw invalidOption(`flows must have at least one of ${choices}.`);
  for (const [name, flow] of named) {
    const urls = URLS_BY_FLOW.get(name);
    if (urls === undefined) throw invalidOption(`"${name}" is no flow. Use ${choices}.`);
    if (!isPlainObject(flow) || !isPlainObject(flow.scopes)) {
      throw invalidOption(`flows.${name} needs scopes: an object of descriptions, or {}.`);
    }
    for (const url of urls) checkText(`flows.${name}.${url}`, flow[url]);
  }
}

// Fastify logs the URL of each request. This module takes out of it the API keys in the query, and
// the path and query parameters that are `sensitive`.
import { unescape } from 'node:querystring';
import { reflection, type Validator } from '@stipule/core';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Declared } from '../contract/contract.js';
import { parseRoutePath } from '../route-path.js';
import type { RouteSetup } from '../settings.js';

type Serializers = { req?: (request: FastifyRequest) => unknown };
type NameTest = (name: string) => boolean;

/** Tells which names of a route's path and query have secret values. */
interface Secrets {
  readonly params: NameTest | undefined;
  readonly query: NameTest | undefined;
  /** The segments of the route's path, with a mark in the place of each parameter. */
  readonly pattern: readonly string[];
}

const MARKS = { parameter: '\0', secret: '\0secret', secretWildcard: '\0secret*' };
const REDACTED = '[redacted]';
/** The public key under which a Pino logger holds its serializers. A request's logger inherits them. */
const SERIALIZERS = Symbol.for('pino.serializers');

const holdsSecret = reflection.createSearch(isSecret);

/**
 * Makes the app's `req` serializers run on a view of the request without the secrets, and returns
 * the function that makes such a view. An app without any secret pays nothing.
 */
export function redactLogs(
  app: FastifyInstance,
  routes: readonly RouteSetup[],
): ((request: FastifyRequest) => FastifyRequest) | undefined {
  // These are secret on every route, since a client also sends its key to a wrong address.
  const apiKeys = new Set<string>();
  const bySchema = new Map<unknown, Secrets>();
  for (const { url, options, contract } of routes) {
    for (const { queryKey } of contract.security?.definitions ?? []) {
      if (queryKey) apiKeys.add(queryKey);
    }
    const params = secretNamesOf(contract.parts.params);
    const query = secretNamesOf(contract.parts.querystring);
    if (params || query) {
      bySchema.set(options.schema, { params, query, pattern: patternOf(url, params) });
    }
  }
  if (apiKeys.size === 0 && bySchema.size === 0) return undefined;

  function viewOf(request: FastifyRequest): FastifyRequest {
    // An app can log anything under `req`.
    if (typeof request?.url !== 'string') return request;
    const own = bySchema.get(request.routeOptions?.schema);
    const [, path = '', search = ''] = /^([^?#]*)([^]*)/.exec(request.url) ?? [];
    // A request that found no route, as with a wrong method, may have been meant for any.
    const meant = request.is404 ? [...bySchema.values()] : own ? [own] : [];
    const inPath = meant.filter(
      (one) => one.params && (one === own || beginsLike(path, one.pattern)),
    );
    const inQuery: NameTest = (name) =>
      apiKeys.has(name) || meant.some(({ query }) => query?.(name));
    // A router may be set to start the query at a semicolon.
    const url =
      inPath.reduce(redactPath, path).replace(/;[^]*/, (rest) => redactPairs(rest, inQuery)) +
      redactPairs(search, inQuery);
    if (url === request.url) return request;
    return overlay(request, {
      url,
      originalUrl: url,
      raw: overlay(request.raw, { url }),
      params: redactValues(request.params, own ? own.params : () => inPath.length > 0),
      query: redactValues(request.query, inQuery),
    });
  }

  // Casts: see `SERIALIZERS`. Fastify's type of a route's options lacks this documented one.
  const ofRoutes = routes.map(
    ({ options }) => (options as { logSerializers?: Serializers }).logSerializers,
  );
  for (const serializers of [Reflect.get(app.log, SERIALIZERS) as Serializers, ...ofRoutes]) {
    const serialize = serializers?.req;
    if (serialize) serializers.req = (request) => serialize(viewOf(request));
  }
  return viewOf;
}

function isSecret(node: Validator): boolean {
  const options = reflection.getOptions<{ sensitive?: boolean; writeOnly?: boolean }>(node);
  return options.sensitive === true || options.writeOnly === true;
}

function secretNamesOf(part: Declared | undefined): NameTest | undefined {
  if (part?.kind !== 'stipule' || !holdsSecret(part.schema)) return undefined;
  const { schema } = part;
  const isAllSecret = reflection.getLayers(schema).some(isSecret);
  if (isAllSecret || reflection.getUnnamedFields(schema).some(holdsSecret)) return () => true;
  // The fields of an exploded object are parameters too.
  const names = reflection
    .getFields(schema)
    .filter(([, field]) => holdsSecret(field))
    .flatMap(([name, field]) => [name, ...reflection.getFields(field).map(([inner]) => inner)]);
  return (name) => names.some((secret) => name === secret || name.startsWith(`${secret}[`));
}

function patternOf(url: string, isSecretName: NameTest | undefined): string[] {
  const [pieces = []] = parseRoutePath(url);
  const markOf = (key: string): string =>
    !isSecretName?.(key) ? MARKS.parameter : key === '*' ? MARKS.secretWildcard : MARKS.secret;
  return pieces
    .map((one) => (typeof one === 'string' ? one.toLowerCase() : markOf(one.key)))
    .join('')
    .split(/\/+/);
}

/** Whether a path fits a pattern up to its first secret. */
function beginsLike(path: string, pattern: readonly string[]): boolean {
  const segments = path.split(/\/+/).map((segment) => unescape(segment).toLowerCase());
  const firstSecret = pattern.findIndex((part) => part.includes(MARKS.secret));
  return pattern
    .slice(0, firstSecret)
    .every((part, at) => part.includes(MARKS.parameter) || part === segments[at]);
}

/** Replaces each segment in which the route's pattern has a secret parameter. */
function redactPath(path: string, { pattern }: Secrets): string {
  const segments = path.split('/');
  for (const [index, part] of pattern.entries()) {
    if (!part.includes(MARKS.secret) || index >= segments.length) continue;
    // Repeated slashes may have moved the parameter.
    const takesRest = part.endsWith(MARKS.secretWildcard) || path.includes('//');
    segments.splice(index, takesRest ? Infinity : 1, REDACTED);
  }
  return segments.join('/');
}

/** The text starts with the character that separates it from the path. */
function redactPairs(text: string, isSecretName: NameTest): string {
  return text.replace(/(?<!^)[^&]+/g, (pair) => {
    const [name = ''] = new URLSearchParams(pair).keys();
    return isSecretName(name) ? pair.replace(/=[^]*/, `=${REDACTED}`) : pair;
  });
}

function redactValues(values: unknown, isSecretName: NameTest | undefined): unknown {
  const entries = Object.entries(values ?? {});
  return Object.fromEntries(
    entries.map(([name, value]) => [name, isSecretName?.(name) ? REDACTED : value]),
  );
}

function overlay<Base extends object>(base: Base, members: object): Base {
  // Cast: the result inherits all that the base has.
  return Object.create(base ?? null, Object.getOwnPropertyDescriptors(members)) as Base;
}

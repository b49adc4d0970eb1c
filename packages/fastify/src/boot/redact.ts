// Fastify logs the URL of each request. This module takes out of it the API keys in the query, and
// the path and query parameters that are `sensitive`.
import { reflection, type Validator } from '@stipule/core';
import type { FastifyInstance, FastifyRequest, FastifySchema, RouteOptions } from 'fastify';
import type { Declared } from '../contract/contents.js';
import type { RouteContract } from '../contract/contract.js';
import type { Internals } from '../fastify-internals.js';
import { parseRoutePath } from '../route-path.js';

type Serializers = { req?: (request: never) => unknown };
type NameTest = (name: string) => boolean;

/** Tells which names of a route's path and query have secret values. */
interface Secrets {
  readonly params: NameTest | undefined;
  readonly query: NameTest | undefined;
}

const REDACTED = '[redacted]';
/** The public key under which a Pino logger holds its serializers. */
const SERIALIZERS = Symbol.for('pino.serializers');

const holdsSecret = reflection.createSearch(isSecret);

/** Keeps the secrets of one app's URLs out of its log. An app without any pays nothing. */
export class LogRedactor {
  /** These are secret on every route, since a client also sends its key to a wrong address. */
  readonly #apiKeys = new Set<string>();
  readonly #routes = new WeakMap<FastifySchema, Secrets>();
  #isInstalled = false;

  constructor(
    private readonly app: FastifyInstance,
    private readonly internals: Internals,
  ) {}

  /** Call it for every route, while the app still takes hooks. */
  addRoute(route: RouteOptions, { security }: RouteContract): void {
    // Without a logger, Fastify's `log` is a stub that has no level.
    if (this.app.log.level === undefined) return;
    // Cast: Fastify's type of a route's options lacks this documented one.
    this.#wrap((route as { logSerializers?: Serializers }).logSerializers);
    for (const { queryKey } of security?.definitions ?? []) {
      if (queryKey === undefined) continue;
      if (this.#apiKeys.size === 0) this.#redactNotFound();
      this.#apiKeys.add(queryKey);
      this.#install();
    }
  }

  /** Call it at `ready()`, when every `lazy` can be resolved. */
  addSchemas({ schema }: RouteOptions, { parts }: RouteContract): void {
    if (this.app.log.level === undefined || schema === undefined) return;
    const secrets = {
      params: secretNamesOf(parts.params),
      query: secretNamesOf(parts.querystring),
    };
    if (secrets.params === undefined && secrets.query === undefined) return;
    this.#routes.set(schema, secrets);
    this.#install();
  }

  /** Fastify's own not-found handler puts the raw URL in a message, which no serializer sees. */
  beforeNotFound(request: FastifyRequest): void {
    if (!this.#isInstalled || !this.internals.lacksNotFoundHandler(request.server)) return;
    request.raw.url = this.#viewOf(request).url;
  }

  #install(): void {
    // Cast: see `SERIALIZERS`. The logger of each request inherits them.
    if (!this.#isInstalled) this.#wrap(Reflect.get(this.app.log, SERIALIZERS) as Serializers);
    this.#isInstalled = true;
  }

  /** The app's own serializer still runs, on a view of the request without the secrets. */
  #wrap(serializers: Serializers | undefined): void {
    const serialize = serializers?.req;
    if (serializers === undefined || serialize === undefined) return;
    // Cast: the view has the type of what was logged.
    serializers.req = (request: FastifyRequest) => serialize(this.#viewOf(request) as never);
  }

  #redactNotFound(): void {
    this.app.addHook('onRequest', (request, _reply, done) => {
      if (request.is404) this.beforeNotFound(request);
      done();
    });
  }

  #viewOf(request: FastifyRequest): FastifyRequest {
    // An app can log anything under `req`.
    if (!this.#isInstalled || typeof request?.url !== 'string') return request;
    const { schema, url: pattern = '' } = request.routeOptions ?? {};
    const { params, query } = (schema && this.#routes.get(schema)) ?? {};
    const isSecretInQuery: NameTest = (name) => this.#apiKeys.has(name) || query?.(name) === true;
    const url = redactUrl(request.url, pattern, params, isSecretInQuery);
    if (url === request.url) return request;
    return overlay(request, {
      url,
      originalUrl: url,
      raw: overlay(request.raw, { url }),
      params: redactValues(request.params, params),
      query: redactValues(request.query, isSecretInQuery),
    });
  }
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

function redactUrl(
  url: string,
  pattern: string,
  inPath: NameTest | undefined,
  inQuery: NameTest,
): string {
  const pathEnd = url.search(/[?#]|$/);
  const path = inPath ? redactPath(url.slice(0, pathEnd), pattern, inPath) : url.slice(0, pathEnd);
  const redactPair = (pair: string): string => {
    const [name = ''] = new URLSearchParams(pair).keys();
    return inQuery(name) ? pair.replace(/=[^]*/, `=${REDACTED}`) : pair;
  };
  const redactPairs = (text: string): string => text.replace(/(?<!^)[^&]+/g, redactPair);
  // A router may be set to start the query at a semicolon.
  return path.replace(/;[^]*/, redactPairs) + redactPairs(url.slice(pathEnd));
}

/** Replaces each segment in which the route's pattern has a secret parameter. */
function redactPath(path: string, pattern: string, isSecretName: NameTest): string {
  const segments = path.split('/');
  const [pieces = []] = parseRoutePath(pattern);
  let index = 0;
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      index += piece.split('/').length - 1;
    } else if (isSecretName(piece.key) && index < segments.length) {
      // A wildcard takes all the rest, and repeated slashes may have moved the parameter.
      const takesRest = piece.key === '*' || path.includes('//');
      segments.splice(index, takesRest ? Infinity : 1, REDACTED);
    }
  }
  return segments.join('/');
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

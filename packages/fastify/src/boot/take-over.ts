import { precompile, reflection, serializer } from '@stipule/core';
import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify';
import { notePreflight, skipHooksForPreflights } from '../auth/preflight.js';
import { textModeOf } from '../body/route-body.js';
import {
  isEnforced,
  isGuarded,
  isOwn,
  readContract,
  readResponse,
  requestSchemasOf,
  usesStipule,
  type Content,
  type RouteContract,
} from '../contract/contract.js';
import { rememberDeclaration, routeNameOf } from '../contract/declared.js';
import { adoptRoute, type OwnCompilers } from '../contract/libraries.js';
import { checkNothingMisplaced } from '../contract/misplaced.js';
import type { HookFactory, Installation } from '../contract/route-setup.js';
import { invalidAuth, invalidRoute, withErrorContext } from '../errors/mistakes.js';
import { isGeneratedHead, type AddedHooks } from '../fastify-internals.js';
import { TEXT_MODES } from '../fields/step.js';
import { NodeChecker } from '../schemas/check-nodes.js';
import { PARTS } from '../schemas/problem.js';
import { checkResponse, checkRoute, type DeclaredRoute } from './check-route.js';
import { showAsJsonSchema } from './json-schema-view.js';
import type { LogRedactor } from './redact.js';
import {
  checkNotAboveDefaults,
  defaultsOf,
  ownDefaultsOf,
  withDefaults,
  type Defaults,
} from './route-defaults.js';

/** A route as the `onRoute` hook saw it. */
interface WaitingRoute extends Omit<DeclaredRoute, 'contract'> {
  /** The defaults that applied when the route was declared. */
  readonly defaults: Defaults | undefined;
  /** The part of them that its own context had set. */
  readonly ownDefaults: Defaults | undefined;
}

/** A route whose schema has been read. */
interface SettledRoute extends WaitingRoute, DeclaredRoute {
  readonly hasOwnAuth: boolean;
}

/**
 * Takes each later route through three steps. `onRoute` notes it. Once the `onRoute` hooks of other
 * plugins have run, its schema is read and it gets its hooks. At `ready()`, when every `lazy` can be
 * resolved, its schemas are checked.
 */
export function takeOverRoutes(
  app: FastifyInstance,
  { settings, internals }: Installation,
  features: readonly HookFactory[],
  redactor: LogRedactor,
): void {
  const waiting: WaitingRoute[] = [];
  const taken: SettledRoute[] = [];
  const described: SettledRoute[] = [];
  const reader = new RouteReader();

  function settle(route: WaitingRoute): void {
    const { options, url, name, server, defaults, ownDefaults } = route;
    const compilers = {
      requests: !!options.validatorCompiler || !internals.hasStockCompiler(server, 'Validator'),
      responses: !!options.serializerCompiler || !internals.hasStockCompiler(server, 'Serializer'),
    };
    checkNothingMisplaced(options, compilers.requests || compilers.responses);
    const schema = options.schema ?? {};
    const hasOwnAuth = schema.auth !== undefined;
    const contract = reader.read(schema, route, compilers);
    rememberDeclaration(options, contract);
    if (defaults !== undefined) Object.assign(schema, contract.schema);
    const setup = { settings, internals, server, options, contract };
    redactor.addRoute(options, contract);
    const settled = { options, url, name, server, defaults, ownDefaults, contract, hasOwnAuth };
    if (contract.schema.security !== undefined) described.push(settled);
    if (!usesStipule(contract)) return;

    leaveForeignOnly(schema, contract);
    const meetsPreflights = options.method.includes('OPTIONS') && isGuarded(contract);
    if (meetsPreflights) appendHooks(options, { onRequest: notePreflight });
    for (const createHooks of features) appendHooks(options, createHooks(setup));
    if (meetsPreflights) skipHooksForPreflights(options);
    taken.push(settled);
  }

  function settleWaiting(): void {
    for (const route of waiting.splice(0)) withErrorContext(route.name, () => settle(route));
  }

  app.addHook('onRoute', function noteRoute(options) {
    const defaults = defaultsOf(this, internals);
    // Fastify keeps the object that is there when the hooks return, so it must exist by then.
    if (options.schema || defaults !== undefined) options.schema = copySchema(options.schema ?? {});
    const [name, ownDefaults] = [routeNameOf(options), ownDefaultsOf(this)];
    waiting.push({ options, url: options.url, name, server: this, defaults, ownDefaults });
    // One step of the boot serves all routes that are declared before it runs.
    if (waiting.length === 1) afterDeclaration(this, settleWaiting);
  });

  app.addHook('onReady', (done) => {
    const nodes = new NodeChecker();
    for (const route of described.splice(0)) checkSecurityIsOwn(route, taken);
    for (const route of taken.splice(0)) {
      withErrorContext(route.name, () => checkNotAboveDefaults(route));
      withErrorContext(route.name, () => redactor.addSchemas(route.options, route.contract));
      finish(route, nodes, settings.precompile);
    }
    if (settings.errorSchema !== undefined) {
      const response = readResponse('default', settings.errorSchema);
      withErrorContext('@stipule/fastify: errorSchema', () => checkResponse(response, nodes));
    }
    done();
  });
}

/** `security` only describes a check. One that names an `auth` scheme reads as if it made it. */
function checkSecurityIsOwn(
  { name, contract }: SettledRoute,
  routes: readonly SettledRoute[],
): void {
  const named = [contract.schema.security].flat().flatMap((one) => Object.keys(one ?? {}));
  const scheme = named.find((one) =>
    routes.some((route) => route.contract.security?.schemes.has(one)),
  );
  if (scheme === undefined) return;
  throw invalidAuth(
    `${name}: Its security names the scheme "${scheme}", but only auth enforces it. ` +
      'Write { schema: { auth: ... } } in its place.',
  );
}

/** Runs an action as the next step of the boot, unless an earlier step has failed. */
function afterDeclaration(server: FastifyInstance, action: () => void): void {
  function run(earlier: Error | null, done: (error?: unknown) => void): void {
    if (earlier) return done(earlier);
    try {
      action();
    } catch (error) {
      return done(error);
    }
    done();
  }
  // Cast: Fastify's types lack the documented form with a callback.
  server.after(run as () => void);
}

/** Makes new lists, since a route shares the ones that it was given with its automatic HEAD route. */
function appendHooks(route: RouteOptions, hooks: AddedHooks): void {
  const lists: Partial<Record<keyof AddedHooks, unknown>> = route;
  // Cast: `Object.keys` forgets which keys an object has.
  for (const name of Object.keys(hooks) as (keyof AddedHooks)[]) {
    const given = lists[name];
    lists[name] = given === undefined ? [hooks[name]] : [given, hooks[name]].flat();
  }
}

function finish(route: DeclaredRoute, nodes: NodeChecker, precompiles: boolean): void {
  const { options, name, contract } = route;
  if (!isGeneratedHead(options)) {
    withErrorContext(name, () => {
      checkRoute(route, nodes);
      if (precompiles) precompileRoute(contract);
    });
  }
  // Fastify has compiled the other schemas, so `request.routeOptions.schema` can show all again.
  Object.assign(options.schema ?? {}, contract.schema);
  showAsJsonSchema(options, contract);
}

/** A schema object as it was before Stipule changed it, and the default responses that it got. */
interface Original {
  readonly schema: FastifySchema;
  readonly defaultResponses: object;
}

const ENFORCED_KEYS = [...PARTS, 'query', 'response', 'auth', 'errors'];
const NO_RESPONSES = {};

/** A copy that Stipule may change, since the app's object may be frozen or shared. */
function copySchema(schema: FastifySchema): FastifySchema {
  if (Object.getPrototypeOf(schema) === Object.prototype) return { ...schema };
  // A validator in this position is a mistake, which a copy would hide.
  if (reflection.isSchema(schema)) return schema;
  if (reflection.identifyForeign(schema)) return schema;
  const inherited = ENFORCED_KEYS.filter((key) => key in schema);
  const entries = inherited.map((key): [string, unknown] => [key, Reflect.get(schema, key)]);
  return { ...schema, ...Object.fromEntries(entries) };
}

/** Reads the contracts of one app's routes, in the order in which they were declared. */
class RouteReader {
  /** An `onRoute` hook may give several routes one schema object, which the first has changed. */
  readonly #originals = new WeakMap<FastifySchema, Original>();
  #last: { readonly schema: FastifySchema; readonly contract: RouteContract } | undefined;

  /** An automatic HEAD route shares the contract of its GET route, unless a hook has changed it. */
  read(
    schema: FastifySchema,
    { defaults, options, url }: WaitingRoute,
    compilers: OwnCompilers,
  ): RouteContract {
    const original = this.#originalOf(schema, defaults?.schema.response ?? NO_RESPONSES);
    const last = this.#last;
    if (isGeneratedHead(options) && last && haveSameEntries(last.schema, original)) {
      return last.contract;
    }
    const declared = defaults ? withDefaults(original, defaults.schema) : original;
    const contract = readContract(adoptRoute(declared, compilers), defaults?.shared, url);
    if (contract.parts.cookies?.kind === 'foreign') {
      throw invalidRoute(
        'Its cookies are a JSON Schema, which Fastify ignores. Write them with nested({ ... }), ' +
          'or convert them with fromJsonSchema().',
      );
    }
    this.#last = { schema: original, contract };
    return contract;
  }

  #originalOf(schema: FastifySchema, defaultResponses: object): FastifySchema {
    const known = this.#originals.get(schema);
    if (known === undefined) {
      const copy = copySchema(schema);
      this.#originals.set(schema, { schema: copy, defaultResponses });
      return copy;
    }
    // Fastify and the check of responses both know a route by its schema object.
    if (haveSameEntries(known.defaultResponses, defaultResponses)) return known.schema;
    throw invalidRoute(
      'An onRoute hook gave it the schema object of a route with other default responses. ' +
        'Give each route a copy.',
    );
  }
}

function haveSameEntries(one: object, other: object): boolean {
  const keys = Object.keys(one);
  if (keys.length !== Object.keys(other).length) return false;
  return keys.every((key) => key in other && Reflect.get(one, key) === Reflect.get(other, key));
}

type Mutable = Record<string, unknown>;

/**
 * Takes Stipule's schemas out of the object that Fastify compiles. The app's compilers get the rest,
 * as they would without Stipule. If nothing is left, Fastify builds no compiler.
 */
function leaveForeignOnly(schema: FastifySchema, contract: RouteContract): void {
  // Cast: the parts are removed by name.
  const target = schema as Mutable;
  for (const [part, { kind }] of Object.entries(contract.parts)) {
    if (kind === 'foreign') continue;
    delete target[part];
    if (part === 'querystring') delete target.query;
  }
  if (contract.bodies.some(isOwn)) {
    setOrDelete(target, 'body', foreignContentMap(contract.bodies));
  }
  if (contract.responses.some(isEnforced)) {
    // Cast: a contract with responses was read from an object of them.
    const declared = Object.values(contract.schema.response as Mutable);
    const kept = contract.responses.flatMap((response, index) => {
      const value = isEnforced(response) ? foreignContentMap(response.contents) : declared[index];
      return value === undefined ? [] : [[response.status, value]];
    });
    setOrDelete(target, 'response', kept.length === 0 ? undefined : Object.fromEntries(kept));
  }
}

function foreignContentMap(contents: readonly Content[]): object | undefined {
  const entries = contents
    .filter(({ kind }) => kind === 'foreign')
    .map(({ mediaType, schema }) => [mediaType, { schema }] as const);
  return entries.length === 0 ? undefined : { content: Object.fromEntries(entries) };
}

function setOrDelete(target: Mutable, key: string, value: unknown): void {
  if (value === undefined) delete target[key];
  else target[key] = value;
}

/** Generates the code that a route's first request and response would otherwise wait for. */
function precompileRoute(contract: RouteContract): void {
  for (const { part, schema, mediaType = '' } of requestSchemasOf(contract)) {
    precompile(schema, { text: part === 'body' ? textModeOf(mediaType) : TEXT_MODES[part] });
  }
  for (const content of contract.responses.flatMap(({ contents }) => contents)) {
    if (content.kind === 'stipule') serializer(content.schema).precompile();
    if (content.kind !== 'stream') continue;
    for (const schema of content.stream.dataSchemas) serializer(schema).precompile();
  }
  for (const { bodySchema } of contract.errors) serializer(bodySchema).precompile();
}

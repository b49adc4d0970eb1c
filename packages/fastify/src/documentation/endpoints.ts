import type { Placeholder } from '@stipule/openapi';
import type { FastifyInstance, RouteOptions } from 'fastify';
import { contractOf } from '../contract/contract.js';
import { invalidOption } from '../errors.js';
import { isGeneratedHead } from '../fastify-internals.js';
import { parseRoutePath, type PathParameter, type RoutePath } from '../route-path.js';
import loadPicomatch from './load-picomatch.cjs';
import type { RouteSelection } from './options.js';

/** A declared route. Fastify changes its options afterwards, so the URL and methods are copied. */
export interface CollectedRoute {
  readonly url: string;
  readonly methods: readonly string[];
  readonly constraints: Readonly<Record<string, unknown>>;
  readonly options: RouteOptions;
  /** The context that declared it, and whose shared schemas it sees. */
  readonly server: FastifyInstance;
}

/** A list that fills as routes are declared. Fastify's automatic HEAD routes stay out. */
export function collectRoutes(app: FastifyInstance): readonly CollectedRoute[] {
  const routes: CollectedRoute[] = [];
  app.addHook('onRoute', function collect(options): void {
    if (isGeneratedHead(options)) return;
    routes.push({
      url: options.url,
      methods: [options.method].flat(),
      constraints: { ...options.constraints },
      options,
      server: this,
    });
  });
  return routes;
}

/** One method and one path of a route: what OpenAPI calls an operation. */
export interface Endpoint {
  readonly route: CollectedRoute;
  readonly method: string;
  /** Such as `/users/{id}`. */
  readonly path: string;
  readonly placeholders: Record<string, Placeholder>;
  /** The optional parameter that this path leaves out. */
  readonly omitted: string | undefined;
}

/** An endpoint, and those that differ from it only in ways that OpenAPI cannot tell apart. */
export type EndpointGroup = readonly [chosen: Endpoint, ...others: Endpoint[]];

/** The endpoints that a document lists, in the order of their declaration. */
export function selectEndpoints(
  routes: readonly CollectedRoute[],
  { include, exclude = [], constraints = {} }: RouteSelection,
): EndpointGroup[] {
  const isIncluded = include === undefined ? undefined : globMatcher('include', include);
  const isExcluded = globMatcher('exclude', exclude);
  const endpoints = routes
    .filter((route) => !contractOf(route.options).schema.hide && meets(route, constraints))
    .flatMap(endpointsOf)
    .filter((endpoint) => isIncluded?.(endpoint) !== false && !isExcluded(endpoint));

  const groups = new Map<string, [Endpoint, ...Endpoint[]]>();
  for (const endpoint of endpoints) {
    const address = `${endpoint.method} ${endpoint.path.replace(/\{[^}]*\}/g, '{}')}`;
    const group = groups.get(address);
    if (group === undefined) groups.set(address, [endpoint]);
    else group.push(endpoint);
  }
  const preference = byPreference(Object.keys(constraints));
  return [...groups.values()].map((group) => (group.length > 1 ? group.sort(preference) : group));
}

function endpointsOf(route: CollectedRoute): Endpoint[] {
  // An optional parameter gives two templates, the longer first.
  const templates = parseRoutePath(route.url).map(toTemplate);
  const lastName = Object.keys(templates[0]?.placeholders ?? {}).at(-1);
  return templates.flatMap(({ path, placeholders }, index) => {
    const omitted = index === 0 ? undefined : lastName;
    return route.methods.map((method) => ({ route, method, path, placeholders, omitted }));
  });
}

function globMatcher(
  option: string,
  globs: string | readonly string[],
): (endpoint: Endpoint) => boolean {
  const list = [globs].flat();
  if (list.length === 0) return () => false;
  // In a list picomatch takes "!" as one more alternative, which would let everything through.
  if (!list.every((glob) => typeof glob === 'string' && /^[^!]/.test(glob))) {
    throw invalidOption(
      `openapi.${option} takes globs such as "/admin/**". None may be empty or start with "!".`,
    );
  }
  const matches = loadPicomatch()(list, { dot: true, windows: false });
  return ({ route, path }) => matches(route.url) || matches(path);
}

function meets(route: CollectedRoute, chosen: Readonly<Record<string, unknown>>): boolean {
  return Object.entries(chosen).every(([name, value]) => {
    const required = route.constraints[name];
    if (required instanceof RegExp) return String(value).search(required) !== -1;
    return required === undefined || required === value;
  });
}

/** First the route that was asked for, then one that any client reaches, then the newest. */
function byPreference(chosenNames: string[]): (first: Endpoint, second: Endpoint) => number {
  const score = ({ route }: Endpoint): number =>
    Object.keys(route.constraints).reduce(
      (sum, name) => sum + (chosenNames.includes(name) ? 1 : -1),
      0,
    );
  const version = ({ route }: Endpoint): string => versionOf(route) ?? '';
  return (first, second) =>
    score(second) - score(first) ||
    version(second).localeCompare(version(first), 'en', { numeric: true });
}

/** The version that a route requires in `Accept-Version`, if any. */
export function versionOf({ constraints }: CollectedRoute): string | undefined {
  return typeof constraints.version === 'string' ? constraints.version : undefined;
}

const WILDCARD = 'The rest of the path. It may hold slashes.';

function toTemplate(pieces: RoutePath): Pick<Endpoint, 'path' | 'placeholders'> {
  const placeholders = new Map<string, Placeholder>();
  let path = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      // Encoded, so that a literal brace is not read as a placeholder.
      path += encodeURI(piece).replace(/[?#]/g, encodeURIComponent);
    } else {
      const name = chooseName(piece, placeholders);
      placeholders.set(name, piece.key === '*' ? { ...piece, description: WILDCARD } : piece);
      path += `{${name}}`;
    }
  }
  return { path, placeholders: Object.fromEntries(placeholders) };
}

/** The router allows names that a template cannot hold: empty, repeated, or with braces. */
function chooseName({ key }: PathParameter, taken: ReadonlyMap<string, unknown>): string {
  const base = key === '*' ? 'wildcard' : key.replace(/[{}?#]/g, '') || 'parameter';
  let name = base;
  for (let count = 2; taken.has(name); count++) name = `${base}${count}`;
  return name;
}

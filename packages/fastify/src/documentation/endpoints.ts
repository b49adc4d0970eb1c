import picomatch from 'picomatch';
import { invalidOption } from '../errors/mistakes.js';
import { contractOf } from '../contract/declared.js';
import type { CollectedRoute } from './collect-routes.js';
import type { RouteSelection } from './options.js';
import { type PathTemplate, toPathTemplates } from './path-template.js';

/** One method and one path of a route: what OpenAPI calls an operation. */
export interface Endpoint extends PathTemplate {
  readonly route: CollectedRoute;
  readonly method: string;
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
  const templates = toPathTemplates(route.url);
  const lastName = Object.keys(templates[0]?.placeholders ?? {}).at(-1);
  return templates.flatMap(({ path, placeholders }, index) =>
    route.methods.map((method) => ({
      path,
      placeholders,
      route,
      method,
      omitted: index === 0 ? undefined : lastName,
    })),
  );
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
  const matches = picomatch(list, { dot: true, windows: false });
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

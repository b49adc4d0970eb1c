export interface PathParameter {
  /** Its key in `request.params`: `*` for a wildcard. */
  readonly key: string;
  /** The source of the regular expression that the router matches it with, anchored. */
  readonly pattern?: string;
}

/** A path as literal text and parameters, in order. */
export type RoutePath = readonly (string | PathParameter)[];

const OPTIONAL_PARAMETER = /(\/:[^/()]*)\?(\/?)$/;
/** Text, in which `::` is a colon, and then a parameter's name. */
const PARAMETER = /^((?:[^:]|::)*):(?!:)([^-.(/]*)/;

/**
 * Reads a URL as Fastify's router does. An optional parameter gives two paths, the one that holds
 * it first.
 */
export function parseRoutePath(url: string): RoutePath[] {
  if (!OPTIONAL_PARAMETER.test(url)) return [parsePath(url)];
  return [
    parsePath(url.replace(OPTIONAL_PARAMETER, '$1$2')),
    parsePath(url.replace(OPTIONAL_PARAMETER, '$2') || '/'),
  ];
}

/** The keys that the router puts in `request.params` for a URL. */
export function pathParameters(url: string): { name: string; optional: boolean }[] {
  const [all = [], always = all] = parseRoutePath(url).map((path) =>
    path.filter((piece) => typeof piece !== 'string'),
  );
  return all.map(({ key }, index) => ({ name: key, optional: index >= always.length }));
}

function parsePath(url: string): RoutePath {
  const pieces: (string | PathParameter)[] = [];
  let text = url.startsWith('/') ? '' : '/';
  let rest = url;
  for (let found = PARAMETER.exec(rest); found; found = PARAMETER.exec(rest)) {
    const [whole, before = '', key = ''] = found;
    const end = rest[whole.length] === '(' ? endOfPattern(rest, whole.length) : whole.length;
    const body = rest.slice(whole.length + 1, end - 1).replace(/^\^|\$$/g, '');
    const pattern = body.includes('|') ? `^(?:${body})$` : `^${body}$`;
    pieces.push(
      text + before.replaceAll('::', ':'),
      end > whole.length ? { key, pattern } : { key },
    );
    text = '';
    rest = rest.slice(end);
  }
  text += rest.replaceAll('::', ':');
  // After a parameter, the router takes the rest of the segment literally, a `*` included.
  const hasWildcard = text.endsWith('*') && (pieces.length === 0 || text.includes('/'));
  return hasWildcard ? [...pieces, text.slice(0, -1), { key: '*' }] : [...pieces, text];
}

/** The index after the parenthesis that closes the one at `open`. */
function endOfPattern(source: string, open: number): number {
  let depth = 0;
  for (let index = open; index < source.length; index++) {
    if (source[index] === '\\') index++;
    else if (source[index] === '(') depth++;
    else if (source[index] === ')' && --depth === 0) return index + 1;
  }
  // The router refuses such a URL, with its own message.
  return source.length;
}

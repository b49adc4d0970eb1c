export interface PathParameter {
  /** Its key in `request.params`: `*` for a wildcard. */
  readonly key: string;
  /** The source of the regular expression that the router matches it with, anchored. */
  readonly pattern?: string;
}

/** A path as literal text and parameters, in order. */
export type RoutePath = readonly (string | PathParameter)[];

const OPTIONAL_PARAMETER = /(\/:[^/()]*)\?(\/?)$/;
const END_OF_TEXT = /[:*]|$/;
const END_OF_NAME = /[-.(/]|$/;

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
  const paths = parseRoutePath(url).map((path) =>
    path.filter((piece) => typeof piece !== 'string').map(({ key }) => key),
  );
  return [...new Set(paths.flat())].map((name) => ({
    name,
    optional: paths.some((keys) => !keys.includes(name)),
  }));
}

function parsePath(url: string): RoutePath {
  const pieces: (string | PathParameter)[] = [];
  let text = url.startsWith('/') ? '' : '/';
  let rest = url;
  while (rest !== '') {
    if (rest.startsWith('::')) {
      text += ':';
      rest = rest.slice(2);
    } else if (rest.startsWith(':')) {
      const { parameter, length } = readParameter(rest);
      pieces.push(text, parameter);
      text = '';
      rest = rest.slice(length);
    } else if (rest === '*' && !sharesSegmentWithParameter(pieces, text)) {
      return [...pieces, text, { key: '*' }];
    } else {
      const length = 1 + rest.slice(1).search(END_OF_TEXT);
      text += rest.slice(0, length);
      rest = rest.slice(length);
    }
  }
  return [...pieces, text];
}

/** After a parameter, the router takes the rest of the segment literally, a `*` included. */
function sharesSegmentWithParameter(pieces: RoutePath, text: string): boolean {
  return pieces.length > 0 && !text.includes('/');
}

function readParameter(source: string): { parameter: PathParameter; length: number } {
  const nameEnd = source.search(END_OF_NAME);
  const key = source.slice(1, nameEnd);
  if (source[nameEnd] !== '(') return { parameter: { key }, length: nameEnd };

  const close = findClosingParenthesis(source, nameEnd);
  const body = source.slice(nameEnd + 1, close).replace(/^\^|\$$/g, '');
  const pattern = body.includes('|') ? `^(?:${body})$` : `^${body}$`;
  return { parameter: { key, pattern }, length: close + 1 };
}

function findClosingParenthesis(source: string, open: number): number {
  let depth = 0;
  for (let index = open; index < source.length; index++) {
    const character = source[index];
    if (character === '\\') index++;
    else if (character === '(') depth++;
    else if (character === ')' && --depth === 0) return index;
  }
  // The router refuses such a URL, with its own message.
  return source.length;
}

import { isUri, isUriReference } from '../../formats/uri.js';
import type { RefusalContext, TextFormat } from '../shared/format-kind.js';
import { nearMiss, type NearMiss } from '../shared/near-miss.js';
import { encodeLeniently, encodeUrl, isUrl } from './url-checks.js';

/** The options of `url` that decide which strings are URLs. */
export interface UrlSettings {
  /** The accepted schemes, `['http', 'https']` by default. `'any'` takes every RFC 3986 URI. */
  readonly protocols?: readonly string[] | 'any';
  /** A base URL, against which a relative reference is made absolute. */
  readonly resolve?: string;
  /**
   * Also take what browsers show unencoded, such as `[`, `|` and `ü`. The string is kept as it is.
   */
  readonly lenient?: boolean;
}

const SCHEME_AND_NO_SPACE = /^[a-zA-Z][a-zA-Z0-9+.-]*:\S*$/;
const VISIBLE = /^[^\p{C}\p{Z}]$/u;

function expectedOf({ resolve, protocols }: UrlSettings): string {
  if (resolve !== undefined) return 'a URL or a relative reference';
  return protocols === 'any' ? 'a URI' : 'an absolute URL';
}

function encodingAdvice(character: string): string {
  const encoded = encodeURIComponent(character);
  if (character === ' ') return `has a space, which must be encoded as ${encoded}`;
  const shown = VISIBLE.test(character) ? JSON.stringify(character) : 'an invisible character';
  return `has ${shown}, which must be encoded as ${encoded}`;
}

/** The grammar of `url` under these options. */
export function urlFormat(options: UrlSettings): TextFormat {
  const expected = expectedOf(options);
  const isStrict = options.protocols === 'any' ? isUri : isUrl;
  const isResolvable = (text: string): boolean =>
    options.resolve !== undefined && !isUri(text) && isUriReference(text);
  const passes = (text: string): boolean => isStrict(text) || isResolvable(text);

  function explain(text: string, { isSecret }: RefusalContext): NearMiss | undefined {
    let first: { character: string; isInAuthority: boolean } | undefined;
    const encoded = encodeUrl(text, (character, isInAuthority) => {
      const isTolerated = options.lenient && encodeLeniently(character) !== character;
      if (!isTolerated) first ??= { character, isInAuthority };
    });
    if (encoded === text || !passes(encoded)) return undefined;
    const option = passes(encodeLeniently(text)) ? 'lenient' : undefined;
    if (isSecret || first === undefined) return nearMiss(expected, 'unencoded', option);
    if (first.isInAuthority) return nearMiss(expected, 'internationalHost', option);
    const { character } = first;
    const { message, params } = nearMiss(expected, 'unencoded', option, encodingAdvice(character));
    return { message, params: { ...params, character } };
  }

  if (!options.lenient) return { name: 'uri', expected, test: isStrict, explain };
  return {
    name: 'uri',
    expected,
    test: (text) => isStrict(encodeLeniently(text)),
    forms: [{ pattern: SCHEME_AND_NO_SPACE, approximate: true }],
    explain,
  };
}

import type { FastifySchema } from 'fastify';
import { invalidRoute } from '../errors/mistakes.js';

const KEYS = (
  'params querystring headers cookies body response auth errors summary description tags ' +
  'operationId deprecated security externalDocs servers callbacks hide consumes produces'
).split(' ');

/** What OpenAPI, or another framework, calls a key of a route's schema. */
const OTHER_NAMES = new Map([
  ['parameters', 'Use params, querystring, headers or cookies.'],
  ['requestBody', 'Use body.'],
  ['hidden', 'Use hide.'],
  ['example', 'Put OpenAPI({ examples }) on a schema, or examples in a content map.'],
  ['examples', 'Put OpenAPI({ examples }) on a schema, or examples in a content map.'],
  ['links', 'Give them to response().'],
]);

/** A route with one of these keys misspelt would go unchecked or unfiltered, or be published. */
const ENFORCED = new Set(
  'params querystring headers cookies body response auth hide parameters requestBody hidden'.split(
    ' ',
  ),
);

const stemOf = (key: string): string => key.toLowerCase().replace(/_|s$/g, '');
const KEYS_BY_STEM = new Map(KEYS.map((key) => [stemOf(key), key]));

/**
 * A sentence for each key of a route's schema that was meant for Stipule, but has no effect. Any
 * other unknown key may belong to another plugin. It throws if the key was meant to be enforced.
 */
export function describeMisplacedKeys(schema: FastifySchema): string[] {
  return Object.keys(schema).flatMap((key) => {
    const meant = KEYS_BY_STEM.get(stemOf(key));
    if (meant === key) return [];
    const remedy = meant === undefined ? OTHER_NAMES.get(key) : `Use ${meant}.`;
    if (remedy === undefined) return [];
    const sentence = `"${key}" in its schema has no effect. ${remedy}`;
    if (ENFORCED.has(meant ?? key)) throw invalidRoute(sentence);
    return [sentence];
  });
}

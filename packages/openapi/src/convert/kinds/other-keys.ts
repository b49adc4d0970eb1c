import { reflection, type Validator } from '@stipule/core';
import { allOf, ANYTHING, anyOf, both, must } from '../../json-schema/combine.js';
import { extensionFor } from '../../json-schema/keywords.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { escapeText, toPattern } from '../../patterns/translate.js';
import { optionsOf } from '../reading.js';
import type { Node } from '../types.js';

/** The keywords for the keys of a `nested` that its shape does not name. */
interface OtherKeys {
  /** Keys that other members of an `allOf` declare, and that a closed object must let in. */
  readonly borrowed: readonly string[];
  readonly schema: JsonSchema;
}

const NO_OTHER_KEYS: OtherKeys = { borrowed: [], schema: ANYTHING };

/** `patternProperties` also applies to declared keys, which `patterns` leaves alone. */
function exceptDeclared(source: string, declared: readonly string[]): string {
  const regexp = new RegExp(source, 'u');
  const matched = declared.filter((key) => regexp.test(key));
  if (matched.length === 0) return source;
  return String.raw`^(?!(?:${matched.map(escapeText).join('|')})$)[\s\S]*?(?:${source})`;
}

function exactSource(regexp: RegExp): string | undefined {
  const pattern = toPattern(regexp);
  return pattern?.isExact ? pattern.source : undefined;
}

function patternsOf(objects: readonly Validator[]): RegExp[] {
  return objects.flatMap((object) => optionsOf(object).patterns ?? []).map(([regexp]) => regexp);
}

/** Converts `patterns` and `unknownKeys`. */
export function convertOtherKeys(node: Node, convert: (value: Validator) => JsonSchema): OtherKeys {
  const { validator, options, reading } = node;
  const { patterns = [] } = options;
  const peers = node.peers?.objects ?? [];
  const rejects =
    options.unknownKeys === 'reject' &&
    (peers.length === 0 ||
      (reading.io === 'input' && peers.every((peer) => !reflection.getKeySchema(peer))));
  if (!rejects && patterns.length === 0) return NO_OTHER_KEYS;

  // Cast: core has checked the option.
  const stripKeys = (options.stripKeys ?? []) as readonly string[];
  const declared = [...reflection.getFields(validator).map(([key]) => key), ...stripKeys];
  const exact = new Map<string, JsonSchema>();
  const inexact: JsonSchema[] = [];
  const values = patterns.map(([, value]) => convert(value));
  patterns.forEach(([regexp], index) => {
    // Of the patterns that match a key, the first one writes it.
    const value = anyOf(values.slice(reading.io === 'output' ? 0 : index, index + 1));
    const source = exactSource(regexp);
    if (source === undefined) {
      const keyword = extensionFor('patternProperties');
      const sentence = must(`satisfy ${keyword} under each other key that matches ${regexp}`);
      inexact.push(both({ [keyword]: { [regexp.source]: value } }, sentence));
    } else {
      const key = exceptDeclared(source, declared);
      exact.set(key, both(exact.get(key) ?? ANYTHING, value));
    }
  });

  const known = rejects ? patternsOf([validator, ...peers]).map(exactSource) : [];
  const isClosed = rejects && !known.includes(undefined);
  for (const source of isClosed ? known.slice(patterns.length) : []) {
    if (source !== undefined && !exact.has(source)) exact.set(source, ANYTHING);
  }
  const schema = {
    ...(exact.size > 0 && { patternProperties: Object.fromEntries(exact) }),
    ...(isClosed && { additionalProperties: false }),
  };
  return {
    borrowed: isClosed
      ? peers.flatMap((peer) => reflection.getFields(peer).map(([key]) => key))
      : [],
    schema: allOf([
      schema,
      ...inexact,
      rejects && !isClosed ? must('have no unknown keys') : ANYTHING,
    ]),
  };
}

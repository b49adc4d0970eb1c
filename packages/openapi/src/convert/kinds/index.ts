import { type BuiltInId, reflection } from '@stipule/core';
import { allOf, ANYTHING, must, NOTHING, rule } from '../../json-schema/combine.js';
import { getOpenAPI } from '../../metadata.js';
import type { KindSchema, Node } from '../node.js';
import { list, nested, record, tuple } from './containers.js';
import {
  bigint,
  boolean,
  bytes,
  constants,
  date,
  file,
  integer,
  ip,
  number,
  text,
  url,
} from './leaves.js';
import { allOfKind, codec, conditional, lazy, noneOf, union } from './members.js';

const anything = (): KindSchema => ({ schema: ANYTHING });
const nothing = (): KindSchema => ({ schema: NOTHING });

/** A kind whose JSON only its author knows: a sentence, unless a JSON Schema is given for it. */
function undescribed({ validator, reading }: Node, phrase: string): KindSchema {
  const stated = getOpenAPI(validator).schema ?? reflection.getJsonSchema(validator, reading.io);
  const remarks = reflection.getRemarks(validator).map(rule);
  return { schema: allOf([stated ? ANYTHING : must(phrase), ...remarks]) };
}

/** Every built-in kind. One that core gains does not compile until it has a row here. */
const KINDS: Readonly<Record<BuiltInId, (node: Node) => KindSchema>> = {
  'primitive.any': anything,
  'primitive.unknown': anything,
  'primitive.mixed': anything,
  'primitive.never': nothing,
  'primitive.nil': nothing,
  'primitive.string': text,
  'primitive.number': number,
  'primitive.integer': integer,
  'primitive.boolean': boolean,
  'primitive.bigint': bigint,
  'complex.literal': constants,
  'complex.oneOf': constants,
  'complex.pattern': text,
  'complex.nested': nested,
  'complex.record': record,
  'complex.list': list,
  'complex.tuple': tuple,
  'complex.union': union,
  'complex.lazy': lazy,
  'complex.codec': codec,
  'complex.instanceOf': (node) => undescribed(node, 'be an instance of a class'),
  'logic.allOf': allOfKind,
  'logic.noneOf': noneOf,
  'logic.conditional': conditional,
  'format.email': text,
  'format.uuid': text,
  'format.hostname': text,
  'format.url': url,
  'format.bytes': bytes,
  'datetime.date': date,
  'datetime.dateISO': text,
  'datetime.timeISO': text,
  'datetime.datetimeISO': text,
  'system.file': file,
  'system.ip': ip,
};

/** The part of a JSON Schema that comes from a schema's kind. */
export function convertKind(node: Node): KindSchema {
  const id = reflection.getBuiltInId(node.validator);
  if (id !== undefined) return KINDS[id](node);
  return undescribed(node, `be a valid ${reflection.getValidatorName(node.validator)}`);
}

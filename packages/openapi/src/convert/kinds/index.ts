import { type BuiltInId, reflection } from '@stipule/core';
import { allOf, ANYTHING, must, NOTHING, rule } from '../../json-schema/combine.js';
import { getOpenAPI } from '../../metadata.js';
import type { KindSchema, Node } from '../node.js';
import * as containers from './containers.js';
import * as leaves from './leaves.js';
import * as members from './members.js';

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
  'primitive.string': leaves.text,
  'primitive.number': leaves.number,
  'primitive.integer': leaves.integer,
  'primitive.boolean': leaves.boolean,
  'primitive.bigint': leaves.bigint,
  'complex.literal': leaves.constants,
  'complex.oneOf': leaves.constants,
  'complex.pattern': leaves.text,
  'complex.nested': containers.nested,
  'complex.record': containers.record,
  'complex.list': containers.list,
  'complex.tuple': containers.tuple,
  'complex.union': members.union,
  'complex.lazy': members.lazy,
  'complex.codec': members.codec,
  'complex.instanceOf': (node) => undescribed(node, 'be an instance of a class'),
  'logic.allOf': members.allOfKind,
  'logic.noneOf': members.noneOf,
  'logic.conditional': members.conditional,
  'format.email': leaves.text,
  'format.uuid': leaves.text,
  'format.hostname': leaves.text,
  'format.url': leaves.url,
  'format.bytes': leaves.bytes,
  'datetime.date': leaves.date,
  'datetime.dateISO': leaves.text,
  'datetime.timeISO': leaves.text,
  'datetime.datetimeISO': leaves.text,
  'system.file': leaves.file,
  'system.ip': leaves.ip,
};

/** The part of a JSON Schema that comes from a schema's kind. */
export function convertKind(node: Node): KindSchema {
  const id = reflection.getBuiltInId(node.validator);
  if (id !== undefined) return KINDS[id](node);
  return undescribed(node, `be a valid ${reflection.getValidatorName(node.validator)}`);
}

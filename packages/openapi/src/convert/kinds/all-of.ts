import { reflection, type Validator } from '@stipule/core';
import { ANYTHING, anyOf, both, isAnything, ofTypes, rule } from '../../json-schema/combine.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { optionsOf, outputIsJson, PLAIN_INPUT } from '../reading.js';
import type { KindSchema, Node, Reading } from '../types.js';
import { asExtension } from './extension.js';

/** Options that can make a field's output invalid once another member's is merged into it. */
const BROKEN_BY_MERGING = [
  'default',
  'coerce',
  'patterns',
  'conditions',
  'minKeys',
  'maxKeys',
  'unique',
];

function readsKeys(schema: Validator): boolean {
  const isObject = reflection.getLayout(schema) === 'object';
  return isObject && optionsOf(schema).base === undefined;
}

function isObjectSchema(schema: Validator): boolean {
  const leaves = reflection.getConcrete(schema);
  return leaves.length > 0 && leaves.every(readsKeys);
}

const mayBreakInMerge = reflection.createSearch((schema) => {
  const options = optionsOf(schema);
  const checksWhole =
    options.unknownKeys === 'reject' ||
    (options.allow ?? options.deny ?? options.tests) !== undefined;
  return (
    (checksWhole && !reflection.getKindTraits(schema).isLeaf) ||
    reflection.getKeySchema(schema) !== undefined ||
    BROKEN_BY_MERGING.some((name) => options[name] !== undefined)
  );
});

/** Whether the serializer may add to a value, or drop keys from it. */
const mayReshape = reflection.createSearch((schema) => {
  const { default: fill, coerce } = optionsOf(schema);
  const dropsKeys = reflection.getLayout(schema) === 'object' && !reflection.getKeySchema(schema);
  return fill !== undefined || coerce === true || dropsKeys;
});

function survivesMerging(field: Validator, reading: Reading): boolean {
  return !mayBreakInMerge(field) && reading.coerce !== true && outputIsJson(field, reading);
}

/** The keys that several objects write, in ways that may not agree. */
function contestedKeys(objects: readonly Validator[], reading: Reading): Set<string> {
  const writers = new Map<string, { member: Validator; field: Validator }[]>();
  for (const member of objects) {
    for (const [key, field] of reflection.getFields(member)) {
      writers.set(key, [...(writers.get(key) ?? []), { member, field }]);
    }
  }
  const contested = [...writers].filter(
    ([, uses]) =>
      uses.some(({ member }) => member !== uses[0]?.member) &&
      !uses.every(({ field }) => survivesMerging(field, reading)),
  );
  return new Set(contested.map(([key]) => key));
}

/** Whether an object can write keys that it does not name, and so any key of another. */
function claimsAnyKey(schema: Validator): boolean {
  return reflection.getUnnamedFields(schema).length > 0;
}

function together(schemas: readonly JsonSchema[]): JsonSchema {
  const members = schemas.filter((schema) => !isAnything(schema));
  return members.length > 1 ? { allOf: members } : (members[0] ?? ANYTHING);
}

/** Each object reads the same value, and knows the keys of the others. */
function convertObjects(objects: readonly Validator[], node: Node): JsonSchema[] {
  const { reading, peers, convert } = node;
  const merges = reading.io === 'output' && objects.length > 1;
  const contested = new Set([
    ...(peers?.contested ?? []),
    ...(merges ? contestedKeys(objects, reading) : []),
  ]);
  const schemas = objects.map((member, index) => {
    const others = objects.filter((_, other) => other !== index).flatMap(reflection.getConcrete);
    const known = [...(peers?.objects ?? []), ...others];
    return convert(
      member,
      known.length > 0 ? { ...reading, peers: { objects: known, contested } } : reading,
    );
  });
  const leaves = merges ? objects.flatMap(reflection.getConcrete) : [];
  const mayClash =
    leaves.some(claimsAnyKey) &&
    !leaves.every((leaf) => {
      const named = reflection.getFields(leaf).map(([, field]) => field);
      const values = [...named, ...reflection.getUnnamedFields(leaf)];
      return (
        !reflection.getKeySchema(leaf) && values.every((value) => survivesMerging(value, reading))
      );
    });
  if (!mayClash) return schemas;
  const merged = ofTypes(objects.some(reflection.acceptsNull) ? ['object', 'null'] : ['object']);
  return [asExtension(merged, schemas, 'Before their outputs are merged')];
}

/** Each member is fed the last one's output, so only those before a change see the JSON. */
function readSeries(members: readonly Validator[], node: Node): JsonSchema {
  const { reading, peers, convert } = node;
  const objects = members.filter(isObjectSchema);
  const steps = members.flatMap((member, index) => {
    if (!objects.includes(member)) return [[member]];
    return index === members.indexOf(objects[0] ?? member) ? [objects] : [];
  });
  const schemas = steps.map((step) =>
    step === objects
      ? convertObjects(objects, node)
      : step.map((member) => convert(member, { ...reading, peers })),
  );
  // In an `allOf`, an object strips the keys of the other members, whatever its `unknownKeys` is.
  const keepsValue = (step: readonly Validator[]): boolean =>
    !(peers && step === objects) && step.every((member) => outputIsJson(member, reading));
  const changing = steps.slice(0, -1).findIndex((step) => !keepsValue(step));
  if (changing < 0) return together(schemas.flat());
  const certain = together(schemas.slice(0, changing + 1).flat());
  return asExtension(certain, schemas.slice(changing + 1).flat(), 'Once read');
}

/** One member writes the value. The others check it, but only as it was before it became JSON. */
function writeSeries(all: readonly Validator[], node: Node): JsonSchema {
  const { reading, peers, convert } = node;
  const members = all.filter((member) => optionsOf(member).base === undefined);
  const write = (member: Validator): JsonSchema => convert(member, { ...reading, peers });
  const objects = members.filter(isObjectSchema);
  const coded = members.find(
    (member) =>
      reflection.getKindTraits(member).isOpaque &&
      !(objects.includes(member) && reflection.isValidator(member, 'imported.standard')),
  );
  if (coded) return write(coded);
  if (objects.length > 0) {
    const schema = together(convertObjects(objects, node));
    return objects.length === members.length
      ? schema
      : both(schema, rule('Must pass further checks as a whole.'));
  }
  const isPlain = (member: Validator): boolean =>
    outputIsJson(member, reading) && !mayReshape(member);
  if (reading.coerce === true || !members.every(isPlain)) {
    return members.length > 0 ? anyOf(members.map(write)) : ANYTHING;
  }
  const lastChange = members.findLastIndex((member) => !outputIsJson(member, PLAIN_INPUT));
  return together(members.slice(Math.max(0, lastChange)).map(write));
}

/** The kind `allOf`. */
export function allOfKind(node: Node): KindSchema {
  const members = reflection.getMembers(node.validator) ?? [];
  return {
    schema: node.reading.io === 'input' ? readSeries(members, node) : writeSeries(members, node),
  };
}

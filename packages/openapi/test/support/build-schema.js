import * as S from '@stipule/core';
import { OpenAPI } from '@stipule/openapi';

const { reflection } = S;

/** What the refs of the random schemas read. */
export const RUN = { context: { x: 2, on: true, off: false } };

const even = S.defineKind({
  module: 'test',
  name: 'even',
  parse: (value, { report }) =>
    typeof value === 'number' && Number.isInteger(value / 2) ? value : report('must be even'),
});

function recursive(make) {
  const schema = make(S.lazy(() => schema));
  return schema;
}

function lazily(schema, ...options) {
  return S.lazy(() => schema, ...options);
}

function hasDefault(schema) {
  let found = false;
  reflection.walk(schema, (node) => {
    const fill = reflection.getOptions(node).default;
    found ||= fill !== undefined && !reflection.isRef(fill);
    return !/nested|list|tuple|record/.test(reflection.getValidatorName(node));
  });
  return found || reflection.getOptions(schema).default !== undefined;
}

/** The document takes a default on trust, since finding it wrong would mean running a validator. */
function refusesItsDefault(schema) {
  const { conditions } = reflection.getOptions(schema);
  if (conditions) {
    const outcomes = [0, 1, 2, 3].map((bits) => [Boolean(bits & 1), Boolean(bits & 2)]);
    return outcomes.some((each) => refusesItsDefault(reflection.getVariant(schema, each)));
  }
  return hasDefault(schema) && reflection.acceptsAbsent(schema) && !schema.check(undefined, RUN).ok;
}

/** The schema for a source text, or undefined if that holds a developer's mistake. */
export function buildSchema(source) {
  let names = 0;
  const named = (schema) => S.plugin(schema, OpenAPI({ name: `Named${names++}` }));
  const helpers = { S, named, even, recursive, lazily };
  try {
    const schema = new Function(...Object.keys(helpers), `return ${source};`)(
      ...Object.values(helpers),
    );
    S.verify(schema);
    let isSound = true;
    reflection.walk(schema, (node) => void (isSound &&= !refusesItsDefault(node)));
    return isSound ? schema : undefined;
  } catch (error) {
    if (error instanceof S.StipuleError) return undefined;
    throw error;
  }
}

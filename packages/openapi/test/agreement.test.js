import { SchemaError, serializer, warnings } from '@stipule/core';
import { createDocument, toJsonSchema } from '@stipule/openapi';
import fc from 'fast-check';
import t from 'tap';
import { buildSchema, RUN } from './support/build-schema.js';
import { edgeValues } from './support/edge-values.js';
import { schemaSource } from './support/schema-sources.js';
import { compile, compileIn, TARGETS } from './support/validators.js';

const SCHEMAS = Number(process.env.AGREEMENT_SCHEMAS ?? 600);
const SEED = Number(process.env.AGREEMENT_SEED ?? 1);
const VALUES_PER_SCHEMA = 24;

warnings(false);

const counts = { schemas: 0, exact: 0, accepted: 0, refused: 0, refusedByBoth: 0, written: 0 };

function fail(claim, value, jsonSchema) {
  throw new Error(`${claim}: ${JSON.stringify(value)}\n${JSON.stringify(jsonSchema)}`);
}

/** Compares the verdicts on input, and gives the outputs. */
function compareInput(schema, target, values) {
  const jsonSchema = toJsonSchema(schema, { target });
  const accepts = compile(jsonSchema, target);
  const isExact = !JSON.stringify(jsonSchema).includes('"x-stipule-rules"');
  if (isExact) counts.exact++;
  return values.flatMap((value) => {
    const result = schema.check(value, RUN);
    const isAccepted = accepts(value);
    if (result.ok && !isAccepted) fail('Only the engine accepts', value, jsonSchema);
    if (!result.ok && isAccepted && isExact) fail('Only Ajv accepts', value, jsonSchema);
    counts[result.ok ? 'accepted' : 'refused']++;
    if (!isAccepted) counts.refusedByBoth++;
    return result.ok ? [result.value] : [];
  });
}

/** What a document says of a response, which must hold for all that is written too. */
function documented(schema, target) {
  const document = createDocument({
    info: { title: 'Test', version: '1' },
    version: target === 'openapi-3.0' ? '3.0' : '3.1',
    operations: [
      { method: 'get', path: '/', responses: { 200: { content: { 'application/json': schema } } } },
    ],
  });
  const written = document.paths['/'].get.responses[200].content['application/json'].schema;
  return [{ written, components: document.components }, compileIn(document, written)];
}

function standalone(schema, target) {
  const jsonSchema = toJsonSchema(schema, { io: 'output', target });
  return [jsonSchema, compile(jsonSchema, target)];
}

function compareOutput(schema, [jsonSchema, accepts], candidates) {
  const write = serializer(schema);
  try {
    write.precompile();
  } catch (error) {
    // A conditional that lacks a branch is for input only.
    if (/Add the branch/.test(error.message)) return;
    throw error;
  }
  for (const candidate of candidates) {
    let text;
    try {
      text = write.text(candidate, RUN);
    } catch (error) {
      if (error instanceof SchemaError) continue;
      throw error;
    }
    // An absent value is no JSON at all.
    if (!text) continue;
    counts.written++;
    if (!accepts(JSON.parse(text))) {
      fail(
        'Ajv refuses what was written',
        { candidate: fc.stringify(candidate), text },
        jsonSchema,
      );
    }
  }
}

function agree(source, target, seed) {
  const schema = buildSchema(source);
  fc.pre(schema !== undefined);
  const sample = edgeValues(seed);
  try {
    const values = Array.from({ length: VALUES_PER_SCHEMA }, () => sample(schema));
    const outputs = compareInput(schema, target, values);
    const describe = seed % 2 === 0 ? standalone : documented;
    compareOutput(schema, describe(schema, target), [...outputs, ...values]);
  } catch (error) {
    // The context has the wrong type for one of the schema's refs.
    fc.pre(error.code !== 'STIPULE_UNKNOWN_REF');
    throw error;
  }
  counts.schemas++;
}

t.setTimeout(0);

t.test(
  'the engine and Ajv agree on random schemas, for input and for what is written',
  async (t) => {
    const property = fc.property(
      schemaSource,
      fc.constantFrom(...TARGETS),
      fc.noShrink(fc.integer()),
      agree,
    );
    fc.assert(property, { numRuns: SCHEMAS, seed: SEED, includeErrorInReport: true });

    t.comment(JSON.stringify(counts));
    const values = counts.accepted + counts.refused;
    t.equal(counts.schemas, SCHEMAS);
    t.ok(counts.accepted > values * 0.3, 'a fair share is accepted');
    t.ok(counts.refused > values * 0.3, 'a fair share is refused');
    t.ok(counts.refusedByBoth > counts.refused * 0.7, 'Ajv refuses most of that too');
    t.ok(counts.exact > counts.schemas * 0.4, 'many schemas are exact');
    t.ok(counts.written > values * 0.3, 'a fair share is written');
  },
);

import { cast, isValid, isValidSync, reflection, serializer } from '@stipule/core';
import { serializerBy } from './writers.js';

/** What JSON holds for an output that has no codec in it. */
export function toJson(output) {
  const encode = function (key, value) {
    if (this[key] instanceof Uint8Array) return Buffer.from(this[key]).toString('base64');
    return typeof value === 'bigint' ? String(value) : value;
  };
  return JSON.stringify(output, encode) ?? '';
}

/**
 * Asserts that every mode accepts `input` and gives `output`, and that the serializer writes `json`
 * for it. The sync modes are left out for a schema with an async step.
 */
export async function accepts(t, schema, input, { run, ...expected } = {}) {
  const output = 'output' in expected ? expected.output : input;
  const json = expected.json ?? toJson(output);
  t.strictSame(await schema.checkAsync(input, run), { ok: true, value: output }, 'checkAsync');
  t.strictSame(await schema.validateAsync(input, run), output, 'validateAsync');
  t.equal(await isValid(schema, input, run), true, 'isValid');
  const throughBuffer = serializerBy('buffer', schema);
  t.equal(String(throughBuffer(output, { context: run?.context })), json, 'serializer');
  t.equal(serializer(schema).text(output, { context: run?.context }), json, 'serializer.text');
  if (reflection.isAsync(schema)) return;
  t.strictSame(schema.check(input, run), { ok: true, value: output }, 'check');
  t.strictSame(schema.validate(input, run), output, 'validate');
  t.equal(isValidSync(schema, input, run), true, 'isValidSync');
  if (run === undefined) t.equal(schema.tryValidate(input), true, 'tryValidate');
  t.strictSame(cast(schema, input, run), 'cast' in expected ? expected.cast : output, 'cast');
}

/**
 * Asserts that every mode refuses `input` with the same issues, given as `'code'` or
 * `'path/to/value: code'`. With `written: true` the serializer must find the same, and with other
 * codes there, those. Gives the issues.
 */
export async function refuses(t, schema, input, expected, { run, written = false } = {}) {
  const { issues } = await schema.checkAsync(input, run);
  t.strictSame(issues?.map(brief), [expected].flat(), 'checkAsync');
  await t.rejects(schema.validateAsync(input, run), { name: 'SchemaError', issues });
  t.equal(await isValid(schema, input, run), false, 'isValid');
  for (const write of written ? [serializer(schema), serializerBy('buffer', schema)] : []) {
    const error = t.throws(() => write(input, { context: run?.context }), { name: 'SchemaError' });
    t.strictSame(
      error.issues?.map(brief),
      [written === true ? expected : written].flat(),
      'serializer',
    );
  }
  if (reflection.isAsync(schema)) return issues;
  t.strictSame(schema.check(input, run), { ok: false, issues }, 'check');
  t.throws(() => schema.validate(input, run), { name: 'SchemaError', issues });
  t.equal(isValidSync(schema, input, run), false, 'isValidSync');
  if (run === undefined) t.equal(schema.tryValidate(input), false, 'tryValidate');
  return issues;
}

function brief({ path, code }) {
  return path.length === 0 ? code : `${path.join('/')}: ${code}`;
}

/** Asserts that every mode accepts each value as it is. */
export async function acceptsAll(t, schema, inputs, settings) {
  for (const input of inputs) await accepts(t, schema, input, settings);
}

/** Asserts that every mode refuses each value with the same codes. */
export async function refusesAll(t, schema, inputs, expected, settings) {
  for (const input of inputs) await refuses(t, schema, input, expected, settings);
}

/** The messages of the issues with a value. */
export function messagesOf(schema, input, run) {
  return schema.check(input, run).issues?.map(({ message }) => message);
}

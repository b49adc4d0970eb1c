import * as S from '@stipule/core';
import { OpenAPI, toJsonSchema } from '@stipule/openapi';
import t from 'tap';
import { documented, everyValueOf } from './support/documents.js';
import { component, judges, object, STRING } from './support/expected.js';
import { compileIn, problemsOf, VERSIONS } from './support/validators.js';

const FORM = 'application/x-www-form-urlencoded';
const annotated = (schema, metadata) => S.plugin(schema, OpenAPI(metadata));
const named = (name, schema) => annotated(schema, { name });
const nullable = (schema) => schema.with({ nullable: true });

const User = named('User', S.nested({ name: S.string() }));
const Cat = named('Cat', S.nested({ kind: S.literal('cat') }));
const Dog = named('Dog', S.nested({ kind: S.literal('dog') }));
const Node = named('Node', S.nested({ next: S.lazy(() => Node, { nullable: true }) }));

t.test('a document keeps the keywords after a sanitizer, and toJsonSchema does not', async (t) => {
  for (const [schema, keywords] of [
    [S.email({ trim: true }), { format: 'email' }],
    [S.string({ trim: true, maxLength: 80 }), { maxLength: 80 }],
    [S.string({ lowerCase: true, allow: ['a', 'b'] }), { enum: ['a', 'b'] }],
    [S.uuid({ transforms: ['trim'] }), { format: 'uuid' }],
  ]) {
    t.strictSame(documented(schema).input, { ...STRING, ...keywords });
    t.match(toJsonSchema(schema).description, 'Once the server has normalized it');
  }
  const tags = S.list(S.string(), { transforms: ['unique'], maxLength: 3 });
  t.equal(documented(tags).input.maxItems, 3);
});

t.test('it does not keep them where the client must send something else', async (t) => {
  const cents = S.number({ transforms: [(euros) => euros * 100], min: 100 });
  t.notOk('minimum' in documented(cents).input);
  t.notOk('format' in documented(S.url({ resolve: 'https://example.com/' })).input);
});

/** The schema, a value that it takes beside null, and one that it refuses. */
const NULLABLE = {
  'a named object': [nullable(User), { name: 'a' }, {}],
  'a named enum': [nullable(named('Color', S.oneOf(['red', 'blue']))), 'red', 'green'],
  'a named union': [nullable(named('Id', S.union([S.string(), S.number()]))), 1, true],
  'a union with nil': [S.union([User, S.nil()]), { name: 'a' }, {}],
  'a tagged union': [nullable(S.union([Cat, Dog])), { kind: 'cat' }, { kind: 'cow' }],
  'an allOf': [nullable(S.allOf([User, Cat])), { name: 'a', kind: 'cat' }, { name: 'a' }],
  'a denied value': [nullable(S.string({ deny: ['a'] })), 'b', 'a'],
  'a bigint': [nullable(S.bigint()), '1', 'a'],
  'a recursive schema': [nullable(Node), { next: { next: { next: null } } }, { next: { next: 1 } }],
};

for (const [name, [schema, good, bad]] of Object.entries(NULLABLE)) {
  t.test(`in 3.0, ${name} takes null without an enum of null alone`, async (t) => {
    const { document, input, output } = documented(schema, '3.0');
    t.notOk(everyValueOf('enum', document).some((values) => values.every((one) => one === null)));
    for (const written of [input, output]) {
      const accepts = compileIn(document, written);
      t.strictSame([accepts(null), accepts(good), accepts(bad)], [true, true, false]);
    }
    t.equal(await problemsOf(document), undefined);
  });
}

t.test('a schema that stands in place in 3.0 keeps its component', async (t) => {
  const { input, schemas } = documented(User.with({ nullable: true, detail: 'Or none.' }), '3.0');
  t.strictSame(input, object({ name: STRING }, { nullable: true, description: 'Or none.' }));
  t.strictSame(schemas, { User: object({ name: STRING }) });
});

t.test('a nullable tagged union in 3.0 has only its own members', async (t) => {
  const { anyOf } = documented(nullable(S.union([Cat, Dog])), '3.0').input;
  const cat = object({ kind: { ...STRING, enum: ['cat'] } }, { nullable: true });
  t.strictSame(anyOf, [cat, component('Dog')]);
});

t.test('no enum holds a list or an object', async (t) => {
  for (const [schema, good, bad] of [
    [S.number({ stripEmpty: true, optional: true }), [1, null, ''], ['a', [1], { a: 1 }]],
    [S.any({ allow: [1, { a: 1 }, []] }), [1, { a: 1 }, []], [2, {}, { a: 1, b: 1 }, [1]]],
  ]) {
    judges(t, schema, good, bad);
    for (const version of VERSIONS) {
      const { document } = documented(schema, version);
      const listed = [...everyValueOf('enum', document).flat(), ...everyValueOf('const', document)];
      t.notOk(listed.some((value) => value instanceof Object));
      t.equal(await problemsOf(document), undefined);
    }
  }
});

t.test('a tuple is closed by maxItems alone', async (t) => {
  const pair = S.tuple([S.string(), S.boolean({ optional: true })]);
  const { document, input, output } = documented(pair);
  for (const written of [input, output]) {
    t.notOk('items' in written);
    const accepts = compileIn(document, written);
    const values = [['a'], ['a', true], ['a', null], ['a', true, 1]];
    t.strictSame(
      values.map((value) => accepts(value)),
      [true, true, false, false],
    );
  }
  t.strictSame(documented(S.tuple([])).input.maxItems, 0);
});

t.test('a default is written only where it passes its schema', async (t) => {
  const paging = S.nested({ size: S.number({ default: 10 }) }, { default: {} });
  for (const [schema, input, output] of [
    [paging, {}, undefined],
    [named('Paging', paging), {}, undefined],
    [
      named('Paging', S.nested({ size: S.number({ default: 10 }) })).with({ default: {} }),
      {},
      undefined,
    ],
    [S.list(paging, { default: [{}] }), [{}], undefined],
    [S.list(paging, { default: [] }), [], []],
    [S.bigint({ default: 1 }), 1, undefined],
    [S.date({ coerce: true, default: '2020-01-01' }), '2020-01-01', undefined],
    [S.string({ nullable: true, default: null }), null, null],
  ]) {
    const written = documented(schema);
    const resolve = (node) => ({ ...written.schemas[node.$ref?.split('/').at(-1)], ...node });
    t.strictSame(
      [resolve(written.input).default, resolve(written.output).default],
      [input, output],
    );
    t.strictSame(toJsonSchema(schema, { io: 'output' }).default, output);
  }
});

t.test('text is offered null exactly where it can give null', async (t) => {
  const fields = {
    count: nullable(S.integer()),
    since: nullable(S.date()),
    color: S.oneOf(['red', null]),
    note: nullable(S.string()),
    either: S.union([S.string(), S.nil()]),
    word: S.oneOf(['null', null], { optional: true }),
    label: named('Label', nullable(S.string())),
    title: nullable(named('Title', S.string())),
  };
  for (const schema of [S.nested(fields), named('Filter', S.nested(fields))]) {
    for (const version of VERSIONS) {
      const { document, schemas, input, output } = documented(schema, version, FORM);
      const offered = (written) => {
        const { properties } = schemas[written.$ref?.split('/').at(-1)] ?? written;
        return Object.keys(fields).filter((key) => compileIn(document, properties[key])(null));
      };
      t.strictSame(offered(input), ['count', 'since', 'color', 'word']);
      t.strictSame(offered(output), Object.keys(fields));
    }
  }
  const gives = (field) =>
    ['null', ''].some((text) => field.check(text, { text: 'repeated' }).value === null);
  t.strictSame(
    Object.keys(fields).filter((key) => gives(fields[key])),
    ['count', 'since', 'color', 'word'],
  );
});

t.test(
  'OpenAPI({ format }) is written, and an exact schema keeps the check it replaces',
  async (t) => {
    const password = annotated(S.string(), { format: 'password' });
    t.strictSame(documented(password).input, { ...STRING, format: 'password' });
    const login = annotated(S.email(), { format: 'password' });
    t.equal(documented(login).input.format, 'password');
    judges(t, login, ['a@example.com'], ['a']);
    t.throws(() => annotated(S.string(), { format: '' }), /"format" must be a string/);
  },
);

t.test('a hidden field is left out of a document, and of nothing else', async (t) => {
  const debug = annotated(S.boolean(), { hide: true });
  const schema = S.nested({ name: S.string(), debug }, { unknownKeys: 'reject' });
  t.strictSame(documented(schema).output, object({ name: STRING }));
  t.strictSame(toJsonSchema(schema).properties.debug, { type: 'boolean' });
});

t.test('a hidden field is left out of a default, at any depth', async (t) => {
  const Job = S.nested({ name: S.string(), key: annotated(S.string(), { hide: true }) });
  const job = { name: 'a', key: 'secret' };
  for (const [schema, put] of [
    [Job, (one) => one],
    [S.list(named('Job', Job)), (one) => [one]],
    [S.tuple([S.integer(), Job]), (one) => [1, one]],
    [S.record(S.string(), Job), (one) => ({ k: one })],
    [S.nested({ key: S.union([Job, S.integer()]) }), (one) => ({ key: one })],
  ]) {
    const filled = S.nested({ field: schema.with({ default: put(job) }) });
    const { document, input } = documented(filled);
    t.strictSame(input.properties.field.default, put({ name: 'a' }));
    t.notMatch(JSON.stringify(document), 'secret');
    t.strictSame(toJsonSchema(filled).properties.field.default, put(job));
  }
});

t.test('integers get the format that holds their range', async (t) => {
  const formatOf = (options) =>
    documented(S.integer(options), '3.1', undefined, { integerFormats: true }).input.format;
  t.equal(formatOf({ min: -(2 ** 31), exclusiveMax: 2 ** 31 }), 'int32');
  for (const options of [{}, { min: 0 }, { min: 0, max: 2 ** 31 }, { min: 0, max: S.ref('$x') }]) {
    t.equal(formatOf(options), 'int64');
  }
  t.notOk(documented(S.integer()).input.format);
});

t.test('fromDatabase and brand change nothing', async (t) => {
  const Row = named('Row', S.nested({ at: S.date(), note: S.string({ optional: true }) }));
  for (const copy of [S.fromDatabase(Row), S.brand(Row, 'Row')]) {
    t.strictSame(documented(copy).document, documented(Row).document);
    t.strictSame(documented(copy).output, component('Row'));
  }
});

t.test('the lenient options widen the schema', async (t) => {
  judges(t, S.datetimeISO({ local: true }), ['2032-04-05T06:07', '2032-04-05T06:07:08Z'], ['2032']);
  judges(t, S.timeISO({ local: true }), ['09:30', '09:30:00Z'], ['9']);
  judges(t, S.date({ lenient: true }), ['2032-04-05 06:07+02'], ['2032-04-05T06:07']);
  judges(t, S.url({ lenient: true }), ['https://example.org/?page[size]=5'], ['example.org']);
  judges(t, S.email({ international: true }), ['post@bücher.example'], ['post']);
  t.match(documented(S.date({ lenient: true })).output, { ...STRING, format: 'date-time' });
});

t.test('a document marks the JSON that stands for a date, a bigint or bytes', async (t) => {
  const marksOf = (schema) => (schema.anyOf ?? [schema]).map((form) => form['x-stipule-type']);
  t.strictSame(marksOf(documented(S.date()).output), ['date']);
  t.strictSame(marksOf(documented(S.bytes()).input), ['bytes']);
  t.strictSame(marksOf(documented(S.bigint()).input), ['bigint', 'bigint']);
  t.strictSame(marksOf(documented(S.oneOf(['none', 1n])).output), [undefined, 'bigint']);
  t.strictSame(marksOf(documented(S.datetimeISO()).output), [undefined]);
  t.strictSame(marksOf(toJsonSchema(S.date(), { io: 'output' })), [undefined]);
});

t.test("a user's kind is documented by its definition, whatever it calls itself", async (t) => {
  const parse = (value) => value;
  for (const [module, name] of [
    ['format', 'point'],
    ['format', 'email'],
    ['complex', 'nested'],
  ]) {
    const schema = S.defineKind({ module, name, parse })({ tests: [S.rules.is(1)] });
    judges(t, schema, [1], []);
    t.match(toJsonSchema(schema).description, `Must be a valid ${name}.`);
  }
  const jsonSchema = ({ step }, io) => ({ type: 'integer', multipleOf: step, title: io });
  const stepped = S.defineKind({
    module: 'format',
    name: 'stepped',
    options: ['step'],
    jsonSchema,
    parse,
  });
  const { input, output } = documented(
    S.nested({ a: stepped({ step: 2 }), b: stepped({ step: 3 }) }),
  );
  t.strictSame(input.properties.a, { type: 'integer', multipleOf: 2, title: 'input' });
  t.strictSame(output.properties.b, { type: 'integer', multipleOf: 3, title: 'output' });
});

t.test(
  'an optional stripEmpty field keeps its type, and only toJsonSchema has [] and {}',
  async (t) => {
    const options = { stripEmpty: true, optional: true };
    for (const version of VERSIONS) {
      for (const schema of [S.string(options), S.number(options), S.email(options)]) {
        t.notMatch(JSON.stringify(documented(schema, version).input), /"array"|"object"/);
      }
    }
    t.strictSame(documented(S.string(options)).input.type, ['string', 'null']);
    t.match(JSON.stringify(toJsonSchema(S.number(options))), /"array"|\[\]/);
  },
);

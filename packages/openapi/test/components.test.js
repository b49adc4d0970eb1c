import * as S from '@stipule/core';
import { createDocument, createNameCheck, OpenAPI, toJsonSchema } from '@stipule/openapi';
import t from 'tap';
import { component, NUMBER, object, STRING } from './support/expected.js';
import { compileIn, problemsOf, VERSIONS } from './support/validators.js';

const named = (name, schema) => S.plugin(schema, OpenAPI({ name }));
const json = (schema) => schema && { content: { 'application/json': schema } };

/** A document of one operation, with the written schemas of its body and its answer. */
function documented({ input, output, ...settings }) {
  const operation = { method: 'post', path: '/', body: json(input) };
  const document = createDocument({
    info: { title: 'Test', version: '1' },
    operations: [{ ...operation, responses: { 200: json(output) ?? {} } }],
    ...settings,
  });
  const { requestBody, responses } = document.paths['/'].post;
  return {
    document,
    schemas: document.components?.schemas ?? {},
    input: requestBody?.content['application/json'].schema,
    output: responses[200].content?.['application/json'].schema,
  };
}

const User = named('User', S.nested({ name: S.string() }));
const Page = named('Page', S.nested({ size: S.number({ default: 10 }) }));

t.test('a named schema is one component, referenced everywhere', async (t) => {
  const { input, output, schemas } = documented({ input: User, output: S.list(User) });
  t.strictSame(input, component('User'));
  t.strictSame(output.items, component('User'));
  t.strictSame(schemas, { User: object({ name: STRING }) });
});

t.test('it splits only when both sides are used and differ', async (t) => {
  t.strictSame(Object.keys(documented({ input: Page }).schemas), ['Page']);
  t.strictSame(Object.keys(documented({ output: Page }).schemas), ['Page']);
  const { input, output, schemas } = documented({ input: Page, output: Page });
  t.strictSame([input, output], [component('PageInput'), component('Page')]);
  t.strictSame([schemas.PageInput.required, schemas.Page.required], [undefined, ['size']]);
});

t.test('a schema that holds one that splits, splits too', async (t) => {
  const Book = named('Book', S.list(Page));
  const { schemas } = documented({ input: Book, output: Book });
  t.strictSame(schemas.BookInput.items, component('PageInput'));
  t.strictSame(schemas.Book.items, component('Page'));
});

t.test('a derived name gives way to a chosen one', async (t) => {
  const output = S.tuple([Page, named('PageInput', S.string())]);
  const { input, schemas } = documented({ input: Page, output });
  t.strictSame([input, schemas.PageInput], [component('PageInput2'), STRING]);
});

t.test('a nullable copy refers to its original, or in 3.0 stands in place', async (t) => {
  for (const version of VERSIONS) {
    const { document, output } = documented({ output: User.with({ nullable: true }), version });
    if (version === '3.0') t.strictSame(output, object({ name: STRING }, { nullable: true }));
    else t.strictSame(output.anyOf[0], component('User'));
    t.strictSame(
      [null, { name: 'a' }, {}].map((value) => compileIn(document, output)(value)),
      [true, true, false],
    );
    t.equal(await problemsOf(document), undefined);
  }
});

t.test('an optional or described copy refers to its original', async (t) => {
  const owner = User.with({ optional: true, detail: 'The owner.' });
  t.strictSame(documented({ output: S.nested({ owner }) }).output, {
    type: 'object',
    properties: { owner: { ...component('User'), description: 'The owner.' } },
  });
});

t.test('a copy with other constraints, or a derived object, does not', async (t) => {
  for (const output of [User.with({ unknownKeys: 'reject' }), S.extend(User, {})]) {
    const written = documented({ output });
    t.strictSame(written.output.properties, { name: STRING });
    t.strictSame(written.schemas, {});
  }
});

t.test(
  'two different schemas under one name are an error, and two equal ones are not',
  async (t) => {
    const twin = named('User', S.nested({ name: S.string() }));
    const other = named('User', S.nested({ name: S.number() }));
    const code = 'STIPULE_OPENAPI_DUPLICATE_NAME';
    t.strictSame(Object.keys(documented({ input: User, output: twin }).schemas), ['User']);
    t.throws(() => documented({ input: User, output: other }), {
      code,
      message: /^POST \/: .*"User"/,
    });

    const check = createNameCheck();
    check(User, 'GET /a');
    check(twin, 'GET /b');
    t.throws(() => check(S.list(other), 'GET /c'), {
      code,
      message: /in GET \/a and one in GET \/c/,
    });
  },
);

const chain = (key, options = {}) => {
  const link = S.nested({ [key]: S.lazy(() => link, { optional: true }) }, options);
  return link;
};

t.test('a cycle becomes a component, whose name other schemas have no bearing on', async (t) => {
  const { output, schemas } = documented({ output: chain('next') });
  const [name] = Object.keys(schemas);
  t.match(name, /^Recursive_[\da-f]{8}$/);
  t.strictSame([output, schemas[name].properties.next], [component(name), component(name)]);
  t.strictSame(documented({ input: chain('parent'), output: chain('next') }).output, output);
  t.strictSame(
    documented({ output: chain('next', { title: 'Linked list' }) }).output,
    component('Linkedlist'),
  );
});

t.test('named schemas may refer to each other', async (t) => {
  const Author = named('Author', S.nested({ books: S.list(S.lazy(() => Book)) }));
  const Book = named('Book', S.nested({ author: Author }));
  t.strictSame(documented({ input: Book, output: Book }).schemas, {
    Author: object({ books: { type: 'array', items: component('Book') } }),
    Book: object({ author: component('Author') }),
  });
});

t.test('a lazy that makes new schemas without end is an error', async (t) => {
  const endless = () => S.list(S.lazy(() => endless()));
  t.throws(() => toJsonSchema(endless()), { code: /^STIPULE_/, message: /lazy/ });
});

const Cat = named('Cat', S.nested({ kind: S.literal('cat'), lives: S.number({ default: 9 }) }));
const Dog = named('Dog', S.nested({ kind: S.oneOf(['dog', 'puppy']) }));

t.test('a tagged union of named members gets a discriminator, for each side', async (t) => {
  const Pet = S.union([Cat, Dog]);
  const tagged = (cat) => ({
    oneOf: [component(cat), component('Dog')],
    discriminator: {
      propertyName: 'kind',
      mapping: {
        cat: component(cat).$ref,
        dog: component('Dog').$ref,
        puppy: component('Dog').$ref,
      },
    },
  });
  for (const version of VERSIONS) {
    const { document, input, output } = documented({ input: Pet, output: Pet, version });
    t.strictSame([input, output], [tagged('CatInput'), tagged('Cat')]);
    t.equal(await problemsOf(document), undefined);
  }
});

t.test('any other union is anyOf', async (t) => {
  for (const member of [S.nested({ kind: S.literal('fish') }), User]) {
    t.strictSame(Object.keys(documented({ output: S.union([Cat, member]) }).output), ['anyOf']);
  }
  t.strictSame(Object.keys(toJsonSchema(S.union([Cat, Dog]))), ['anyOf', '$defs']);
});

t.test('components.schemas names a schema, and lists one that nothing uses', async (t) => {
  const price = S.number();
  const components = { schemas: { Price: price, User, Plain: STRING } };
  const { output, schemas } = documented({ output: price, components });
  t.strictSame(output, component('Price'));
  t.strictSame(schemas, { Plain: STRING, Price: NUMBER, User: object({ name: STRING }) });
});

t.test('what plain JSON Schema refers to becomes a component', async (t) => {
  const { output, schemas } = documented({
    output: {
      anyOf: [{ $ref: 'money.json#' }, { $ref: '#/definitions/Note' }],
      definitions: { Note: { type: 'string', nullable: true } },
    },
    schemas: { 'money.json': { $id: 'money.json', type: 'number' }, unused: { $id: 'unused' } },
  });
  t.strictSame(output, { anyOf: [component('money'), component('Note')] });
  t.strictSame(schemas, { Note: { type: ['string', 'null'] }, money: NUMBER });
});

t.test('plain JSON Schema that cannot be read names the operation and the place', async (t) => {
  t.throws(() => documented({ output: { properties: { a: { $ref: 'absent#' } } } }), {
    code: 'STIPULE_OPENAPI_UNKNOWN_REF',
    message: /^POST \/: The \$ref "absent#" at #\/properties\/a/,
  });
  const circle = {};
  circle.items = circle;
  t.throws(() => documented({ output: circle }), {
    code: 'STIPULE_OPENAPI_TOO_DEEP',
    message: /^POST \/: .*#\/items\/items/,
  });
});

t.test('a schema may lead back to itself through a rule', async (t) => {
  const Json = S.any({ tests: [S.rules.oneOfType([S.string(), S.list(S.lazy(() => Json))])] });
  const { document, input } = documented({ input: Json });
  const accepts = compileIn(document, input);
  t.strictSame([accepts([['a']]), accepts([[1]])], [true, false]);
});

import t from 'tap';
import { documentOf, json, object, ref, SAME, typeErrors } from '../support/client.js';

const [STRING, NUMBER] = [{ type: 'string' }, { type: 'number' }];
const DATE = { ...STRING, format: 'date-time', 'x-stipule-type': 'date' };
const check = (t, document, usage) =>
  t.strictSame(
    typeErrors(
      document,
      `import * as Api from './api.js'; ${SAME} export const api = Api.createClient({ baseUrl: '' }); ${usage}`,
    ),
    [],
  );

t.setTimeout(120_000);

t.test('a schema becomes the type of its values', async (t) => {
  const cases = [
    [{}, 'unknown'],
    [{ not: {} }, 'never'],
    [{ ...STRING, format: 'date-time' }, 'string'],
    [{ type: 'integer', format: 'int64' }, 'number'],
    [{ ...DATE, type: ['string', 'null'] }, 'Date | null'],
    [{ ...STRING, allOf: [DATE] }, 'Date'],
    [{ enum: ['1', '-2'], 'x-stipule-type': 'bigint' }, '1n | -2n'],
    [{ ...STRING, 'x-stipule-type': 'bytes' }, 'Uint8Array'],
    [{ ...STRING, enum: ['a', 'b'], nullable: true }, "'a' | 'b' | null"],
    [{ type: 'object', nullable: true, not: { type: 'object' } }, 'null'],
    [{ nullable: true, allOf: [ref('Base')] }, 'Api.Base | null'],
    [{ type: 'object', oneOf: [ref('Base'), object({ b: NUMBER })] }, 'Api.Base | { b: number }'],
    [{ ...STRING, anyOf: [{ minLength: 2 }, { pattern: 'a' }] }, 'string'],
    [{ items: { type: ['string', 'number'] } }, '(string | number)[]'],
    [{ type: 'array', prefixItems: [STRING, DATE], minItems: 1, maxItems: 2 }, '[string, Date?]'],
    [{ type: 'array', prefixItems: [STRING], minItems: 1, items: NUMBER }, '[string, ...number[]]'],
    [{ type: 'object' }, '{ [key: string]: unknown }'],
    [{ additionalProperties: DATE }, '{ [key: string]: Date }'],
    [{ additionalProperties: DATE, propertyNames: { enum: ['a', 'b'] } }, '{ a?: Date; b?: Date }'],
    [
      { ...object({ a: STRING }), additionalProperties: NUMBER },
      '{ a: string; [key: string]: string | number }',
    ],
    [{ if: { required: ['a'] }, then: ref('Base'), else: NUMBER }, 'Api.Base | number'],
    [{ $ref: '#/components/schemas/Base/properties/a' }, 'string'],
  ];
  const schemas = Object.fromEntries(cases.map(([schema], index) => [`Case${index}`, schema]));
  const usage = cases.map(([, type], index) => `same<Api.Case${index}, ${type}>();`).join('\n');
  check(t, documentOf({}, { ...schemas, Base: object({ a: STRING }) }), usage);
});

t.test('a base that lists its heirs is no circular type', async (t) => {
  const heir = (kind, fields) => ({
    allOf: [ref('Pet'), object({ kind: { const: kind }, ...fields })],
  });
  const schemas = {
    Pet: { ...object({ name: STRING }), oneOf: [ref('Cat'), ref('Dog')] },
    Cat: heir('cat', { lives: NUMBER }),
    Dog: heir('dog', { friend: ref('Pet') }),
  };
  check(
    t,
    documentOf({}, schemas),
    `
    export const lives = (pet: Api.Pet) => (pet.kind === 'cat' ? pet.lives : pet.friend.name);
    export const cat: Api.Cat = { kind: 'cat', name: 'Tom', lives: 9 };
    // @ts-expect-error: a cat has the fields of a pet
    export const nameless: Api.Cat = { kind: 'cat', lives: 9 };`,
  );
});

t.test('a field that travels one way is only in the type of that way', async (t) => {
  const schemas = {
    Id: { ...NUMBER, readOnly: true },
    User: object({ id: ref('Id'), name: STRING, password: { ...STRING, writeOnly: true } }),
    Team: { allOf: [object({ users: { items: ref('User') } }), ref('User'), { required: ['id'] }] },
  };
  const post = {
    operationId: 'save',
    requestBody: { required: true, ...json(ref('Team')) },
    responses: { 200: json(ref('Team')) },
  };
  check(
    t,
    documentOf({ '/': { post } }, schemas),
    `
    same<Api.User, { id: number; name: string }>();
    same<Api.UserInput, { name: string; password: string }>();
    api.save({ body: { name: '', password: '', users: [{ name: '', password: '' }] } });`,
  );
});

t.test('a method takes what its operation has, and no more', async (t) => {
  const parameter = (name, location, required) => ({
    name,
    in: location,
    required,
    schema: NUMBER,
  });
  const file = { ...STRING, format: 'binary' };
  const paths = {
    '/': { get: { operationId: 'bare' } },
    '/{id}': {
      parameters: [parameter('id', 'path', true), parameter('page', 'query', true)],
      get: {
        operationId: 'read',
        parameters: [parameter('page', 'query', false), parameter('session', 'cookie', true)],
      },
      put: {
        operationId: 'write',
        requestBody: {
          required: true,
          content: {
            'text/plain': { schema: STRING },
            'multipart/form-data': { schema: object({ file }) },
          },
        },
      },
    },
  };
  const securitySchemes = {
    token: { type: 'http', scheme: 'bearer' },
    login: { type: 'http', scheme: 'basic' },
  };
  check(
    t,
    documentOf(paths, {}, { components: { securitySchemes } }),
    `
    same<Api.ReadInput, { params: { id: number }; query?: { page?: number }; cookies?: { session?: number } }>();
    api.bare();
    api.bare({}, { signal: AbortSignal.abort() });
    // @ts-expect-error: it has no query
    api.bare({ query: {} });
    // @ts-expect-error: it needs its path parameter
    api.read();
    const given = { params: { id: 1 }, query: { page: 1 } };
    api.write({ ...given, body: { file: new File([], 'a') } });
    api.write({ ...given, contentType: 'text/plain', body: 'text' });
    // @ts-expect-error: the default is the form
    api.write({ ...given, body: 'text' });
    Api.createClient({ baseUrl: '', auth: { token: async () => undefined, login: { username: '', password: '' } } });
    // @ts-expect-error: there is no such scheme
    Api.createClient({ baseUrl: '', auth: { tokn: '' } });`,
  );
});

t.test('ok, status and code each narrow a result in one step', async (t) => {
  const error = (code, fields) => object({ title: STRING, code: { const: code }, ...fields });
  const responses = {
    200: json(DATE),
    204: {},
    400: json(object({ title: STRING, fields: { items: STRING } })),
    404: {},
    409: json({
      anyOf: [error('OutOfStock', { productId: NUMBER }), error('Closed', { until: DATE })],
    }),
    '5XX': json(object({ title: STRING })),
  };
  check(
    t,
    documentOf({ '/': { post: { operationId: 'order', responses } } }),
    `
    export async function use() {
      const result = await api.order();
      if (result.status === 200) same<typeof result.data, Date>();
      // A proxy may answer 400 too.
      if (result.status === 400) same<typeof result.error.fields, string[] | undefined>();
      if (result.status === 404 || result.status === 418) same<typeof result.error.status, number>();
      if (result.ok) return same<typeof result.data, Date | undefined>();
      same<typeof result.error.title, string>();
      if (result.error.code === 'OutOfStock') same<typeof result.error.productId, number>();
      // @ts-expect-error: no error has this code
      if (result.error.code === 'Other') return;

      const data = [await Api.unwrap(api.order()), Api.unwrap(await api.order()), await api.order().then(Api.unwrap)];
      same<typeof data, (Date | undefined)[]>();
      const thrown: unknown = data;
      if (thrown instanceof Api.ApiError && thrown.error.code === 'Closed') same<typeof thrown.error.until, Date>();
    }`,
  );
});

import * as Schema from '@stipule/core';
import { defineError, events, jsonLines } from '@stipule/fastify';
import { auth } from '@stipule/fastify/auth';
import { OpenAPI } from '@stipule/openapi';
import t from 'tap';
import { documentedApp, faultsOf, resolveRef, VERSIONS } from '../support/documents.js';

const handler = () => ({});
const options = { verify: () => 'someone', scopesOf: () => [] };
const Customer = auth.bearer('customer', options);
const Partner = auth.apiKey('partner', { in: 'header', key: 'x-key', ...options });
const flows = { clientCredentials: { tokenUrl: '/token', scopes: { read: 'Read' } } };
const Robot = auth.oauth2('robot', { flows, ...options });
const Item = Schema.plugin(Schema.nested({ id: Schema.integer() }), OpenAPI({ name: 'Item' }));
const ITEM = { $ref: '#/components/schemas/Item' };

/** Gives `POST /` in a version of the document, having checked that each version is valid. */
async function describePost(t, schema, pluginOptions) {
  const app = await documentedApp(t, (app) => app.post('/', { schema }, handler), pluginOptions);
  for (const version of VERSIONS) t.same(await faultsOf(app.openapi({ version })), [], version);
  return { app, operation: (version) => app.openapi({ version }).paths['/'].post };
}

t.test('auth gives the schemes, the requirements and the refusals', async (t) => {
  const schema = { auth: [auth.all(Partner, Customer.scopes('staff')), Robot.scopes('read')] };
  const { app, operation } = await describePost(t, schema);
  t.strictSame(app.openapi().components.securitySchemes, {
    partner: { type: 'apiKey', in: 'header', name: 'x-key' },
    customer: { type: 'http', scheme: 'bearer' },
    robot: { type: 'oauth2', flows },
  });
  const security = [{ partner: [], customer: ['staff'] }, { robot: ['read'] }];
  t.strictSame(operation().security, security);
  t.strictSame(Object.keys(operation().responses), ['401', '403', 'default']);
  t.ok(operation().responses[401].headers['WWW-Authenticate']);

  const old = operation('3.0');
  t.strictSame(old.security, [{ partner: [], customer: [] }, { robot: ['read'] }]);
  t.strictSame(old['x-security'], security);
  t.equal(old.description, 'With `customer`, these scopes are needed: staff.');
});

t.test('optional and public routes say so', async (t) => {
  const optional = await describePost(t, { auth: [Customer, auth.anonymous] });
  t.strictSame(optional.operation().security, [{ customer: [] }, {}]);
  const open = await describePost(t, { auth: false });
  t.strictSame(open.operation().security, []);
});

t.test("components may add to a route's scheme, but not contradict it", async (t) => {
  const withScheme = (customer) =>
    describePost(
      t,
      { auth: Customer },
      { openapi: { components: { securitySchemes: { customer } } } },
    );
  const described = { type: 'http', scheme: 'bearer', description: 'From /sessions.' };
  const { app } = await withScheme(described);
  t.strictSame(app.openapi().components.securitySchemes, { customer: described });
  await t.rejects(withScheme({ type: 'http', scheme: 'basic' }), {
    code: 'STIPULE_OPENAPI_DUPLICATE_NAME',
    message: /POST \/ uses the security scheme "customer"/,
  });
});

t.test('a scheme is listed only with a route that is listed', async (t) => {
  const { app } = await describePost(t, { auth: Customer });
  t.notOk(app.openapi({ exclude: '/' }).components);
});

t.test('the docs page and the documents take no route defaults', async (t) => {
  const app = await documentedApp(t, (app) =>
    app.routeDefaults({ auth: Customer, tags: ['all'] }).get('/a', handler),
  );
  t.equal((await app.inject('/a')).statusCode, 401);
  for (const url of ['/docs', '/docs/assets/start.js', '/openapi.json', '/openapi.yaml']) {
    t.equal((await app.inject(url)).statusCode, 200, url);
  }
  t.hasStrict(app.openapi().paths['/a'].get, { tags: ['all'], security: [{ customer: [] }] });
});

t.test('errors of one status are a union of components, each with its code', async (t) => {
  const errors = ['Gone', 'Taken'].map((name) => defineError(name, { status: 409, title: name }));
  const { app, operation } = await describePost(t, { errors });
  const { schema } = operation().responses[409].content['application/problem+json'];
  const members = (schema.oneOf ?? schema.anyOf).map(({ $ref }) => resolveRef(app.openapi(), $ref));
  t.strictSame(members, [
    app.openapi().components.schemas.Gone,
    app.openapi().components.schemas.Taken,
    app.openapi().components.schemas.ProblemWithoutCode,
  ]);
  for (const [index, { properties, required }] of members.slice(0, 2).entries()) {
    t.equal(properties.code.const, errors[index].name);
    t.ok(required.includes('code'));
  }
});

t.test('validationStatus is documented, and 400 stays for a body', async (t) => {
  const statusesOf = async (schema) => {
    const { operation } = await describePost(t, schema, { validationStatus: 422 });
    return Object.keys(operation().responses).join();
  };
  t.equal(await statusesOf({ body: Item }), '400,415,422,default');
  t.match(await statusesOf({ querystring: Item }), /422,default$/);
});

t.test('integers have a format, unless integerFormats is off', async (t) => {
  const body = Schema.nested({ big: Schema.integer(), small: Schema.integer({ min: 0, max: 9 }) });
  for (const [openapi, expected] of [
    [{}, ['int64', 'int32']],
    [{ integerFormats: false }, [undefined, undefined]],
  ]) {
    const { operation } = await describePost(t, { body }, { openapi });
    const { big, small } = operation().requestBody.content['application/json'].schema.properties;
    t.strictSame([big.format, small.format], expected);
  }
});

t.test('JSON lines have an itemSchema in 3.2, and a schema and a note before', async (t) => {
  const { operation } = await describePost(t, { response: { 200: jsonLines(Item) } });
  t.strictSame(operation('3.2').responses[200], {
    description: 'OK',
    content: { 'application/jsonl': { itemSchema: ITEM } },
  });
  for (const version of ['3.0', '3.1']) {
    const { description, content } = operation(version).responses[200];
    t.strictSame(content, { 'application/jsonl': { schema: ITEM, 'x-itemSchema': ITEM } });
    t.match(description, 'The schema describes one item.');
  }
});

t.test('an event is described as it is parsed in 3.2, and by its data before', async (t) => {
  const named = await describePost(t, {
    response: { 200: events({ added: Item, note: Schema.string() }) },
  });
  const contentOf = ({ operation }, version) =>
    operation(version).responses[200].content['text/event-stream'];
  const data = { type: 'string', contentMediaType: 'application/json', contentSchema: ITEM };
  t.hasStrict(contentOf(named, '3.2').itemSchema.oneOf, [
    { required: ['event', 'data'], properties: { event: { const: 'added' }, data } },
    { properties: { event: { const: 'note' }, retry: { type: 'integer' } } },
  ]);
  t.strictSame(contentOf(named, '3.1'), {
    schema: { anyOf: [ITEM, { type: 'string' }] },
    'x-itemSchema': contentOf(named, '3.2').itemSchema,
  });
  t.match(named.operation().responses[200].description, 'events named `added` or `note`');

  const unnamed = await describePost(t, { response: { 200: events(Item) } });
  t.hasStrict(contentOf(unnamed, '3.2').itemSchema, { required: ['data'], properties: { data } });
  t.strictSame(contentOf(unnamed, '3.0').schema, ITEM);
});

t.test('an item that may be absent is documented as the null that is sent', async (t) => {
  const note = Schema.string({ optional: true });
  for (const stream of [jsonLines(note), events({ note })]) {
    const { operation } = await describePost(t, { response: { 200: stream } });
    const [{ schema }] = Object.values(operation('3.1').responses[200].content);
    t.strictSame(schema, { type: ['string', 'null'] });
  }
});

t.test("a listed error is also documented as the app's error handler sends it", async (t) => {
  const Taken = defineError('Taken', { status: 409, title: 'It is taken' });
  const named = (name, shape) => Schema.plugin(Schema.nested(shape), OpenAPI({ name }));
  const errorSchema = named('Failure', { reason: Schema.string() });
  const Refusal = named('Refusal', { id: Schema.integer() });
  const errorHandler = (_error, _request, reply) => reply.code(409).send({ reason: 'No', id: 1 });

  async function answersOf(response, routeOptions) {
    const route = { schema: { errors: [Taken], response }, ...routeOptions };
    const declare = (app) => app.get('/', route, () => Promise.reject(new Taken()));
    const app = await documentedApp(t, declare, { errorSchema });
    t.same(await faultsOf(app.openapi()), []);
    const { content } = app.openapi().paths['/'].get.responses[409];
    const names = Object.entries(content).map(
      ([type, { schema }]) => `${type} ${JSON.stringify(schema).match(/(?<=schemas\/)\w+/g)}`,
    );
    return [names, (await app.inject('/')).json()];
  }

  const asProblem = 'application/problem+json Taken,ProblemWithoutCode';
  t.strictSame(await answersOf({}, { errorHandler }), [
    ['application/json Failure', asProblem],
    { reason: 'No' },
  ]);
  for (const status of ['409', '4xx', 'default']) {
    t.strictSame(await answersOf({ [status]: Refusal }, { errorHandler }), [
      ['application/json Refusal', asProblem],
      { id: 1 },
    ]);
  }
});

t.test("a refusal is also documented as the app's error handler sends it", async (t) => {
  const Refusal = Schema.plugin(
    Schema.nested({ id: Schema.integer() }),
    OpenAPI({ name: 'Refusal' }),
  );
  const errorHandler = (_error, _request, reply) => reply.code(400).send({ reason: 'No', id: 1 });
  const querystring = Schema.nested({ page: Schema.integer() });
  for (const status of ['4xx', 'default']) {
    const route = { schema: { querystring, response: { [status]: Refusal } }, errorHandler };
    const app = await documentedApp(t, (app) => app.get('/', route, () => 'unreached'));
    t.strictSame((await app.inject('/')).json(), { id: 1 });
    t.strictSame(app.openapi().paths['/'].get.responses[400].content, {
      'application/json': { schema: { $ref: '#/components/schemas/Refusal' } },
      'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } },
    });
  }
});

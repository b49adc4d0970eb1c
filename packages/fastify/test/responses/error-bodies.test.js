import { Readable } from 'node:stream';
import { any, date, extend, integer, nested, oneOf, string } from '@stipule/core';
import { empty, problem, Problem, response, toProblem } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, faultsOf } from '../support/app.js';
import { PROBLEM_HEADER, serve, throwing } from '../support/responses.js';

const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };
const SILENT = { type: 'about:blank', title: 'Internal Server Error', status: 500 };
const CONFLICT = { type: 'about:blank', title: 'Conflict', status: 409 };

t.test('a body that does not fit its error status becomes a problem under it', async (t) => {
  const Conflict = nested({ code: oneOf(['A']), hint: string() });
  const misfits = [{ code: 'Z' }, { code: 'A', message: 'secret' }, 'secret', undefined, [row]];
  for (const key of ['409', '4xx', 'default']) {
    for (const payload of misfits) {
      const answer = await serve(t, { [key]: Conflict }, (reply) => reply.code(409).send(payload));
      t.strictSame(
        [answer.statusCode, answer.type, answer.json(), answer.log.length],
        [409, PROBLEM_HEADER, CONFLICT, 1],
      );
    }
    const fitting = { code: 'A', hint: 'Retry', hash: 'secret' };
    const answer = await serve(t, { [key]: Conflict }, (reply) => reply.code(409).send(fitting));
    t.strictSame([answer.json(), answer.log], [{ code: 'A', hint: 'Retry' }, []]);
  }
  for (const [declared, payload] of [
    [empty(), row],
    [any(), undefined],
  ]) {
    const answer = await serve(t, { 409: declared }, (reply) => reply.code(409).send(payload));
    t.strictSame(answer.json(), CONFLICT);
  }
});

t.test('a thrown error is a problem whatever its status declares, and is documented', async (t) => {
  const app = await createApp(t, { openapi: { info: { title: 'Shop', version: '1' } } });
  const schema = { response: { 200: User, 404: nested({ message: string() }) } };
  app.get('/', { schema }, throwing(problem(404, 'No such user')));
  assertProblem(t, await app.inject('/'), 404, 'No such user');
  const { responses } = app.openapi().paths['/'].get;
  t.strictSame(
    Object.entries(responses).map(([status, { content }]) => [status, ...Object.keys(content)]),
    [
      ['200', 'application/json'],
      ['404', 'application/json', 'application/problem+json'],
      ['default', 'application/problem+json'],
    ],
  );
});

t.test('a problem agrees with the status that it is sent under', async (t) => {
  const send = (reply) => reply.code(422).send(toProblem(problem(400, 'No')));
  const agreed = { type: 'about:blank', title: 'Unprocessable Entity', status: 422, detail: 'No' };
  const Traced = extend(Problem, { trace: string({ optional: true }) });
  const declarations = [
    undefined,
    { 200: User },
    { 422: Problem },
    { 422: Traced },
    { 422: nested({ n: integer() }) },
    { 422: { type: 'object', additionalProperties: true } },
  ];
  for (const response of declarations) {
    const answer = await serve(t, response, send);
    t.strictSame([answer.statusCode, answer.json(), answer.log], [422, agreed, []]);
  }
  const options = { errorSchema: { type: 'object', additionalProperties: true } };
  t.strictSame((await serve(t, { 200: User }, send, { options })).json(), agreed);
  const titled = (reply) => reply.code(422).send({ title: 'Too late', status: 400 });
  t.match((await serve(t, { 422: Problem }, titled)).json(), { title: 'Too late', status: 422 });
});

t.test(
  'a problem keeps its language, and not the headers of a body that it replaces',
  async (t) => {
    const headersAfter = async (headers, send) =>
      (await serve(t, { 409: Problem }, (reply) => send(reply.code(409).headers(headers)))).headers;
    const polish = { 'content-language': 'pl' };
    for (const send of [throwing(problem(409, 'Zajęte')), (reply) => reply.send(CONFLICT)]) {
      t.match(await headersAfter(polish, send), polish);
    }
    const download = { 'content-disposition': 'attachment', 'content-encoding': 'gzip' };
    for (const send of [throwing(problem(409)), (reply) => reply.send(Buffer.of(1))]) {
      const headers = await headersAfter(download, send);
      t.strictSame(
        Object.keys(download).filter((name) => name in headers),
        [],
      );
    }
  },
);

t.test('a misfit lends its message to the problem only below 500', async (t) => {
  const under = (status) => (reply) => reply.code(status).send('{"message":"No"}');
  assertProblem(t, await serve(t, { default: Problem }, under(410)), 410, 'No');
  t.strictSame((await serve(t, { default: Problem }, under(500))).json(), SILENT);
});

t.test('an error handler is held to errorSchema, but may send a page or text', async (t) => {
  const options = { errorSchema: nested({ reason: string() }) };
  async function bodyOf(payload, type) {
    const setUp = (app) =>
      app.setErrorHandler((_error, _request, reply) => {
        if (type !== undefined) reply.type(type);
        reply.code(409).send(payload);
      });
    return (await serve(t, { 200: User }, throwing(new Error('No')), { setUp, options })).body;
  }
  t.equal(await bodyOf({ reason: 'Taken', hash: 'secret' }), '{"reason":"Taken"}');
  t.strictSame(JSON.parse(await bodyOf(row)), CONFLICT);
  t.strictSame(JSON.parse(await bodyOf(JSON.stringify(row))), CONFLICT);
  t.equal(await bodyOf('Taken'), 'Taken');
  t.equal(await bodyOf('<p>Taken', 'text/html'), '<p>Taken');
});

t.test('a misfit under an error status keeps the status and its headers', async (t) => {
  const headers = { 'www-authenticate': 'Bearer' };
  const sends = [
    (reply) => reply.code(401).headers(headers).send(),
    (reply) =>
      reply.code(401).headers(headers).header('content-encoding', 'gzip').send(Buffer.of(1)),
    (reply) => reply.send(Response.json(row, { status: 401, headers })),
  ];
  for (const send of sends) {
    const answer = await serve(t, { 401: Problem }, send);
    t.strictSame(answer.json(), { type: 'about:blank', title: 'Unauthorized', status: 401 });
    t.match(answer, {
      statusCode: 401,
      headers: { ...headers, 'content-encoding': undefined },
      log: [{}],
    });
  }
});

t.test('JSON text under an error status keeps its encoded values', async (t) => {
  const text = JSON.stringify({ until: new Date(0), hash: 'secret' });
  const answer = await serve(t, { 423: nested({ until: date() }) }, (reply) =>
    reply.code(423).send(text),
  );
  t.strictSame(answer.json(), { until: '1970-01-01T00:00:00.000Z' });
});

const body = { message: 'Taken', hash: 'secret' };
const UNDECLARED = {
  object: (reply) => reply.send(body),
  text: (reply) => reply.type('application/json').send(JSON.stringify(body)),
  Buffer: (reply) => reply.type('application/json').send(Buffer.from(JSON.stringify(body))),
};

for (const [name, send] of Object.entries(UNDECLARED)) {
  t.test(`an undeclared error body, as ${name}, is replaced or filtered`, async (t) => {
    const answerTo = (status, errorSchema) =>
      serve(t, { 200: User }, (reply) => send(reply.code(status)), {
        options: { errorSchema },
      });
    t.strictSame((await answerTo(409)).json(), {
      type: 'about:blank',
      title: 'Conflict',
      status: 409,
      detail: 'Taken',
    });
    t.strictSame((await answerTo(500)).json(), SILENT);
    const jsonSchema = { type: 'object', properties: { message: { type: 'string' } } };
    for (const errorSchema of [nested({ message: string() }), jsonSchema]) {
      t.match(await answerTo(409, errorSchema), { statusCode: 409, body: /^{"message":"Taken"}$/ });
    }
  });
}

t.test('an undeclared stream of JSON is replaced, and so is a page', async (t) => {
  const stream = Readable.from([JSON.stringify(body)]);
  const under = (type, payload) => (reply) => reply.code(502).type(type).send(payload);
  const replaced = await serve(t, { 200: User }, under('application/json', stream));
  t.strictSame([replaced.json().title, stream.destroyed], ['Bad Gateway', true]);
  t.equal((await serve(t, { 200: User }, under('text/html', '<p>'))).type, PROBLEM_HEADER);
});

t.test('an error handler can send what toProblem gives', async (t) => {
  const app = await createApp(t);
  app.setErrorHandler((error, _request, reply) =>
    reply.code(400).send({ ...toProblem(error), hash: 'secret' }),
  );
  app.get('/', { schema: { querystring: User, response: { 200: User } } }, t.fail);
  const answer = await app.inject('/');
  t.strictSame(faultsOf(answer), ['querystring /name required']);
  t.notMatch(answer.body, 'secret');
});

t.test('errorSchema also filters on a route that declares only its request', async (t) => {
  const app = await createApp(t, { errorSchema: User });
  const schema = { querystring: nested({ status: integer() }) };
  app.get('/', { schema }, ({ query }, reply) => reply.code(query.status).send(row));
  t.strictSame((await app.inject('/?status=400')).json(), { name: 'Ada' });
  t.strictSame((await app.inject('/?status=200')).json(), row);
});

t.test('a violation after callNotFound() is logged, and leaves the 404', async (t) => {
  const declared = { 404: response(Problem, { headers: { 'x-reason': string() } }) };
  const answer = await serve(t, declared, (reply) => reply.callNotFound());
  t.match(answer, { statusCode: 404, log: [{ issues: [{ path: '/x-reason' }] }] });
});

t.test("a body of the app's keeps its own type, title and status", async (t) => {
  const Upstream = nested({ type: string(), title: string(), status: integer() });
  const body = { type: 'upstream', title: 'Not Found', status: 404 };
  const send = (reply) => reply.code(502).send(body);
  t.strictSame((await serve(t, { 502: Upstream }, send)).json(), body);
  const options = { errorSchema: Upstream };
  t.strictSame((await serve(t, { 200: User }, send, { options })).json(), body);
});

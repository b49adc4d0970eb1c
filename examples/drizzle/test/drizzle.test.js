import { Validator } from '@seriousme/openapi-schema-validator';
import t from 'tap';
import app from '../../dist/drizzle/app.js';

t.teardown(() => app.close());

const send = (method, url, payload) => app.inject({ method, url, payload });
const pointersOf = (response) => response.json().errors.map(({ pointer }) => pointer);
const [owner] = (await send('GET', '/users')).json();

t.test('a column that the schema omits is not sent', async (t) => {
  t.strictSame(Object.keys(owner), ['id', 'name']);
});

t.test('a row goes in and comes out, with its bigint and its date', async (t) => {
  const given = {
    title: 'Write the manual',
    hours: 3,
    budget: '12.50',
    labels: ['docs'],
    details: { pages: [1, 2] },
    dueAt: '2027-03-01T09:00:00.000Z',
    ownerId: owner.id,
  };
  const task = { ...given, id: '1', priority: 'normal', done: false };
  const created = await send('POST', '/tasks', { ...given, id: '99' });
  t.equal(created.statusCode, 201);
  t.strictSame(created.json(), task);

  const changed = { ...task, done: true, dueAt: null };
  t.strictSame((await send('PATCH', '/tasks/1', { done: true, dueAt: null })).json(), changed);
  t.strictSame((await send('GET', '/tasks?done=true&priority=normal')).json(), [changed]);
  t.strictSame((await send('GET', '/tasks?done=false')).json(), []);
});

t.test("the columns' limits and the refinements refuse a request", async (t) => {
  const wrong = { title: 'x'.repeat(201), hours: 2 ** 31, dueAt: 'soon', ownerId: owner.id };
  t.strictSame(pointersOf(await send('POST', '/tasks', wrong)), ['/title', '/hours', '/dueAt']);
  const orphan = { title: 'x', ownerId: crypto.randomUUID() };
  t.strictSame(pointersOf(await send('POST', '/tasks', orphan)), ['/ownerId']);
  t.strictSame(pointersOf(await send('PATCH', `/tasks/${2n ** 63n}`, { done: true })), ['/id']);
  t.equal((await send('PATCH', '/tasks/1', {})).statusCode, 400);
  t.equal((await send('PATCH', '/tasks/404', { done: true })).statusCode, 404);
});

t.test('the document is valid, and describes every column', async (t) => {
  const document = (await send('GET', '/openapi.json')).json();
  t.strictSame(await new Validator().validate(structuredClone(document)), { valid: true });
  const { Task, User } = document.components.schemas;
  t.strictSame(Object.keys(User.properties), ['id', 'name']);
  t.has(Task.properties, {
    id: { type: 'string', 'x-stipule-type': 'bigint' },
    title: { type: 'string', maxLength: 200 },
    priority: { enum: ['low', 'normal', 'high'] },
    dueAt: { anyOf: [{ format: 'date-time', 'x-stipule-type': 'date' }, { type: 'null' }] },
  });
});

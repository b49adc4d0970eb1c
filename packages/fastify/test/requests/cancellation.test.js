import { setImmediate as nextTurn } from 'node:timers/promises';
import * as Schema from '@stipule/core';
import t from 'tap';
import { createApp, listen, post } from '../support/app.js';
import { until } from '../support/connections.js';

const IDS = [1, 2, 3, 4, 5];

/** An app whose test of each id waits at a gate. `state` tells how far the request got. */
async function createGatedApp(t, serverOptions) {
  const app = await createApp(t, {}, serverOptions);
  const state = { signals: [], isHandled: false, error: undefined };
  const gate = new Promise((resolve) => (state.open = resolve));
  const exists = Schema.test('exists', async (_id, { options }) => {
    state.signals.push(options.signal);
    await gate;
    return true;
  });
  const body = Schema.list(Schema.integer({ tests: [exists] }));
  const onError = async (_request, _reply, error) => void (state.error = error);
  app.post('/', { schema: { body }, onError }, async () => (state.isHandled = true));
  return { app, state };
}

function send(origin, signal) {
  const headers = { 'content-type': 'application/json' };
  return fetch(origin, { method: 'POST', headers, body: JSON.stringify(IDS), signal });
}

async function assertStopped(t, state) {
  await until(() => state.signals[0].aborted);
  state.open();
  await until(() => state.error);
  t.match(state.error, { statusCode: 400, message: 'The request ended before it was validated.' });
  t.equal(state.signals.length, 1);
  t.equal(state.isHandled, false);
}

t.test('async tests stop when the client has left', async (t) => {
  const { app, state } = await createGatedApp(t);
  const controller = new AbortController();
  const sent = send(await listen(app), controller.signal);
  await until(() => state.signals.length > 0);
  controller.abort();
  await t.rejects(sent, { name: 'AbortError' });
  await assertStopped(t, state);
});

t.test('they stop when the app has closed', async (t) => {
  const { app, state } = await createGatedApp(t);
  const answer = post(app, undefined, IDS);
  const sent = answer.then(({ statusCode }) => statusCode);
  await until(() => state.signals.length > 0);
  await app.close();
  await assertStopped(t, state);
  t.equal(await sent, 400);
});

t.test('a request that the server waits for while it closes is finished', async (t) => {
  const { app, state } = await createGatedApp(t, { forceCloseConnections: false });
  const sent = send(await listen(app));
  await until(() => state.signals.length > 0);
  const closed = app.close();
  await nextTurn();
  state.open();
  t.equal(await (await sent).json(), true);
  t.equal(state.signals.length, IDS.length);
  app.server.closeAllConnections();
  await closed;
});

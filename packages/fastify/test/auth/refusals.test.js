import { get } from 'node:http';
import { runInNewContext } from 'node:vm';
import { problem } from '@stipule/fastify';
import { auth } from '@stipule/fastify/auth';
import t from 'tap';
import { assertProblem, createApp, listen } from '../support/app.js';
import { bearer, byName, Customer, showPrincipal } from '../support/auth.js';

const Staff = auth.basic('staff', byName);

t.test('what an object inherits is no principal', async (t) => {
  for (const users of [{ ada: { id: 1 } }, runInNewContext('({ ada: { id: 1 } })')]) {
    const app = await createApp(t);
    const User = auth.bearer('user', { verify: (token) => users[token] });
    app.get('/', { schema: { auth: User } }, showPrincipal);
    for (const token of ['ada', ...Object.getOwnPropertyNames(Object.prototype)]) {
      const { statusCode } = await app.inject({ url: '/', headers: bearer(token) });
      t.equal(statusCode, token === 'ada' ? 200 : 401, token);
    }
  }
});

t.test('each scheme has a WWW-Authenticate line of its own', async (t) => {
  const app = await createApp(t);
  app.get('/', { schema: { auth: [Customer, Staff] } }, showPrincipal);
  const origin = await listen(app);
  const answer = await new Promise((resolve) => get(origin, resolve));
  t.strictSame(answer.resume().headersDistinct['www-authenticate'], [
    'Bearer realm="customer"',
    'Basic realm="staff", charset="UTF-8"',
  ]);
});

t.test('a 401 that verify throws has its reason and the challenges', async (t) => {
  const thrown = {
    expired: problem(401, 'The token has expired.'),
    own: problem(401, 'Step up.', { headers: { 'www-authenticate': 'Bearer max_age="5"' } }),
    locked: problem(403, 'The account is locked.'),
  };
  const User = auth.bearer('user', { verify: (token) => Promise.reject(thrown[token]) });
  const app = await createApp(t);
  app.get('/', { schema: { auth: [User, Staff] } }, showPrincipal);
  const call = (token) => app.inject({ url: '/', headers: bearer(token) });

  const expired = await call('expired');
  assertProblem(t, expired, 401, 'The token has expired.');
  t.strictSame(expired.headers['www-authenticate'], [
    'Bearer realm="user", error="invalid_token"',
    'Basic realm="staff", charset="UTF-8"',
  ]);
  t.equal((await call('own')).headers['www-authenticate'], 'Bearer max_age="5"');
  t.equal((await call('locked')).headers['www-authenticate'], undefined);
});

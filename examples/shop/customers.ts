import { randomUUID } from 'node:crypto';
import * as Schema from 'stipule/core';
import { form, Problem, response, type StipulePlugin } from 'stipule/fastify';
import { hashPassword, matchesHash } from './passwords.js';
import { problem } from './problems.js';
import { Customer, Email } from './schemas.js';
import type { Store } from './store.js';

const Password = Schema.string({ maxLength: 200, sensitive: true });

const SignUp = Schema.extend(Schema.pick(Customer, ['name', 'email']), {
  password: Password.with({ minLength: 12 }),
});

const SignIn = Schema.nested({ email: Email, password: Password });

// Optional, so that a visitor without the cookie gets a 401 and not a 400.
const SessionCookie = Schema.nested({ session: Schema.uuid({ optional: true, sensitive: true }) });

/**
 * Customers: a form and a cookie. Each handler sends the store's whole record, and the response
 * schema keeps the password hash from leaving.
 */
export const customerRoutes: StipulePlugin<{ store: Store }> = async (app, { store }) => {
  app.post(
    '/customers',
    {
      schema: {
        operationId: 'signUp',
        summary: 'Sign up',
        tags: ['customers'],
        body: SignUp,
        response: { 201: Customer, 409: Problem },
      },
    },
    async (request, reply) => {
      const { password, ...profile } = request.body;
      const passwordHash = await hashPassword(password);
      const key = profile.email.toLowerCase();
      if (store.customers.has(key)) {
        return reply.code(409).send(problem(409, 'This email address has an account.'));
      }
      const customer = { ...profile, id: randomUUID(), joinedAt: new Date(), passwordHash };
      store.customers.set(key, customer);
      return reply.code(201).send(customer);
    },
  );

  app.post(
    '/sessions',
    {
      schema: {
        operationId: 'signIn',
        summary: 'Sign in with a form',
        tags: ['customers'],
        body: form(SignIn),
        response: {
          200: response(Customer, { headers: { 'set-cookie': Schema.string() } }),
          401: Problem,
        },
      },
    },
    async ({ body }, reply) => {
      const customer = store.customers.get(body.email.toLowerCase());
      if (!customer || !(await matchesHash(body.password, customer.passwordHash))) {
        return reply.code(401).send(problem(401, 'The email address or the password is wrong.'));
      }
      const session = randomUUID();
      store.sessions.set(session, customer);
      reply.header('set-cookie', `session=${session}; Path=/; HttpOnly; SameSite=Strict`);
      return customer;
    },
  );

  app.get(
    '/customers/me',
    {
      schema: {
        operationId: 'getAccount',
        summary: 'Get the customer who is signed in',
        tags: ['customers'],
        cookies: SessionCookie,
        response: { 200: Customer, 401: Problem },
      },
    },
    async (request, reply) => {
      const { session } = request.cookies;
      const customer = session === undefined ? undefined : store.sessions.get(session);
      if (!customer) return reply.code(401).send(problem(401, 'Sign in first.'));
      return customer;
    },
  );
};

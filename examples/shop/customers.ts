import { randomUUID } from 'node:crypto';
import * as Schema from 'stipule/core';
import { form, response, type StipulePlugin } from 'stipule/fastify';
import { EmailTaken, WrongPassword } from './errors.js';
import { hashPassword, matchesHash } from './passwords.js';
import { Customer, Email, Password } from './schemas.js';
import type { ShopOptions } from './sign-in.js';

const SignIn = Schema.nested({ email: Email, password: Password });

/**
 * Customers: a form, a cookie and a token. Each handler sends the store's whole record, and the
 * response schema keeps the password hash from leaving.
 */
export const customerRoutes: StipulePlugin<ShopOptions> = async (app, { store, schemes }) => {
  async function startSession({ email, password }: Schema.InferSchema<typeof SignIn>) {
    const customer = store.customers.get(email.toLowerCase());
    if (!customer || !(await matchesHash(password, customer.passwordHash))) {
      throw new WrongPassword();
    }
    const token = randomUUID();
    store.sessions.set(token, customer);
    return { token, customer };
  }

  app.routeDefaults({ auth: false, tags: ['customers'] });

  app.post(
    '/customers',
    {
      schema: {
        operationId: 'signUp',
        summary: 'Sign up',
        body: Customer,
        response: { 201: Customer },
        errors: [EmailTaken],
      },
    },
    async (request, reply) => {
      const { password, ...profile } = request.body;
      const passwordHash = await hashPassword(password);
      const key = profile.email.toLowerCase();
      if (store.customers.has(key)) throw new EmailTaken();
      const customer = {
        ...profile,
        id: randomUUID(),
        joinedAt: new Date(),
        passwordHash,
        roles: [],
      };
      store.customers.set(key, customer);
      return reply.code(201).send(customer);
    },
  );

  app.post(
    '/sessions',
    {
      schema: {
        operationId: 'signIn',
        summary: 'Sign in with a form, for a cookie',
        body: form(SignIn),
        response: { 200: response(Customer, { headers: { 'set-cookie': Schema.string() } }) },
        errors: [WrongPassword],
      },
    },
    async ({ body }, reply) => {
      const { token, customer } = await startSession(body);
      reply.header('set-cookie', `session=${token}; Path=/; HttpOnly; SameSite=Strict`);
      return customer;
    },
  );

  app.post(
    '/tokens',
    {
      schema: {
        operationId: 'createToken',
        summary: 'Sign in with JSON, for a bearer token',
        body: SignIn,
        response: { 201: Schema.nested({ token: Schema.uuid(), customer: Customer }) },
        errors: [WrongPassword],
      },
    },
    async ({ body }, reply) => reply.code(201).send(await startSession(body)),
  );

  app.get(
    '/customers/me',
    {
      schema: {
        operationId: 'getAccount',
        summary: 'Get the customer who is signed in',
        auth: [schemes.Token, schemes.Cookie],
        response: { 200: Customer },
      },
    },
    async (request) => request.principal,
  );
};

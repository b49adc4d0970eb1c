import { integer, nested } from '@stipule/core';
import stipule, { type StipulePlugin, type StipuleTypeProvider } from '@stipule/fastify';
import { auth, type PrincipalOf } from '@stipule/fastify/auth';
import Fastify, { type FastifyInstance, type FastifyRequest } from 'fastify';
import { expectType } from './expect-type.js';

interface User {
  id: number;
  roles: string[];
}
interface Shop {
  shop: string;
}
declare const sessions: Map<string, User>;
declare function findShop(key: string): Promise<Shop | null | false | TypeError>;

const Customer = auth.bearer('customer', {
  verify: (token) => sessions.get(token),
  scopesOf: (one) => one.roles,
});
const Partner = auth.apiKey('partner', { in: 'header', key: 'x-key', verify: findShop });
const Staff = auth.basic('staff', {
  verify: async ({ username, password }, request) =>
    password === request.id && { name: username, message: 'no error' },
});
const Delegate = auth.oauth2('delegate', {
  flows: { clientCredentials: { tokenUrl: '/token', scopes: { read: 'Reads' } } },
  verify: (token) => token === 'a',
  scopesOf: () => new Set(['read']),
});

const app = Fastify().withTypeProvider<StipuleTypeProvider>();
await app.register(stipule, { validationStatus: 422 });

app.get('/', { schema: { auth: Customer } }, (request) => expectType<User>()(request.principal));
app.get('/', { schema: { auth: Partner } }, (request) => expectType<Shop>()(request.principal));
app.get('/', { schema: { auth: Delegate } }, (request) => expectType<true>()(request.principal));
app.get('/', { schema: { auth: Staff } }, ({ principal }) =>
  expectType<{ name: string; message: string }>()(principal),
);
app.get('/', { schema: { auth: Customer.scopes('a', 'b') } }, ({ principal }) =>
  expectType<User>()(principal),
);
app.get('/', { schema: { auth: [Customer, Partner] } }, ({ principal }) =>
  expectType<User | Shop>()(principal),
);
app.get('/', { schema: { auth: [Customer, auth.anonymous] } }, ({ principal }) =>
  expectType<User | undefined>()(principal),
);
app.get('/', { schema: { auth: auth.all(Partner, Customer.scopes('a')) } }, ({ principal }) =>
  expectType<[Shop, User]>()(principal),
);
app.get('/', { schema: { auth: false } }, ({ principal }) => expectType<undefined>()(principal));
app.get('/', ({ principal }) => expectType<unknown>()(principal));
app.route({
  method: 'POST',
  url: '/',
  schema: { auth: Customer, body: nested({ n: integer() }) },
  preHandler: async ({ principal }) => expectType<User>()(principal),
  handler: ({ principal, body }) => expectType<number>()(principal.id + body.n),
});
Fastify().get('/', { schema: { auth: Customer } }, ({ principal }) =>
  expectType<User>()(principal),
);

const either = [Customer, Partner];
declare const eitherPrincipal: PrincipalOf<typeof either>;
expectType<User | Shop>()(eitherPrincipal);

const api = app.routeDefaults({ auth: Customer, tags: ['orders'] });
api.get('/', ({ principal }) => expectType<User>()(principal));
api.post('/', { schema: { body: nested({ n: integer() }) } }, ({ principal, body }) => {
  expectType<User>()(principal);
  expectType<{ n: number }>()(body);
});
api.get('/', { schema: { auth: Partner } }, ({ principal }) => expectType<Shop>()(principal));
api.get('/', { schema: { auth: false } }, ({ principal }) => expectType<undefined>()(principal));
api.get('/', { schema: { auth: undefined } }, ({ principal }) => expectType<User>()(principal));
api.routeDefaults({ tags: ['more'] }).get('/', ({ principal }) => expectType<User>()(principal));

// A child's default replaces its parent's.
api.register(async (child) => {
  child.routeDefaults({ auth: Partner }).get('/', ({ principal }) => expectType<Shop>()(principal));
});
api.register(async (child) => {
  const open = child.routeDefaults({ auth: false });
  open.get('/', ({ principal }) => expectType<undefined>()(principal));
  open.post('/', { schema: { body: integer() } }, ({ body }) => expectType<number>()(body));
});

api.register(async (child) => child.get('/', ({ principal }) => expectType<User>()(principal)));

// The result has Stipule's provider even if the instance had none.
Fastify()
  .routeDefaults({ auth: [Customer, auth.anonymous] })
  .post('/', { schema: { body: integer() } }, ({ principal, body }) => {
    expectType<User | undefined>()(principal);
    expectType<number>()(body);
  });
Fastify({ http2: true })
  .routeDefaults({ auth: Customer })
  .get('/', ({ principal, raw }) => [principal.id, raw.stream]);

// Typed instances and requests still fit where plain ones are asked for.
declare function takeInstance(instance: FastifyInstance): void;
declare function takeRequest(request: FastifyRequest): void;
declare const routes: StipulePlugin;
takeInstance(api);
api.get('/', { schema: { auth: Partner } }, (request) => takeRequest(request));
api.get('/', takeRequest);
await api.register(routes);

// @ts-expect-error: a name is no scheme
app.get('/', { schema: { auth: 'customer' } }, () => 1);
// @ts-expect-error: nor is true
app.get('/', { schema: { auth: true } }, () => 1);
// @ts-expect-error: a list has only schemes
app.get('/', { schema: { auth: [Customer, undefined] } }, () => 1);
// @ts-expect-error: it is not called
app.get('/', { schema: { auth: Customer.scopes } }, () => 1);
// @ts-expect-error: it may be undefined
app.get('/', { schema: { auth: [Customer, auth.anonymous] } }, ({ principal }) => principal.id);
// @ts-expect-error: the default's principal is a user
api.get('/', ({ principal }) => principal.shop);
// @ts-expect-error: responses are still checked
api.get('/', { schema: { response: { 200: integer() } } }, async () => 'text');
// @ts-expect-error: all() needs a scheme
auth.all();
// @ts-expect-error: anonymous is no scheme
auth.all(Customer, auth.anonymous);
// @ts-expect-error: scopesOf gives a list or a Set
auth.bearer('a', { verify: () => true, scopesOf: () => 'read' });
// @ts-expect-error: not a location
auth.apiKey('a', { in: 'body', key: 'k', verify: () => true });
// @ts-expect-error: this flow needs a tokenUrl
auth.oauth2('a', { flows: { password: { scopes: {} } }, verify: () => true });
// @ts-expect-error: a name is no scheme
app.routeDefaults({ auth: 'customer' });
// @ts-expect-error: not a default
app.routeDefaults({ auth: Customer, body: integer() });
// @ts-expect-error: neither 400 nor 422
await app.register(stipule, { validationStatus: 409 });

// The type of `scopesOf` decides which scopes can be asked for.
type Scope = 'read' | 'write';
declare const members: Map<string, { scopes: Scope[]; granted: Set<Scope> }>;
const Member = auth.bearer('member', {
  verify: (token) => members.get(token),
  scopesOf: (one) => one.scopes,
});
const Guest = auth.basic('guest', {
  verify: (sent) => members.get(sent.username),
  scopesOf: (one) => one.granted,
});
app.get('/', { schema: { auth: [Member.scopes('read', 'write'), Guest.scopes('read')] } }, () => 1);
app.get('/', { schema: { auth: auth.all(Member, Customer.scopes('any text')) } }, () => 1);
// @ts-expect-error: not a scope
Member.scopes('raed');
// @ts-expect-error: nor in a Set
Guest.scopes('raed');

import stipule from '@stipule/fastify';
import { auth } from '@stipule/fastify/auth';
import fc from 'fast-check';
import Fastify from 'fastify';
import t from 'tap';

const SCOPES = ['a', 'b', 'c'];

/** A credential is `good` followed by its scopes, as in `good.a.c`. Any other is refused. */
const scopesIn = (text) => (text?.startsWith('good') ? text.split('.').slice(1) : undefined);
const options = { verify: async (text) => scopesIn(text), scopesOf: (scopes) => scopes };
const scopes = Object.fromEntries(SCOPES.map((scope) => [scope, '']));

const SCHEMES = [
  auth.bearer('bearer', options),
  auth.bearer('prefixed', { ...options, prefix: 'Token' }),
  auth.basic('basic', { ...options, verify: ({ password }) => scopesIn(password) }),
  auth.oauth2('oauth', { ...options, flows: { password: { tokenUrl: '/token', scopes } } }),
  auth.openIdConnect('openId', { ...options, url: '/discovery' }),
  ...['header', 'query', 'cookie'].map((place) =>
    auth.apiKey(place, { ...options, in: place, key: 'key' }),
  ),
];

const someScopes = fc.subarray(SCOPES);
const member = fc
  .tuple(fc.constantFrom(...SCHEMES), fc.oneof(fc.constant([]), someScopes))
  .map(([scheme, needed]) => (needed.length === 0 ? scheme : scheme.scopes(...needed)));
const alternative = fc.oneof(
  member,
  fc.array(member, { minLength: 1, maxLength: 3 }).map((all) => auth.all(...all)),
);
const list = fc
  .tuple(fc.array(alternative, { minLength: 1, maxLength: 3 }), fc.nat(6))
  .map(([listed, index]) =>
    index > listed.length ? listed : listed.toSpliced(index, 0, auth.anonymous),
  );
/** `undefined` leaves the route to the default. */
const requirement = fc.oneof(alternative, list, list, fc.constantFrom(false, undefined));

const goodCredential = someScopes.map((held) => ['good', ...held].join('.'));
const credential = fc.oneof(
  fc.constant(undefined),
  goodCredential,
  fc.constantFrom(undefined, 'bad', ''),
);
const credentials = fc.record({
  word: fc.constantFrom('Bearer', 'Basic', 'Token'),
  authorization: credential,
  header: credential,
  query: credential,
  cookie: credential,
});

function toRequest({ word, authorization, header, query, cookie }) {
  const headers = {};
  if (authorization !== undefined) {
    headers.authorization = `${word} ${word === 'Basic' ? btoa(`user:${authorization}`) : authorization}`;
  }
  if (header !== undefined) headers.key = header;
  if (cookie !== undefined) headers.cookie = `key=${cookie}`;
  return { headers, query: query === undefined ? {} : { key: query } };
}

/** What a client has sent for a scheme, going only by the scheme's entry in the document. */
function sentFor(entry, sent) {
  if (entry.type === 'apiKey' && entry.name === 'key') return sent[entry.in];
  const word =
    entry.type === 'apiKey' ? /`(\w+) /.exec(entry.description)[1] : (entry.scheme ?? 'bearer');
  return word.toLowerCase() === sent.word.toLowerCase() ? sent.authorization : undefined;
}

function expectedStatus(security, securitySchemes, sent) {
  const textOf = (name) => sentFor(securitySchemes[name], sent);
  const listed = security.map(Object.entries).filter((entries) => entries.length > 0);
  const verified = listed.filter((entries) => entries.every(([name]) => scopesIn(textOf(name))));
  const hasScopes = ([name, needed]) =>
    needed.every((scope) => scopesIn(textOf(name)).includes(scope));
  if (security.length === 0 || verified.some((entries) => entries.every(hasScopes))) return 200;
  if (verified.length > 0) return 403;
  // The document cannot say that on an optional route a credential that is sent must be good.
  const sentNothing = listed.flat().every(([name]) => textOf(name) === undefined);
  return listed.length < security.length && sentNothing ? 200 : 401;
}

t.test("the handler runs exactly when the document's security is met", async (t) => {
  const counts = { 200: 0, 401: 0, 403: 0 };
  const property = fc.asyncProperty(
    alternative,
    fc.array(requirement, { minLength: 10, maxLength: 10 }),
    fc.array(credentials, { minLength: 10, maxLength: 10 }),
    async (fallback, requirements, requests) => {
      const app = Fastify();
      await app.register(stipule, {
        openapi: { info: { title: 'A', version: '1' }, version: '3.1' },
        docs: false,
      });
      app.routeDefaults({ auth: fallback });
      let runs = 0;
      requirements.forEach((one, index) =>
        app.get(`/${index}`, { schema: { auth: one } }, async () => ++runs),
      );
      await app.ready();
      const { paths, components } = app.openapi();

      for (const [url, { get }] of Object.entries(paths)) {
        for (const sent of requests) {
          runs = 0;
          const { statusCode, headers } = await app.inject({ url, ...toRequest(sent) });
          const expected = expectedStatus(get.security, components.securitySchemes, sent);
          const isDocumented = expected === 200 || expected in get.responses;
          const hasChallenge = expected !== 401 || 'www-authenticate' in headers;
          const isRight = statusCode === expected && runs === Number(expected === 200);
          if (!isRight || !isDocumented || !hasChallenge) {
            throw new Error(JSON.stringify({ security: get.security, sent, statusCode, expected }));
          }
          counts[expected]++;
        }
      }
    },
  );
  await fc.assert(property, { seed: 20_261_221, numRuns: 25, endOnFailure: true });
  for (const [status, count] of Object.entries(counts)) {
    t.ok(count > 100, `${status}: ${count} times`);
  }
});

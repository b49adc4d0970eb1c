import * as Schema from '@stipule/core';
import { auth } from '@stipule/fastify/auth';

export const SECRET = 'open-sesame';
export const USER = { username: 'ada', password: 'pass:word' };

const accepting = (name) => ({
  verify: (credential) => credential === SECRET && name,
  scopesOf: () => ['read'],
});
const apiKey = (name, location, key) =>
  auth.apiKey(name, { in: location, key, ...accepting(name) });

const SCHEMES = {
  bearer: auth.bearer('bearer', accepting('bearer')).scopes('read'),
  prefixed: auth.bearer('prefixed', { prefix: 'Token', ...accepting('prefixed') }),
  basic: auth.basic('basic', {
    verify: ({ username, password }) =>
      username === USER.username && password === USER.password && 'basic',
  }),
  headerKey: apiKey('headerKey', 'header', 'X-Api-Key'),
  queryKey: apiKey('queryKey', 'query', 'key'),
  cookieKey: apiKey('cookieKey', 'cookie', 'session'),
  oauth: auth
    .oauth2('oauth', {
      flows: { clientCredentials: { tokenUrl: '/token', scopes: { read: 'Read all' } } },
      ...accepting('oauth'),
    })
    .scopes('read'),
  openId: auth.openIdConnect('openId', { url: '/openid-configuration', ...accepting('openId') }),
};

export const SCHEME_NAMES = Object.keys(SCHEMES);

/** A route for each scheme, named `<scheme>Only`, which answers with the scheme's name. */
export function declareAuthRoutes(app) {
  for (const [name, scheme] of Object.entries(SCHEMES)) {
    const operationId = `${name}Only`;
    const response = { 200: Schema.nested({ by: Schema.string() }) };
    const schema = { operationId, summary: operationId, auth: scheme, response };
    app.get(`/${operationId}`, { schema }, ({ principal }) => ({ by: principal }));
  }

  // The least that a browser needs of an OAuth 2 and OpenID Connect provider.
  app.register(async (provider) => {
    const options = { schema: { hide: true } };
    provider.addContentTypeParser('application/x-www-form-urlencoded', async () => undefined);
    provider.post('/token', options, () => ({ access_token: SECRET, token_type: 'Bearer' }));
    provider.get('/openid-configuration', options, ({ host }) => ({
      token_endpoint: `http://${host}/token`,
      grant_types_supported: ['client_credentials'],
      scopes_supported: ['read'],
    }));
  });
}

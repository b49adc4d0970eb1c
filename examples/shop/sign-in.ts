import { auth } from 'stipule/fastify/auth';
import type { CustomerRecord, Store } from './store.js';

/** The two ways to show a session: programs send its token, and browsers its cookie. */
export function createSchemes(store: Store) {
  const verify = (token: string) => store.sessions.get(token);
  const scopesOf = (customer: CustomerRecord) => customer.roles;
  return {
    Token: auth.bearer('token', { verify, scopesOf, description: 'From POST /tokens.' }),
    Cookie: auth.apiKey('cookie', {
      in: 'cookie',
      key: 'session',
      verify,
      scopesOf,
      description: 'Set by POST /sessions.',
    }),
  };
}

/** What each file of routes is registered with. */
export interface ShopOptions {
  store: Store;
  schemes: ReturnType<typeof createSchemes>;
}

import type { FastifyTypeProvider } from 'fastify';
import { watchNewApps, watchOlderApps } from '../contract/missing-plugin.js';
import {
  all,
  anonymous,
  apiKey,
  basic,
  bearer,
  markUncalled,
  oauth2,
  openIdConnect,
} from './schemes.js';
import type { PrincipalOf, RouteAuth } from './types.js';

export type {
  ApiKeyOptions,
  AuthAlternative,
  AuthScheme,
  BasicCredentials,
  BearerOptions,
  OAuth2Options,
  OAuthFlows,
  OpenIdConnectOptions,
  PrincipalOf,
  RouteAuth,
  SchemeOptions,
  ScopedAuthScheme,
} from './types.js';

const makers = { bearer, basic, apiKey, oauth2, openIdConnect, all };
Object.values(makers).forEach(markUncalled);
watchNewApps();
watchOlderApps();

/**
 * Declares how a route's clients authenticate. Stipule reads the credential, picks the status and
 * writes the document; your `verify` decides.
 *
 * @example
 * const Customer = auth.bearer('customer', { verify: (token) => sessions.get(token) });
 * app.get('/me', { schema: { auth: Customer } }, async (request) => request.principal);
 */
export const auth = Object.freeze(markUncalled({ ...makers, anonymous }));

/** A base interface, so that an app can declare the same member without a conflict. */
interface WithPrincipal<Principal> {
  /** What `verify` returned. It is set only on routes with Stipule's `auth`. */
  principal: Principal;
}

/** `routeDefaults()` leaves the default's principal on the type provider. */
type DefaultPrincipal<Provider> = Provider extends { inherited: { principal: infer Principal } }
  ? Principal
  : unknown;

type RoutePrincipal<Schema, Provider> = Schema extends { auth: infer Auth }
  ? Auth extends undefined
    ? DefaultPrincipal<Provider>
    : PrincipalOf<Auth>
  : DefaultPrincipal<Provider>;

declare module 'fastify' {
  /* eslint-disable @typescript-eslint/no-unused-vars, @typescript-eslint/no-empty-object-type --
     Merged declarations must repeat the type parameters, up to the last one that they use. */
  interface FastifySchema {
    /** Who may call the route: a scheme, a list of alternatives, or `false` for anybody. */
    auth?: RouteAuth;
  }

  interface FastifyRequest<
    RouteGeneric,
    RawServer,
    RawRequest,
    SchemaCompiler extends FastifySchema,
    TypeProvider extends FastifyTypeProvider,
  > extends WithPrincipal<RoutePrincipal<SchemaCompiler, TypeProvider>> {}
  /* eslint-enable */
}

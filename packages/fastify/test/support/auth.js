import { connect } from 'node:net';
import { auth } from '@stipule/fastify/auth';

const ROLES = { ada: ['read', 'write'], bob: ['read'] };

/** Options with which `ada` and `bob` are good credentials, and any other is refused. */
export const byName = {
  verify: (name) => Object.hasOwn(ROLES, name) && { name, roles: ROLES[name] },
  scopesOf: ({ roles }) => roles,
};

export const Customer = auth.bearer('customer', byName);
export const Partner = auth.apiKey('partner', { in: 'header', key: 'X-Key', ...byName });

/** A handler that answers with the principal. */
export const showPrincipal = async (request) => ({ principal: request.principal ?? null });

/** The header for a bearer token. */
export const bearer = (token) => ({ authorization: `Bearer ${token}` });

/** The header for Basic credentials, given as `user:password` in text or bytes. */
export const basic = (pair) => ({ authorization: `Basic ${Buffer.from(pair).toString('base64')}` });

/** Sends the head of a request as it is written, and gives the status of the answer. */
export function sendHead(origin, lines) {
  const { hostname, port } = new URL(origin);
  return new Promise((resolve, reject) => {
    const socket = connect(port, hostname).on('error', reject);
    socket.write(`${[...lines, 'Host: localhost'].join('\r\n')}\r\n\r\n`);
    socket.once('data', (data) => {
      socket.destroy();
      resolve(Number(`${data}`.split(' ')[1]));
    });
  });
}

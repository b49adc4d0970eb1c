import type { FastifyRequest } from 'fastify';
import { cookiePairs } from '../fields/pairs.js';

/** What `verify` gets from `auth.basic()`. */
export interface BasicCredentials {
  readonly username: string;
  readonly password: string;
}

/** Undefined if the request has none, and null if it is empty, repeated or unreadable. */
type Credential<Value = string> = Value | null | undefined;

const BLANKS = /[ \t]+/;
const BASE64 = /^[A-Za-z0-9+/]+={0,2}$/;
const CONTROL_CHARACTER = /\p{Cc}/u;
const { isUtf8 } = process.getBuiltinModule('node:buffer');

/** A header's value. `name` is in lower case. */
export function readHeader(request: FastifyRequest, name: string): Credential {
  const { headers } = request;
  if (!Object.hasOwn(headers, name)) return undefined;
  return isRepeated(request, name) ? null : toCredential(headers[name]);
}

/** The token of `Authorization: <word> <token>`. `word` is in lower case. */
export function readAuthorization(request: FastifyRequest, word: string): Credential {
  const header: unknown = request.headers.authorization;
  if (header === undefined) return undefined;
  if (typeof header !== 'string' || isRepeated(request, 'authorization')) return null;
  const [sentWord = '', token, surplus] = header.trim().split(BLANKS, 3);
  if (sentWord.toLowerCase() !== word) return undefined;
  return token === undefined || surplus !== undefined ? null : toCredential(token);
}

/** The user name and password of `Authorization: Basic …`, as RFC 7617 encodes them. */
export function readBasic(request: FastifyRequest): Credential<BasicCredentials> {
  const token = readAuthorization(request, 'basic');
  if (typeof token !== 'string') return token;
  // Node's decoder skips what it does not know, and a character that is left over.
  if (!BASE64.test(token) || token.replace(/=+$/, '').length % 4 === 1) return null;
  const bytes = Buffer.from(token, 'base64');
  const text = bytes.toString();
  const colon = text.indexOf(':');
  if (!isUtf8(bytes) || colon === -1 || text === ':' || CONTROL_CHARACTER.test(text)) return null;
  return { username: text.slice(0, colon), password: text.slice(colon + 1) };
}

/** A query parameter, as the app's query parser has decoded it. */
export function readQuery({ query, url }: FastifyRequest, name: string): Credential {
  if (typeof query !== 'object' || query === null || !Object.hasOwn(query, name)) return undefined;
  // Some parsers keep only one value of a repeated name.
  const count = new URLSearchParams(url.slice(url.indexOf('?') + 1)).getAll(name).length;
  return count > 1 ? null : toCredential(Reflect.get(query, name));
}

/** A cookie, from the header: a parser would hide a second cookie of the same name. */
export function readCookie({ headers }: FastifyRequest, name: string): Credential {
  const values = cookiePairs(headers.cookie).filter(([key]) => key === name);
  return values.length > 1 ? null : toCredential(values[0]?.[1].text);
}

function toCredential(value: unknown): Credential {
  if (value === undefined) return undefined;
  return typeof value === 'string' && value.trim() !== '' ? value : null;
}

/** Node drops or joins the repeats of a header, so only the raw list shows them. */
function isRepeated({ raw }: FastifyRequest, name: string): boolean {
  // The requests that some serverless adapters make have no such list.
  const { rawHeaders = [] }: { rawHeaders?: string[] } = raw;
  let count = 0;
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const key = rawHeaders[index];
    if (key?.length === name.length && key.toLowerCase() === name) count++;
  }
  return count > 1;
}

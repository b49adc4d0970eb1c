import type { FastifyRequest } from 'fastify';
import type { Credential } from '../contract/security.js';
import { cookiePairs } from '../fields/pairs.js';

const ABSENT: Credential = { state: 'absent' };
const MALFORMED: Credential = { state: 'malformed' };

const BLANKS = /[ \t]+/;
const BASE64 = /^[A-Za-z0-9+/]+={0,2}$/;
const CONTROL_CHARACTER = /\p{Cc}/u;
const { isUtf8 } = process.getBuiltinModule('node:buffer');

/** A header's value. `name` is in lower case. */
export function readHeader(request: FastifyRequest, name: string): Credential {
  const { headers } = request;
  if (!Object.hasOwn(headers, name)) return ABSENT;
  return isRepeated(request, name) ? MALFORMED : toCredential(headers[name]);
}

/** The token of `Authorization: <word> <token>`. `word` is in lower case. */
export function readAuthorization(request: FastifyRequest, word: string): Credential {
  const header: unknown = request.headers.authorization;
  if (header === undefined) return ABSENT;
  if (typeof header !== 'string' || isRepeated(request, 'authorization')) return MALFORMED;
  const [sentWord = '', token, surplus] = header.trim().split(BLANKS, 3);
  if (sentWord.toLowerCase() !== word) return ABSENT;
  return token === undefined || surplus !== undefined ? MALFORMED : toCredential(token);
}

/** The user name and password of `Authorization: Basic …`, as RFC 7617 encodes them. */
export function readBasic(request: FastifyRequest): Credential {
  const token = readAuthorization(request, 'basic');
  if (token.state !== 'present') return token;
  const text = decodeBase64(String(token.value)) ?? '';
  const colon = text.indexOf(':');
  if (colon === -1 || text === ':' || CONTROL_CHARACTER.test(text)) return MALFORMED;
  const value = { username: text.slice(0, colon), password: text.slice(colon + 1) };
  return { state: 'present', value };
}

/** A query parameter, as the app's query parser has decoded it. */
export function readQuery({ query, url }: FastifyRequest, name: string): Credential {
  if (typeof query !== 'object' || query === null || !Object.hasOwn(query, name)) return ABSENT;
  // Some parsers keep only one value of a repeated name.
  const count = new URLSearchParams(url.slice(url.indexOf('?') + 1)).getAll(name).length;
  return count > 1 ? MALFORMED : toCredential(Reflect.get(query, name));
}

/** A cookie, from the header: a parser would hide a second cookie of the same name. */
export function readCookie({ headers }: FastifyRequest, name: string): Credential {
  const values = cookiePairs(headers.cookie).filter(([key]) => key === name);
  return values.length > 1 ? MALFORMED : toCredential(values[0]?.[1].text);
}

function toCredential(value: unknown): Credential {
  if (value === undefined) return ABSENT;
  return typeof value === 'string' && value.trim() !== '' ? { state: 'present', value } : MALFORMED;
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

function decodeBase64(token: string): string | undefined {
  // Node's decoder skips what it does not know, and a character that is left over.
  if (!BASE64.test(token) || token.replace(/=+$/, '').length % 4 === 1) return undefined;
  const bytes = Buffer.from(token, 'base64');
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

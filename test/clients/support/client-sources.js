// TypeScript that uses the generated clients. That it compiles is half of the test.
import { SCHEME_NAMES } from './auth-routes.js';
import { isFile, ROUTES } from './routes.js';

/** Fails to compile unless both types are the same; `any` equals nothing else. */
const SAME = `
type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
function same<A, B>(_proof: Same<A, B>): void {}
`;

const NARROWING = `
export function narrow(error: Conflict): number {
  if (error.code === 'OutOfStock') return error.productId;
  // @ts-expect-error: only OutOfStock has it.
  void error.productId;
  return error.code === 'PriceChanged' ? error.price : 0;
}
same<OneFile, Blob>(true);
same<ManyFiles[number], Blob>(true);
same<RawFile, Blob>(true);
same<Download, Blob>(true);
same<Filter['price']['min'], number>(true);
`;

/** For each generator, a module that checks the types of its client. */
export const TYPE_CHECKS = {
  'openapi-typescript': `
import createClient from 'openapi-fetch';
import type { operations, paths } from './client.js';
type Content<Message extends { content: object }> = Message['content'][keyof Message['content']];
type Conflict = Content<operations['conflict']['responses'][409]>;
type OneFile = Content<operations['uploadOne']['requestBody']>['photo'];
type ManyFiles = Content<operations['uploadMany']['requestBody']>['photos'];
type RawFile = Content<operations['uploadRaw']['requestBody']>;
type Download = Content<operations['download']['responses'][200]>;
type Filter = operations['queryNested']['parameters']['query']['filter'];
export const call = () => createClient<paths>().GET('/conflict').then(({ error }) => error && narrow(error));
${SAME}${NARROWING}`,
  'hey-api': `
import type * as Api from './client/index.js';
type Conflict = Api.ConflictErrors[409];
type OneFile = Api.UploadOneData['body']['photo'];
type ManyFiles = Api.UploadManyData['body']['photos'];
type RawFile = Api.UploadRawData['body'];
type Download = Api.DownloadResponse;
type Filter = Api.QueryNestedData['query']['filter'];
${SAME}${NARROWING}`,
  orval: `
import type * as Api from './client.js';
type Conflict = Api.conflictResponse409['data'];
type OneFile = Api.UploadOneBody['photo'];
type ManyFiles = Api.UploadManyBody['photos'];
type RawFile = Parameters<typeof Api.uploadRaw>[0];
type Download = Api.downloadResponse200['data'];
type Filter = Api.QueryNestedParams['filter'];
${SAME}${NARROWING}`,
};

function toSource(value) {
  if (isFile(value)) {
    const [text, name, type] = [value.text, value.file, value.type].map(toSource);
    return `new File([${text}], ${name}, { type: ${type} })`;
  }
  if (Array.isArray(value)) return `[${value.map(toSource).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).map(([key, each]) => `${toSource(key)}: ${toSource(each)}`);
  return `{ ${entries.join(', ')} }`;
}

/** hey-api refuses to write a query two levels deep, and asks for a `querySerializer`. */
const DEEP_QUERIES = ['queryNested', 'queryDeepObject'];

function argumentsOf(operationId, { header, cookie, ...others }) {
  // It has no option for cookie parameters, which a browser would send by itself.
  const pairs = Object.entries(cookie ?? {}).map((pair) => pair.join('='));
  const headers = cookie ? { cookie: pairs.join('; ') } : header;
  const source = toSource({ ...others, ...(headers && { headers }) });
  return DEEP_QUERIES.includes(operationId) ? `{ ...${source}, querySerializer: asJson }` : source;
}

/** A module with a typed call of hey-api's client for each operation. */
export const HEY_API_CALLS = `
import * as api from './client/index.js';
export { client } from './client/client.gen.js';

function asJson(query: Record<string, unknown>): string {
  const pairs = Object.entries(query).map(([name, value]) => [name, JSON.stringify(value)]);
  return new URLSearchParams(pairs).toString();
}

export const calls = {
${Object.entries(ROUTES)
  .map(([id, { sent }]) => `  ${id}: () => api.${id}(${argumentsOf(id, sent)}),`)
  .join('\n')}
${SCHEME_NAMES.map((name) => `  ${name}Only: (auth: string) => api.${name}Only({ auth }),`).join('\n')}
  download: () => api.download(),
  conflict: () => api.conflict(),
  exportItems: () => api.exportItems({ parseAs: 'text' }),
  progress: () => api.progress({ sseMaxRetryAttempts: 1 }),
};
`;

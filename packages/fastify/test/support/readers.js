import { form, multipart } from '@stipule/fastify';
import { createApp, post } from './app.js';
import { describeFiles, MULTIPART, multipartBody } from './multipart.js';

export const FORM = 'application/x-www-form-urlencoded';

/** What the handler got, or each issue of the refusal as "pointer code: message". */
export function outcomeOf(response) {
  const body = response.json();
  if (response.statusCode === 200) return body.value;
  return body.errors?.map(({ pointer, code, message }) => `${pointer} ${code}: ${message}`) ?? body;
}

/** An answer from which `outcomeOf` reads the value, with each bigint written as `12n`. */
export async function echo(value) {
  const replacer = (_key, one) => (typeof one === 'bigint' ? `${one}n` : one);
  return JSON.stringify({ value: await describeFiles(value) }, replacer);
}

/**
 * An app that takes one schema as a query, a form and a multipart body, and a function for each that
 * sends it `name=value&…`. `parts` sends a multipart body part by part.
 */
export async function createReaders(t, schema, options, serverOptions) {
  const app = await createApp(t, options, serverOptions);
  app.get('/query', { schema: { querystring: schema } }, ({ query }) => echo(query));
  app.post('/form', { schema: { body: form(schema) } }, ({ body }) => echo(body));
  app.post('/multipart', { schema: { body: multipart(schema) } }, ({ body }) => echo(body));
  const parts = async (...all) =>
    outcomeOf(await post(app, MULTIPART, multipartBody(...all), '/multipart'));
  const everywhere = {
    query: async (text) => outcomeOf(await app.inject(`/query?${text}`)),
    form: async (text) => outcomeOf(await post(app, FORM, text, '/form')),
    multipart: (text) =>
      parts(...[...new URLSearchParams(text)].map(([name, value]) => ({ name, value }))),
  };
  return { app, parts, everywhere: Object.entries(everywhere), ...everywhere };
}

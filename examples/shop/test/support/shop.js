import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { buildApp } from '../../../dist/shop/app.js';

export const STAFF_TOKEN = 'staff-token';

/** A fresh shop on a free loopback port, closed when the test ends. */
export async function startShop(t, options) {
  const app = await buildApp({ forceCloseConnections: true, ...options }, STAFF_TOKEN);
  t.teardown(() => app.close());
  return { app, url: await app.listen({ host: '127.0.0.1', port: 0 }) };
}

/** A function that lists how an answer departs from the document, in Ajv's judgement. */
export function createAnswerCheck(document) {
  const ajv = addFormats(new Ajv({ strict: false })).addSchema(document, 'api');
  return ({ method, path, status, contentType = '', text }) => {
    const pointer = ['paths', path, method.toLowerCase(), 'responses', String(status)];
    const documented = pointer.reduce((value, key) => value?.[key], document);
    if (documented === undefined) return [`the status ${status} is not documented`];
    if (documented.content === undefined) return text === '' ? [] : ['no body is documented'];

    const [type] = contentType.split(';');
    const key = [type, type.replace(/\/.*/, '/*')].find((range) => range in documented.content);
    if (key === undefined) return [`the media type ${type} is not documented`];
    if (!type.endsWith('json')) return [];

    const keys = [...pointer, 'content', key, 'schema'];
    const fragment = keys.map((name) => encodeURIComponent(name.replaceAll('/', '~1'))).join('/');
    const validate = ajv.getSchema(`api#/${fragment}`);
    return validate(JSON.parse(text)) ? [] : validate.errors;
  };
}

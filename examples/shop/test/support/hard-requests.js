import fc from 'fast-check';

const JSON_TYPE = 'application/json';
const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data; boundary=edge';

const file = (name, content) =>
  `--edge\r\nContent-Disposition: form-data; name="${name}"; filename="a"\r\n\r\n${content}\r\n`;
const post = (url, type, payload) => ({
  method: 'POST',
  url,
  headers: { 'content-type': type },
  payload,
});

const good = [
  post('/trees', JSON_TYPE, '{"children":[{"children":[]}]}'),
  post('/pets?ids=1|2&filter[name]=Rex', JSON_TYPE, '{"kind":"cat","lives":9}'),
  post('/form', FORM, 'agree=false&agree=true'),
  post('/album', MULTIPART, `${file('photos', 'a')}${file('other', 'b')}--edge--\r\n`),
  post('/bytes', 'image/png', 'pixels'),
  post('/pair', JSON_TYPE, '[1,null]'),
  post('/scores', JSON_TYPE, '{"a":[1,2]}'),
  post('/items-by-string', JSON_TYPE, '{"id":"a"}'),
  ...['/digits/1.png', '/span/1-2', '/files/a/b', '/paged?page=2', '/tenants/a'].map((url) => ({
    method: 'GET',
    url,
    headers: {},
  })),
];

const pieces =
  'ids= filter [name] [0] [99999999] [__proto__] children agree= { } " & | , % %FF null 1';
const noise = fc
  .array(fc.constantFrom(...pieces.split(' ')), { maxLength: 12 })
  .map((all) => all.join(''));
const types = fc.constantFrom(JSON_TYPE, FORM, MULTIPART, `${FORM}; charset=utf-16`, 'text/plain');

/** Requests to the awkward routes: good ones, and the same with one part made wrong. */
export const awkwardRequests = fc.constantFrom(...good).chain((base) => {
  const sent = { ...base, headers: { ...base.headers, cookie: 'session=a' } };
  return fc.oneof(
    fc.constant(sent),
    noise.map((query) => ({ ...sent, url: `${sent.url.split('?')[0]}?${query}` })),
    fc.oneof(noise, fc.json()).map((payload) => ({ ...sent, payload })),
    types.map((type) => ({ ...sent, headers: { ...sent.headers, 'content-type': type } })),
  );
});

const longKey = 'k'.repeat(900_000);

/** Requests that are near the body limit, and wrong all through. */
export const oversizedRequests = [
  { app: 'awkward', ...post('/scores', JSON_TYPE, `{"${longKey}":[${Array(100).fill('"x"')}]}`) },
  {
    app: 'awkward',
    ...post('/trees', JSON_TYPE, `${'{"children":['.repeat(5000)}${']}'.repeat(5000)}`),
  },
  { app: 'awkward', ...post('/form', FORM, `${longKey}[a][b]=1`) },
  { app: 'awkward', ...post('/album', MULTIPART, `${file('other', longKey)}--edge--\r\n`) },
  { app: 'shop', ...post('/orders', JSON_TYPE, `{"lines":[${Array(200_000).fill('{}')}]}`) },
];

import fc from 'fast-check';
import { STAFF_TOKEN } from './shop.js';

const UUID = '3f2b8c1e-5a47-4d09-9b6e-7c1d2e3f4a5b';
const BOUNDARY = 'boundary';

/** Good values for the shop's fields, so that many requests get as far as a handler. */
const GOOD = {
  name: 'Oolong',
  category: 'tea',
  price: 100,
  stock: 1,
  email: 'buyer@example.com',
  password: 'a long pass phrase',
  lines: [{ productId: 1, quantity: 1 }],
  shipTo: { street: '1 Main Street', city: 'Berlin', country: 'DE' },
};
const QUERY_KEYS = ['search', 'category', 'minPrice', 'maxPrice', 'inStock', 'sort', 'page'];

const text = fc.oneof(
  fc.constantFrom('', '1', '-1', '1e999', '9007199254740993', 'tea', 'true', 'price', UUID),
  fc.string({ unit: 'grapheme' }),
);
const encodedText = fc.oneof(
  { weight: 4, arbitrary: text.map(encodeURIComponent) },
  fc.constantFrom('%', '%zz', '%c3', '%00', '%ed%a0%80', '+'),
);
const key = (names) =>
  fc
    .tuple(
      fc.constantFrom(...names, '__proto__', 'constructor', ''),
      fc.constantFrom('', '', '', '[]', '[0]', '[a][b]', '[__proto__]', '['),
    )
    .map((parts) => parts.join(''));
const pairs = (names, separator) =>
  fc
    .array(fc.tuple(key(names), encodedText), { maxLength: 4 })
    .map((entries) => entries.map((entry) => entry.join('=')).join(separator));

const value = fc.oneof(
  text,
  fc.jsonValue({ maxDepth: 3 }),
  fc.array(fc.record({ productId: fc.jsonValue(), quantity: fc.oneof(fc.nat(9), fc.double()) })),
);
const fields = fc
  .dictionary(key(Object.keys(GOOD)), value, { maxKeys: 2 })
  .map((changes) => ({ ...GOOD, ...changes }));

const part = fc
  .tuple(key(['photo']), fc.option(encodedText), fc.constantFrom('image/png', 'x', ''), text)
  .map(([name, filename, type, content]) => {
    const file = filename === null ? '' : `; filename="${filename}"`;
    const head = `Content-Disposition: form-data; name="${name}"${file}\r\nContent-Type: ${type}`;
    return `--${BOUNDARY}\r\n${head}\r\n\r\n${content}\r\n`;
  });

const BODIES = {
  'application/json': fc.oneof(fields, fields, value).map((body) => JSON.stringify(body)),
  'application/x-www-form-urlencoded': fc.oneof(
    fields.map((body) => String(new URLSearchParams(Object.entries(body).map(toFormField)))),
    pairs(Object.keys(GOOD), '&'),
  ),
  'multipart/form-data': fc
    .array(part, { maxLength: 3 })
    .map((parts) => `${parts.join('')}--${BOUNDARY}--\r\n`),
  'text/csv': fc.array(fc.oneof(fc.constant('1,2'), text)).map((lines) => lines.join('\n')),
};

function toFormField([name, field]) {
  return [name, typeof field === 'string' ? field : JSON.stringify(field)];
}

const headerText = fc.string({ unit: 'grapheme-ascii' });
const anyPayload = fc.oneof(...Object.values(BODIES), fc.uint8Array().map(Buffer.from));
const anyType = fc.oneof(
  fc.constantFrom(...Object.keys(BODIES), 'text/plain', 'a/b+json', undefined),
  fc.constantFrom('utf-16', 'latin1', 'x').map((name) => `application/json; charset=${name}`),
  headerText,
);

/** Mostly a body of the documented type, whole or cut short; else anything under any label. */
function bodyOf({ requestBody }) {
  const anything = fc.record({ type: anyType, payload: anyPayload });
  if (requestBody === undefined) return fc.constant({});
  const [mediaType] = Object.keys(requestBody.content);
  const type = mediaType.startsWith('multipart') ? `${mediaType}; boundary=${BOUNDARY}` : mediaType;
  const whole = BODIES[mediaType].map((payload) => ({ type, payload }));
  const cut = whole.map(({ payload }) => ({ type, payload: payload.slice(0, -9) }));
  return fc.oneof({ weight: 5, arbitrary: whole }, cut, anything);
}

/** Random requests to one of the document's operations, good and bad. */
export function requestOf(operation) {
  const { method, path } = operation;
  return fc
    .record({
      id: fc.oneof(fc.constantFrom('1', UUID), fc.stringMatching(/^[\w+-]{1,40}$/)),
      query: pairs(QUERY_KEYS, '&'),
      cookie: fc.oneof(pairs(['session'], '; '), headerText),
      authorization: fc.oneof(fc.constant(`Bearer ${STAFF_TOKEN}`), headerText),
      others: fc.dictionary(fc.constantFrom('accept', 'content-encoding', 'x-any'), headerText),
      body: bodyOf(operation),
    })
    .map(({ id, query, cookie, authorization, others, body: { type, payload } }) => ({
      method,
      route: path,
      url: `${path.replace('{id}', id)}?${query}`,
      headers: {
        ...others,
        cookie,
        authorization,
        ...(type !== undefined && { 'content-type': type }),
      },
      payload,
    }));
}

import * as Schema from '@stipule/core';
import stipule, { form, multipart, upload } from '@stipule/fastify';
import Fastify from 'fastify';
import t from 'tap';
import { launchChromium } from '../../examples/shop/test/support/chromium.js';
import { listen, readFiles } from './support/app.js';
import { openPage } from './support/docs-page.js';

t.setTimeout(300_000);

const browser = await launchChromium();
t.teardown(() => browser.close());

const { boolean, integer, list, oneOf, string } = Schema;

/** By input type: its schema, what is typed, and what the handler gets if that is another value. */
const TYPED = {
  text: [string(), 'Zoë & Łukasz + 100%'],
  search: [string(), 'green tea'],
  password: [string({ sensitive: true }), 'p@ss=word'],
  tel: [string(), '+44 20 7946 0000'],
  email: [Schema.email(), 'ada@example.com'],
  url: [Schema.url({ lenient: true }), 'https://example.org/?page[size]=5'],
  number: [Schema.number(), '-1.5', -1.5],
  range: [integer(), '70', 70],
  color: [string(), '#ff8800'],
  date: [Schema.dateISO(), '2032-04-05'],
  time: [Schema.timeISO({ local: true }), '09:30'],
  'datetime-local': [Schema.datetimeISO({ local: true }), '2032-04-05T06:07'],
  month: [string(), '2032-04'],
  week: [string(), '2032-W15'],
};

/** By name: the schema, the markup, and what the handler gets. */
const PRESET = {
  token: [string(), '<input type="hidden" name="token" value="007">', '007'],
  checked: [boolean(), '<input type="checkbox" name="checked" checked>', true],
  unchecked: [boolean({ default: false }), '<input type="checkbox" name="unchecked">', false],
  boxes: [list(string()), '<input type="checkbox" name="boxes[]" value="a,b" checked>', ['a,b']],
  size: [oneOf(['s', 'm']), '<input type="radio" name="size" value="m" checked>', 'm'],
  picks: [
    list(integer()),
    '<select name="picks" multiple><option selected>1<option>2<option selected>3</select>',
    [1, 3],
  ],
  story: [string(), '<textarea name="story">one\ntwo</textarea>', 'one\r\ntwo'],
  blank: [integer({ nullable: true }), '<input type="number" name="blank">', null],
  rows: [
    list(Schema.nested({ qty: integer() })),
    '<input name="rows[0][qty]" value="4"><input name="rows[1][qty]" value="9">',
    [{ qty: 4 }, { qty: 9 }],
  ],
  action: [string(), '<button type="submit" name="action" value="save">Save</button>', 'save'],
};

/** In a query, a name that comes twice is refused. */
const TWIN = [
  boolean(),
  '<input type="hidden" name="twin" value="0"><input type="checkbox" name="twin" value="1" checked>',
  true,
];

const FILES = { photos: list(upload()), unused: upload({ optional: true }) };
const FILE_INPUTS = '<input type="file" name="photos" multiple><input type="file" name="unused">';
const PHOTOS = ['a.png', 'bé.png'].map((file) => ({ file, type: 'image/png', text: file }));

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

const FORMS = {
  'a query': {
    attributes: 'method="get"',
    preset: PRESET,
    toSchema: (fields) => ({ querystring: Schema.nested(fields) }),
  },
  'a form': {
    attributes: 'method="post"',
    toSchema: (fields) => ({ body: form(Schema.nested(fields)) }),
  },
  'a multipart form': {
    attributes: 'method="post" enctype="multipart/form-data"',
    toSchema: (fields) => ({ body: multipart(Schema.nested({ ...fields, ...FILES })) }),
    fileInputs: FILE_INPUTS,
  },
};

for (const [name, settings] of Object.entries(FORMS)) {
  const { attributes, preset = { ...PRESET, twin: TWIN }, toSchema, fileInputs = '' } = settings;
  const schema = toSchema(mapValues({ ...TYPED, ...preset }, ([field]) => field));
  const values = mapValues({ ...TYPED, ...preset }, (entry) => entry.at(-1));

  t.test(`every type of input reaches the handler, in ${name}`, async (t) => {
    const app = Fastify({ forceCloseConnections: true });
    t.teardown(() => app.close());
    await app.register(stipule);
    const inputs = [
      ...Object.keys(TYPED).map((type) => `<input type="${type}" name="${type}" step="any">`),
      ...Object.values(preset).map(([, markup]) => markup),
    ];
    const html = `<form action="/sent" ${attributes}>${inputs.join('')}${fileInputs}</form>`;
    app.get('/', (_request, reply) => reply.type('text/html; charset=utf-8').send(html));
    const handler = ({ body, query }) => readFiles(body ?? query);
    app.route({ method: schema.body ? 'POST' : 'GET', url: '/sent', schema, handler });

    const { page } = await openPage(t, browser, await listen(app));
    for (const [type, [, text]] of Object.entries(TYPED)) await page.fill(`[name="${type}"]`, text);
    if (fileInputs) {
      const toFile = ({ file, type, text }) => ({
        name: file,
        mimeType: type,
        buffer: Buffer.from(text),
      });
      await page.setInputFiles('[name=photos]', PHOTOS.map(toFile));
    }
    const [response] = await Promise.all([page.waitForResponse(/\/sent/), page.click('button')]);
    t.strictSame(await response.json(), { ...values, ...(fileInputs && { photos: PHOTOS }) });
  });
}

import { Readable } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import * as Schema from '@stipule/core';
import { multipart, upload } from '@stipule/fastify';
import fc from 'fast-check';
import t from 'tap';
import { assertProblem, createApp, createEchoApp, faultsOf, post } from '../support/app.js';
import {
  BOUNDARY,
  describeFiles,
  MULTIPART,
  multipartBody,
  partHead,
} from '../support/multipart.js';

const { integer, list, nested, string } = Schema;
const optional = { optional: true };
const file = (name, value, more) => ({
  name,
  value,
  filename: 'a.png',
  type: 'image/png',
  ...more,
});
const png = (text, name = 'a.png') => ({ name, type: 'image/png', text });

async function createUploadApp(t, shape, options, routeOptions) {
  const app = await createApp(t, options);
  const schema = { body: multipart(nested(shape)) };
  app.post('/', { ...routeOptions, schema }, (request) => describeFiles(request.body));
  return Object.assign(app, { send: (...parts) => post(app, MULTIPART, multipartBody(...parts)) });
}

t.test('files arrive as Files, and fields are decoded as text', async (t) => {
  const app = await createUploadApp(t, { photo: upload(), n: integer(), tags: list(string()) });
  const response = await app.send(
    { name: 'n', value: '3' },
    file('photo', 'bytes', { filename: 'café %221%22.png' }),
    { name: 'tags[]', value: 'é' },
    file('undeclared', 'x'),
  );
  t.strictSame(response.json(), { photo: png('bytes', 'café "1".png'), n: 3, tags: ['é'] });
});

t.test('a file name never holds a path', async (t) => {
  const app = await createUploadApp(t, { photo: upload() });
  const names = { '../../a.png': 'a.png', 'C:\\dir\\a.png': 'a.png', '..': '' };
  for (const [filename, name] of Object.entries(names)) {
    t.equal((await app.send(file('photo', 'x', { filename }))).json().photo.name, name);
  }
  const extended = `x"; filename*=UTF-8''%E2%82%AC.png; y="`;
  t.equal((await app.send(file('photo', 'x', { filename: extended }))).json().photo.name, '€.png');
});

t.test('one file is a list of files, and an empty file input is absent', async (t) => {
  const app = await createUploadApp(t, { all: list(upload(), optional), one: upload(optional) });
  const untouched = { value: '', filename: '', type: 'application/octet-stream' };
  t.strictSame((await app.send(file('all', '1'))).json(), { all: [png('1')] });
  t.strictSame((await app.send(file('all', '1'), file('all[]', '2'))).json(), {
    all: [png('1'), png('2')],
  });
  const response = await app.send({ name: 'all', ...untouched }, { name: 'one', ...untouched });
  t.strictSame(response.json(), {});
  t.strictSame((await app.send({ name: 'one', value: '' })).json(), {}, 'as some clients send it');
  t.strictSame((await app.send(file('one', ''))).json(), { one: png('') }, 'an empty file is one');
});

t.test('the wrong sort of part is a 400', async (t) => {
  const photo = upload({ types: ['image/*'], optional: true });
  const app = await createUploadApp(t, { photo, note: string(optional) });
  const faults = async (...parts) => faultsOf(await app.send(...parts));
  t.strictSame(await faults({ name: 'photo', value: 'a.png' }), ['body /photo type']);
  t.strictSame(await faults(file('photo', 'x', { type: 'text/html' })), ['body /photo types']);
  t.strictSame(await faults(file('photo', '1'), file('photo', '2')), ['body /photo type']);
  t.strictSame(await faults(file('note', 'x')), ['body /note type']);
});

t.test('an object is a JSON part, or fields with brackets', async (t) => {
  const item = nested({ n: integer() });
  const app = await createUploadApp(t, { one: item.with(optional), all: list(item, optional) });
  const asBlob = { filename: 'blob', type: 'application/json' };
  const expected = { one: { n: 1 }, all: [{ n: 2 }] };
  for (const parts of [
    [
      { name: 'one', value: '{"n":1}', ...asBlob },
      { name: 'all', value: '[{"n":2}]' },
    ],
    [
      { name: 'one[n]', value: '1' },
      { name: 'all', value: '{"n":2}' },
    ],
  ]) {
    t.strictSame((await app.send(...parts)).json(), expected);
  }
  t.strictSame(faultsOf(await app.send({ name: 'one', value: '{"n":' })), ['body /one json']);
});

t.test('a field is decoded by its charset, or refused', async (t) => {
  const app = await createUploadApp(t, { name: string() });
  const latin1 = { name: 'name', value: Buffer.of(0xe9) };
  const announced = { name: '_charset_', value: 'iso-8859-1' };
  const typed = (charset) => ({ ...latin1, type: `text/plain; charset=${charset}` });
  t.strictSame((await app.send(typed('iso-8859-1'))).json(), { name: 'é' });
  t.strictSame((await app.send(latin1, announced)).json(), { name: 'é' });
  t.strictSame((await app.send({ name: 'name', value: '\uFEFFé' })).json(), { name: 'é' });
  const marked = `\uFEFF${multipartBody({ name: 'name', value: 'é' })}`;
  t.strictSame((await post(app, MULTIPART, marked)).json(), { name: 'é' });
  assertProblem(t, await app.send(latin1), 400, /"name" is not valid UTF-8/);
  assertProblem(t, await app.send(typed('klingon')), 415, /"klingon"/);
});

t.test('a file’s name is in the announced charset too', async (t) => {
  const app = await createUploadApp(t, { photo: upload() });
  const announced = { name: '_charset_', value: 'windows-1252' };
  const photo = file('photo', 'x', { filename: 'café.txt' });
  for (const parts of [
    [announced, photo],
    [photo, announced],
  ]) {
    const body = Buffer.from(String(multipartBody(...parts)), 'latin1');
    t.equal((await post(app, MULTIPART, body)).json().photo.name, 'café.txt');
  }
});

t.test('the names of parts count as text, and a part’s headers have a limit', async (t) => {
  const app = await createUploadApp(t, {});
  const named = (length) => ({ name: 'n'.repeat(length), value: '' });
  t.equal((await app.send(named(8000))).statusCode, 200);
  assertProblem(t, await app.send(named(80_000)), 413, /headers of a part .* 8192 bytes/);
  assertProblem(t, await app.send(...Array(200).fill(named(8000))), 413, /text past 1048576/);
});

t.test('each limit is a 413 that names the part', async (t) => {
  const shape = {
    small: upload({ maxSize: 4, optional: true }),
    large: upload({ maxSize: 20, optional: true }),
    pair: list(upload(), { maxLength: 2, optional: true }),
    many: list(upload(), optional),
  };
  const app = await createUploadApp(t, shape, { limits: { fileSize: 8, files: 6, fields: 2 } });
  const times = (count, part) => Array.from({ length: count }, () => part);
  const atLimits = [file('small', '1234'), file('large', 'x'.repeat(20)), file('many', '12345678')];
  t.equal((await app.send(...atLimits)).statusCode, 200);
  assertProblem(t, await app.send(file('small', '12345')), 413, /"small" is larger than 4 bytes/);
  assertProblem(t, await app.send(file('many[]', '123456789')), 413, /"many\[\]" is larger than 8/);
  assertProblem(t, await app.send(file('other', '123456789')), 413, /"other" is larger than 8/);
  assertProblem(t, await app.send(...times(3, file('pair', 'x'))), 413, /"pair" .* the 2 allowed/);
  assertProblem(t, await app.send(...times(7, file('many', 'x'))), 413, /"many" .* the 6 allowed/);
  assertProblem(t, await app.send(...times(3, { name: 'f', value: '' })), 413, /"f" .* 2 fields/);
  const essay = { name: 'essay', value: 'x'.repeat(1024 * 1024 + 1) };
  assertProblem(t, await app.send(essay), 413, /"essay" .* 1048576 bytes/);
  const preamble = 'x'.repeat(2 * 1024 * 1024);
  assertProblem(t, await post(app, MULTIPART, preamble), 413, /The body is larger/);
});

t.test('a list’s maxLength raises the count, and a route’s bodyLimit caps the whole', async (t) => {
  const shape = { all: list(upload(), { maxLength: 12 }) };
  const app = await createUploadApp(t, shape, {}, { bodyLimit: 2000 });
  t.equal((await app.send(...Array(12).fill(file('all', 'x')))).json().all.length, 12);
  assertProblem(t, await app.send(file('all', 'x'.repeat(2000))), 413, /larger than 2000 bytes/);
});

t.test('a malformed body is a 400 that names the cause', async (t) => {
  const app = await createUploadApp(t, { a: string(optional) });
  const wrap = (part) => `--${BOUNDARY}\r\n${part}\r\n--${BOUNDARY}--\r\n`;
  assertProblem(t, await post(app, 'multipart/form-data', 'x'), 400, /needs a boundary/);
  assertProblem(t, await post(app, MULTIPART, 'no parts'), 400, /closing boundary/);
  for (const part of ['Content-Type: text/plain\r\n\r\nx', 'Content-Disposition: form-data\r\n']) {
    assertProblem(t, await post(app, MULTIPART, wrap(part)), 400, /Content-Disposition/);
  }
  assertProblem(t, await post(app, MULTIPART, wrap('A: b')), 400, /lacks the blank line/);
  assertProblem(t, await post(app, MULTIPART, wrap('A\r\n')), 400, /malformed header/);
  const base64 = { name: 'a', value: 'eA==', extra: 'Content-Transfer-Encoding: base64\r\n' };
  assertProblem(t, await app.send(base64), 400, /Content-Transfer-Encoding/);
  t.strictSame((await app.send()).json(), {}, 'a form without parts is whole');
});

t.test('a body cut off at any byte never reaches the handler', async (t) => {
  const app = await createUploadApp(t, { a: string(optional), photo: upload(optional) });
  const whole = multipartBody({ name: 'a', value: 'text' }, file('photo', 'bytes'));
  const statuses = new Set();
  for (let length = 1; length < whole.length - '\r\n'.length; length++) {
    statuses.add((await post(app, MULTIPART, whole.subarray(0, length))).statusCode);
  }
  t.strictSame([...statuses], [400]);
});

t.test(
  'a body reads the same however it is cut into chunks, or its boundaries padded',
  async (t) => {
    const app = await createUploadApp(t, { texts: list(string()), files: list(upload()) });
    const piece = fc.constantFrom(
      '\r\n',
      '\r',
      '\n',
      '-',
      '--',
      `\r\n--${BOUNDARY.slice(0, -1)}`,
      'é',
    );
    const text = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''));
    const texts = fc.array(text, { minLength: 2, maxLength: 3 });
    const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 4 });
    const paddings = fc.constantFrom('', ' ', '\t', ' \t  ');
    const property = fc.asyncProperty(
      texts,
      sizes,
      paddings,
      async (values, chunkSizes, padding) => {
        const unpadded = multipartBody(
          ...values.flatMap((value) => [{ name: 'texts', value }, file('files', value)]),
        );
        const boundaries = new RegExp(`--${BOUNDARY}(--)?`, 'g');
        const body = Buffer.from(String(unpadded).replace(boundaries, `$&${padding}`));
        const chunks = [];
        for (let at = 0; at < body.length; at += chunks.at(-1).length) {
          chunks.push(body.subarray(at, at + chunkSizes[chunks.length % chunkSizes.length]));
        }
        const response = await post(app, MULTIPART, Readable.from(chunks));
        return isDeepStrictEqual(response.json(), {
          texts: values,
          files: values.map((v) => png(v)),
        });
      },
    );
    await t.resolves(fc.assert(property, { seed: 7578, numRuns: 300 }));
  },
);

t.test('any body gets the same answer, wherever it is cut', async (t) => {
  const app = await createUploadApp(t, {
    a: list(string(), optional),
    f: list(upload(), optional),
  });
  const delimiter = `\r\n--${BOUNDARY}`;
  const piece = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.constantFrom(`\r\n${partHead({ name: 'a' })}`, `\r\n${partHead(file('f'))}`),
    },
    {
      weight: 4,
      arbitrary: fc.constantFrom(
        'x'.repeat(17_000),
        '\r\n',
        '\r',
        '-',
        'é',
        delimiter.slice(0, -1),
      ),
    },
    {
      weight: 1,
      arbitrary: fc.constantFrom(delimiter, delimiter.slice(1), ' ', partHead({ name: 'a' })),
    },
  );
  const statuses = new Set();
  const cuts = fc.array(fc.nat(), { minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(
    fc.array(piece, { maxLength: 8 }),
    cuts,
    async (some, picks) => {
      const pieces = [...some, delimiter, '--\r\n'].map((text) => Buffer.from(text));
      const body = Buffer.concat(pieces);
      const seams = pieces.map((_, index) => Buffer.concat(pieces.slice(0, index)).length);
      const near = picks.map((pick) => seams[pick % seams.length] + ((pick >> 8) % 24));
      const expected = await post(app, MULTIPART, body);
      statuses.add(expected.statusCode);
      for (const places of [seams, near, [...seams, ...near]]) {
        const ends = [...new Set([...places, body.length])].sort((a, b) => a - b);
        const chunks = ends.map((end, index) => body.subarray(ends[index - 1] ?? 0, end));
        const response = await post(
          app,
          MULTIPART,
          Readable.from(chunks.filter((one) => one.length)),
        );
        if (response.body !== expected.body) return false;
      }
      return true;
    },
  );
  await t.resolves(fc.assert(property, { seed: 2046, numRuns: 300 }));
  t.strictSame([...statuses].sort(), [200, 400, 413]);
});

t.test(
  'a large file that ends in CRLF may be followed by a chunk of only the boundary',
  async (t) => {
    const app = await createUploadApp(t, { photo: upload() });
    const text = `${'x'.repeat(70_000)}\r\n`;
    const chunks = [partHead(file('photo')) + text, `\r\n--${BOUNDARY}`, '--\r\n'];
    t.strictSame((await post(app, MULTIPART, Readable.from(chunks))).json(), { photo: png(text) });
  },
);

t.test('a part may have headers and no content', async (t) => {
  const app = await createUploadApp(t, { a: list(string()) });
  const body = `${partHead({ name: 'a' })}${multipartBody({ name: 'a', value: 'x' })}`;
  t.strictSame((await post(app, MULTIPART, body)).json(), { a: ['', 'x'] });
});

t.test('a part never swallows the next one over a bare line feed', async (t) => {
  const app = await createEchoApp(t, multipart(Schema.record(Schema.string(), Schema.string())));
  const head = (name) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n`;
  const send = (body) => post(app, 'multipart/form-data; boundary=b', `${body}\r\n--b--\r\n`);
  assertProblem(t, await send(`${head('a')}1\n${head('c')}2`), 400, /"a" must end in CRLF/);
  const padded = head('c').replace('--b', '--b ');
  assertProblem(t, await send(`${head('a')}1\n${padded}2`), 400, /"a" must end in CRLF/);
  assertProblem(t, await send(`${head('a')}1\r\n--b --\r\n${head('c')}2`), 400, /A part lacks/);
  t.strictSame((await send(`${head('a')}1\n--by Ada`)).json(), { body: { a: '1\n--by Ada' } });
});

t.test("a hook's stream of objects, or one that fails with no Error, is answered", async (t) => {
  const sendThrough = async (createStream) => {
    const preParsing = async () => createStream();
    const app = await createEchoApp(t, multipart(nested({ a: string() })), {}, { preParsing });
    return post(app, MULTIPART, multipartBody({ name: 'a', value: 'b' }));
  };
  t.equal((await sendThrough(() => Readable.from([{ a: 'b' }]))).statusCode, 500);
  const failing = () =>
    new Readable({
      read() {
        this.destroy('broken');
      },
    });
  assertProblem(t, await sendThrough(failing), 400, /could not be read/);
});

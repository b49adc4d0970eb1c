import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { generateClient } from '@stipule/openapi/client';
import { transform } from 'esbuild';
import t from 'tap';
import {
  documentOf,
  importClient,
  json,
  object,
  ref,
  SAME,
  typeErrors,
} from '../support/client.js';

const STRING = { type: 'string' };
const runtime = readFileSync(new URL('../../src/client/runtime.ts', import.meta.url), 'utf8');
const get = (operationId, schema = STRING) => ({
  get: { operationId, responses: { 200: json(schema) } },
});
const methodsOf = async (document) =>
  Object.keys((await importClient(document)).createClient({ baseUrl: '' }));

t.setTimeout(120_000);

t.test('the whole runtime is at most 3 kB, minified and gzipped', async (t) => {
  const { code } = await transform(runtime.split('// ---- Runtime')[1], {
    loader: 'ts',
    minify: true,
    format: 'esm',
    treeShaking: false,
  });
  t.match(code, 'content-disposition', 'nothing was shaken out');
  t.ok(gzipSync(code, { level: 9 }).length <= 3000, `${gzipSync(code, { level: 9 }).length} bytes`);
});

t.test(
  'a client imports nothing, and has only the parts of the runtime that it uses',
  async (t) => {
    const document = documentOf({ '/readEvents': get('writeMultipart') });
    const { source } = generateClient(document);
    t.notMatch(source, /^import |require\(|const readEvents|const writeMultipart/m);
    t.strictSame(typeErrors(document), []);
    t.strictSame(typeErrors(documentOf({})), []);
    t.strictSame(
      typeErrors(document, '', { lib: ['es2022'], types: ['node'] }),
      [],
      'also without the DOM',
    );
    t.equal(
      generateClient(structuredClone(document)).source,
      source,
      'and the same bytes each time',
    );
  },
);

t.test('a project without the types of fetch gets an error, not any', async (t) => {
  t.match(typeErrors(documentOf({}), '', { lib: ['es2020'] }).join(), /api\.ts.*'Response'/);
});

t.test('methods get valid names, whatever the order of the document', async (t) => {
  const ids = [
    'list-pets',
    'listPets',
    'list pets',
    'repos/get',
    '2fa',
    'delete',
    'new',
    'then',
    '__proto__',
    '删除',
    '!!!',
  ];
  const paths = [...ids.map((id, index) => [`/${index}`, get(id)]), ['/pets/{id}', get(undefined)]];
  const names = [
    'listPets3',
    'listPets',
    'listPets2',
    'reposGet',
    '_2fa',
    'delete',
    'new',
    'then2',
    '__proto__',
    '删除',
    '_',
    'getPetsById',
  ];
  t.strictSame(await methodsOf(documentOf(Object.fromEntries(paths))), names);
  t.strictSame(
    await methodsOf(documentOf(Object.fromEntries(paths.toReversed()))),
    names.toReversed(),
  );
  t.strictSame(typeErrors(documentOf(Object.fromEntries(paths))), []);
});

t.test('a component may have any name', async (t) => {
  const words = [...new Set(runtime.match(/\b[A-Za-z]\w+/g))];
  const odd = [
    'pull-request',
    'PullRequest',
    'a/b~c',
    '100%',
    '1st',
    '',
    'ApiClient',
    'GetResult',
    '__proto__',
  ];
  const schemas = Object.fromEntries([...words, ...odd].map((name) => [name, { const: name }]));
  const file = { content: { 'image/png': {}, 'text/event-stream': {} } };
  const paths = {
    '/': {
      get: {
        operationId: 'get',
        responses: { 200: file, 201: json(ref('a~1b~0c')), 202: json(ref('100%')) },
      },
    },
  };
  const usage = `import type * as Api from './api.js'; ${SAME}
    same<Api.PullRequest, 'PullRequest'>();
    same<Api.PullRequest2, 'pull-request'>();
    same<Api.BlobSchema, 'Blob'>();
    same<Api.Error, 'Error'>();
    same<Api.GetResult, 'GetResult'>();
    same<Extract<Api.GetResult2, { status: 201 | 202 }>['data'], 'a/b~c' | '100%'>();`;
  t.strictSame(typeErrors(documentOf(paths, schemas), usage), []);
});

t.test('text from the document stays text', async (t) => {
  const text =
    "*/ globalThis.ran = 1; /*\n@ts-expect-error\u2028'`${globalThis.ran = 1}`\\ \u202e\ud800";
  const note = { summary: text, description: '@ts-expect-error' };
  const schema = {
    ...object({
      [text]: { enum: [text], description: text },
      at: { type: 'string', 'x-stipule-type': 'date' },
    }),
    ...note,
  };
  const operation = {
    ...note,
    operationId: text,
    security: [{ [text]: [] }],
    parameters: [{ name: "it's", in: 'query', explode: false, schema: { type: 'array' }, ...note }],
    responses: { 200: json(ref('Odd')), 400: { content: { [text]: { schema: STRING } } } },
  };
  const securitySchemes = { [text]: { type: 'http', scheme: text, ...note } };
  const document = documentOf(
    { "/'*/": { get: operation }, [text]: { get: {} } },
    { Odd: schema },
    { info: { title: text }, components: { securitySchemes } },
  );
  const usage = `import type { Odd } from './api.js'; export const odd: Odd = { ${JSON.stringify(text)}: ${JSON.stringify(text)}, at: new Date() };`;
  t.strictSame(typeErrors(document, usage), []);
  t.equal((await methodsOf(document)).length, 1);
  t.equal(globalThis.ran, undefined);
  t.notMatch(generateClient(document).source, /[\u2028\u202e\ud800]/u);
});

t.test('an operation that fetch cannot call is reported, and has no method', async (t) => {
  const document = documentOf({
    '/a': { ...get('works'), trace: {} },
    '/b': { get: { requestBody: { required: true, ...json(STRING) } } },
    '/c': { get: { parameters: [{ name: 'all', in: 'querystring' }] } },
    '/d': { get: { parameters: [{ name: 'ids', in: 'header', style: 'deepObject' }] } },
    '.example.com/e': get('leavesTheHost'),
    '//example.com/f': get('leavesItToo'),
  });
  const { skipped, source } = generateClient(document);
  t.match(skipped, [
    { operation: 'TRACE /a', reason: /does not allow the method/ },
    { operation: 'GET /b', reason: /cannot send a body/ },
    { operation: 'GET /c', reason: /"all" is in "querystring"/ },
    { operation: 'GET /d', reason: /"ids" has a style/ },
    { operation: 'GET .example.com/e', reason: /path/ },
    { operation: 'GET //example.com/f', reason: /path/ },
  ]);
  t.match(source, 'TRACE /a has no method');
  t.strictSame(await methodsOf(document), ['works']);
});

t.test('what is no OpenAPI 3 document is an error that names the place', async (t) => {
  for (const [document, message] of [
    [[], /not an OpenAPI 3 document: it has no "openapi"/],
    [{ swagger: '2.0' }, /Swagger 2/],
    [{ openapi: '4.0.0' }, /"openapi" is "4.0.0"/],
    [documentOf([]), /^At paths: an object/],
    [documentOf({ '/': { get: null } }), /^At paths > \/ > get: an object/],
    [
      documentOf({ '/': { parameters: [{ name: 'a' }] } }),
      /^At paths > \/ > parameters > 0: .*"in"/,
    ],
    [
      documentOf({ '/': get('a', ref('Pet')) }),
      /^At paths > \/ > get > responses > 200 > content > application\/json > schema: .*Pet" points at nothing/,
    ],
    [
      documentOf({}, { A: object({ default: ref('constructor') }) }),
      /^At components > schemas > A > properties > default: /,
    ],
    [documentOf({}, { A: { $ref: 'pets.yaml#/Pet' } }), /leaves the file/],
    [documentOf({}, { A: ref('B'), B: ref('A') }), /leads only to itself/],
  ]) {
    t.throws(() => generateClient(document), { code: 'STIPULE_OPENAPI_INVALID_DOCUMENT', message });
  }
  const data = { $ref: 'anything' };
  const withData = documentOf(
    {},
    { A: { ...object({ $ref: STRING }), example: data, default: data, 'x-note': data } },
  );
  t.match(generateClient(withData).source, 'export type A = { $ref: string }');
});

t.test('a long chain of components overflows no stack', async (t) => {
  const schemas = { Link5000: { type: 'string', 'x-stipule-type': 'date' } };
  for (let index = 0; index < 5000; index++) {
    schemas[`Link${index}`] = object({ next: ref(`Link${index + 1}`) });
  }
  t.match(
    generateClient(documentOf({ '/': get('a', ref('Link0')) }, schemas)).source,
    'const link5000Shape',
  );
});

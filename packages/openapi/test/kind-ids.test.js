import { readdirSync, readFileSync } from 'node:fs';
import * as S from '@stipule/core';
import t from 'tap';

const PACKAGES = new URL('../../', import.meta.url);
const TABLE = 'openapi/src/convert/kinds/index.ts';
const MODULE = '(?:primitive|complex|logic|format|datetime|system|http)';

/** An id in a string or a regular expression, a module beside a name, or a kind's definition. */
const KIND_ID = new RegExp(
  String.raw`['"\`]${MODULE}\.(?!js\b)\w+['"\`]|${MODULE}\\\.|'${MODULE}', '\w+'\)|module: '${MODULE}'`,
);

const read = (path) => readFileSync(new URL(path, PACKAGES), 'utf8');

function sourcesOf(name) {
  return readdirSync(new URL(`${name}/src/`, PACKAGES), { recursive: true })
    .filter((path) => /\.c?ts$/.test(path))
    .map((path) => `${name}/src/${path.replaceAll('\\', '/')}`);
}

t.test('at most four files outside core spell the id of a kind', async (t) => {
  const files = ['openapi', 'fastify']
    .flatMap(sourcesOf)
    .filter((path) => KIND_ID.test(read(path)));
  t.strictSame(
    files.filter((path) => path.startsWith('openapi')),
    [TABLE],
  );
  t.ok(files.length <= 4, files.join(', '));
  t.notMatch(read(TABLE), /'http\./);
});

t.test('the table has a row for each kind that core exports, and no other', async (t) => {
  const text = S.string();
  const coding = { decode: String, encode: String };
  const argumentsOf = {
    allOf: [[text]],
    codec: [text, coding],
    conditional: [{ if: text }],
    instanceOf: [Map],
    lazy: [() => text],
    list: [text],
    literal: [1],
    nested: [{}],
    noneOf: [[text]],
    oneOf: [[1]],
    pattern: [/a/],
    record: [text, text],
    tuple: [[]],
    union: [[text]],
  };
  const kinds = await import(new URL('core/dist/kinds/index.js', PACKAGES));
  const exported = Object.entries(kinds).map(([name, make]) =>
    S.reflection.getBuiltInId(make(...(argumentsOf[name] ?? []))),
  );
  const rows = [...read(TABLE).matchAll(/^ {2}'(\w+\.\w+)':/gm)].map(([, id]) => id);
  t.strictSame(rows.sort(), exported.sort());
});

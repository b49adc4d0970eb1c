import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import * as Schema from '@stipule/core';
import t from 'tap';
import ts from 'typescript';
import * as kinds from '../packages/core/dist/kinds/index.js';
import { optionNames } from '../packages/core/dist/validator/merge-options.js';
import { listFiles, packageNames, packagePath, root } from '../scripts/lib/paths.js';

const textOf = (files) => files.map((file) => readFileSync(file, 'utf8')).join('\n');
const codesIn = (text) => new Set(text.match(/\bSTIPULE_[A-Z_]+\b/g));
const absentFrom = (known, names) => [...names].filter((name) => !known.has(name));

const manual = textOf(listFiles(join(root, 'docs')).filter((file) => file.endsWith('.md')));
const reference = textOf([join(root, 'docs/reference.md')]);

/** The names in the first column of the tables under a heading that starts like this. */
function namesUnder(heading) {
  const sections = reference.split(/^## /m).filter((section) => section.startsWith(heading));
  const cells = sections.join('').match(/^\|[^|]+/gm);
  return new Set(cells.join('').match(/(?<=[|,] `)\w+/g));
}

const text = Schema.string();
const structures = {
  allOf: [[text]],
  codec: [text, { decode: String, encode: String }],
  conditional: [{ if: text }],
  instanceOf: [Date],
  lazy: [() => text],
  list: [text],
  literal: ['a'],
  nested: [{}],
  noneOf: [[text]],
  oneOf: [['a']],
  pattern: [/a/],
  record: [text, text],
  tuple: [[]],
  union: [[text]],
};

t.test('one page lists the error codes of the source, and no others', async (t) => {
  const source = packageNames.flatMap((name) => listFiles(packagePath(name, 'src')));
  const thrown = codesIn(textOf(source));
  const listed = codesIn(textOf([join(root, 'docs/error-codes.md')]));
  t.ok(thrown.has('STIPULE_INVALID_VALUE'));
  t.same(absentFrom(listed, thrown), [], 'every code is listed');
  t.same(absentFrom(thrown, codesIn(manual)), [], 'every code in the manual exists');
});

t.test('the reference lists exactly the kinds', async (t) => {
  t.same([...namesUnder('Kinds')].sort(), Object.keys(kinds).sort());
});

t.test('the reference lists exactly the options', async (t) => {
  const options = Object.entries(kinds).flatMap(([name, make]) =>
    optionNames(make(...(structures[name] ?? [])).kind),
  );
  t.same([...namesUnder('Options')].sort(), [...new Set(options)].sort());
});

t.test('the reference has an issue code for every rule', async (t) => {
  t.same(absentFrom(namesUnder('Issue codes'), Object.keys(Schema.rules)), []);
});

t.test('the manual names every export', async (t) => {
  const entries = [
    ...packageNames.map((name) => packagePath(name, 'dist/index.d.ts')),
    packagePath('core', 'dist/reflection/index.d.ts'),
    packagePath('core', 'dist/plugins/index.d.ts'),
    packagePath('openapi', 'dist/diff/index.d.ts'),
    packagePath('fastify', 'dist/auth/index.d.ts'),
  ];
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const words = new Set(manual.match(/\w+/g));
  for (const entry of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(entry));
    const names = checker.getExportsOfModule(module).map(({ name }) => name);
    t.same(absentFrom(words, names), [], relative(root, entry));
  }
});

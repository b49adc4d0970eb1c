// In the manual, a comment after an expression shows its result if it starts as a value does, follows
// `console.log`, or is "code: message" after a call of `check`. A block right below an example that
// prints shows its output. Every such example is run.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { runInThisContext } from 'node:vm';
import t from 'tap';
import ts from 'typescript';
import { listFiles, root } from '../scripts/lib/paths.js';
import { codeBlocks, typeScriptBlocks } from './support/markdown.js';

const VALUE = /^(['"{[]|-?\d|(true|false|null|undefined)$|new )/;
const ISSUE = /^\w+: /;

function resultsIn(code) {
  const source = ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true);
  const results = [];
  function visit(node) {
    node.forEachChild(visit);
    if (!ts.isExpressionStatement(node)) return;
    const shown = /^ \/\/ (.+)/.exec(code.slice(node.end))?.[1] ?? '';
    const text = node.expression.getText();
    const isIssue = ISSUE.test(shown) && text.includes('.check(');
    const isLogged = shown !== '' && text.startsWith('console.log(');
    if (!VALUE.test(shown) && !isIssue && !isLogged) return;
    results.push({ start: node.getStart(), end: node.expression.end, text, shown });
  }
  visit(source);
  return results;
}

/** The example as a module that exports what each of its commented expressions gave. */
function instrument(code, results) {
  const recording = results.reduceRight((rest, { start, end, text }, index) => {
    const value = text.replace(/^console\.log\(/, 'printed(');
    return `${rest.slice(0, start)}given[${index}] = (${value})${rest.slice(end)}`;
  }, code);
  const prelude = 'export const given = []; const printed = (...values) => ({ logged: values });';
  return toJavaScript(prelude + recording);
}

function toJavaScript(code) {
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 };
  return ts.transpileModule(code, { compilerOptions }).outputText;
}

/** The examples of a page that print, each with the block of output right below it. */
function printingExamples(page) {
  const blocks = codeBlocks(page);
  return typeScriptBlocks(page).flatMap(({ code, line }) => {
    // Between the two blocks are two fences and an empty line.
    const below = blocks.find((block) => block.line === line + code.split('\n').length + 2);
    if (!code.includes('console.') || !['text', 'json'].includes(below?.language)) return [];
    return [{ name: `${relative(root, page)}:${line}`, code, output: below.code }];
  });
}

function compare(t, given, shown, name) {
  if (given?.logged?.length > 1) return t.equal(format(...given.logged), shown, name);
  const value = given?.logged ? given.logged[0] : given;
  if (!VALUE.test(shown)) {
    return t.equal(
      value.issues?.map(({ code, message }) => `${code}: ${message}`).join('; '),
      shown,
      name,
    );
  }
  // JSON text is shown without quotes around it.
  if (value === shown) return t.pass(name);
  return t.strictSame(value, runInThisContext(`(${shown})`), name);
}

const pages = [join(root, 'README.md'), ...listFiles(join(root, 'docs'))].filter((page) =>
  page.endsWith('.md'),
);
const examples = pages
  .flatMap((page) =>
    typeScriptBlocks(page).map(({ code, line }) => ({
      name: `${relative(root, page)}:${line}`,
      code,
      results: resultsIn(code),
    })),
  )
  .filter(({ results }) => results.length > 0);

t.ok(examples.length >= 15, 'the examples with results are found');

for (const { name, code, results } of examples) {
  t.test(`${name} gives the results that it shows`, async (t) => {
    const file = join(t.testdir(), 'example.mjs');
    writeFileSync(file, instrument(code, results));
    const { given } = await import(pathToFileURL(file));
    for (const [index, { text, shown }] of results.entries()) {
      t.ok(index in given, `${text} ran`);
      compare(t, given[index], shown, text);
    }
  });
}

const printing = pages.flatMap(printingExamples);

t.ok(printing.length >= 3, 'the examples that print are found');

for (const { name, code, output } of printing) {
  t.test(`${name} prints what it shows`, async (t) => {
    const file = join(t.testdir(), 'example.mjs');
    writeFileSync(file, toJavaScript(code));
    const { stdout, stderr } = spawnSync(process.execPath, [file], { encoding: 'utf8' });
    t.equal(stdout + stderr, output);
  });
}

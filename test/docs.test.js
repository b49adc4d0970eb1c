import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import t from 'tap';
import ts from 'typescript';
import { listFiles, root, toPosix } from '../scripts/lib/paths.js';
import { formatDiagnostics } from '../scripts/lib/typescript.js';
import { anchors, relativeLinks, typeScriptBlocks } from './support/markdown.js';

const readme = join(root, 'README.md');
const manual = listFiles(join(root, 'docs')).filter((file) => file.endsWith('.md'));
const otherPages = ['packages', 'examples']
  .flatMap((folder) => listFiles(join(root, folder)))
  .filter((file) => file.endsWith('.md'));
const atRoot = ['CHANGELOG.md', 'CONTRIBUTING.md'].map((name) => join(root, name));
const pages = [readme, ...atRoot, ...manual, ...otherPages];

const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts'],
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ['node'],
};

// Each block is a module in memory, in this folder so that it can import this package's dependencies.
// Its name and its padding make an error read as the page and the line.
function modulesOf(page) {
  const name = toPosix(relative(root, page)).replaceAll('/', '_');
  return typeScriptBlocks(page).map(({ code, line }) => ({
    page,
    path: toPosix(join(root, 'test', `${name}.${line}.ts`)),
    code: '\n'.repeat(line - 1) + code,
  }));
}

function compile(modules) {
  const sources = new Map(modules.map(({ path, code }) => [path, code]));
  const host = ts.createCompilerHost(compilerOptions);
  host.readFile = (path) => sources.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...sources.keys()], compilerOptions, host);
  return ({ path }) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  };
}

function isBroken(page, link) {
  const [path, anchor] = decodeURI(link).split('#');
  const target = path === '' ? page : resolve(dirname(page), path);
  if (!existsSync(target)) return true;
  return anchor !== undefined && target.endsWith('.md') && !anchors(target).includes(anchor);
}

t.test('every TypeScript example compiles by itself', async (t) => {
  const modules = pages.flatMap(modulesOf);
  const diagnosticsOf = compile(modules);
  t.ok(
    modules.some(({ page }) => page === readme),
    'the README has an example',
  );
  for (const page of new Set(modules.map((module) => module.page))) {
    const diagnostics = modules.filter((module) => module.page === page).flatMap(diagnosticsOf);
    t.equal(formatDiagnostics(diagnostics), '', relative(root, page));
  }
});

t.test('every relative link leads to a file, and to a heading if it names one', async (t) => {
  for (const page of pages) {
    const broken = relativeLinks(page).filter((link) => isBroken(page, link));
    t.same(broken, [], relative(root, page));
  }
});

t.test('the index links to every page of the manual', async (t) => {
  const index = join(root, 'docs/README.md');
  const linked = relativeLinks(index).map((link) => resolve(root, 'docs', link.split('#')[0]));
  const unlisted = manual.filter((page) => page !== index && !linked.includes(page));
  t.same(
    unlisted.map((page) => relative(root, page)),
    [],
  );
});

t.test(
  'the README, the manual and the examples import what the install command gives',
  async (t) => {
    const examples = listFiles(join(root, 'examples')).filter((file) => /\.[jt]s$/.test(file));
    const scoped = [readme, ...manual, ...examples].filter((file) =>
      /(from|import) '@stipule\//.test(readFileSync(file, 'utf8')),
    );
    t.same(scoped, []);
  },
);

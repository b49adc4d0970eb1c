import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import t from 'tap';
import ts from 'typescript';
import { listFiles, packageNames, packagePath, readManifest, root } from '../scripts/lib/paths.js';

/** The static imports and re-exports of a source file. */
function importsOf(file) {
  const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
  return source.statements
    .filter((statement) => statement.moduleSpecifier)
    .map(({ moduleSpecifier: { text: specifier }, importClause, isTypeOnly }) => ({
      specifier,
      typeOnly: Boolean(isTypeOnly || importClause?.isTypeOnly),
      target: specifier.startsWith('.')
        ? resolve(dirname(file), specifier.replace(/js$/, 'ts'))
        : undefined,
    }));
}

/** One circle for each import that leads back to a file on the way to it. */
function findCycles(graph) {
  const finished = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) return [[...trail.slice(trail.indexOf(file)), file]];
    if (finished.has(file)) return [];
    finished.add(file);
    return (graph.get(file) ?? []).flatMap((target) => visit(target, [...trail, file]));
  }
  return [...graph.keys()].flatMap((file) => visit(file, []));
}

function readImports(name) {
  const files = listFiles(packagePath(name, 'src'));
  return new Map(files.map((file) => [file, importsOf(file)]));
}

t.test('the search finds a circle, and takes no diamond for one', async (t) => {
  const diamond = { a: ['b', 'c'], b: ['d'], c: ['d'], d: [] };
  t.same(findCycles(new Map(Object.entries(diamond))), []);
  t.same(findCycles(new Map(Object.entries({ ...diamond, d: ['b'] }))), [['b', 'd', 'b']]);
});

for (const [index, name] of packageNames.entries()) {
  const importsByFile = readImports(name);
  const imports = [...importsByFile.values()].flat();

  t.test(`the modules of ${name} import each other in no circle`, async (t) => {
    const graph = new Map(
      [...importsByFile].map(([file, list]) => [file, list.flatMap(({ target }) => target ?? [])]),
    );
    const cycles = findCycles(graph).map((cycle) =>
      cycle.map((file) => relative(root, file)).join(' > '),
    );
    t.same(cycles, []);
  });

  t.test(
    `${name} reaches other packages only as declared, and by their entry points`,
    async (t) => {
      const { dependencies, peerDependencies } = readManifest(packagePath(name));
      const declared = [
        `@stipule/${name}`,
        ...Object.keys({ ...dependencies, ...peerDependencies }),
      ];
      const later = packageNames.slice(index + 1).map((other) => `@stipule/${other}`);
      const isAllowed = ({ specifier, target }) => {
        if (target) return importsByFile.has(target);
        const owner = specifier.replace(/^(@stipule\/\w+)\/\w+$/, '$1');
        return isBuiltin(specifier) || (declared.includes(owner) && !later.includes(owner));
      };
      t.same(
        imports.filter((entry) => !isAllowed(entry)).map(({ specifier }) => specifier),
        [],
      );
    },
  );
}

/** The folders and files in the first column of a package's table, from the ground up. */
function floorsOf(name) {
  const page = readFileSync(resolve(root, 'docs/architecture.md'), 'utf8');
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`Inside ${name}\n`));
  return section.match(/^\| `[^|]+/gm).flatMap((cell) => cell.match(/[\w.-]+/g));
}

for (const name of packageNames) {
  t.test(
    `the folders of ${name} import only from those before them in the architecture`,
    async (t) => {
      const order = floorsOf(name);
      const source = packagePath(name, 'src');
      const floorOf = (file) => relative(source, file).split(sep)[0];
      const rankOf = (file) => order.indexOf(floorOf(file));
      const files = [...readImports(name)];
      const backwards = files.flatMap(([file, imports]) =>
        imports
          .filter(({ target }) => target && rankOf(target) > rankOf(file))
          .map(({ specifier }) => `${relative(source, file)} > ${specifier}`),
      );
      t.same([...new Set(files.map(([file]) => floorOf(file)))].sort(), order.toSorted());
      t.same(backwards, []);
    },
  );
}

t.test('importing core loads no Node built-in', async (t) => {
  const imports = [...readImports('core').values()].flat();
  t.same(
    imports.filter(({ specifier, typeOnly }) => isBuiltin(specifier) && !typeOnly),
    [],
  );
});

// Node loads one large module several times faster than a few hundred small ones, so each package is
// also shipped as a bundle. Bundlers take the small modules, by the `module` condition, to tree-shake.
// `publishConfig.exports` names both forms; inside the workspace, a package is its small modules.
import { rmSync, writeFileSync } from 'node:fs';
import { basename, isAbsolute, join, relative } from 'node:path';
// Not esbuild, which turns each top-level `const` into a `var`. That slows the byte writer by a fifth.
import { build } from 'rolldown';
import { chunksOf, loadOnUse } from './load-on-use.js';
import { packagePath, readManifest, toPosix } from './paths.js';

/** The source file of each entry point, by the name of its bundle. */
function entryPointsOf(name) {
  const { exports } = readManifest(packagePath(name)).publishConfig;
  const targets = Object.values(exports).filter((target) => typeof target !== 'string');
  return Object.fromEntries(
    targets.map((target) => [
      basename(target.node.import, '.js'),
      packagePath(name, target.module.replace(/^\.\/dist\/(.+)\.js$/, 'src/$1.ts')),
    ]),
  );
}

const keepOutside = {
  name: 'keep-outside',
  resolveId(specifier) {
    // The build writes these JSON files to dist/, for both forms of the package.
    if (specifier.endsWith('.json')) return { id: `../${basename(specifier)}`, external: true };
    const isPackage = !specifier.startsWith('.') && !isAbsolute(specifier);
    return isPackage ? { id: specifier, external: true } : null;
  },
};

// Rolldown does not take TypeScript's `export =`. No line moves, so the source map stays right.
const exportEquals = {
  name: 'export-equals',
  transform: {
    filter: { id: /\.cts$/ },
    handler: (code) => ({ code: code.replace(/^export = /m, 'export default '), map: null }),
  },
};

const IMPORTED_NAME = /\b(require_\w+|_stipule_\w+)\.([\w$]+)/g;
const EXPORTED_GETTER =
  /^Object\.defineProperty\(exports, "([\w$]+)", [^]*?return ([\w$]+);[^]*?\);/gm;

/**
 * Rolldown calls a getter at each use of another chunk's name, which V8 cannot inline. No export is
 * ever reassigned, so each becomes a constant. No code moves, so the source map stays right.
 */
function bindOnce(code) {
  // The `require` calls end where the comment that names the first module starts.
  const start = code.search(/\n\/\/ (?!#)/);
  if (start < 0) return code;
  const constants = new Set();
  const body = code.slice(start).replace(IMPORTED_NAME, (property, from, name) => {
    constants.add(` const ${from}$${name} = ${property};`);
    return `${from}$${name}`;
  });
  const head = code.slice(0, start) + [...constants].join('');
  return head + body.replace(EXPORTED_GETTER, 'exports.$1 = $2;');
}

const constantBindings = {
  name: 'constant-bindings',
  generateBundle(options, bundle) {
    for (const file of Object.values(bundle)) if (file.code) file.code = bindOnce(file.code);
  },
};

/** The ES module that `import` gets. It shares its code, and so its state, with `require`. */
function wrapperOf({ fileName, exports }) {
  const names = exports.filter((name) => name !== 'default');
  return [
    `import bundle from './${fileName}';`,
    `export const { ${names.join(', ')} } = bundle;`,
    exports.includes('default') ? 'export default bundle.default;\n' : '',
  ].join('\n');
}

/** The types that `require` gets: those of the entry point's module, in a CommonJS file. */
function typesOf(name, source) {
  const module = toPosix(relative(packagePath(name, 'src'), source)).replace(/ts$/, 'js');
  return `import api = require('../${module}');\nexport = api;\n`;
}

/** Bundles a package's entry points into dist/bundle/, with source maps. */
export async function bundlePackage(name) {
  const dir = packagePath(name, 'dist/bundle');
  const entryPoints = entryPointsOf(name);
  // What every server needs is one chunk. The other chunks use it, so each module exists once.
  const loadedByServers = [entryPoints.index, entryPoints.internal];
  const groups = [{ name: 'main', test: (id) => loadedByServers.includes(id) }];
  rmSync(dir, { recursive: true, force: true });
  const { output } = await build({
    cwd: packagePath(name),
    input: { ...entryPoints, ...chunksOf(name) },
    platform: 'neutral',
    transform: { target: 'es2022' },
    makeAbsoluteExternalsRelative: false,
    plugins: [loadOnUse(name), keepOutside, exportEquals, constantBindings],
    output: {
      dir,
      // CommonJS, because an ES module cannot load another in the middle of a call.
      format: 'cjs',
      exports: 'named',
      strict: true,
      dynamicImportInCjs: false,
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name].cjs',
      codeSplitting: { groups },
      comments: false,
      sourcemap: true,
    },
  });
  for (const chunk of output.filter((one) => one.isEntry && one.name in entryPoints)) {
    writeFileSync(join(dir, `${chunk.name}.js`), wrapperOf(chunk));
    writeFileSync(join(dir, `${chunk.name}.d.cts`), typesOf(name, entryPoints[chunk.name]));
  }
}

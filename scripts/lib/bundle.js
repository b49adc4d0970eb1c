// Node loads one large module several times faster than a few hundred small ones, so each package is
// also shipped as a bundle. Bundlers take the small modules, by the `module` condition, to tree-shake.
// `publishConfig.exports` names both forms; inside the workspace, a package is its small modules.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import { listFiles, packagePath, readManifest, toPosix } from './paths.js';

function entryPointsOf(name) {
  const { exports } = readManifest(packagePath(name)).publishConfig;
  return Object.values(exports).filter((target) => typeof target !== 'string');
}

// A CommonJS file is there to `require` something on first use, which an ES module cannot do.
function keepCommonJs(name) {
  return {
    name: 'keep-commonjs',
    setup(bundler) {
      bundler.onResolve({ filter: /^\..*\.cjs$/ }, ({ path, resolveDir }) => {
        const inSource = relative(packagePath(name, 'src'), join(resolveDir, path));
        return { path: `../${toPosix(inSource)}`, external: true };
      });
    },
  };
}

// esbuild declares every top-level name with `var`, and V8 only builds a `const` into optimized code.
// That costs the byte writer a fifth of its speed. `const x=` is as long as `var x = `, so the
// source maps still hold.
function restoreConstants(name, outdir) {
  const source = listFiles(packagePath(name, 'src')).map((file) => readFileSync(file, 'utf8'));
  const variables = source.join('\n').match(/(?<=^(?:export )?(?:let|enum) )\w+/gm) ?? [];
  // A name that two modules share gets a number.
  const isVariable = (target) => variables.some((one) => new RegExp(`^${one}\\d*$`).test(target));
  for (const file of listFiles(outdir).filter((path) => path.endsWith('.js'))) {
    const code = readFileSync(file, 'utf8').replace(/^var (\w+|\{.*?\}) = /gm, (whole, target) =>
      isVariable(target) ? whole : `const ${target}=`,
    );
    writeFileSync(file, code);
  }
}

/** Bundles a package's entry points into dist/bundle/, with source maps. */
export async function bundlePackage(name) {
  const outdir = packagePath(name, 'dist/bundle');
  rmSync(outdir, { recursive: true, force: true });
  await build({
    absWorkingDir: packagePath(name),
    entryPoints: entryPointsOf(name).map((target) => ({
      in: target.module.replace(/^\.\/dist\/(.+)\.js$/, './src/$1.ts'),
      out: target.default.replace(/^\.\/dist\/bundle\/(.+)\.js$/, '$1'),
    })),
    outdir,
    bundle: true,
    // Entry points share their common code, so that each module exists once.
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    packages: 'external',
    external: ['@stipule/*', 'node:*'],
    sourcemap: true,
    // As in Node, an imported module is loaded whether or not the package has `sideEffects`.
    ignoreAnnotations: true,
    plugins: [keepCommonJs(name)],
    logLevel: 'warning',
  });
  if (name === 'core') restoreConstants(name, outdir);
}

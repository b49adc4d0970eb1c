// Node loads one large module several times faster than a few hundred small ones, so each package is
// also shipped as a bundle. Bundlers take the small modules, by the `module` condition, to tree-shake.
// `publishConfig.exports` names both forms; inside the workspace, a package is its small modules.
import { rmSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
// Not esbuild, which turns each top-level `const` into a `var`. That slows the byte writer by a fifth.
import { build } from 'rolldown';
import { packagePath, readManifest, toPosix } from './paths.js';

/** The source file of each entry point, by the name of its bundle. */
function entryPointsOf(name) {
  const { exports } = readManifest(packagePath(name)).publishConfig;
  const targets = Object.values(exports).filter((target) => typeof target !== 'string');
  return Object.fromEntries(
    targets.map((target) => [
      basename(target.default, '.js'),
      packagePath(name, target.module.replace(/^\.\/dist\/(.+)\.js$/, 'src/$1.ts')),
    ]),
  );
}

function keepOutside(name) {
  return {
    name: 'keep-outside',
    resolveId(specifier, importer) {
      if (importer === undefined) return null;
      if (!specifier.startsWith('.')) return { id: specifier, external: true };
      if (!specifier.endsWith('.cjs')) return null;
      // A CommonJS file is there to `require` something on first use, which an ES module cannot do.
      const inSource = relative(packagePath(name, 'src'), join(dirname(importer), specifier));
      return { id: `../${toPosix(inSource)}`, external: true };
    },
  };
}

/** Bundles a package's entry points into dist/bundle/, with source maps. */
export async function bundlePackage(name) {
  const dir = packagePath(name, 'dist/bundle');
  const input = entryPointsOf(name);
  // What a server imports is one chunk. The other entry points use it, so each module exists once.
  const loadedByServers = [input.index, input.internal];
  const groups = [{ name: 'main', test: (id) => loadedByServers.includes(id) }];
  rmSync(dir, { recursive: true, force: true });
  await build({
    cwd: packagePath(name),
    input,
    platform: 'neutral',
    transform: { target: 'es2022' },
    makeAbsoluteExternalsRelative: false,
    plugins: [keepOutside(name)],
    output: {
      dir,
      chunkFileNames: '[name].js',
      codeSplitting: { groups },
      comments: false,
      sourcemap: true,
    },
  });
}

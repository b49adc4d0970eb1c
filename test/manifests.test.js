import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import t from 'tap';
import { packageNames, packagePath, readManifest, root } from '../scripts/lib/paths.js';

// The root is what a git URL installs, so it has to stand in for all three packages.
const single = readManifest(root);
const manifests = packageNames.map((name) => readManifest(packagePath(name)));

function thirdParty(manifest, field) {
  return Object.entries(manifest[field] ?? {})
    .filter(([name]) => !name.startsWith('@stipule/'))
    .map(([name, range]) => `${name}@${range}`);
}

for (const field of ['dependencies', 'peerDependencies']) {
  t.test(`the root's ${field} are exactly those of the packages`, async (t) => {
    const needed = new Set(manifests.flatMap((manifest) => thirdParty(manifest, field)));
    t.same(thirdParty(single, field).sort(), [...needed].sort());
  });
}

t.test('the root and the packages have one version, licence and Node range', async (t) => {
  for (const { name, version, license, engines } of manifests) {
    t.strictSame(
      [version, license, engines],
      [single.version, single.license, single.engines],
      name,
    );
  }
});

t.test("the root offers each package's entry points and commands", async (t) => {
  for (const [index, name] of packageNames.entries()) {
    const { publishConfig, bin = {} } = manifests[index];
    const inRoot = (path) => `./${posix.join('dist', name, path)}`;
    for (const [subpath, target] of Object.entries(publishConfig.exports)) {
      // `internal` is for sibling packages, which reach it by a relative path inside the root.
      if (subpath === './package.json' || subpath === './internal') continue;
      // As text, because the order of conditions counts.
      t.equal(
        JSON.stringify(single.exports[`./${posix.join(name, subpath)}`]),
        JSON.stringify(target, (_, value) => (typeof value === 'string' ? inRoot(value) : value)),
      );
    }
    for (const [command, path] of Object.entries(bin)) {
      const launcher = readFileSync(join(root, single.bin[command]), 'utf8');
      t.match(launcher, `import '.${inRoot(path)}';`);
    }
  }
});

t.test('each entry point is shipped as its modules, and as a bundle', async (t) => {
  for (const { name, exports, publishConfig } of manifests) {
    t.strictSame(Object.keys(publishConfig.exports), Object.keys(exports), name);
    for (const [subpath, shipped] of Object.entries(publishConfig.exports)) {
      if (subpath === './package.json') continue;
      t.strictSame({ types: shipped.types.default, default: shipped.module }, exports[subpath]);
      t.equal(shipped.default, shipped.module);
      t.match(shipped.node.import, /^\.\/dist\/bundle\/\w+\.js$/);
      t.equal(shipped.node.default, shipped.node.import.replace(/js$/, 'cjs'));
    }
  }
});

t.test('no dependency of an installed package runs an install script', async (t) => {
  const seen = new Set();
  const visit = (folder) => {
    const { dependencies, optionalDependencies } = readManifest(folder);
    const { resolve } = createRequire(join(folder, 'package.json'));
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
      const places = resolve.paths(name).map((modules) => join(modules, name));
      const found = realpathSync(places.find((place) => existsSync(place)));
      if (seen.has(found)) continue;
      seen.add(found);
      const { preinstall, install, postinstall } = readManifest(found).scripts ?? {};
      t.equal(preinstall ?? install ?? postinstall, undefined, name);
      visit(found);
    }
  };
  visit(root);
  t.ok(seen.size >= Object.keys(single.dependencies).length);
});

import { readFileSync } from 'node:fs';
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
    const { exports, bin = {} } = manifests[index];
    const inRoot = (path) => `./${posix.join('dist', name, path)}`;
    for (const [subpath, target] of Object.entries(exports)) {
      if (subpath === './package.json') continue;
      const entry = { types: inRoot(target.types), default: inRoot(target.default) };
      t.strictSame(single.exports[`./${posix.join(name, subpath)}`], entry);
    }
    for (const [command, path] of Object.entries(bin)) {
      const launcher = readFileSync(join(root, single.bin[command]), 'utf8');
      t.match(launcher, `import '.${inRoot(path)}';`);
    }
  }
});

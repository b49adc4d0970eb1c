// The root's dist/ is the `stipule` package that a git URL installs: the three packages inside one.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { listFiles, packageNames, packagePath, readManifest, root, toPosix } from './paths.js';

const output = join(root, 'dist');

// Only module specifiers match: the same name in a message or a plugin's name stays.
const SIBLING_IMPORT = /(?<=\bfrom |\bimport\(|^import |^declare module )(['"])@stipule\/(\w+)\1/gm;

function linkSiblings(text, file) {
  return text.replace(SIBLING_IMPORT, (_, quote, sibling) => {
    const entry = join(output, sibling, 'dist/index.js');
    return quote + toPosix(relative(dirname(file), entry)) + quote;
  });
}

function copyCompiled(name) {
  const dist = packagePath(name, 'dist');
  for (const compiled of listFiles(dist)) {
    const path = relative(dist, compiled);
    const source = packagePath(name, 'src', path.replace(/\.(?:d\.)?(c?)[jt]s$/, '.$1ts'));
    if (!existsSync(source)) continue;
    const file = join(output, name, 'dist', path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, linkSiblings(readFileSync(compiled, 'utf8'), file));
  }
}

function copyUnbuilt(folderName) {
  const { name, version, type, sideEffects, exports, files } = readManifest(
    packagePath(folderName),
  );
  for (const path of files.filter((path) => !path.includes('dist'))) {
    cpSync(packagePath(folderName, path), join(output, folderName, path), { recursive: true });
  }
  // With a manifest of its own, a package still finds its version by its own name.
  const manifest = JSON.stringify({ name, version, type, sideEffects, exports }, null, 2);
  writeFileSync(join(output, folderName, 'package.json'), `${manifest}\n`);
}

/** Copies the compiled packages into dist/, where they import one another by relative path. */
export function assembleSinglePackage() {
  rmSync(output, { recursive: true, force: true });
  for (const name of packageNames) {
    copyCompiled(name);
    copyUnbuilt(name);
  }
}

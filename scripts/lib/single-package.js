// The root's dist/ is the `stipule` package that a git URL installs: the three packages inside one.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { listFiles, packageNames, packagePath, readManifest, root, toPosix } from './paths.js';

const output = join(root, 'dist');

// Only module specifiers match: the same name in a message or a plugin's name stays.
const SIBLING_IMPORT =
  /(?<=\bfrom |\b(?:import|require)\(|^import |^declare module )(['"])@stipule\/(\w+)([\w/]*)\1/gm;

/** Which form of a sibling a compiled file uses, given the sibling's entry in `exports`. */
function formFor(path, target) {
  if (path.startsWith('bundle/')) return target.node.default;
  // The command is run by Node and never bundled, so it takes what Node gives an app.
  return path.startsWith('cli/') ? target.node.import : target.module;
}

/** Points imports of siblings at their files. */
function linkSiblings(text, file, path) {
  return text.replace(SIBLING_IMPORT, (_, quote, sibling, subpath) => {
    const { exports } = readManifest(packagePath(sibling)).publishConfig;
    const entry = join(output, sibling, formFor(path, exports[`.${subpath}`]));
    return quote + toPosix(relative(dirname(file), entry)) + quote;
  });
}

// `tsc --build` leaves the output of a deleted source behind.
function isStale(name, path) {
  const source = path.replace(/\.(?:d\.)?(c?)[jt]s$/, '.$1ts');
  return !path.endsWith('.json') && !existsSync(packagePath(name, 'src', source));
}

function copyCompiled(name) {
  const dist = packagePath(name, 'dist');
  for (const compiled of listFiles(dist)) {
    const path = toPosix(relative(dist, compiled));
    if (!path.startsWith('bundle/') && isStale(name, path)) continue;
    const file = join(output, name, 'dist', path);
    const text = readFileSync(compiled, 'utf8');
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, /[jt]s$/.test(path) ? linkSiblings(text, file, path) : text);
  }
}

function copyUnbuilt(folderName) {
  const { name, version, type, sideEffects, files } = readManifest(packagePath(folderName));
  for (const path of files.filter((path) => !path.includes('dist'))) {
    cpSync(packagePath(folderName, path), join(output, folderName, path), { recursive: true });
  }
  // The command reads its version from this manifest.
  const manifest = JSON.stringify({ name, version, type, sideEffects }, null, 2);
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

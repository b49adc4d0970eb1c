import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/**
 * Copies one of the packages, as a duplicate in node_modules would be, with the same dependencies.
 * It returns a function that imports a file of the copy.
 */
export function copyPackage(t, name) {
  const original = fileURLToPath(new URL(`../../../${name}`, import.meta.url));
  const copy = mkdtempSync(join(tmpdir(), 'stipule-copy-'));
  t.teardown(() => rmSync(copy, { recursive: true }));
  for (const entry of ['dist', 'package.json']) {
    cpSync(join(original, entry), join(copy, entry), { recursive: true });
  }
  symlinkSync(join(original, 'node_modules'), join(copy, 'node_modules'), 'junction');
  return (file = 'index.js') => import(pathToFileURL(join(copy, 'dist', file)));
}

// A generated client imports nothing, so the generator needs its runtime as text.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { packagePath } from './paths.js';

/** Writes the source of the runtime, below its marker, as a JSON file that a bundler can follow. */
export function packClientRuntime() {
  const source = readFileSync(packagePath('openapi', 'src/client/runtime.ts'), 'utf8');
  const [, text] = source.replaceAll('\r\n', '\n').split('// ---- Runtime\n');
  mkdirSync(packagePath('openapi', 'dist'), { recursive: true });
  writeFileSync(packagePath('openapi', 'dist/client-runtime.json'), JSON.stringify(text));
}

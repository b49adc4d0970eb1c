import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { typedRoutes } from '../data/typed-routes.js';

export const options = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: [],
};

/** A host that skips comments, as `tsc` does. By default the API parses them all, for editors. */
export function createHost() {
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  return Object.assign(ts.createCompilerHost(options), { jsDocParsingMode });
}

/** Type-checks a contender's routes, and returns the compiler's work. */
export function typeCheck(name, routeCount) {
  // The file is only in memory; its path decides where its imports resolve from.
  const path = fileURLToPath(new URL('../routes.ts', import.meta.url)).replaceAll('\\', '/');
  const host = createHost();
  host.readFile = (file) => (file === path ? typedRoutes(name, routeCount) : ts.sys.readFile(file));

  const start = performance.now();
  const program = ts.createProgram([path], options, host);
  const diagnostics = ts.getPreEmitDiagnostics(program);
  const milliseconds = performance.now() - start;

  assert.ok(diagnostics.length === 0, ts.formatDiagnostics(diagnostics.slice(0, 3), host));
  return { instantiations: program.getInstantiationCount(), milliseconds };
}

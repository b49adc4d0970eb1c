import ts from 'typescript';

const formatHost = {
  getCanonicalFileName: (name) => name,
  getCurrentDirectory: ts.sys.getCurrentDirectory,
  getNewLine: () => '\n',
};

/** Compiler diagnostics as the text that tsc would print; empty if there are none. */
export function formatDiagnostics(diagnostics) {
  return ts.formatDiagnostics(diagnostics, formatHost);
}

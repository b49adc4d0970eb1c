// CommonJS, because `require` reads JSON on every Node version, and bundlers follow it.

/** The text of `runtime.ts`, below its marker. The build writes this JSON file. */
function loadRuntime(): string {
  return require('../client-runtime.json') as string;
}

export = loadRuntime;

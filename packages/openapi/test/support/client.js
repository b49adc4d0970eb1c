import { generateClient } from '@stipule/openapi/client';
import { transform } from 'esbuild';
import ts from 'typescript';

/** The module that is generated for a document. */
export async function importClient(document) {
  const { code } = await transform(generateClient(document).source, { loader: 'ts' });
  return import(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`);
}

/** A browser project's options, with every check that a careful team may add. */
export const STRICTEST = {
  strict: true,
  noEmit: true,
  target: 'es2020',
  module: 'preserve',
  lib: ['es2020', 'dom'],
  types: [],
  erasableSyntaxOnly: true,
  exactOptionalPropertyTypes: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
};

const libraries = new Map();

/** The compiler's errors for a document's client, and for code that imports it from `./api.js`. */
export function typeErrors(document, usage = '', settings = {}) {
  const { options } = ts.convertCompilerOptionsFromJson({ ...STRICTEST, ...settings }, '.');
  const files = new Map([
    ['/api.ts', generateClient(document).source],
    ['/usage.ts', usage],
  ]);
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.fileExists = (name) => files.has(name) || ts.sys.fileExists(name);
  host.getSourceFile = (name, version) => {
    if (files.has(name)) return ts.createSourceFile(name, files.get(name), version);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, version));
    return libraries.get(name);
  };
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()]
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
}

/** A document with some paths and component schemas. */
export function documentOf(paths, schemas = {}, more = {}) {
  const { components, ...rest } = more;
  const info = { title: 'Test', version: '1' };
  return { openapi: '3.1.0', info, paths, components: { schemas, ...components }, ...rest };
}

/** A request body or a response that holds JSON. */
export const json = (schema) => ({ content: { 'application/json': { schema } } });

/** A reference to a component schema. */
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

/** An object schema whose properties are all required. */
export const object = (properties) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
});

/** Declares `same<A, B>()`, which compiles only for equal types. */
export const SAME = `
  type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  export declare function same<A, B>(...mismatch: Equal<A, B> extends true ? [] : [never]): void;`;

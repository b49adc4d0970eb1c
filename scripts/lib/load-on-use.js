// V8 scans all the code that it loads, used or not, and that is most of a cold start. So the modules
// that a plain JSON route does not need are bundled apart, and loaded when first called.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseAst } from 'rolldown/parseAst';
import { packagePath } from './paths.js';

/** Modules of each package's src/. What only they import is loaded with them. */
const LOADED_ON_USE = {
  core: [
    'analysis/outline',
    'analysis/selection',
    'analysis/verify',
    'compiler/emit-bytes',
    'compiler/masks',
    'definitions/read',
    'definitions/write',
    'kinds/complex/record',
    'kinds/complex/union',
    'kinds/complex/wrappers',
    'kinds/format/bytes',
    'kinds/format/url',
    'kinds/logic/all-of',
    'kinds/logic/conditional',
    'kinds/logic/imported',
    'kinds/system/file',
    'kinds/system/ip',
    'operations/derive',
    'operations/option-helpers',
    'operations/retype',
    'reports/describe',
    'rules/built-in',
    'rules/entries',
    'rules/make-rule',
    'runtime/issues',
    'runtime/outputs',
    'values/database',
  ],
  openapi: [
    'convert/converter',
    'convert/to-json-schema',
    'document/check-document',
    'document/create-document',
    'document/yaml',
    'import/from-json-schema',
    'import/from-standard-schema',
    'read-document',
  ],
  fastify: [
    'auth/authenticate',
    'auth/preflight',
    'body/multipart',
    'body/streams',
    'body/temp-files',
    'body/text',
    'boot/redact',
    'boot/route-defaults',
    'documentation/index',
    'documentation/page/routes',
    'documentation/page/start-script',
    'fields/decode',
    'fields/json-mistakes',
    'inject-fetch',
    'response/streaming',
    'response/thrown',
    'schemas/stream',
  ],
};

const FUNCTIONS = ['FunctionDeclaration', 'ArrowFunctionExpression'];
const STUB = '\0stub:';
const CHUNK = 'chunk:';

const chunkNameOf = (module) => module.replaceAll('/', '-');
const sourceOf = (name, module) => packagePath(name, 'src', `${module}.ts`);

/** The source file of each module that is loaded on use, by the name of its chunk. */
export function chunksOf(name) {
  return Object.fromEntries(
    LOADED_ON_USE[name].map((module) => [chunkNameOf(module), sourceOf(name, module)]),
  );
}

const statementsOf = (file) => parseAst(readFileSync(file, 'utf8'), { lang: 'ts' }).body;

function exportedFunctionsOf(file) {
  return statementsOf(file)
    .filter((statement) => statement.type === 'ExportNamedDeclaration')
    .flatMap(({ declaration }) => declaration?.declarations ?? declaration ?? [])
    .filter((declaration) => FUNCTIONS.includes((declaration.init ?? declaration).type))
    .map((declaration) => declaration.id.name);
}

/** The values that a file imports or exports by name from `specifier`. */
function namesTaken(importer, specifier) {
  const isValue = (node) => (node.importKind ?? node.exportKind) !== 'type';
  return statementsOf(importer)
    .filter((statement) => statement.source?.value === specifier && isValue(statement))
    .flatMap((statement) => statement.specifiers ?? [])
    .filter(isValue)
    .map(({ imported, local }) => (imported ?? local).name);
}

/** A module with the same functions as `file`, which load it when one is called. */
function stubOf(chunk, file) {
  const forward = (name) => `export function ${name}(...args) { return load().${name}(...args); }`;
  return [
    'let loaded;',
    `const load = () => (loaded ??= require('${CHUNK}${chunk}'));`,
    ...exportedFunctionsOf(file).map(forward),
  ].join('\n');
}

/** A Rolldown plugin that points imports of these modules at their stubs. */
export function loadOnUse(name) {
  const chunks = chunksOf(name);
  return {
    name: 'load-on-use',
    resolveId(specifier, importer) {
      if (specifier.startsWith(CHUNK)) {
        return { id: `./${specifier.slice(CHUNK.length)}.cjs`, external: true };
      }
      if (!specifier.startsWith('.')) return null;
      const file = join(dirname(importer), specifier.replace(/\.js$/, '.ts'));
      const chunk = Object.keys(chunks).find((one) => chunks[one] === file);
      if (chunk === undefined) return null;
      // Only a function can wait. A module that needs a class or a constant is loaded with it.
      const functions = exportedFunctionsOf(file);
      const canWait = namesTaken(importer, specifier).every((one) => functions.includes(one));
      return canWait ? STUB + chunk : null;
    },
    load(id) {
      const chunk = id.slice(STUB.length);
      return id.startsWith(STUB) ? stubOf(chunk, chunks[chunk]) : null;
    },
    generateBundle(options, bundle) {
      const eager = Object.values(chunks).find((file) => file in bundle['main.cjs'].modules);
      if (eager) this.error(`${eager} is always loaded. Import only its functions.`);
    },
  };
}

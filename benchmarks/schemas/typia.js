// typia has no schemas at run time: its compiler plugin writes functions from TypeScript types.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { constraintsOf, translator } from './translate.js';

const require = createRequire(import.meta.url);
const cache = new URL('../node_modules/.cache/typia/', import.meta.url);

const tag = (name) => (value) => `typia.tags.${name}<${JSON.stringify(value)}>`;
const tags = {
  minimum: tag('Minimum'),
  maximum: tag('Maximum'),
  minLength: tag('MinLength'),
  maxLength: tag('MaxLength'),
  minItems: tag('MinItems'),
  pattern: tag('Pattern'),
};
const tagged = (base, model) => `(${[base, ...constraintsOf(model, tags)].join(' & ')})`;
const formatted = (name) => () => `(string & ${tag('Format')(name)})`;

const typeOf = translator({
  string: (model) => tagged('string', model),
  integer: (model) => tagged(`number & ${tag('Type')('int64')}`, model),
  number: (model) => tagged('number', model),
  boolean: () => 'boolean',
  formats: {
    uuid: formatted('uuid'),
    email: formatted('email'),
    'date-time': formatted('date-time'),
  },
  literal: (value) => JSON.stringify(value),
  enum: (values) => `(${values.map((value) => JSON.stringify(value)).join(' | ')})`,
  nullable: (type) => `(${type} | null)`,
  array: (item, model) => tagged(`Array<${item}>`, model),
  object: (fields) =>
    `{ ${Object.entries(fields)
      .map(([key, type]) => `${key}: ${type}`)
      .join('; ')} }`,
  union: (members) => `(${members.join(' | ')})`,
});

function compile(source) {
  const ts = require('typescript');
  const { transform } = require('typia/lib/transform');
  const options = {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.CommonJS,
    esModuleInterop: true,
    types: [],
  };
  const path = fileURLToPath(new URL('generated.ts', import.meta.url)).replaceAll('\\', '/');
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => (file === path ? source : ts.sys.readFile(file));
  const program = ts.createProgram([path], options, host);
  const addDiagnostic = (diagnostic) => {
    throw new Error(ts.formatDiagnostics([diagnostic], host));
  };
  const transformers = { before: [transform(program, {}, { addDiagnostic })] };
  let code;
  const keep = (_, text) => (code = text);
  program.emit(program.getSourceFile(path), keep, undefined, false, transformers);
  return code;
}

/** The function that one of typia's factories, such as `misc.createAssertClone`, gives for a model. */
export function generate(factory, model) {
  const source = `import typia from 'typia';\nexport default typia.${factory}<${typeOf(model)}>();`;
  const { version } = require('typia/package.json');
  const name = createHash('sha256').update(version).update(source).digest('hex');
  const file = fileURLToPath(new URL(`${name}.cjs`, cache));
  if (!existsSync(file)) {
    mkdirSync(cache, { recursive: true });
    writeFileSync(`${file}.${process.pid}`, compile(source));
    renameSync(`${file}.${process.pid}`, file);
  }
  return require(file).default;
}

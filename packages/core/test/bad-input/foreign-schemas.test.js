import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as S from '@stipule/core';
import t from 'tap';

const near = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = t.testdir({ 'package.json': '{ "type": "module" }' });
cpSync(near('../../dist'), join(folder, 'dist'), { recursive: true });
symlinkSync(near('../../node_modules'), join(folder, 'node_modules'), 'junction');
const Other = await import(pathToFileURL(join(folder, 'dist/index.js')));

const standard = (vendor) => ({ '~standard': { version: 1, vendor, validate: String } });

const USES = {
  field: (schema) => S.nested({ a: schema }),
  shape: (schema) => S.nested(schema),
  item: (schema) => S.list(schema),
  member: (schema) => S.union([S.string(), schema]),
  rest: (schema) => S.tuple([S.string()], { rest: schema }),
  pattern: (schema) => S.nested({}, { patterns: [[/a/, schema]] }),
  lazy: (schema) => S.lazy(() => schema).validate(1),
  branch: (schema) => S.string(S.conditions(S.when({ a: { required: true } }, { then: schema }))),
  test: (schema) => S.string(S.conditions(S.when({ a: schema }, { then: { optional: true } }))),
  options: (schema) => S.string(schema),
  serializer: (schema) => S.serializer(schema),
  pick: (schema) => S.pick(schema, []),
  definition: (schema) => S.createSchema({ shape: { a: schema } }),
};

t.test('a schema that Stipule did not make is named for what it is', async (t) => {
  const strangers = [
    [Other.string(), /a schema from a second copy of @stipule\/core/],
    [standard('zod'), /a Zod schema/],
    [Object.assign(() => {}, standard('arktype')), /an ArkType schema/],
    [standard('other'), /a schema of the library "other"/],
  ];
  for (const [schema, message] of strangers) {
    for (const [name, use] of Object.entries(USES)) t.throws(() => use(schema), { message }, name);
  }
});

t.test('so is a ref or a rule from a second copy', async (t) => {
  const ref = Other.ref('a');
  const rule = Other.rules.min(1);
  for (const build of [
    () => S.string({ default: ref }),
    () => S.string({ allow: [ref] }),
    () => S.integer({ min: ref }),
    () => S.rules.min(ref),
    () => S.rules.is(ref),
    () => S.rules.oneOf([ref]),
  ]) {
    t.throws(build, { message: /a ref from a second copy.*npm ls/ }, String(build));
  }
  for (const build of [
    () => S.string({ tests: [rule] }),
    () => S.rules.negate(rule),
    () => S.rules.combine([rule]),
  ]) {
    t.throws(build, { message: /a rule from a second copy.*npm ls/ }, String(build));
  }
});

t.test('meta may hold anything', async (t) => {
  const meta = standard('zod');
  t.equal(S.reflection.getOptions(S.string({ meta })).meta, meta);
});

import { execFileSync } from 'node:child_process';
import * as Schema from '@stipule/core';
import t from 'tap';

const { StipuleError, integer, lazy, list, nested, string, union } = Schema;

/** By code: a mistake, and what its message must say. */
const MISTAKES = {
  STIPULE_UNKNOWN_OPTION: [
    [() => string({ maxLenght: 2 }), /Did you mean "maxLength"/],
    [() => string({ pattern: /a/ }), /Did you mean "match"/],
    [() => string({ description: 'A name.' }), /Did you mean "detail"/],
    [() => integer({ pattern: /a/ }), /Its own are min, max/],
    [() => integer({ trim: true }), /Its own are min, max/],
    [() => string(JSON.parse('{"__proto__":1}')), /no option "__proto__"/],
  ],
  STIPULE_INVALID_OPTION: [
    [() => integer({ min: 3, max: 2 }), /"min" \(3\) must not be above "max" \(2\)/],
    [() => list(string(), { min: -1 }), /not negative/],
    [() => Schema.number({ multipleOf: 0 }), /above 0/],
    [() => Schema.date({ min: 'soon' }), /RFC 3339/],
    [() => nested({}, { unknownKeys: 'drop' }), /"strip", "reject" or "keep"/],
    [() => Schema.ip({ deny: ['10.0.0.0/33'] }), /10\.0\.0\.0\/33/],
  ],
  STIPULE_INVALID_ARGUMENT: [
    [() => nested({ name: string }), /call it: string\(\)/],
    [() => nested({ a: { b: string() } }), /got a plain object that holds 1 schema\. Wrap the/],
    [() => list([string(), integer()]), /got an array that holds 2 schemas\. Write list/],
    [() => Schema.describe({ type: 'string' }), /build it with createSchema/],
    [() => Schema.optional(string()), /schema\.with\({ optional: true }\)/],
    [() => Schema.nullable(string()), /schema\.with\({ nullable: true }\)/],
    [() => string(Schema.optional), /call it: optional\(\)/],
    [() => Schema.test(() => true), /a name first, but got a function\.$/],
    [() => nested({ later: undefined }), /wrap it in lazy/],
    [() => nested(string()), /an object of schemas/],
    [() => list(string(), integer()), /option objects there, but got a schema\. Several/],
    [() => union([]), /one or more schemas/],
    [() => Schema.oneOf([string()]), /use union/],
    [() => Schema.pattern('^a'), /a regular expression/],
    [() => Schema.record(string()), /one for its values/],
    [() => Schema.codec(string(), { decode: String }), /decode, encode/],
    [() => Schema.serializer({ type: 'string' }), /takes a schema/],
  ],
  STIPULE_INVALID_REF: [[() => Schema.ref('a..b'), /such as "a.b"/]],
  STIPULE_UNKNOWN_RULE: [
    [() => string({ tests: ['requierd'] }), /Did you mean "required"/],
    [() => string({ tests: [Schema.rules.required] }), /Call a built-in rule/],
  ],
  STIPULE_UNKNOWN_TRANSFORM: [[() => string({ transforms: ['trimm'] }), /Did you mean "trim"/]],
  STIPULE_NOT_JSON_SCHEMA: [[() => string().$id, /toJsonSchema/]],
};

for (const [code, mistakes] of Object.entries(MISTAKES)) {
  t.test(`${code} names the remedy`, async (t) => {
    for (const [mistake, message] of mistakes) {
      t.type(t.throws(mistake, { code, message }, String(mistake)), StipuleError);
    }
  });
}

t.test('a schema that only leads to itself refuses every value', async (t) => {
  const loop = lazy(() => loop);
  const leftRecursive = lazy(() => union([leftRecursive, leftRecursive]));
  for (const schema of [loop, leftRecursive]) {
    t.strictSame(
      [1, {}, null].map((value) => schema.check(value).ok),
      [false, false, false],
    );
  }
});

t.test('where code generation is off, the error says how to allow it', async (t) => {
  const script = `
    import { string } from '@stipule/core';
    try { string().validate('a'); } catch (error) { console.log(error.code); }`;
  const flags = [
    '--disallow-code-generation-from-strings',
    '--input-type=module',
    '--eval',
    script,
  ];
  const printed = execFileSync(process.execPath, flags, { cwd: import.meta.dirname, env: {} });
  t.equal(String(printed).trim(), 'STIPULE_NO_CODE_GENERATION');
});

import fc from 'fast-check';

// Random schemas as source text over `S` (core) and `named`, so that a failure can be pasted into a test.

const pick = (...choices) => fc.constantFrom(...choices);
const weighted = (...entries) =>
  fc.oneof(...entries.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const join = (parts) => parts.filter(Boolean).join(', ');
const array = (item, minLength, maxLength) =>
  fc.array(item, { minLength, maxLength }).map((items) => `[${join(items)}]`);

/** A template whose holes are arbitraries. */
function source(texts, ...holes) {
  return fc.tuple(...holes).map((parts) => String.raw({ raw: texts }, ...parts));
}

const size = pick(0, 1, 2, 3);
const constant = pick("'a'", "'b'", "'abc'", "''", "'1'", '0', '1', '2.5', 'true', 'false', 'null');
const structure = pick('[]', '[1]', "['a']", '{}', '{ a: 1 }', "{ a: 'a' }");
const reference = pick("S.ref('$x')", "S.ref('$on')", "S.ref('$off')", 'S.ref(() => 2)');
const regexp = pick(
  '/^a/',
  '/b$/',
  '/^[a-c]+$/i',
  '/^.$/',
  '/^.$/su',
  '/^a$/m',
  '/\\d/g',
  '/a/y',
  '/^[^b]*$/',
  '/^\\p{L}+$/u',
  '/^[\\w-.]+$/',
  '/(.)\\1/i',
  '/^.{2,}$/',
);

const { rule } = fc.letrec((tie) => ({
  rule: fc.oneof(
    { depthSize: 'xsmall' },
    pick('S.rules.required()', 'S.rules.email()', 'S.rules.email({ validateEmpty: true })'),
    source`S.rules.${pick('is', 'not', 'includes')}(${constant})`,
    source`S.rules.${pick('oneOf', 'notOneOf')}(${array(constant, 0, 3)})`,
    source`S.rules.${pick('min', 'max')}(${pick(-1, 0, 1, 1.5, 2)}${pick('', ', { inclusive: false }')})`,
    source`S.rules.between(${pick(0, 1)}, ${pick(1, 3)})`,
    source`S.rules.matches(${fc.oneof(regexp, array(regexp, 1, 2))}${pick('', ', { validateEmpty: true }')})`,
    pick(
      "S.test('long', (value) => String(value).length > 1)",
      "S.rules.min(S.ref('$x'))",
      'S.rules.oneOfType([S.string({ min: 2 }), S.list(S.number())])',
      "S.rules.min('2020-01-01T00:00:00Z')",
    ),
    source`S.rules.negate(${tie('rule')})`,
    source`S.rules.${pick('combine', 'serial')}(${array(tie('rule'), 1, 2)})`,
  ),
}));

const everyKind = weighted(
  [
    6,
    pick('optional: true', 'nullable: true', 'optional: true', 'nullable: false', 'required: true'),
  ],
  [4, source`tests: ${array(rule, 1, 2)}`],
  [2, source`${pick('allow', 'deny')}: ${array(weighted([4, constant], [1, structure]), 0, 4)}`],
  [2, pick('stripEmpty: true', 'coerce: true', 'coerce: false', 'raw: true', 'sensitive: true')],
  [1, pick('forbidden: true', "title: 'T'", "detail: 'D'", "base: S.ref('$x')", "base: 'a'")],
  [
    1,
    source`${pick('required', 'forbidden', 'stripEmpty', 'raw', 'default', 'allow')}: ${reference}`,
  ],
  [
    1,
    source`transforms: [${pick("'trim'", "'strip'", "'uppercase'", "'compact'", "'unique'", '(value) => value')}]`,
  ],
);

const lengths = weighted(
  [6, source`${pick('minLength', 'maxLength', 'length')}: ${size}`],
  [1, pick("maxLength: S.ref('$x')")],
);
const text = weighted(
  [3, lengths],
  [3, source`${pick('match', 'notMatch')}: ${fc.oneof(regexp, array(regexp, 1, 2))}`],
  [2, pick('alphaNum: true', 'hex: true', 'noHTML: true', 'allowControls: false')],
  [
    2,
    pick(
      'trim: true',
      'lowerCase: true',
      "upperCase: 'first'",
      'makeString: true',
      "replace: [['b', 'a']]",
      'stripDisallowed: true, alphaNum: true',
    ),
  ],
);
const bounds = (...limits) =>
  source`${pick('min', 'max', 'exclusiveMin', 'exclusiveMax')}: ${pick(...limits, "S.ref('$x')")}`;
const numbers = weighted(
  [3, bounds(-1, 0, 1, 2, 2.5, 1e20)],
  [1, source`multipleOf: ${pick(2, 0.5, 4)}`],
);
const keyCounts = source`${pick('minKeys', 'maxKeys')}: ${size}`;
const defaults = (...values) => source`default: ${pick(...values)}`;

/** Up to three options, most often one or none. */
function options(own = everyKind, fill = everyKind) {
  const option = weighted([4, own], [4, everyKind], [1, fill]);
  const some = (count) => fc.array(option, { minLength: count, maxLength: count });
  return weighted([4, some(0)], [4, some(1)], [2, some(2)], [1, some(3)]).map((list) =>
    join(list.map((entry) => `{ ${entry} }`)),
  );
}

const scalar = weighted(
  [6, source`S.string(${options(text, defaults("'a'", "'abc'", "() => 'ab'"))})`],
  [5, source`S.${pick('number', 'integer')}(${options(numbers, defaults(1, 2))})`],
  [2, source`S.boolean(${options(everyKind, defaults(false, true))})`],
  [2, source`S.literal(${weighted([8, constant], [1, pick('1n', 'undefined')])}, ${options()})`],
  [2, source`S.oneOf(${array(constant, 1, 4)}, ${options(everyKind, defaults("'a'", 1))})`],
  [
    2,
    source`S.${pick('any', 'unknown', 'mixed', 'mixed', 'never', 'nil')}(${options(everyKind, defaults(1))})`,
  ],
  [
    2,
    source`S.${pick('email', 'uuid', 'hostname', 'dateISO', 'timeISO', 'datetimeISO')}(${options(text)})`,
  ],
  [
    2,
    fc.oneof(
      source`S.${pick('timeISO', 'datetimeISO')}({ local: true }, ${options(text)})`,
      source`S.email({ international: true }, ${options(text)})`,
      source`S.url({ lenient: true }, ${options(pick("protocols: 'any'", "resolve: 'https://example.com/'"))})`,
      source`S.date({ lenient: true }, ${options(bounds("'2020-01-01'"))})`,
      source`S.oneOf(${pick("{ A: 'a', B: 'b' }", "{ 0: 'Off', 1: 'On', Off: 0, On: 1 }")}, ${options()})`,
    ),
  ],
  [1, source`S.pattern(${regexp}, ${options(text)})`],
  [1, source`S.bigint(${options(bounds('0n', '2n'), defaults('1n', "'2'"))})`],
  [1, source`S.date(${options(bounds("'2020-01-01'"), defaults('new Date(0)'))})`],
  [1, source`S.bytes(${options(lengths)})`],
  [
    2,
    fc.oneof(
      source`S.url(${options(pick("protocols: 'any'", "protocols: ['mailto', 'redis']", "resolve: 'https://example.com/'", 'trim: true'))})`,
      source`S.ip(${options(pick('version: 4', 'version: 6', 'mapping: true', "format: 'array'", "format: 'long'", "deny: ['private']"))})`,
      source`S.file(${options(fc.oneof(text, pick("baseDir: 'uploads'", 'resolve: true', "deny: ['*.key']")))})`,
    ),
  ],
  [
    1,
    source`${pick('S.instanceOf(Date, ', 'even(', 'S.codec(S.string({ min: 1 }), { decode: (text) => [text], encode: String }, ')}${options()})`,
  ],
);

const trees = fc.letrec((tie) => {
  const inner = tie('schema');
  const branch = weighted(
    [3, source`{ ${everyKind} }`],
    [2, pick('{ required: true }', '{ forbidden: true }')],
    [2, inner],
  );
  const test = weighted(
    [3, source`{ required: true, allow: ${array(constant, 1, 2)} }`],
    [2, source`{ ${everyKind} }`],
    [2, scalar],
  );
  const condition = source`{ when: { ${pick('a', 'a', 'a', "'a.a'", '$x')}: ${test} }, then: ${branch}${fc.oneof(pick(''), source`, otherwise: ${branch}`)} }`;
  const conditioned = source`${inner}.with({ conditions: ${array(condition, 1, 2)} })`;
  const compared = source`${scalar}.with({ tests: [S.rules.${pick('same', 'different')}('a')] })`;
  const second = weighted(
    [4, source`b: ${inner}`],
    [3, source`b: ${conditioned}`],
    [1, source`b: ${compared}`],
    [3, pick('')],
  );
  const objectOptions = options(
    weighted(
      [4, pick("unknownKeys: 'reject'", "unknownKeys: 'keep'")],
      [1, keyCounts],
      [2, source`patterns: ${array(source`[${regexp}, ${inner}]`, 1, 2)}`],
    ),
    defaults('{}'),
  );
  const object = weighted(
    [4, source`S.nested({ a: ${inner}, ${second} }, ${objectOptions})`],
    [1, source`S.nested({ ${pick('b', 'c')}: ${inner} }, ${objectOptions})`],
  );
  const tagged = (tag) =>
    source`named(S.nested({ c: S.literal('${pick(tag)}'), a: ${inner} }, ${objectOptions}))`;
  const branches = source`${fc.oneof(pick(''), source`then: ${inner}, `)}${fc.oneof(pick(''), source`else: ${inner}`)}`;
  const composite = weighted(
    [8, object],
    [
      3,
      source`S.list(${inner}, ${options(fc.oneof(lengths, pick('unique: true')), defaults('[]'))})`,
    ],
    [2, source`S.tuple(${array(inner, 0, 2)}, ${options(source`rest: ${inner}`)})`],
    [
      2,
      source`S.record(${weighted([2, pick('S.string()')], [2, scalar])}, ${inner}, ${options(keyCounts)})`,
    ],
    [3, source`S.union(${array(inner, 1, 3)}, ${options()})`],
    [1, source`S.union([${tagged('a')}, ${tagged('b')}], ${options()})`],
    [2, source`S.allOf(${array(inner, 1, 3)}, ${options()})`],
    [2, source`S.allOf(${array(object, 2, 2)}, ${options()})`],
    [1, source`S.noneOf(${array(inner, 1, 2)}, ${options()})`],
    [2, source`S.conditional({ if: ${inner}, ${branches} }, ${options()})`],
    [1, source`S.fromDatabase(${inner})`],
    [1, source`S.brand(${inner}, 'Id')`],
    [1, source`S.partial(${object}, { deep: true })`],
    [1, source`lazily(${inner}, ${options()})`],
    [2, source`named(${inner}).with(${options()})`],
    [
      1,
      source`recursive((self) => S.union([${scalar}, ${pick('S.list(self)', 'S.nested({ a: self })', 'S.nested({ a: self.with({ optional: true }) })')}]))`,
    ],
  );
  return {
    composite,
    schema: fc.oneof(
      { maxDepth: 2 },
      { weight: 3, arbitrary: scalar },
      { weight: 2, arbitrary: composite },
    ),
  };
});

/** The source of a random schema. */
export const schemaSource = weighted([1, scalar], [3, trees.composite]);

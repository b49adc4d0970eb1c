import { diffDocuments, formatChange } from '@stipule/openapi/diff';
import t from 'tap';
import { asBody, asResponse, json, lines, object, ref, withOperation } from './documents.js';

const text = { type: 'string' };
const integer = { type: 'integer' };
const inBody = (old, current) => lines(asBody(old), asBody(current));
const inResponse = (old, current) => lines(asResponse(old), asResponse(current));
const tagged = (tag, fields = {}) => object({ type: { const: tag }, ...fields }, ['type']);

t.test('a tighter bound in a request is breaking, with the value that shows it', async (t) => {
  const note = (maxLength) => asBody(object({ title: { ...text, maxLength } }, ['title']));
  const { verdict, changes } = diffDocuments(note(80), note(40));
  const example = { title: 'a'.repeat(41) };
  const message = 'maxLength is 40, and was 80';
  t.equal(verdict, 'breaking');
  t.strictSame(changes, [
    { verdict, operation: 'POST /notes', location: 'body /title', message, example },
  ]);
  t.equal(
    formatChange(changes[0]),
    `breaking  POST /notes  body /title: ${message}\n` +
      `          was accepted, and is now refused: ${JSON.stringify(example)}`,
  );
  t.strictSame(lines(note(40), note(80)), ['safe body /title: maxLength is 80, and was 40']);
});

t.test('what is safe in a request breaks in a response, and the other way round', async (t) => {
  const WIDENINGS = [
    [{ ...integer, maximum: 5 }, { ...integer, maximum: 500 }, ': maximum is 500, and was 5'],
    [
      { ...integer, minimum: 1, maximum: 5 },
      { ...integer, minimum: 1, maximum: 9 },
      ': maximum is 9, and was 5',
    ],
    [integer, { type: 'number' }, ': type is number, and was integer'],
    [text, { type: ['string', 'null'] }, ': type is string or null, and was string'],
    [{ enum: ['a'] }, { enum: ['a', 'b'] }, ': also allows "b"'],
    [{ enum: ['a'] }, text, ': enum is not set, and was "a"'],
    [{ ...text, format: 'email' }, text, ': format is not set, and was "email"'],
    [{ ...text, pattern: '^\\d+$' }, text, ': pattern is not set, and was "^\\\\d+$"'],
    [
      { type: 'array', uniqueItems: true },
      { type: 'array' },
      ': uniqueItems is false, and was true',
    ],
    [object({ a: text }, ['a']), object({ a: text }), ' /a: is optional, and was required'],
    [
      { type: 'array', items: { type: 'object', additionalProperties: integer } },
      { type: 'array', items: { type: 'object', additionalProperties: { type: 'number' } } },
      ' /*/*: type is number, and was integer',
    ],
    [
      { oneOf: [tagged('card'), tagged('cash')] },
      { oneOf: [tagged('cash'), tagged('iban'), tagged('card')] },
      ': an alternative was added: object with "type": "iban"',
    ],
  ];
  for (const [narrow, wide, words] of WIDENINGS) {
    const [place, message] = words.split(/: (.*)/);
    t.strictSame(inBody(narrow, wide), [`safe body${place}: ${message}`]);
    t.strictSame(inResponse(narrow, wide), [`breaking response 200${place}: ${message}`]);
    t.equal(diffDocuments(asBody(wide), asBody(narrow)).verdict, 'breaking', words);
    t.equal(diffDocuments(asResponse(wide), asResponse(narrow)).verdict, 'safe', words);
  }
});

t.test('a field may come, unless it must be sent, and may not go', async (t) => {
  const one = object({ a: text });
  const [optional, required] = [[], ['b']].map((keys) => object({ a: text, b: text }, keys));
  t.strictSame(inBody(one, optional), ['safe body /b: added']);
  t.strictSame(inBody(one, required), ['breaking body /b: added, and required']);
  t.strictSame(inResponse(one, required), ['safe response 200 /b: added']);
  for (const two of [optional, required]) {
    t.strictSame(inBody(two, one), ['breaking body /b: removed']);
    t.strictSame(inResponse(two, one), ['breaking response 200 /b: removed']);
  }
  const member = (fields) => ({ anyOf: [tagged('card', fields), tagged('cash')] });
  t.strictSame(inResponse(member({ a: text }), member({})), ['breaking response 200 /a: removed']);
});

t.test('a new field breaks a schema that spoke of other keys', async (t) => {
  const closed = { additionalProperties: false };
  const [one, two] = [{ a: text }, { a: text, b: integer }];
  t.strictSame(inResponse(object(one, [], closed), object(two, [], closed)), [
    'breaking response 200 /b: added, where other keys are restricted',
  ]);
  t.strictSame(inBody(object(one), object(one, [], closed)), [
    'breaking body: other keys are refused, and were allowed',
  ]);
  const open = { additionalProperties: text };
  t.match(diffDocuments(asBody(object(one, [], open)), asBody(object(two, [], open))), {
    verdict: 'breaking',
    changes: [{ location: 'body /b', example: { b: String } }],
  });
});

t.test('another spelling or order of the same values is no change', async (t) => {
  const both = object({ a: text, b: integer }, ['a', 'b']);
  const SPELLINGS = [
    [both, object({ b: integer, a: text }, ['b', 'a'])],
    [both, { allOf: [object({ a: text }, ['a']), object({ b: integer }, ['b'])] }],
    [{ type: ['string', 'null'] }, { oneOf: [{ type: 'null' }, text] }],
    [{ enum: ['a', 'b'] }, { anyOf: [{ const: 'b' }, { ...text, const: 'a' }] }],
    [{ type: 'boolean' }, { enum: [false, true] }],
    [
      { ...integer, minimum: 1 },
      { ...integer, exclusiveMinimum: 0 },
    ],
    [{ ...integer, minimum: 1, maximum: 3 }, { enum: [3, 2, 1] }],
    [{ ...text, minLength: 0, description: 'A text', examples: ['a'] }, text],
    [object({ type: { enum: ['a', 'b'] } }, ['type']), { oneOf: [tagged('a'), tagged('b')] }],
    [
      { type: 'array', prefixItems: [text], items: false },
      { type: 'array', items: text, maxItems: 1 },
    ],
  ];
  for (const [one, other] of SPELLINGS) {
    t.strictSame([...inBody(one, other), ...inResponse(one, other)], [], JSON.stringify(one));
  }
  t.strictSame(lines(asBody(both), asBody(ref('Both'), { Both: both })), []);
});

t.test('the spellings of OpenAPI 3.0 are read', async (t) => {
  const SPELLINGS = [
    [{ ...text, nullable: true }, { type: ['string', 'null'] }],
    [{ allOf: [text], nullable: true }, { type: ['string', 'null'] }],
    [{ ...text, enum: ['a'], nullable: true }, { enum: ['a', null] }],
    [
      { type: 'number', minimum: 0, exclusiveMinimum: true },
      { type: 'number', exclusiveMinimum: 0 },
    ],
    [
      { ...text, format: 'byte' },
      { ...text, contentEncoding: 'base64' },
    ],
    [{ ...text, format: 'binary' }, { contentMediaType: 'application/octet-stream' }],
  ];
  for (const [old, current] of SPELLINGS) {
    t.strictSame(lines(asBody(old, {}, { openapi: '3.0.3' }), asBody(current)), []);
  }
});

t.test('a field counts only in the direction in which it travels', async (t) => {
  const user = (id) => object({ id: { ...id, readOnly: true }, name: text }, ['id']);
  t.strictSame(inBody(user(integer), user(text)), []);
  t.match(diffDocuments(asResponse(user(integer)), asResponse(user(text))).changes, [
    { verdict: 'breaking', location: 'response 200 /id', example: { id: String } },
  ]);
  t.strictSame(inBody(object({ id: integer, name: text }), user(integer)), [
    'breaking body /id: removed',
  ]);
});

t.test('what can be neither shown nor refuted is unknown', async (t) => {
  const matching = (pattern) => ({ ...text, pattern });
  t.strictSame(inBody(matching('^[0-9]+$'), matching('^\\d+$')), [
    'unknown body: pattern is "^\\\\d+$", and was "^[0-9]+$"',
  ]);
  t.match(diffDocuments(asBody(matching('^[a-z]+$')), asBody(matching('^[a-f]+$'))).changes, [
    { verdict: 'breaking', example: /[g-z]/ },
  ]);
  const ruled = (rule) => ({ enum: ['a', 'b'], 'x-stipule-rules': [rule] });
  t.match(inBody(ruled('Must be free.'), ruled('Must be new.')), [
    /^unknown body: x-stipule-rules/,
  ]);
  const sealed = (a) => ({ allOf: [object({ a })], unevaluatedProperties: false });
  t.equal(diffDocuments(asBody(sealed(text)), asBody(sealed(integer))).verdict, 'unknown');
  t.strictSame(inBody(sealed(text), sealed(text)), []);
});

t.test('the search ends on a pattern that backtracks, and on unions that multiply', async (t) => {
  const long = { ...text, pattern: '^a{60}b$' };
  t.match(inBody(long, { ...text, pattern: '^(a+)+$' }), [/^unknown /]);
  const product = (limit) => ({
    allOf: Array.from({ length: 30 }, (_, at) => ({
      anyOf: [{ required: [`a${at}`] }, { maxProperties: limit + at }],
    })),
  });
  t.match(inBody(product(99), product(98)), [/^unknown body: .*too many alternatives/]);
});

t.test('recursion ends, and a change inside a cycle reaches every way into it', async (t) => {
  const documentOf = (maxLength) => {
    const schemas = {
      Team: object({
        members: { type: 'array', items: ref('User') },
        name: { ...text, maxLength },
      }),
      User: object({ team: ref('Team'), boss: ref('User') }),
    };
    const post = (name) => ({ post: { requestBody: json(ref(name)), responses: {} } });
    const paths = { '/teams': post('Team'), '/users': post('User') };
    return withOperation({}, { paths, components: { schemas } });
  };
  t.strictSame(diffDocuments(documentOf(3), documentOf(3)), { verdict: 'safe', changes: [] });
  const { changes } = diffDocuments(documentOf(3), documentOf(2));
  t.strictSame(changes, [
    {
      verdict: 'breaking',
      operation: 'POST /teams',
      location: 'body /name',
      message: 'maxLength is 2, and was 3',
      example: { name: 'exa' },
      operations: ['POST /teams', 'POST /users'],
    },
  ]);
  t.match(formatChange(changes[0]), /\n {10}also in POST \/users$/);
});

t.test('a long chain of references overflows no stack', async (t) => {
  const chain = (last) => {
    const link = (_, at) => [`S${at}`, object({ next: ref(`S${at + 1}`) })];
    const links = Object.fromEntries(Array.from({ length: 5000 }, link));
    return asBody(ref('S0'), { ...links, S5000: last });
  };
  t.strictSame(lines(chain(text), chain(text)), []);
  t.equal(diffDocuments(chain(text), chain(integer)).verdict, 'unknown');
});

t.test('odd names stay names', async (t) => {
  const named = (schema) =>
    JSON.parse(JSON.stringify(object({ KEY: schema })).replace('KEY', '__proto__'));
  t.match(inBody(named(text), named(integer)), [
    / body \/__proto__: type is integer, and was string$/,
  ]);
  const [change] = diffDocuments(
    asBody(object({ 'a/\n\u001b': text })),
    asBody(object({})),
  ).changes;
  t.equal(formatChange(change), 'breaking  POST /notes  body /a~1\\n\\u001b: removed');
});

t.test('a tagged member is compared even beside one that takes any object', async (t) => {
  const errors = (fields) => ({ anyOf: [tagged('OutOfStock', fields), object({ type: text })] });
  t.strictSame(inResponse(errors({ productId: integer }), errors({ sku: text })), [
    'breaking response 200 /productId: removed',
    'safe response 200 /sku: added',
  ]);
  t.strictSame(inResponse(errors({ id: integer }), errors({ id: text })), [
    'unknown response 200 /id: type is string, and was integer',
  ]);
  t.strictSame(inResponse(object({ type: text }), errors({ id: text })), []);
});

t.test('a tag that only a discriminator names may not change unseen', async (t) => {
  const pets = (mapping) => {
    const discriminator = { propertyName: 'kind', mapping };
    const Cat = object({ kind: text }, ['kind']);
    return asBody({ anyOf: [ref('Cat')], discriminator }, { Cat });
  };
  t.strictSame(lines(pets({ cat: ref('Cat').$ref }), pets({ kitten: 'Cat' })), [
    'unknown body: has the discriminator kind=kitten, which cannot be checked',
    'safe body: had the discriminator kind=cat, which cannot be checked',
  ]);
  t.strictSame(lines(pets(undefined), pets({ Cat: ref('Cat').$ref })), []);
});

t.test('a keyword with a senseless setting is not taken for an absent one', async (t) => {
  for (const slip of [{ maxLength: '5' }, { type: 'str' }, { required: true }, { enum: 'a' }]) {
    t.match(inBody({}, slip)[0], /^unknown body: has .*, which cannot be checked$/);
    t.strictSame(inBody(slip, slip), []);
  }
});

t.test('a limit in a sentence may be loosened', async (t) => {
  const ruled = (rule) => asBody({ ...text, 'x-stipule-rules': [`Must ${rule}.`] });
  const verdictOf = (old, current) => diffDocuments(ruled(old), ruled(current)).verdict;
  for (const [tight, loose] of [
    ['have at most 900 bytes', 'have at most 5000 bytes'],
    ['be at least 10', 'be at least -2.5'],
    ['be on or after 2020-01-01T00:00:00.000Z', 'be on or after 1999-01-01T00:00:00.000Z'],
    ['be before 1999-01-01T00:00:00.000Z', 'be before 2020-01-01T00:00:00.000Z'],
    ['have the media type "image/png"', 'have the media type "text/csv" or "image/*"'],
  ]) {
    t.strictSame([verdictOf(tight, loose), verdictOf(loose, tight)], ['safe', 'unknown'], tight);
  }
  t.equal(verdictOf('have at most 5 bytes', 'have at most 6 words'), 'unknown');
  t.equal(verdictOf('be at most 5', 'be at least 6'), 'unknown');
});

t.test('a bound on the length of a format has an example', async (t) => {
  for (const [format, maxLength] of Object.entries({ email: 50, hostname: 63, uri: 2048 })) {
    const { changes } = diffDocuments(
      asBody({ ...text, format }),
      asBody({ ...text, format, maxLength }),
    );
    t.equal(changes[0].example.length, maxLength + 1, format);
  }
});

t.test('one edit is one change, though it is written as several keywords', async (t) => {
  const safe = { ...integer, minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };
  t.strictSame(inBody({ type: 'number' }, safe), [
    'breaking body: type is integer, and was number',
  ]);
  t.strictSame(inBody(text, { ...text, format: 'email', pattern: '@' }), [
    'breaking body: format is "email", and was not set',
  ]);
  t.strictSame(inResponse(object({ a: integer }), { type: 'object' }), [
    'breaking response 200 /a: removed',
  ]);
});

import * as Schema from '@stipule/core';
import t from 'tap';

import { accepts, refuses } from '../support/modes.js';
import { acceptsEach, refusesEach } from '../support/tables.js';

const label = (length) => 'a'.repeat(length);

t.test('email takes the mailboxes of RFC 5321', async (t) => {
  acceptsEach(t, Schema.email(), [
    'mina@example.org',
    'Mina.K+shop@mail.ex--ample.org',
    "!#$%&'*+-/=?^_`{|}~@example.org",
    'root@localhost',
    '"front desk"@example.org',
    '"a\\"b@c"@example.org',
    '""@example.org',
    'root@[192.0.2.7]',
    'root@[192.000.002.007]',
    'root@[ipv6:2001:db8::7]',
    'root@[IPv6:::ffff:192.0.2.07]',
    `${label(64)}@${label(63)}.${label(63)}.${label(61)}`,
  ]);
  const wrong = [
    '',
    'mina',
    'mina@@example.org',
    'mi..na@example.org',
    '.mina@example.org',
    'mina.@example.org',
    'mina@example.org.',
    'mina@-example.org',
    'mina@example-.org',
    'mina@exa_mple.org',
    'mína@example.org',
    'mina@example.org\n',
    'Mina <mina@example.org>',
    '"a"b"@example.org',
    '"a\\"@example.org',
    '"tab\t"@example.org',
    'root@[192.0.2.256]',
    'root@[0192.0.2.7]',
    'root@[2001:db8::7]',
    'root@[IPv6:1:2:3:4:5:6::8]',
    `${label(65)}@example.org`,
    `a@${label(64)}`,
    `${label(64)}@${label(63)}.${label(63)}.${label(62)}`,
  ];
  refusesEach(t, Schema.email(), wrong, 'format');
});

t.test('uuid takes every version, in either case', async (t) => {
  const id = '0190f3a2-7c4e-7b1d-9a55-3e8f6c2d1b07';
  const nil = id.replace(/\w/g, '0');
  acceptsEach(t, Schema.uuid(), [id, id.toUpperCase(), nil, nil.replaceAll('0', 'f')]);
  const wrong = [`urn:uuid:${id}`, `{${id}}`, id.replaceAll('-', ''), id.slice(1), `${id}\n`];
  refusesEach(t, Schema.uuid(), wrong, 'format');

  t.test('each place takes its own characters and no others', async (t) => {
    const schema = Schema.uuid();
    const characters = Array.from({ length: 0x180 }, (_, code) => String.fromCharCode(code));
    for (const [index, original] of [...id].entries()) {
      const fitting = characters.filter((character) =>
        schema.tryValidate(id.slice(0, index) + character + id.slice(index + 1)),
      );
      t.equal(fitting.join(''), original === '-' ? '-' : '0123456789ABCDEFabcdef');
    }
  });
});

t.test('hostname takes the names of RFC 1123', async (t) => {
  const longest = [63, 63, 63, 61].map(label).join('.');
  acceptsEach(t, Schema.hostname(), ['a', '3com.Example', 'xn--bcher-kva.de', '10.0.0.1', longest]);
  const wrong = ['', '.', 'a.', '.a', 'a..b', '-a', 'a-', 'a-.b', 'a_b', 'bücher.de', 'a:80'];
  refusesEach(t, Schema.hostname(), [...wrong, label(64), `${longest}a`], 'format');
});

t.test('dateISO knows the calendar', async (t) => {
  acceptsEach(t, Schema.dateISO(), ['2032-02-29', '2000-02-29', '0000-02-29', '9999-12-31']);
  const impossible = ['2031-02-29', '1900-02-29', '2031-06-31', '2031-13-01', '2031-01-00'];
  const misspelt = ['2031-1-05', '20310105', '2031/01/05', '2031-01-05T00:00:00Z', '２031-01-05'];
  refusesEach(t, Schema.dateISO(), [...impossible, ...misspelt], 'format');
});

t.test('timeISO needs seconds and an offset', async (t) => {
  const times = ['00:00:00Z', '08:30:15z', '23:59:59.000000001-00:00', '12:00:00+23:59'];
  acceptsEach(t, Schema.timeISO(), times);
  const wrong = ['08:30:15', '08:30Z', '24:00:00Z', '08:60:00Z', '08:30:15.Z', '08:30:15,5Z'];
  const wrongOffsets = ['08:30:15+0200', '08:30:15+02', '08:30:15+24:00', '08:30:15Z+02:00'];
  refusesEach(t, Schema.timeISO(), [...wrong, ...wrongOffsets], 'format');
});

t.test('a leap second only ends a UTC day', async (t) => {
  acceptsEach(t, Schema.timeISO(), ['23:59:60Z', '00:29:60.5+00:30', '18:59:60-05:00']);
  refusesEach(t, Schema.timeISO(), ['23:59:60+01:00', '12:00:60Z', '23:59:61Z'], 'format');
  acceptsEach(t, Schema.datetimeISO(), ['2016-12-31T23:59:60Z']);

  t.test('as a Date it is the last millisecond of its minute', async (t) => {
    const output = new Date('2016-12-31T23:59:59.999Z');
    await accepts(t, Schema.date(), '2017-01-01T00:59:60.25+01:00', { output });
  });
});

t.test('datetimeISO keeps its text', async (t) => {
  acceptsEach(t, Schema.datetimeISO(), [
    '2031-03-31T08:30:00.123456+05:45',
    '2032-02-29t08:30:00z',
  ]);
  const wrong = [
    '2031-04-31T08:30:00Z',
    '2031-03-01 08:30:00Z',
    '2031-03-01T08:30:00',
    '2031-03-01',
  ];
  refusesEach(t, Schema.datetimeISO(), wrong, 'format');
});

t.test('an offset whose "+" arrived as a space says so, in a query only', async (t) => {
  for (const [schema, text] of [
    [Schema.datetimeISO(), '2031-03-01T08:30:00 02:00'],
    [Schema.timeISO(), '08:30:00 02:00'],
  ]) {
    const [inQuery] = await refuses(t, schema, text, 'format', { run: { text: 'fields' } });
    t.match(inQuery.message, '%2B');
    const [inBody] = await refuses(t, schema, text, 'format');
    t.notMatch(inBody.message, '%2B');
  }
});

t.test('a format is checked after the string options have cleaned the text', async (t) => {
  const schema = Schema.email({ trim: true, lowerCase: true, maxLength: 16 });
  await accepts(t, schema, ' Mina@Example.org ', { output: 'mina@example.org' });
  await refuses(t, schema, 'wilhelmina@example.org', 'maxLength');
  await refuses(t, schema, 7, 'type', { written: true });
});

t.test('the issue names the format and not the value', async (t) => {
  const issues = await refuses(t, Schema.nested({ to: Schema.email() }), { to: 'x' }, 'to: format');
  const message = 'to must be an email address';
  t.strictSame(issues, [{ path: ['to'], code: 'format', message, params: { format: 'email' } }]);
});

t.test('bytes', async (t) => {
  const schema = Schema.bytes();

  t.test('decodes base64 and writes it back', async (t) => {
    await accepts(t, schema, '', { output: new Uint8Array() });
    await accepts(t, schema, '+w==', { output: Uint8Array.of(251) });
    await accepts(t, schema, 'AP8=', { output: Uint8Array.of(0, 255), json: '"AP8="' });
  });

  t.test('takes bytes as they are, and writes only the part that a view covers', async (t) => {
    await accepts(t, schema, Buffer.from('abc'), { json: '"YWJj"' });
    await accepts(t, schema, Uint8Array.of(9, 97, 98, 99, 9).subarray(1, 4), { json: '"YWJj"' });
  });

  const wrong = ['YQ', 'YQ=', 'Y===', '=YWJ', 'YQ==YQ==', 'YW J', 'YWJ\n', '-_-_'];
  refusesEach(t, schema, wrong, 'format', { written: 'type' });
  refusesEach(t, schema, [[1, 2], 7, {}], 'type');

  t.test('the serializer does not take text for bytes', async (t) => {
    t.throws(() => Schema.serializer(schema)('YWJj'), /must be a Uint8Array/);
  });

  t.test('lengths, lists and tests see the decoded bytes', async (t) => {
    const key = Schema.bytes({
      minLength: 2,
      maxLength: 3,
      deny: [Uint8Array.of(0, 0)],
      tests: [Schema.test('even', (data) => data[0] % 2 === 0)],
    });
    await accepts(t, key, 'AgME', { output: Uint8Array.of(2, 3, 4) });
    await refuses(t, key, 'Ag==', 'minLength');
    await refuses(t, key, new Uint8Array(4), 'maxLength', { written: true });
    await refuses(t, key, 'AAA=', 'deny');
    await refuses(t, key, Uint8Array.of(1, 1), 'even', { written: true });
  });

  t.test('raw keeps the text', (t) => accepts(t, Schema.bytes({ raw: true }), 'YWJj'));

  t.test('a megabyte survives the round trip', async (t) => {
    const data = Buffer.alloc(2 ** 20 + 1, 'stipulé');
    const text = data.toString('base64');
    t.ok(data.equals(schema.validate(text)));
    t.ok(Schema.serializer(schema).text(data) === `"${text}"`);
  });
});

t.test('noHTML refuses the start of markup, closed or not', async (t) => {
  const schema = Schema.string({ noHTML: true });
  acceptsEach(t, schema, ['a < b > c', '<3', 'x <= y', '&lt;b&gt;', '<']);
  refusesEach(t, schema, ['<b>', 'a</p', '<img src=x', '<!-- note', '<?php'], 'noHTML');
});

t.test('stripping HTML keeps the text between tags', async (t) => {
  const schema = Schema.string({ noHTML: true, stripDisallowed: true });
  for (const [input, output] of [
    ['<p>one <b>two</b></p>', 'one two'],
    ['<a title="1 > 0" id = \'>\'>link</a>', 'link'],
    ["<p it's>fine", 'fine'],
    ['a<!-- <b> > -->b<!-->c', 'abc'],
    ['<<b>script>x', 'x'],
    ['1 <<i> 2 <', '1 < 2 <'],
    ['cut <a href="', 'cut '],
  ]) {
    await accepts(t, schema, input, { output });
  }
});

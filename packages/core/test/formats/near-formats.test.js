import {
  bigint,
  date,
  dateISO,
  datetimeISO,
  describe,
  email,
  integer,
  string,
  timeISO,
  union,
  url,
  uuid,
} from '@stipule/core';
import t from 'tap';
import { accepts, acceptsAll, messagesOf, refuses, refusesAll } from '../support/modes.js';

const written = { written: true };
const header = { text: 'commas' };
const query = { text: 'fields' };
const instant = new Date('2032-04-05T04:07:00Z');

function explains(t, schema, input, message, run) {
  t.match(messagesOf(schema, input, run), [message], input);
}

t.test('local takes what HTML inputs send, and keeps it', async (t) => {
  const moments = ['2032-04-05T06:07', '2032-02-29T06:07:08.5', '2032-04-05T06:07:08+02:00'];
  await acceptsAll(t, datetimeISO({ local: true }), [...moments, '2016-12-31T23:59:60Z']);
  const wrong = ['2031-02-29T06:07', '2032-04-05T24:00', '2032-04-05', '2032-04-05T06:07\n'];
  await refusesAll(t, datetimeISO({ local: true }), wrong, 'format', written);
  await acceptsAll(t, timeISO({ local: true }), ['09:30', '09:30:15.25', '09:30:00Z']);
  await refusesAll(t, timeISO({ local: true }), ['9:30', '09:60', '09', '09:30.5'], 'format');
  explains(t, datetimeISO(), '2032-04-05T06:07', /has no offset.*"local"/);
  explains(t, timeISO(), '09:30Z', /has no seconds.*"local"/);
});

t.test('the loose patterns know the same calendar as the strict reader', async (t) => {
  const [local, day] = [datetimeISO({ local: true }), dateISO()];
  const two = (number) => String(number).padStart(2, '0');
  const days = [];
  for (let year = 0; year <= 2400; year++) days.push(`${String(year).padStart(4, '0')}-02-29`);
  for (let index = 0; index < 14 * 33; index++) {
    days.push(`2031-${two(index % 14)}-${two(Math.floor(index / 14))}`);
  }
  t.same(
    days.filter((text) => local.tryValidate(`${text}T00:00`) !== day.tryValidate(text)),
    [],
  );
});

t.test('a lenient date reads common spellings, and a strict one names them', async (t) => {
  const causes = {
    '2032-04-05T06:07:00+0200': /offset another way.*"lenient"/,
    '2032-04-05T06:07:00+02': /offset another way/,
    '2032-04-05T04:07:00 UTC': /offset another way/,
    '2032-04-05 06:07:00 +0200': /space in place of "T"/,
    '2032-04-05T04:07Z': /no seconds/,
    '2032-04-04T22:37:00,000-0530': /decimal comma/,
  };
  for (const [text, cause] of Object.entries(causes)) {
    await accepts(t, date({ lenient: true }), text, { output: instant });
    explains(t, date(), text, cause);
  }
  for (const text of ['2032-04-05T06:07', '2032-04-05 06:07:08']) {
    explains(t, date({ lenient: true }), text, /but has no offset$/, query);
  }
  const wrong = ['2032-02-30 06:07Z', '2032-04-05T06:07+2', '2032-04-05T06:07 CET', '04/05/2032'];
  await refusesAll(t, date({ lenient: true }), wrong, 'type');
  explains(t, date({ lenient: true }), '2032-04-05T06:07:00 0200', /send "\+" as %2B/, query);
});

t.test('a header may hold an HTTP date, in each of its forms', async (t) => {
  const forms = [
    'Mon, 05 Apr 2032 04:07:00 GMT',
    'Monday, 05-Apr-32 04:07:00 GMT',
    'Mon Apr  5 04:07:00 2032',
  ];
  for (const text of forms) await accepts(t, date(), text, { output: instant, run: header });
  await refuses(t, date(), 'Mon, 31 Apr 2032 04:07:00 GMT', 'type', { run: header });
  await refuses(t, date(), 'Mon, 05 Apr 2032 04:07:00 CET', 'type', { run: header });
  await refuses(t, date(), forms[0], 'type');
});

t.test('spaces around a date are dropped from text, and named in JSON', async (t) => {
  await accepts(t, date(), ' 2032-04-05T04:07:00Z\t', { output: instant, run: query });
  await accepts(t, dateISO(), ' 2032-04-05 ', { output: '2032-04-05', run: query });
  await accepts(t, timeISO({ local: true }), '09:30 ', { output: '09:30', run: query });
  explains(t, date(), ' 2032-04-05T04:07:00Z', /white space around it/);
  explains(t, uuid(), `${crypto.randomUUID()}\n`, /white space around it.*"trim"/);
});

t.test('a union with a string keeps the text that only the new readings take', async (t) => {
  for (const text of ['Mon, 05 Apr 2032 04:07:00 GMT', ' 2032-04-05']) {
    t.equal(union([date(), string()]).validate(text, header), text);
  }
});

t.test('a lenient URL may hold what browsers show unencoded', async (t) => {
  const causes = {
    'https://example.org/?page[size]=5': /"\[", which must be encoded as %5B.*"lenient"/,
    'https://example.org/?f=a|b': /"\|".*%7C/,
    'https://example.org/Zürich': /"ü".*%C3%BC/,
    'https://example.org/😀': /%F0%9F%98%80/,
    'https://example.org/?off=5%': /"%".*%25/,
    'https://example.org/#a#b': /"#".*%23/,
    'https://[::1]/{id}': /"\{".*%7B/,
    'https://bücher.example/': /Punycode/,
  };
  await acceptsAll(t, url({ lenient: true }), Object.keys(causes));
  for (const [text, cause] of Object.entries(causes)) explains(t, url(), text, cause);
  const wrong = [
    '/Zürich',
    'https://a b/',
    'https://example.org/\n',
    'https://a\\@b/',
    'http://\ud800',
  ];
  await refusesAll(t, url({ lenient: true }), wrong, 'format', written);
  explains(t, url({ lenient: true }), 'https://example.org/ü b', /a space.*%20$/);
  t.notMatch(messagesOf(url({ sensitive: true }), 'https://example.org/|')[0], /%7C|\|/);
});

t.test('the other options of a URL hold when it is lenient', async (t) => {
  const shop = url({ lenient: true, allow: ['*.bücher.example'], protocols: ['https'] });
  await accepts(t, shop, 'https://www.bücher.example/[a]');
  await refuses(t, shop, 'https://other.example/[a]', 'allow');
  await refuses(t, shop, 'http://www.bücher.example/[a]', 'protocols');
  await refuses(t, url({ lenient: true, deny: ['localhost'] }), 'http://ｌocalhost/', 'deny');
  const resolved = url({ lenient: true, resolve: 'https://example.org/' });
  await accepts(t, resolved, '/Zürich', { output: 'https://example.org/Z%C3%BCrich' });
});

t.test('an international address may be in any script', async (t) => {
  const addresses = [
    'post@bücher.example',
    'josé@example.org',
    '用户@例子.广告',
    'संपर्क@डाटामेल.भारत',
  ];
  await acceptsAll(t, email({ international: true }), [...addresses, 'ada@example.org']);
  for (const text of addresses) explains(t, email(), text, /outside ASCII.*"international"/);
  const wrong = [
    'post@bü cher.example',
    'post@bücher.example/a',
    'post@-bücher.example',
    'post@bücher..example',
    'a\u202eb@example.org',
    'a\u00a0b@example.org',
    `${'ü'.repeat(33)}@example.org`,
    'bücher.example',
  ];
  await refusesAll(t, email({ international: true }), wrong, 'format', written);
});

t.test('a number beyond the safe range says so', async (t) => {
  explains(t, bigint(), 2 ** 62, /send it as text/);
  explains(t, integer(), 2 ** 62, /an integer, .* from -9007199254740991 to 9007199254740991/);
  explains(t, integer(), '9007199254740993', /an integer, .* range from/, query);
  explains(t, integer(), 0.5, /an integer$/);
});

t.test('a cause is in the params too, and a typeError still wins', async (t) => {
  const [{ params }] = url().check('https://example.org/|').issues;
  t.strictSame(params, { format: 'uri', cause: 'unencoded', option: 'lenient', character: '|' });
  t.strictSame(messagesOf(date({ typeError: 'When?' }), '2032-04-05T06:07'), ['When?']);
});

t.test('describe tells each option', async (t) => {
  t.match(describe(datetimeISO({ local: true })), '2026-01-31T09:30');
  t.notMatch(describe(timeISO({ local: true })), 'offset');
  t.match(describe(date({ lenient: true })), 'a space for "T"');
  t.match(describe(url({ lenient: true })), 'need not be percent-encoded');
  t.match(describe(email({ international: true })), 'in any script');
});

t.test('long text is refused without backtracking', async (t) => {
  const schemas = [date({ lenient: true }), timeISO({ local: true }), url(), email()];
  const texts = [' ', '0', '%', 'ü', '@'].flatMap((unit) => [
    `${unit.repeat(200_000)}x`,
    `2032-04-05T06:07:08.${unit.repeat(200_000)}x`,
    `https://${unit.repeat(200_000)}/ `,
  ]);
  for (const schema of schemas) {
    t.equal(texts.filter((text) => schema.check(text, header).ok).length, 0);
  }
});

t.test('a date kept as text names the cause too', async (t) => {
  for (const schema of [date(), datetimeISO(), datetimeISO({ local: true })]) {
    explains(t, schema, '2031-02-29T06:07:00Z', /a day that the calendar lacks$/);
  }
  explains(t, dateISO(), '2031-04-31', /a day that the calendar lacks$/);
  explains(t, dateISO(), '2031-04-05T00:00:00.000Z', /has a time of day as well$/);
  explains(t, datetimeISO(), '2032-04-05T06:07:00+0200', /spells its offset another way$/);
  explains(t, datetimeISO({ local: true }), '2032-04-05 06:07', /a space in place of "T"$/);
  explains(t, timeISO(), '06:07:00+02', /spells its offset another way$/);
});

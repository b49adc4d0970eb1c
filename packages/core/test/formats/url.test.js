import * as Schema from '@stipule/core';
import t from 'tap';

import { accepts, refuses } from '../support/modes.js';
import { acceptsEach, refusesEach } from '../support/tables.js';

t.test('by default a URL is http or https, and is returned as it came', async (t) => {
  acceptsEach(t, Schema.url(), [
    'https://example.org',
    'HTTP://Example.org:8080/a/../b;c?d=%C3%A9&e=/?#f/?',
    'https://user:secret@[2001:db8::7]/',
  ]);
  refusesEach(t, Schema.url(), ['javascript:alert(1)', 'ftp://example.org'], 'protocols');
  const notUris = ['', '/a', '//example.org', 'https://example.org/a b', 'https://example.org/%zz'];
  const unreachable = ['https:example.org', 'https:///a', 'http://:80', 'http://example.org:65536'];
  const ambiguous = ['https://example.org\\@other.test', 'https://a@b@c', 'https://bücher.de'];
  refusesEach(t, Schema.url(), [...notUris, ...unreachable, ...ambiguous], 'format');
});

t.test('protocols are given in any case, with or without the colon', async (t) => {
  const schema = Schema.url({ protocols: ['WSS:', 'mailto'] });
  t.strictSame(Schema.reflection.getOptions(schema).protocols, ['wss', 'mailto']);
  acceptsEach(t, schema, ['wss://example.org', 'MAILTO:mina@example.org']);
  t.test('the message lists them', async (t) => {
    const [issue] = await refuses(t, schema, 'https://example.org', 'protocols');
    t.match(issue.message, /must use the protocol wss or mailto$/);
  });
});

t.test('"any" takes every URI of RFC 3986', async (t) => {
  const schema = Schema.url({ protocols: 'any' });
  acceptsEach(t, schema, [
    'urn:isbn:1',
    'a:',
    'file:///a',
    'a+b://[v7.x:y]:99999',
    'http:',
    'a://@',
  ]);
  const wrong = [
    '1a:b',
    ':a',
    'a://h:port',
    'a://[::g]',
    'a://[::1',
    'a://[::1]x',
    'a:#b#c',
    'a:%4',
  ];
  refusesEach(t, schema, wrong, 'format');
});

t.test('resolve makes a relative reference absolute before the checks', async (t) => {
  const schema = Schema.url({ resolve: 'https://example.org/a/b', allow: ['example.org'] });
  await accepts(t, schema, '../c?d=e:f', { output: 'https://example.org/c?d=e:f' });
  await accepts(t, schema, '#top', { output: 'https://example.org/a/b#top' });
  await accepts(t, schema, 'http://EXAMPLE.org');
  await refuses(t, schema, '//other.test/c', 'allow');
  await refuses(t, schema, '\\\\other.test', 'format');
  await refuses(t, schema, '//example.org:99999', 'format');
  t.throws(() => Schema.serializer(schema)('../c'), Schema.SchemaError, 'output is not resolved');
});

t.test('the lists see the host that a client would contact', async (t) => {
  const schema = Schema.url({ allow: ['*.example.org'], deny: ['admin.example.org'] });
  acceptsEach(t, schema, ['https://a.example.org', 'https://A.b.Example.org.:8/']);
  const elsewhere = [
    'https://example.org',
    'https://a.example.org.other.test',
    'https://a.example.org@other.test',
    'https://other.test/a.example.org',
    'https://other.test#.example.org',
  ];
  refusesEach(t, schema, elsewhere, 'allow');
  const denied = [
    'https://ADMIN.example.org',
    'https://admin.example.org..',
    'http://%61dmin.example.org',
  ];
  refusesEach(t, schema, denied, 'deny');
});

t.test('an entry is spelled in any way that a URL could spell it', async (t) => {
  const deny = ['192.0.2.7', '2001:DB8:0::7', '[::1]', 'Bücher.example.', '*.müller.example'];
  const urls = [
    'http://0xc0.0.2.7',
    'http://3221225991',
    'http://[2001:db8::0:7]',
    'http://[::1]',
    'http://xn--bcher-kva.example',
    'http://a.m%C3%BCller.example',
  ];
  refusesEach(t, Schema.url({ deny }), urls, 'deny');
});

t.test('the lists hold for other schemes too', async (t) => {
  const denying = Schema.url({ protocols: 'any', deny: ['db.example'] });
  acceptsEach(t, denying, ['urn:db.example', 'redis://cache.example']);
  const denied = ['redis://DB.example', 'redis://%64b.example', 'http:db.example', 'a://[v1.x]'];
  refusesEach(t, denying, denied, 'deny');
  refusesEach(t, Schema.url({ protocols: 'any', allow: ['*'] }), ['urn:a', 'file:///a'], 'allow');
});

t.test('a list can come from a ref', async (t) => {
  const schema = Schema.url({ allow: Schema.ref('$hosts') });
  const within = (hosts) => ({ run: { context: { hosts } } });
  await accepts(t, schema, 'https://a.example', within(['*.example']));
  await accepts(t, schema, 'https://a.example', within('a.example'));
  await refuses(t, schema, 'https://a.example', 'allow', within(['b.example']));
  await refuses(t, schema, 'https://a.example', 'allow', within([]));
});

t.test('a wrong option is an error when the schema is built', async (t) => {
  for (const options of [
    { protocols: [] },
    { protocols: 'https' },
    { protocols: ['https://'] },
    { resolve: '/relative' },
    { resolve: 'mailto:mina@example.org' },
    { allow: ['https://example.org'] },
    { deny: ['example.org:80'] },
    { deny: ['!example.org'] },
    { invalid: [''] },
  ]) {
    t.throws(
      () => Schema.url(options),
      { code: 'STIPULE_INVALID_OPTION' },
      JSON.stringify(options),
    );
  }
});

t.test('a host that is an address is matched as ip() matches it', async (t) => {
  const hosts = [
    '127.0.0.1',
    '0x7f.1',
    '[::ffff:127.0.0.1]',
    '[::1]',
    '10.4.0.1',
    'localhost',
    'app.LOCALHOST.',
    '11.0.0.1',
    'example.org',
  ];
  const passing = (lists) => {
    const schema = Schema.url({ ...lists, protocols: ['http', 'redis'] });
    const passes = (protocol) =>
      hosts.filter((host) => schema.tryValidate(`${protocol}://${host}/`));
    t.strictSame(passes('redis'), passes('http'));
    return passes('http');
  };
  const outside = ['11.0.0.1', 'example.org'];
  t.strictSame(passing({ deny: ['127.0.0.1'] }), ['[::1]', '10.4.0.1', ...outside]);
  t.strictSame(passing({ deny: ['special'] }), outside);
  t.strictSame(passing({ deny: ['special'], allow: ['*'] }), outside);
  t.strictSame(passing({ deny: ['special'], allow: ['10.4.0.0/16'] }), ['10.4.0.1', ...outside]);
  t.strictSame(passing({ deny: ['special'], allow: ['localhost'] }), ['localhost']);
  t.strictSame(passing({ allow: ['10.0.0.0/8', '*.org'] }), ['10.4.0.1', 'example.org']);
  t.strictSame(passing({ deny: ['127.*'] }), hosts.slice(3));
});

t.test('an issue shows allowed names, and no address', async (t) => {
  const issueOf = (allow) => Schema.url({ allow }).check('http://other.test').issues[0];
  t.match(issueOf(['*.example.org']), { message: /"\*\.example\.org"/ });
  t.strictSame(issueOf(['*.example.org', '10.4.0.0/16']), {
    path: [],
    code: 'allow',
    message: 'value must have an allowed host',
    params: {},
  });
});

t.test('a denied loopback address covers the unspecified one, which leads to it', async (t) => {
  const unspecified = ['http://0/', 'http://0.0.0.0:8080/', 'http://[::ffff:0.0.0.0]/'];
  refusesEach(t, Schema.url({ deny: ['127.0.0.1'] }), unspecified, 'deny');
  refusesEach(t, Schema.url({ deny: ['loopback'] }), [...unspecified, 'http://[0::0]/'], 'deny');
  acceptsEach(t, Schema.url({ deny: ['private'] }), unspecified);
});

t.test('a misspelt range in deny is refused, except in a definition', async (t) => {
  for (const entry of ['link-local', 'carrier_grade_nat', 'loopbak']) {
    t.throws(() => Schema.url({ deny: [entry] }), {
      code: 'STIPULE_INVALID_OPTION',
      message: /Write "\w+" for the range/,
    });
  }
  const stored = Schema.createSchema({ schema: 'url', deny: ['link-local'] });
  const hosts = Schema.url({ deny: ['link-local.', 'intranet', 'linkLocal'] });
  for (const schema of [stored.with({ optional: true }), hosts]) {
    refusesEach(t, schema, ['http://link-local/'], 'deny');
  }
});

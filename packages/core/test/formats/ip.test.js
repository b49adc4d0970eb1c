import * as Schema from '@stipule/core';
import t from 'tap';

import { accepts, refuses } from '../support/modes.js';
import { acceptsEach, refusesEach } from '../support/tables.js';

t.test('text is strict', async (t) => {
  const texts = ['192.0.2.7', '0.0.0.0', '255.255.255.255', '::', '1::', '1:2:3:4:5:6:7:8'];
  acceptsEach(t, Schema.ip(), texts);
  const wrong4 = ['', '127.1', '010.0.0.1', '0x7f.0.0.1', '2130706433', '1.2.3.256', '1.2.3.4/8'];
  const wrong6 = ['1::2::3', ':::', '1:2:3:4:5:6:7', '[::1]', 'fe80::1%eth0', '::ffff:01.2.3.4'];
  refusesEach(t, Schema.ip(), [...wrong4, ...wrong6, 'localhost'], 'format');
});

t.test('arrays of bytes or groups are read too', async (t) => {
  const schema = Schema.ip();
  await accepts(t, schema, [192, 0, 2, 7], { output: '192.0.2.7' });
  await accepts(t, schema, Buffer.from([192, 0, 2, 7]), { output: '192.0.2.7' });
  await accepts(t, schema, [...Array(15).fill(0), 1], { output: '::1' });
  await accepts(t, schema, [0xffff, 0, 0, 0, 0, 0, 0, 0], { output: 'ffff::' });
  const wrong = [7, {}, [], [1, 2, 3], [1, 2, 3, 256], [1, 2, 3, 0.5], ['1', 2, 3, 4], Array(4)];
  refusesEach(t, schema, wrong, 'type');
});

t.test('format chooses the output', async (t) => {
  const input = '2001:0DB8:0:0:1:0:0:7';
  await accepts(t, Schema.ip(), input, { output: '2001:db8::1:0:0:7' });
  await accepts(t, Schema.ip({ format: 'long' }), '::7', { output: '0:0:0:0:0:0:0:7' });
  const asArray = Schema.ip({ format: 'array' });
  await accepts(t, asArray, input, { output: [0x2001, 0xdb8, 0, 0, 1, 0, 0, 7] });
  await accepts(t, asArray, '192.0.2.7', { output: [192, 0, 2, 7] });
  t.throws(() => Schema.serializer(asArray)('192.0.2.7'), /as an array/);
  t.throws(() => Schema.serializer(Schema.ip())([192, 0, 2, 7]), /as text/);
  const either = Schema.union([asArray, Schema.boolean()]);
  await accepts(t, either, '192.0.2.7', { output: [192, 0, 2, 7] });
});

t.test('raw returns the address as it was given', async (t) => {
  const schema = Schema.ip({ raw: true, format: 'long' });
  await accepts(t, schema, '0::0:7');
  await accepts(t, schema, [192, 0, 2, 7]);
});

t.test('transforms come before the checks, and tests see the short form', async (t) => {
  const schema = Schema.ip({ format: 'long', transforms: ['trim'], tests: [['is', '::7']] });
  await accepts(t, schema, ' 0::07 ', { output: '0:0:0:0:0:0:0:7' });
  await refuses(t, schema, '::8', 'is', { written: true });
});

t.test('version refuses the other one, unless mapping can convert it', async (t) => {
  await refuses(t, Schema.ip({ version: 4 }), '::ffff:192.0.2.7', 'version', { written: true });
  await refuses(t, Schema.ip({ version: 6 }), '192.0.2.7', 'version', { written: true });
  const [to4, to6] = [4, 6].map((version) => Schema.ip({ version, mapping: true }));
  await accepts(t, to4, '::ffff:192.0.2.7', { output: '192.0.2.7' });
  await accepts(t, to6, '192.0.2.7', { output: '::ffff:c000:207' });
  await refuses(t, to4, '2001:db8::7', 'version');
  await refuses(t, to4, '::192.0.2.7', 'version');
  await accepts(t, Schema.ip({ mapping: true }), '::ffff:c000:207');
});

const NAMED = {
  unspecified: ['0.1.2.3', '::'],
  broadcast: ['255.255.255.255'],
  multicast: ['239.1.2.3', 'ff02::2'],
  linkLocal: ['169.254.7.7', 'febf::1'],
  LOOPBACK: ['127.9.9.9', '::1'],
  private: ['10.9.9.9', '172.31.0.1', '192.168.7.7', '::ffff:a00:1'],
  carrierGradeNat: ['100.127.0.1'],
  reserved: ['203.0.113.9', '250.0.0.1', '2001:db8::1'],
  uniquelocal: ['fd12::1'],
  ipv4mapped: ['::ffff:b00:1'],
  rfc6145: ['::ffff:0:b00:1'],
  rfc6052: ['64:ff9b::b00:1'],
  '6to4': ['2002:b00:1::'],
  teredo: ['2001:0:1::'],
};
const GLOBAL = ['11.0.0.1', '172.32.0.1', '2a00:1::7'];

const passing = (lists, addresses) => {
  const schema = Schema.ip(lists);
  return addresses.filter((address) => schema.tryValidate(address));
};

t.test('each range name holds its blocks', async (t) => {
  for (const [name, members] of Object.entries(NAMED)) {
    t.strictSame(passing({ allow: [name] }, [...members, ...GLOBAL]), members, `allow ${name}`);
    t.strictSame(passing({ deny: [name] }, [...members, ...GLOBAL]), GLOBAL, `deny ${name}`);
  }
});

t.test('special is everything but global unicast', async (t) => {
  const unnamed = ['::127.0.0.1', '4000::1', 'fec0::1', '100::1', '192.175.48.1'];
  const all = [...Object.values(NAMED).flat(), ...unnamed, ...GLOBAL];
  t.strictSame(passing({ deny: ['special'] }, all), GLOBAL);
  const unwrapping = { deny: ['special'], version: 4, mapping: true };
  t.strictSame(passing(unwrapping, ['::ffff:11.0.0.1', '::ffff:10.0.0.1']), ['::ffff:11.0.0.1']);
});

t.test('the most specific entry decides', async (t) => {
  const [a, b, c, home, outside] = ['10.0.0.1', '10.1.0.1', '10.1.1.1', '192.168.0.1', '11.0.0.1'];
  const all = [a, b, c, home, outside];
  for (const [name, lists, expected] of [
    ['an exception', { deny: ['private'], allow: ['192.168.0.0/16'] }, [home, outside]],
    ['an exception to special', { deny: ['special'], allow: ['private'] }, all],
    ['an exclusive list', { allow: ['10.0.0.0/8'], deny: ['10.1.0.0/16'] }, [a]],
    ['three levels', { allow: ['10.0.0.0/8', c], deny: ['10.1.0.0/16'] }, [a, c]],
    ['an exception beside another entry', { deny: ['private'], allow: [a, '12.0.0.0/8'] }, [a]],
    ['a written range over a name', { allow: ['private'], deny: ['10.0.0.0/8'] }, [home]],
    ['a tie', { allow: [a], deny: [`${a}/32`] }, []],
    ['a range around special', { allow: ['0.0.0.0/0'], deny: ['special'] }, [outside]],
    ['a smaller range around it', { allow: ['10.0.0.0/7'], deny: ['special'] }, [outside]],
    ['a name inside special', { allow: ['special'], deny: ['private'] }, []],
    ['host bits', { allow: ['10.1.200.200/16'] }, [b, c]],
    ['the other version', { allow: ['::/0'] }, []],
    ['an empty allow', { allow: [], deny: [a] }, []],
  ]) {
    t.strictSame(passing(lists, all), expected, name);
  }
});

t.test('a mapped address is also judged as IPv4', async (t) => {
  const schema = Schema.ip({ allow: ['::/0'], deny: ['10.0.0.0/8'] });
  await refuses(t, schema, '::ffff:10.0.0.1', 'deny', { written: true });
  await accepts(t, schema, '::ffff:b00:1');
});

t.test('an exception lies inside what is denied', async (t) => {
  const addresses = ['127.0.0.1', '::1', '::ffff:127.0.0.1', 'fd12::1', '2001:0:1::', '2a00:1::7'];
  const everything = { allow: ['0.0.0.0/0', '::/0'], deny: ['special'] };
  t.strictSame(passing(everything, addresses), ['2a00:1::7']);
  const aroundTeredo = { allow: ['2001::/23'], deny: ['special'] };
  t.strictSame(passing(aroundTeredo, addresses), ['2001:0:1::', '2a00:1::7']);
});

t.test('no issue shows a range', async (t) => {
  const schema = Schema.ip({ allow: ['10.0.0.0/8'], deny: ['10.1.0.0/16'], label: 'peer' });
  t.strictSame(await refuses(t, schema, '11.0.0.1', 'allow', { written: true }), [
    { path: [], code: 'allow', message: 'peer must be an allowed address', params: {} },
  ]);
  t.strictSame(await refuses(t, schema, '10.1.0.1', 'deny', { written: true }), [
    { path: [], code: 'deny', message: 'peer must not be a denied address', params: {} },
  ]);
});

t.test('a list from a ref is read once in a call, and again in the next', async (t) => {
  let reads = 0;
  const entries = ['10.0.0.0/8'];
  const blocked = new Proxy(entries, {
    get(target, key) {
      if (key === '0') reads++;
      return target[key];
    },
  });
  const schema = Schema.list(Schema.ip({ deny: Schema.ref('$blocked') }));
  schema.validate(['11.0.0.1'], { context: { blocked } });
  const readsForOne = reads;
  schema.validate(Array(100).fill('11.0.0.1'), { context: { blocked } });
  t.equal(reads, 2 * readsForOne);
  entries.push('11.0.0.1');
  t.match(schema.check(['11.0.0.1'], { context: { blocked } }).issues, [{ code: 'deny' }]);
});

t.test('valid and invalid move entries between the lists', async (t) => {
  const schema = Schema.ip(
    { deny: ['private'] },
    { valid: ['10.0.0.1'] },
    { invalid: ['loopback'] },
  );
  acceptsEach(t, schema, ['10.0.0.1', '11.0.0.1']);
  refusesEach(t, schema, ['10.0.0.2', '::1'], 'deny');
});

t.test('a list from a ref refuses everything if an entry is wrong', async (t) => {
  const schema = Schema.nested({
    peer: Schema.ip({ deny: Schema.ref('blocked') }),
    blocked: Schema.list(Schema.string(), { optional: true }),
  });
  await accepts(t, schema, { peer: '10.0.0.1' });
  await accepts(t, schema, { peer: '10.0.0.1', blocked: ['loopback'] });
  await refuses(t, schema, { peer: '10.0.0.1', blocked: ['private'] }, 'peer: deny');
  await refuses(t, schema, { peer: '10.0.0.1', blocked: ['privat'] }, 'peer: allow');
});

t.test('a wrong option is an error when the schema is built', async (t) => {
  const code = 'STIPULE_INVALID_OPTION';
  for (const entry of ['10/8', '010.0.0.0/8', '10.0.0.0/33', '::/129', '10.0.0.0/', 'lan', 7]) {
    const message = `"deny" holds ${JSON.stringify(entry)}, which is not an address`;
    t.throws(() => Schema.ip({ deny: ['private', entry] }), { code, message });
  }
  const branch = Schema.when({ a: { required: true } }, { then: { allow: ['lan'] } });
  t.throws(() => Schema.ip({ conditions: [branch] }), { code });
  for (const options of [{ version: 5 }, { format: 'hex' }, { lookup: 1 }, { lookupTimeout: 0 }]) {
    t.throws(() => Schema.ip(options), { code });
  }
});

t.test('lookup', async (t) => {
  const zone = {
    'both.example': ['2A00:1::7', { address: '11.0.0.1' }],
    'mixed.example': ['11.0.0.1', '10.0.0.1'],
    'six.example.': 'fe80::7%eth0',
    'garbled.example': ['11.0.0.1', 'not an address'],
    'empty.example': [],
  };
  const lookup = async (name) => zone[name] ?? Promise.reject(new Error('ENOTFOUND'));

  t.test('gives the first answer that fits the version', async (t) => {
    await accepts(t, Schema.ip({ lookup }), 'both.example', { output: '2a00:1::7' });
    await accepts(t, Schema.ip({ lookup, version: 4 }), 'both.example', { output: '11.0.0.1' });
    await accepts(t, Schema.ip({ lookup }), 'six.example.', { output: 'fe80::7' });
    await refuses(t, Schema.ip({ lookup, version: 4 }), 'six.example.', 'version');
  });

  t.test('every answer must pass the lists', async (t) => {
    const schema = Schema.ip({ lookup, deny: ['special'] });
    await refuses(t, schema, 'mixed.example', 'deny');
    const error = await schema.validateAsync('mixed.example').catch((thrown) => thrown);
    t.notMatch(JSON.stringify(error.issues), '0.0.1');
  });

  const unknown = ['missing.example', 'empty.example', 'garbled.example'];
  refusesEach(t, Schema.ip({ lookup }), unknown, 'lookup', { written: 'format' });

  t.test('only host names reach the resolver, and none while writing', async (t) => {
    const asked = [];
    const schema = Schema.ip({ lookup: (name) => void asked.push(name) });
    await accepts(t, schema, '11.0.0.1');
    for (const text of ['127.1', '0x7f.0x1', '2130706433', '1.2.3.4.', 'a b', '']) {
      await refuses(t, schema, text, 'format');
    }
    t.throws(() => Schema.serializer(schema)('both.example'), Schema.SchemaError);
    t.strictSame(asked, []);
  });

  t.test('a sync call is refused, and a bug in the resolver propagates', async (t) => {
    t.throws(() => Schema.ip({ lookup }).check('11.0.0.1'), Schema.StipuleError);
    await t.rejects(
      Schema.ip({ lookup: (name) => name.nope() }).checkAsync('a.example'),
      TypeError,
    );
  });

  t.test('a resolver that never answers is aborted, and does not block later names', async (t) => {
    const signals = [];
    const stalling = (name, { signal }) =>
      name === 'quick.example' ? '11.0.0.1' : new Promise(() => signals.push(signal));
    const schema = Schema.ip({ lookup: stalling, lookupTimeout: 5 });
    const results = await Promise.all(
      Array.from({ length: 30 }, () => schema.checkAsync('a.example')),
    );
    t.ok(results.every(({ issues }) => /could not be looked up in time/.test(issues[0].message)));
    t.ok(signals.length >= 8 && signals.every((signal) => signal.aborted));
    const patient = schema.with({ lookupTimeout: undefined });
    t.equal(await patient.validateAsync('quick.example'), '11.0.0.1');
  });

  t.test('eight lookups run at once, and each caller gets its own answer', async (t) => {
    let running = 0;
    let most = 0;
    const schema = Schema.ip({
      async lookup(name) {
        most = Math.max(most, ++running);
        await new Promise(setImmediate);
        running--;
        return `11.0.0.${name.slice(1)}`;
      },
    });
    const numbers = Array.from({ length: 50 }, (_, index) => index);
    const outputs = await Promise.all(numbers.map((number) => schema.validateAsync(`h${number}`)));
    t.strictSame(
      outputs,
      numbers.map((number) => `11.0.0.${number}`),
    );
    t.equal(most, 8);
  });

  t.test('no lookup starts once the call is aborted', async (t) => {
    const controller = new AbortController();
    const asked = [];
    const aborting = (name) => {
      asked.push(name);
      controller.abort();
      return '11.0.0.1';
    };
    const names = Schema.list(Schema.ip({ lookup: aborting }));
    await t.rejects(names.checkAsync(['a.example', 'b.example'], { signal: controller.signal }), {
      name: 'AbortError',
    });
    t.strictSame(asked, ['a.example']);
  });

  t.test('the system resolver knows localhost', async (t) => {
    await accepts(t, Schema.ip({ lookup: true, version: 4 }), 'localhost', { output: '127.0.0.1' });
    await refuses(t, Schema.ip({ lookup: true, deny: ['special'] }), 'localhost', 'deny');
  });
});

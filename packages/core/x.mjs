import * as S from '@stipule/core';
const T = (n, f) => {
  const t = process.cpuUsage();
  try {
    const r = f();
    console.log(n, (process.cpuUsage(t).user / 1000) | 0, 'ms');
    return r;
  } catch (e) {
    console.log(n, 'THROWS', e.message.slice(0, 200));
  }
};
const N = 5000,
  ring = [];
for (let i = 0; i < N; i++)
  ring.push(
    S.nested({ id: S.integer(), next: S.lazy(() => ring[(i + 1) % N], { optional: true }) }),
  );
for (const [name, s, v] of [
  ['ring', ring[0], { id: 1, next: { id: 2 } }],
  ['lits', S.union(Array.from({ length: N }, (_, i) => S.literal('a' + i))), 'a77'],
  [
    'objs',
    S.union(
      Array.from({ length: N }, (_, i) => S.nested({ t: S.literal('a' + i), n: S.integer() })),
    ),
    { t: 'a9', n: 1 },
  ],
]) {
  const d = T(name + ' toDef', () => S.toDefinition(s));
  const c = T('create', () => S.createSchema(JSON.parse(JSON.stringify(d))));
  T('selfcheck', () => S.selfcheck(d));
  T('validate', () => c.validate(v));
  if (name != 'lits') {
    T('partial', () => S.partial(s, { deep: true }).validate(v));
    T('schemaAt', () => S.schemaAt(s, name == 'ring' ? 'next/next/id' : 'n'));
  }
  T('db', () => S.serializer(S.fromDatabase(s)).text(v));
}
const definitions = {};
for (let i = 0; i < N; i++)
  definitions['s' + i] = {
    schema: 'object',
    shape: { id: { schema: 'integer' }, next: { use: 's' + ((i + 1) % N) } },
  };
T('use ring', () =>
  S.createSchema({ use: 's0', definitions }).validate({ id: 1, next: { id: 2 } }),
);

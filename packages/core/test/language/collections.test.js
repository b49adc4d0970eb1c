import { any, list, string } from '@stipule/core';
import t from 'tap';

t.test('a default that is a Set or a Map is copied for each output', async (t) => {
  const fill = { members: new Set([{ id: 1 }]), entries: new Map([['a', { id: 2 }]]) };
  const output = any({ default: fill }).validate(undefined);
  t.strictSame(output, fill);
  t.not([...output.members][0], [...fill.members][0]);
  t.not(output.entries.get('a'), fill.entries.get('a'));
});

t.test('unique compares very long strings to their end', async (t) => {
  const Texts = list(list(string()), { unique: true });
  const others = Array.from({ length: 50 }, (_, index) => [String(index)]);
  const long = (end) => ['x'.repeat(40_000) + end];
  t.equal(Texts.tryValidate([...others, long('a'), long('b')]), true);
  t.equal(Texts.tryValidate([...others, long('a'), long('a')]), false);
});

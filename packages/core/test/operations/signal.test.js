import { integer, list, test } from '@stipule/core';
import t from 'tap';

t.test('no async test starts once the signal has aborted', async (t) => {
  const controller = new AbortController();
  const reason = new Error('The client has left');
  const seen = [];
  const known = test('known', async (value, { options }) => {
    seen.push([value, options.signal === controller.signal]);
    if (value === 2) controller.abort(reason);
    return true;
  });
  const Ids = list(integer({ tests: [known] }));
  const run = { signal: controller.signal };
  await t.rejects(Ids.checkAsync([1, 2, 3, 4], run), reason);
  await t.rejects(Ids.validateAsync([5], run), reason);
  t.strictSame(seen, [
    [1, true],
    [2, true],
  ]);
  t.strictSame(await Ids.validateAsync([6], { signal: new AbortController().signal }), [6]);
});

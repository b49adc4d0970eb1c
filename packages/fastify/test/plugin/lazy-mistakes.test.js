import * as Schema from '@stipule/core';
import stipule from '@stipule/fastify';
import Fastify from 'fastify';
import t from 'tap';

async function bootError(schema) {
  const app = Fastify();
  try {
    await app.register(stipule);
    app.post('/trees', { schema }, () => ({}));
    await app.ready();
  } catch (error) {
    return error;
  }
}

t.test('a mistake inside lazy() has a cause, and the line of the app in its stack', async (t) => {
  function misspelt() {
    return Schema.string({ minLenght: 1 });
  }
  function forgetful() {
    return Schema.lazy(() => undefined);
  }
  for (const [child, code, frame] of [
    [Schema.lazy(misspelt), 'STIPULE_UNKNOWN_OPTION', 'misspelt'],
    [forgetful(), 'STIPULE_INVALID_ARGUMENT', 'forgetful'],
  ]) {
    const Tree = Schema.nested({ child });
    for (const schema of [{ body: Tree }, { response: { 200: Tree } }]) {
      const error = await bootError(schema);
      t.match(error, { code, message: 'POST /trees', cause: { code } });
      t.match(error.stack, new RegExp(`at ${frame} .*lazy-mistakes\\.test\\.js:\\d+`));
      t.match(error.stack, error.message);
    }
  }
});
